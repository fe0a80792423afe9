"""The printed results on harvests and reproductive value."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogfish.demography import harvest_for_phi, selected_ages
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import Claim, Estimate, Place, Results, monte_carlo
from dogfish.studies.reproductive_value.species import SOURCE, TABLES, hoenig_mortality, species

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
_SAFE = "The table has a stationary harvest at the printed age, so a heavier one would deplete."
DIFFERENT = {
    "sharpnose_high": "The least risk among the harvests that do not run out of fish. Our "
    "curves reach the "
    "printed risk at a slightly greater Φ.",
    "safe_sharpnose": _SAFE,
    "safe_dogfish": _SAFE,
    "best_dogfish": "The yield is nearly level between the two ages.",
    "gain_sharpnose": "Printed as about 50%. Table 2.3 gives our value.",
    "gain_immature_sharpnose": "Printed as about 100%. Only age 0 is immature; Table 2.3 "
    "agrees with us.",
}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-2")
    yield text.check("mortality", hoenig_mortality(species("dogfish").model.ages[-1]))
    for name in TABLES:
        yield from _table(name)
    for name, value in (_yields("sharpnose") | _yields("dogfish") | _risks()).items():
        yield text.check(name, value, **_details(name))


def _details(name: str) -> dict[str, Any]:
    return {"expected": "differs", "note": DIFFERENT[name]} if name in DIFFERENT else {}


def implied_winf() -> float:
    """The dogfish's W∞ in kg, which is not printed, solved backwards from fishing all ages."""
    rows = printed_rows(SOURCE, "table-2.4")
    row = next(row for row in rows if (row["first"], row["last"]) == (0, 80))
    return row["yield"] / float(species("dogfish").stationary(0, 80)["yield"])


def _table(name: str) -> Iterator[Claim]:
    table, ours = Place(SOURCE, f"Table {TABLES[name]}"), species(name).table()
    for number, row in enumerate(printed_rows(SOURCE, f"table-{TABLES[name]}")):
        ages = f"ages {row['first']:.0f} to {row['last']:.0f}" if number else "no harvest"
        # The other cells are 0 or 1 by definition.
        columns = set(COLUMNS) - {"lambda", "r0"} if number else {"lambda", "r0"}
        for column in (column for column in COLUMNS if column in columns):
            value, details = ours.at[number, column], dict[str, Any]()
            if (name, column) == ("dogfish", "yield"):
                implied, value = row[column] / value, value * implied_winf()
                details = {
                    "expected": "approximate",
                    "reading": f"W∞ is {implied_winf():.2f} kg, solved backwards from the row "
                    "of all ages.",
                }
                if row["first"] in (10, 20, 30):
                    details = {
                        "expected": "differs",
                        "note": f"This row implies a W∞ of {implied:.2f} kg; seven others imply "
                        f"{implied_winf():.1f}, which we use.",
                    }
            what = f"{COLUMNS[column]}, {name}, {ages}"
            yield table.check(f"{ages} {column}", what, row[column], value, **details)


def _yields(name: str) -> dict[str, Any]:
    shark = species(name)
    ages = shark.model.ages
    adult, juvenile = shark.stationary(ages, ages[-1]), shark.stationary(0, ages)["yield"]
    a50 = next(row["a50"] for row in printed_rows(SOURCE, "table-2.2") if row["species"] == name)
    best = np.nanmax(adult["yield"])
    found = {
        f"phi_{name}": adult["phi"][0],
        f"safe_{name}": np.isnan(adult["f"]).argmax(),
        f"best_{name}": np.nanargmax(adult["yield"]),
        f"gain_{name}": 100 * (best / juvenile.max() - 1),
        f"gain_immature_{name}": 100 * (best / juvenile[ages < a50].max() - 1),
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
