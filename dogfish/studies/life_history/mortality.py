"""The printed estimates of natural mortality."""

from collections.abc import Iterator
from typing import Any

from dogfish.io.published import printed_rows, printed_values
from dogfish.life_history import natural_mortality
from dogfish.studies.claims import Claim, Estimate, Place, Results, rounded
from dogfish.studies.life_history import printed
from dogfish.studies.life_history.printed import SOURCE

PARTS = {"value": "", "lower": ", lower limit", "upper": ", upper limit"}
TEMPERATURE = (
    "the temperature, which is not printed, is solved backwards from the estimate by length."
)
_DIFFERENT = {
    "alverson_carney": "With a maximum age of 80; 107 gives less. The printed value "
    "needs about 70.",
    "frisk": "From the equation as printed. Chapter 4 uses this lower value.",
    "pauly_weight": "With W∞ in grams, from Table 2.3, and the temperature of the row above. "
    "Kilograms do not close the gap either.",
}


def claims(text: Results) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 2.2"), printed_rows(SOURCE, "table-2.2")
    for row in rows:
        for part in (part for part in PARTS if row[part] is not None):
            key, what = f"{row['name']} {part}", f"M, {row['name']}{PARTS[part]}"
            if row["estimator"] == "gunderson_dygert":
                yield table.needs_data(key, what, row[part], "The ovary weights are not printed.")
            else:
                computed = _estimate(row["estimator"], part)
                yield table.check(
                    key, what, row[part], computed, **_details(row["estimator"], part)
                )

    values = [row["value"] for row in rows if row["value"]]
    yield text.check(
        "estimates",
        len(rows),
        "differs",
        note="The rows of Table 2.2. Hoenig's has no single value.",
    )
    yield text.check("lowest_mortality", min(values))
    yield text.check(
        "highest_mortality", max(values), "differs", note="Pauly's estimate by weight."
    )
    best = next(row["value"] for row in rows if row["estimator"] == "gunderson_dygert")
    yield text.check("best_mortality", best, note="The text agrees with Table 2.2.")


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


def _details(estimator: str, part: str) -> dict[str, Any]:
    if estimator in _DIFFERENT:
        return {"expected": "differs", "note": _DIFFERENT[estimator]}
    if estimator == "pauly_length":
        return {"expected": "approximate", "reading": TEMPERATURE}
    if estimator == "chen_watanabe":
        expected = "differs" if part == "lower" else "approximate"
        return {"expected": expected, "reading": "the median of the rates at ages 0 to 80."}
    if estimator == "jensen_maturity" and part == "lower":
        return {
            "expected": "differs",
            "note": "From the limits of the age at maturity in Table 2.4.",
        }
    return {}
