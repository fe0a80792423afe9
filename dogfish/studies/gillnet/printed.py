"""Wright's printed values, ready to compute with."""

from functools import cache

import pandas as pd
from numpy.typing import ArrayLike

from dogfish import gillnet
from dogfish.io.published import printed_values
from dogfish.stats.arrays import Floats, require_choice

SOURCE = "wright2013"
# The heights, in feet, of the two headropes and of the net.
OLD, NEW, TOP = 7, 17, 33


@cache
def values() -> dict:
    """The inputs and the results of the text, by name."""
    return printed_values(SOURCE, "inputs") | printed_values(SOURCE, "results")


def density_line(catch: ArrayLike) -> gillnet.FishPresent:
    """The fish in a corral's area behind each catch, by the printed line."""
    given = values()
    return gillnet.fish_present(
        catch, given["intercept"], given["slope"], area=given["area"], largest=given["largest"]
    )


def missed(depth: ArrayLike, headrope: int = NEW) -> Floats:
    """The percentage of fish above a headrope of 7 or 17 feet, in water of a `depth` in feet."""
    require_choice("headrope", str(headrope), (str(OLD), str(NEW)))
    top = values()["total 17-33"]
    return gillnet.missed_above(
        depth, top, NEW, TOP, (values()["total 7-33"] - top) * (headrope == OLD)
    )


def survey_catch() -> float:
    """The catch of the 200 sets, which is not printed, solved backwards from Table 10."""
    return round(values()["efficiency_fish"] * values()["maximum"] / 100)


def mature_biomass(efficiency: str = "maximum", divide_by_sets: bool = False) -> pd.Series:
    """Tonnes of mature females, with limits from those of the "maximum" or "minimum" efficiency."""
    require_choice("efficiency", efficiency, ("maximum", "minimum"))
    given = values()
    stock = gillnet.area_density(
        survey_catch() * given["mature"],
        units=given["units"],
        sampled=given["sets"] if divide_by_sets else 1,
        weight=given["mature_weight"] / 1000,
        efficiency=given[efficiency],
        limits=(given[f"{efficiency}_lower"], given[f"{efficiency}_upper"]),
    )
    return stock.set_index("quantity").loc["biomass"]


def reference_efficiency() -> pd.DataFrame:
    rows = [
        ("Wright (2013)", name, *(values()[name + end] for end in ("", "_lower", "_upper")))
        for name in ("minimum", "maximum")
    ]
    return pd.DataFrame(rows, columns=["study", "model", "value", "lower", "upper"])
