"""Wright's printed values, ready to compute with."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import gillnet
from dogfish.io.published import printed_values, published_table
from dogfish.stats.arrays import Floats, require_choice
from dogfish.studies.claims import Estimate, rounded

SOURCE = "wright2013"
TEXT = f"{SOURCE}-text"
# The heights, in feet, of the two headropes and of the net.
OLD, NEW, TOP = 7, 17, 33
FOOT = 0.3048


@cache
def values() -> dict:
    """The inputs and the results of the text, by name."""
    return printed_values(SOURCE, "inputs") | printed_values(SOURCE, "results")


def weighted_mean(means: list[float], weights: list[float]) -> Estimate:
    return rounded(lambda *x: np.average(x, weights=weights), *means)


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
    """The catch of the 200 sets, solved backwards from the earlier survey's estimate of the stock.

    It is left unrounded: that it comes out whole shows how that estimate was made.
    """
    given = values()
    return given["earlier_near"] * set_area(given["near"]) / given["survey_area"]


def set_area(reach: float) -> float:
    """The area that a net fishes to a `reach` in metres each side, in the unit of Tables 9 and 10.

    That unit is called km², but behaves as square feet times the kilometres in a foot, taken to
    two decimals.
    """
    square_feet = values()["net"] * 2 * reach / FOOT**2
    return round(square_feet * FOOT / 1000, 2)


def recaptured_sd() -> float:
    """The SD (mm) of the recaptured lengths that the printed t implies, as a one-sample test."""
    given = values()
    gap = given["recaptured_mean"] - given["released_mean"]
    return gap / given["length_t"] * (given["length_df"] + 1) ** 0.5


def released_sd() -> float:
    """The SD (mm) of the fish released in the two trials that were analysed."""
    trials = published_table(SOURCE, "table-1")[1:]
    n, mean, sd = (trials[name] for name in ("n", "mean", "sd"))
    squares = (n - 1) @ sd**2 + n @ (mean - n @ mean / n.sum()) ** 2
    return float((squares / (n.sum() - 1)) ** 0.5)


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
