"""Which groups of fish stand apart, and what a sample of them can show."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.diet.stomachs import Stomachs
from dogfish.errors import FitError, InputError
from dogfish.stats.arrays import require_choice, vectors


def prey_ranges(diets: pd.DataFrame, of: str = "group") -> pd.DataFrame:
    """Each `group`'s `share` of each `prey`, and whether it lies `outside` the prey's 95% limits.

    `lower` and `upper` are the `mean` over the rows of `diets` ± t SD, which bounds one "group";
    or ± t SE, which bounds the "mean". Rows that share stomachs make these a description, no test.

    Checked against `scipy.stats.t.interval`.
    """
    require_choice("of", of, ("group", "mean"))
    if len(diets) < 2:
        raise FitError("Limits across groups need at least two groups.")
    shares = diets.rename_axis(index="group", columns="prey").stack().rename("share").reset_index()
    spread = diets.std() if of == "group" else diets.sem()
    reach = shares["prey"].map(stats.t.ppf(0.975, diets.count() - 1) * spread)
    mean = shares["prey"].map(diets.mean())
    outside = (shares["share"] - mean).abs() > reach
    return shares.assign(mean=mean, lower=mean - reach, upper=mean + reach, outside=outside)


def prey_weights(weight: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """The `mean`, `sd`, `n` and `se` of a prey item's `weight`, with each `group` as a row.

    `life_history.compare_means` tests the rows against each other.

    >>> prey_weights([1, 3, 5], ["a", "a", "b"]).loc["a", ["mean", "se"]].tolist()
    [2.0, 1.0]
    """
    (weights,), labels = vectors({"prey weight": weight}), np.asarray(group)
    if labels.shape != weights.shape or pd.isna(labels).any():
        raise InputError("Each prey weight needs a group.")
    groups = pd.Series(weights).groupby(labels, sort=False)
    return groups.agg(mean="mean", sd="std", n="size", se="sem").rename_axis("group")


def last_stomach_cv(stomachs: Stomachs) -> float:
    """The CV (%) of the kinds of prey seen when one stomach, empty or not, is still to be opened.

    With every stomach opened the prey curve has no scatter. One step earlier it has none either,
    unless a prey was found in a single stomach: the sign that others may have been missed.

    Checked against leaving out each stomach in turn.
    """
    if len(stomachs.names) < 2:
        raise FitError("A prey curve needs at least two stomachs with food.")
    lost = stomachs.present @ (stomachs.present.sum(axis=0) == 1).astype(float)
    kinds = len(stomachs.prey) - np.append(lost, np.zeros(stomachs.empty))
    return float(100 * kinds.std() / kinds.mean())


def wilcoxon_floor(prey: int) -> float:
    """The least exact two-sided p of the signed-rank test between two diets of so many `prey`.

    The differences sum to 0. At the extreme one prey, of the top rank, offsets all the others.

    Checked against every pattern of signs that can sum to 0.

    >>> round(wilcoxon_floor(11), 4)
    0.0537
    """
    if prey < 3:
        return 1.0
    others = np.arange(1, prey)
    return float(stats.wilcoxon(np.append(others, -others.sum()), method="exact").pvalue)
