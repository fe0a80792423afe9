"""Where in the water column the fish are (chapter 3 of Wright 2013)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.stats.arrays import Floats


def sink_time(depth: ArrayLike, speed: float) -> Floats:
    """Seconds for a net to reach the bottom, at a `speed` in units of depth per second."""
    return np.asarray(depth, dtype=float) / speed


def _shares(sets: pd.DataFrame, panels: Sequence[str]) -> pd.DataFrame:
    catch = sets[list(panels)]
    return catch.div(catch.sum(axis="columns"), axis="index").dropna()


def panel_shares(sets: pd.DataFrame, panels: Sequence[str], by: Sequence[str]) -> pd.DataFrame:
    """The mean share of a set's catch in each of the `panels`, and the `sets` with any fish."""
    groups = _shares(sets, panels).groupby([sets[name] for name in by])
    return groups.mean().assign(sets=groups.size()).reset_index()


def panel_anova(sets: pd.DataFrame, panels: Sequence[str], factor: str) -> pd.DataFrame:
    """One-way analysis of variance of each panel's share by a `factor`: `panel`, `f` and `p`.

    Checked against statsmodels' `anova_lm`.
    """
    test = stats.f_oneway(*(rows for _, rows in _shares(sets, panels).groupby(sets[factor])))
    return pd.DataFrame({"panel": panels, "f": test.statistic, "p": test.pvalue})


def missed_above(
    depth: ArrayLike, top_share: float, bottom: float, top: float, between: float = 0.0
) -> Floats:
    """The percentage of fish above a trawl, extended from a panel that spans `bottom` to `top`.

    The panel holds `top_share` percent, and `between` percent lie below it but above the headrope.
    The formula is missing from our text of Wright (2013). Its form is inferred from his Table 8.

    >>> float(missed_above(33, 21.8, 17, 33))
    21.8
    """
    panels = np.maximum(np.asarray(depth, dtype=float) - bottom, 0) / (top - bottom)
    return between + top_share * panels ** (top_share / 100)
