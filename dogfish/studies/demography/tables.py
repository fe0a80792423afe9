"""The two models' results as tidy tables, one for each figure."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import interval
from dogfish.studies.demography import grids
from dogfish.studies.demography.models import (
    AgeDraws,
    Draws,
    StageDraws,
    breeding,
    thresholds,
)


def drawn_inputs(age: AgeDraws, stage: StageDraws) -> pd.DataFrame:
    """One row for each draw. `mortality` is that of the first year, and `pups` is undivided."""
    mortality, years, pups = stage.drawn
    return pd.DataFrame(
        {
            "mortality": mortality[:, 0],
            "longevity": age.longevity,
            "maturity": age.maturity,
            "pups": pups * stage.divisor,
            "juvenile_years": years[:, 1],
        }
    )


def by_class(draws: Draws, rates: Iterable[float] = (0,)) -> pd.DataFrame:
    """The mean and 95% range, in per cent, of each `quantity` in each `class`, at each rate `f`.

    The quantities are `stable`, `reproductive_value`, `survival_elasticity` and
    `fecundity_elasticity`.
    """
    parts = []
    for f in rates:
        model = draws.model(f * draws.selectivity())
        for quantity, values in model.by_class().items():
            shares = 100 * breeding(model, values)
            lower, upper = interval(shares)
            labels = {"f": f, "quantity": quantity, "class": np.arange(shares.shape[1])}
            found = {"mean": shares.mean(axis=0), "lower": lower, "upper": upper}
            parts.append(pd.DataFrame(labels | found))
    return pd.concat(parts, ignore_index=True)


def under_fishing(draws: Draws, rates: Iterable[float]) -> pd.DataFrame:
    """The `value`, `lower` and `upper` of each `quantity` at each rate `f`.

    A stock that declines has no doubling time, and that of one which grows is given no limits.
    """
    table = pd.concat(
        [draws.outcomes(f * draws.selectivity()).summary.assign(f=f) for f in rates],
        ignore_index=True,
    )
    doubling = table["quantity"] == "doubling_time"
    table.loc[doubling, ["lower", "upper"]] = np.nan
    return table[~(doubling & (table["value"] < 0))]


def by_first_capture(draws: Draws, firsts: Iterable[Any], rates: Floats) -> pd.DataFrame:
    """The mean `r` at each rate `f`, for each `first` age or stage that is caught."""
    rows = [(first, f, draws.mean_r(f, first)) for first in firsts for f in rates]
    return pd.DataFrame(rows, columns=["first", "f", "r"])


def risks(
    draws: AgeDraws | StageDraws, rates: Floats = grids.RATES, subadults: Floats | None = None
) -> pd.DataFrame:
    """The `risk` of each `threshold`, by the F of `adults`, `juveniles` and any `subadults`."""
    axes: dict[str, Any] = {"adults": rates, "juveniles": rates, "threshold": list(thresholds())}
    if isinstance(draws, StageDraws):
        axes = {"subadults": rates if subadults is None else subadults} | axes
        found = grids.stage_risk(draws, rates, axes["subadults"])
    else:
        found = grids.age_risk(draws, rates)
    cells = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    return pd.DataFrame({"risk": found.ravel()}, cells).reset_index()
