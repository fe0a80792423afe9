"""The printed results on harvests and reproductive value."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogfish.demography import harvest_for_phi, selected_ages
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import (
    APPROXIMATE,
    Claim,
    Estimate,
    Place,
    Results,
    monte_carlo,
    rounded,
)
from dogfish.studies.reproductive_value.species import (
    SOURCE,
    TABLES,
    Species,
    hoenig_mortality,
    species,
)

COLUMNS = {
    "fraction": "Harvest fraction",
    "f": "F",
    "lambda": "λ'",
    "r0": "R₀",
    "yield": "Yield per recruit",
    "phi": "Φ",
    "biomass": "Share of biomass",
    "numbers": "Share of numbers",
}
_SAFE = (
    "The table has a stationary harvest at the printed age, so a heavier one would deplete. "
    "Taking every fish from that age gives λ = {:.3f}."
)
DIFFERENT = {
    "sharpnose_high": (
        "unknown",
        "The least risk among the harvests that do not run out of fish. Our curves reach the "
        "printed risk at a slightly greater Φ.",
    ),
    "safe_sharpnose": ("text_against_table", _SAFE),
    "safe_dogfish": ("text_against_table", _SAFE),
    "best_dogfish": ("last_digit", "The yield is nearly level between the two ages."),
    "gain_sharpnose": ("text_against_table", "Printed as about 50%. Table 2.3 gives our value."),
    "gain_immature_sharpnose": (
        "text_against_table",
        "Printed as about 100%. Only age 0 is immature; Table 2.3 agrees with us.",
    ),
}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-2")
    yield text.check("mortality", hoenig_mortality(species("dogfish").model.ages[-1]))
    for name in TABLES:
        yield from _table(name)
        yield _beverton_holt(text, name)
    for name, value in (_yields("sharpnose") | _yields("dogfish") | _risks()).items():
        yield text.check(name, value, **_details(text, name))


def _details(text: Results, name: str) -> dict[str, Any]:
    if name == "gain_immature_dogfish":
        shark = species("dogfish")
        widest = _gain(shark, int(shark.life["a50"]))
        reading = "a harvest with no adults ends at age 30, as the last such row of Table 2.4 does."
        note = f"If it runs up to the age at 50% maturity, the gain is {widest:.0f}%."
        return {"expected": "approximate", "reading": reading, "note": note}
    if name not in DIFFERENT:
        return {}
    cause, note = DIFFERENT[name]
    if name.startswith("safe_"):
        model = species(name.removeprefix("safe_")).model
        note = note.format(np.exp(model.fished(50 * selected_ages(model, text[name])).r))
    return {"expected": "differs", "cause": cause, "note": note}


def _beverton_holt(text: Results, name: str) -> Claim:
    yields = species(name).yields().set_index(["first", "last"])
    ratio = yields["continuous"] / yields["matrix"]
    whole = ratio[0, species(name).model.ages[-1]]
    return text.check(
        f"beverton_holt_{name}",
        abs(whole - 1) < APPROXIMATE,
        "approximate",
        reading="similar means within 10%, where all ages are fished.",
        note=f"The ratio is {whole:.2f} there, and {ratio.min():.2f} to {ratio.max():.2f} over "
        "the table. It is greatest where pups alone are caught.",
    )


def _gain(shark: Species, last: int) -> float:
    """The best adult yield above the best juvenile one that ends by the `last` age (%)."""
    ages = shark.model.ages
    best = np.nanmax(shark.stationary(ages, ages[-1])["yield"])
    return float(100 * (best / shark.stationary(0, ages[: last + 1])["yield"].max() - 1))


def _dogfish_yield(row: dict, share: float) -> tuple[Estimate, dict[str, Any]]:
    """In kg, by the W∞ that the row of all ages implies: the table does not print it."""
    rows = printed_rows(SOURCE, "table-2.4")
    anchor = next(row["yield"] for row in rows if (row["first"], row["last"]) == (0, 80))
    whole = float(species("dogfish").stationary(0, 80)["yield"])
    details: dict[str, Any] = {
        "expected": "approximate",
        "reading": f"W∞ is {anchor / whole:.2f} kg, solved backwards from the row of all ages. "
        "Only the rounding is allowed for.",
        "within": 0.0,
    }
    if (row["first"], row["last"]) == (0, 80):
        details["kind"] = "bookkeeping"
    if row["first"] in (10, 20, 30):
        note = f"This row implies a W∞ of {row['yield'] / share:.2f} kg; seven others agree."
        details |= {"expected": "differs", "cause": "unknown", "note": note}
    return rounded(lambda kg: share * kg / whole, anchor), details


def _table(name: str) -> Iterator[Claim]:
    table, ours = Place(SOURCE, f"Table {TABLES[name]}"), species(name).table()
    for number, row in enumerate(printed_rows(SOURCE, f"table-{TABLES[name]}")):
        ages = f"ages {row['first']:.0f} to {row['last']:.0f}" if number else "no harvest"
        # The other cells are 0 or 1 by definition.
        columns = set(COLUMNS) - {"lambda", "r0"} if number else {"lambda", "r0"}
        for column in (column for column in COLUMNS if column in columns):
            value, details = ours.at[number, column], dict[str, Any]()
            if (name, column) == ("dogfish", "yield"):
                value, details = _dogfish_yield(row, value)
            if column in ("phi", "f"):
                details["kind"] = "bookkeeping"  # They restate λ and the harvest fraction.
            what = f"{COLUMNS[column]}, {name}, {ages}"
            yield table.check(f"{ages} {column}", what, row[column], value, **details)


def _yields(name: str) -> dict[str, Any]:
    shark = species(name)
    ages = shark.model.ages
    adult = shark.stationary(ages, ages[-1])
    immature = max(last for _, last in shark.fisheries if last < shark.life["a50"])
    found = {
        f"phi_{name}": adult["phi"][0],
        f"safe_{name}": np.isnan(adult["f"]).argmax(),
        f"best_{name}": np.nanargmax(adult["yield"]),
        f"gain_{name}": _gain(shark, ages[-1]),
        f"gain_immature_{name}": _gain(shark, immature),
    }
    if name == "sharpnose":
        phi = np.linspace(0, 0.8, 161)
        grid = harvest_for_phi(
            shark.model, phi[:, None], selected_ages(shark.model, 0, ages), shark.weight
        )
        found["peak_phi"] = phi[np.nanmax(grid["yield"], axis=1).argmax()]
    return found


def _chance(share: float) -> Estimate:
    projections = printed_values(SOURCE, "inputs-2")["projections"]
    return monte_carlo(share, np.sqrt(share * (1 - share) / projections))


def _risks() -> dict[str, Estimate]:
    sharpnose, dogfish = species("sharpnose"), species("dogfish")
    short, _ = np.stack(
        [sharpnose.risk([0.11, 0.16], *ages) for ages in sharpnose.fisheries], axis=1
    )
    long, emptied = np.stack(
        [dogfish.risk([0.05, 0.08], *ages) for ages in dogfish.fisheries], axis=1
    )
    found = {
        "sharpnose_low": short[:, 0].max(),
        "sharpnose_high": short[:-1, 1].min(),
        "sharpnose_pups": sharpnose.risk(0.05, 0, 0, "biomass")[0].item(),
        "sharpnose_adults": max(
            sharpnose.risk(0.15, age, 7, "biomass")[0].item() for age in (2, 3)
        ),
        "dogfish_low": long[:, 0].max(),
        "dogfish_high": long[emptied[:, 1] == 0, 1].min(),
        "dogfish_old": dogfish.risk(1, 40, 80, "biomass")[0].item(),
        "dogfish_pups": dogfish.risk(1, 0, 0, "biomass")[0].item(),
    }
    return {name: _chance(float(share)) for name, share in found.items()}
