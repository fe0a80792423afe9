"""The printed estimates of natural mortality."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogfish.io.published import printed_rows, printed_values
from dogfish.life_history import gonad_mortality, natural_mortality
from dogfish.studies.claims import APPROXIMATE, Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.life_history import printed, samples
from dogfish.studies.life_history.printed import SOURCE

PARTS = {"value": "", "lower": ", lower limit", "upper": ", upper limit"}
TEMPERATURE = (
    "the temperature, which is not printed, is solved backwards from the estimate by length."
)
_DIFFERENT = {
    "alverson_carney": "With a maximum age of 80; 107 gives less. The printed estimate needs "
    "about 70.",
    "frisk": "From the equation as printed. The least M of chapter 4 equals our value.",
    "pauly_weight": "With W∞ in grams, from Table 2.3, and the temperature of the row above. The "
    "constant's minus sign may have been lost: with a plus, this would be {:.3f}.",
}


def claims(text: Results) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 2.2"), printed_rows(SOURCE, "table-2.2")
    for row in rows:
        for part in (part for part in PARTS if row[part] is not None):
            key, what = f"{row['name']} {part}", f"M, {row['name']}{PARTS[part]}"
            if row["estimator"] == "gunderson_dygert":
                yield _by_gonads(table, key, what, row, part)
            else:
                computed = _estimate(row["estimator"], part)
                yield table.check(
                    key, what, row[part], computed, **_details(row["estimator"], part, computed)
                )

    values = [row["value"] for row in rows if row["value"]]
    yield text.check(
        "estimates",
        len(values),
        "approximate",
        reading="the point estimates of Table 2.2, exactly. Hoenig's row is a range.",
        within=0.0,
        kind="bookkeeping",
    )
    yield text.check("lowest_mortality", min(values), kind="bookkeeping")
    yield text.check(
        "highest_mortality",
        max(values),
        "differs",
        note="Pauly's estimate by weight.",
        kind="bookkeeping",
        cause="text_against_table",
    )
    best = next(row["value"] for row in rows if row["estimator"] == "gunderson_dygert")
    yield text.check("best_mortality", best, note="From Table 2.2.", kind="bookkeeping")


def without_sign(pauly_by_weight: float) -> float:
    """Pauly's estimate by weight, had the constant of its equation been taken as positive."""
    constant = natural_mortality("pauly_weight", winf=1, k=1, temperature=1)
    return pauly_by_weight / constant**2


def _by_gonads(table: Place, key: str, what: str, row: dict, part: str) -> Claim:
    """Rows 2 and 4 divide the ovaries of rows 1 and 3 by the whole weight."""
    number, floor = int(row["name"][-1]), natural_mortality("gunderson_dygert", gsi=0)
    if number % 2:
        note = "The ovary weights are not printed."
        note += " The text does not say how they were standardised." * (number == 3)
        return table.needs_data(key, what, row[part], note, _gonad_recovery(number, part))
    length = printed.maturity("length", "female")["x50"]
    ratio = printed.weight(length, "female", "eviscerated") / printed.weight(length, "female")
    value = rounded(lambda m: floor + ratio * (m - floor), printed.gonad_row(number - 1)[part])
    reading = (
        f"the row above, by eviscerated over whole weight at maturity, {ratio:.2f}. "
        f"The 10% applies to the part above the rule's constant, {floor:g}."
    )
    within = APPROXIMATE * (row[part] - floor)
    return table.check(key, what, row[part], value, "approximate", reading=reading, within=within)


def _gonad_recovery(number: int, part: str) -> Recovery:
    females, law = samples.simulated_ovaries(20_000), samples.gonad_index(number)
    ovary = females["ovary" if number == 1 else "standardised"]
    found = gonad_mortality(ovary, females["eviscerated"]).set_index("quantity")
    truth, scatter = law.mean(), law.std()
    if share := {"lower": 0.025, "upper": 0.975}.get(part):
        truth = law.ppf(share)
        scatter = np.sqrt(share * (1 - share)) / law.pdf(truth)
    low, middle = natural_mortality(
        "gunderson_dygert", gsi=np.array([truth - scatter / np.sqrt(len(females)), truth])
    )
    return Recovery(middle, found.at["mortality", part], middle - low, len(females))


def _estimate(estimator: str, part: str) -> Estimate:
    # Mortality falls as the ages rise, so their limits change places.
    falling = estimator in ("alverson_carney", "jensen_maturity")
    opposite = {"lower": "upper", "upper": "lower"}.get(part, part)
    inputs = printed.mortality_inputs(opposite if falling else part)
    inputs["temperature"] = printed.implied_temperature()
    if estimator == "chen_watanabe":
        inputs["a50"] = printed.mortality_inputs()["a50"]
    oldest = "max_age_high" if (estimator, part) == ("hoenig", "lower") else "max_age_low"
    inputs["max_age"] = float(printed_values(SOURCE, "inputs-2")[oldest])
    return rounded(
        lambda *values: natural_mortality(estimator, **dict(zip(inputs, values, strict=True))),
        *inputs.values(),
    )


def _details(estimator: str, part: str, computed: Estimate) -> dict[str, Any]:
    if estimator in _DIFFERENT:
        note = _DIFFERENT[estimator].format(without_sign(computed.value))
        return {"expected": "differs", "cause": "equation", "note": note}
    if estimator == "pauly_length":
        # The temperature was solved from the estimate, which therefore checks nothing.
        kind = "bookkeeping" if part == "value" else "result"
        return {"expected": "approximate", "reading": TEMPERATURE, "kind": kind}
    if estimator == "chen_watanabe":
        details = {"expected": "approximate", "reading": "the median of the rates at ages 0 to 80."}
        if part == "lower":
            note = "The text does not say how the ages are summarised, so the miss may be ours."
            details |= {"expected": "differs", "cause": "our_reading", "note": note}
        return details
    if estimator == "jensen_maturity" and part == "lower":
        return {
            "expected": "differs",
            "cause": "unknown",
            "note": "From the limits of the age at maturity in Table 2.4.",
        }
    return {}
