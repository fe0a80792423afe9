"""Our side of the printed estimates of natural mortality."""

import numpy as np

from dogfish.io.published import printed_rows, printed_values
from dogfish.life_history import gonad_mortality, natural_mortality
from dogfish.studies.claims import APPROXIMATE, Estimate, Recovery, rounded
from dogfish.studies.life_history import printed, samples
from dogfish.studies.life_history.printed import SOURCE, TEXT
from dogfish.studies.rows import Found, Part, Quoting

part = Part()


@part.under("tribuzio2010-table-2.2")
def _table() -> Found:
    for row in printed_rows(SOURCE, "table-2.2"):
        for column in (x for x in ("value", "lower", "upper") if row[x] is not None):
            key = f"{row['name']} {column}"
            if row["estimator"] == "gunderson_dygert":
                yield key, _by_gonads(row, column)
            else:
                ours = _estimate(row["estimator"], column)
                yield key, Quoting(ours, unsigned=without_sign(ours.value))


@part.under(TEXT)
def _text() -> Found:
    values = [row["value"] for row in printed_rows(SOURCE, "table-2.2") if row["value"]]
    yield "estimates", len(values)
    yield "lowest_mortality", min(values)
    yield "highest_mortality", max(values)
    yield "best_mortality", printed.gonad_row(1)["value"]


def without_sign(pauly_by_weight: float) -> float:
    """Pauly's estimate by weight, had the constant of its equation been taken as positive."""
    constant = natural_mortality("pauly_weight", winf=1, k=1, temperature=1)
    return pauly_by_weight / constant**2


def _by_gonads(row: dict, column: str) -> Recovery | Quoting:
    """Rows 2 and 4 divide the ovaries of rows 1 and 3 by the whole weight."""
    number, floor = int(row["name"][-1]), natural_mortality("gunderson_dygert", gsi=0)
    if number % 2:
        return _gonad_recovery(number, column)
    length = printed.maturity("length", "female")["x50"]
    ratio = printed.weight(length, "female", "eviscerated") / printed.weight(length, "female")
    value = rounded(lambda m: floor + ratio * (m - floor), printed.gonad_row(number - 1)[column])
    return Quoting(value, ratio=ratio, floor=floor, band=APPROXIMATE * (row[column] - floor))


def _gonad_recovery(number: int, column: str) -> Recovery:
    females, law = samples.simulated_ovaries(samples.MANY), samples.gonad_index(number)
    ovary = females["ovary" if number == 1 else "standardised"]
    found = gonad_mortality(ovary, females["eviscerated"]).set_index("quantity")
    truth, scatter = law.mean(), law.std()
    if share := {"lower": 0.025, "upper": 0.975}.get(column):
        truth = law.ppf(share)
        scatter = np.sqrt(share * (1 - share)) / law.pdf(truth)
    low, middle = natural_mortality(
        "gunderson_dygert", gsi=np.array([truth - scatter / np.sqrt(len(females)), truth])
    )
    return Recovery(middle, found.at["mortality", column], middle - low, len(females))


def _estimate(estimator: str, column: str) -> Estimate:
    # Mortality falls as the ages rise, so their limits change places.
    falling = estimator in ("alverson_carney", "jensen_maturity")
    opposite = {"lower": "upper", "upper": "lower"}.get(column, column)
    inputs = printed.mortality_inputs(opposite if falling else column)
    inputs["temperature"] = printed.implied_temperature()
    if estimator == "chen_watanabe":
        inputs["a50"] = printed.mortality_inputs()["a50"]
    oldest = "max_age_high" if (estimator, column) == ("hoenig", "lower") else "max_age_low"
    inputs["max_age"] = float(printed_values(SOURCE, "inputs-2")[oldest])
    return rounded(
        lambda *values: natural_mortality(estimator, **dict(zip(inputs, values, strict=True))),
        *inputs.values(),
    )
