"""Our side of the printed results on harvests and reproductive value."""

import numpy as np

from dogfish.demography import harvest_for_phi, selected_ages
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import APPROXIMATE, Estimate, monte_carlo, rounded
from dogfish.studies.reproductive_value.species import (
    SOURCE,
    TABLES,
    Species,
    hoenig_mortality,
    species,
)
from dogfish.studies.rows import Claims, Found, Quoting

TEXT = "taylor2008-text-2"
# The other cells of a row are 0 or 1 by definition.
UNFISHED, FISHED = ("lambda", "r0"), ("fraction", "f", "yield", "phi", "biomass", "numbers")

claims = Claims("reproductive_value")


@claims.under("taylor2008-table")
def _tables() -> Found:
    for name, table in TABLES.items():
        ours = species(name).table()
        for number, row in enumerate(printed_rows(SOURCE, f"table-{table}")):
            ages = f"ages {row['first']:.0f} to {row['last']:.0f}" if number else "no harvest"
            for column in FISHED if number else UNFISHED:
                value = ours.at[number, column]
                if (name, column) == ("dogfish", "yield"):
                    value = _dogfish_yield(row, value)
                yield f"{table} {ages} {column}", value


def _dogfish_yield(row: dict, share: float) -> Quoting:
    """In kg, by the W∞ that the row of all ages implies: the table does not print it."""
    rows = printed_rows(SOURCE, "table-2.4")
    anchor = next(row["yield"] for row in rows if (row["first"], row["last"]) == (0, 80))
    whole = float(species("dogfish").stationary(0, 80)["yield"])
    value = rounded(lambda kg: share * kg / whole, anchor)
    return Quoting(value, winf=anchor / whole, implied=row["yield"] / share)


@claims.under(TEXT)
def _beverton_holt() -> Found:
    for name in TABLES:
        yields = species(name).yields().set_index(["first", "last"])
        ratio = yields["continuous"] / yields["matrix"]
        whole = ratio[0, species(name).model.ages[-1]]
        similar = abs(whole - 1) < APPROXIMATE
        spread = {"least": ratio.min(), "most": ratio.max()}
        yield f"beverton_holt_{name}", Quoting(similar, whole=whole, **spread)


def _gain(shark: Species, last: int) -> float:
    """The best adult yield above the best juvenile one that ends by the `last` age (%)."""
    ages = shark.model.ages
    best = np.nanmax(shark.stationary(ages, ages[-1])["yield"])
    return float(100 * (best / shark.stationary(0, ages[: last + 1])["yield"].max() - 1))


@claims.under(TEXT)
def _yields() -> Found:
    text = printed_values(SOURCE, "results-2")
    yield "mortality", hoenig_mortality(species("dogfish").model.ages[-1])
    for name in TABLES:
        shark = species(name)
        model, ages = shark.model, shark.model.ages
        adult = shark.stationary(ages, ages[-1])
        yield f"phi_{name}", adult["phi"][0]
        emptied = model.fished(50 * selected_ages(model, text[f"safe_{name}"]))
        yield f"safe_{name}", Quoting(int(np.isnan(adult["f"]).argmax()), growth=np.exp(emptied.r))
        yield f"best_{name}", int(np.nanargmax(adult["yield"]))
        yield f"gain_{name}", _gain(shark, ages[-1])
        immature = max(last for _, last in shark.fisheries if last < shark.life["a50"])
        widest = _gain(shark, int(shark.life["a50"]))
        yield f"gain_immature_{name}", Quoting(_gain(shark, immature), widest=widest)


@claims.under(TEXT)
def _peak() -> Found:
    shark, phi = species("sharpnose"), np.linspace(0, 0.8, 161)
    caught = selected_ages(shark.model, 0, shark.model.ages)
    grid = harvest_for_phi(shark.model, phi[:, None], caught, shark.weight)
    yield "peak_phi", phi[np.nanmax(grid["yield"], axis=1).argmax()]


def _chance(share: float) -> Estimate:
    projections = printed_values(SOURCE, "inputs-2")["projections"]
    return monte_carlo(share, np.sqrt(share * (1 - share) / projections))


@claims.under(TEXT)
def _risks() -> Found:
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
    return ((name, _chance(float(share))) for name, share in found.items())
