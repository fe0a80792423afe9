"""Litters: their averages, their differences between groups, and the size classes of embryos."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval, replicate, resample_counts
from dogfish.stats.result import estimates


def mean_litter(
    litter: ArrayLike, aborted: int = 0, *, bootstrap: int = 0, seed: int = 0
) -> pd.DataFrame:
    """Tribuzio's two averages, and `sd`, as rows of quantity, value, lower, upper and se.

    `mean_litter` counts the pups found in each pregnant female. `total_mean_litter` adds those
    `aborted` on deck, whose mothers are unknown.

    >>> mean_litter([4, 8], aborted=2)["value"].tolist()[:2]
    [6.0, 7.0]
    """
    (pups,) = vectors({"litter": litter})
    if not len(pups) or aborted < 0:
        raise InputError("An average needs a litter, and --aborted must be 0 or more.")

    def means(generator: np.random.Generator, size: int) -> Floats:
        return resample_counts(generator, size, len(pups)) @ pups[:, None] / len(pups)

    draws, _ = replicate(means, count=bootstrap, seed=seed, rows=len(pups), width=1)
    added = {"mean_litter": 0, "total_mean_litter": aborted / len(pups)}
    values = {name: pups.mean() + extra for name, extra in added.items()}
    values["sd"] = pups.std(ddof=1) if len(pups) > 1 else np.nan
    limits = {name: interval(draws[:, 0], len(pups)) + x for name, x in added.items()}
    return estimates(values, limits, dict.fromkeys(added, values["sd"] / np.sqrt(len(pups))))


def ancova(
    length: ArrayLike, litter: ArrayLike, factors: Mapping[str, ArrayLike], slopes: bool = True
) -> pd.DataFrame:
    """Sequential sums of squares for length, each factor, and then each factor's own `slopes`.

    This is Eq. 4.3 in Taylor (2008). The columns are `term`, `df`, `sum_sq`, `f` and `p`.

    Checked against statsmodels' `anova_lm`.
    """
    lengths, pups = vectors({"length": length, "litter": litter})
    centred = (lengths - lengths.mean())[:, None]
    levels = {
        name: pd.get_dummies(np.asarray(labels), drop_first=True).to_numpy(float)
        for name, labels in factors.items()
    }
    crossed = {f"length × {name}": centred * columns for name, columns in levels.items()}
    terms = {"length": centred, **levels, **(crossed if slopes else {})}
    design, rank, rss = np.ones((len(pups), 1)), 1, pups.var() * len(pups)
    rows = []
    for term, columns in terms.items():
        design = np.hstack([design, columns])
        coefficients, _, new_rank, _ = np.linalg.lstsq(design, pups)
        new_rss = float(((pups - design @ coefficients) ** 2).sum())
        rows.append({"term": term, "df": new_rank - rank, "sum_sq": rss - new_rss})
        rank, rss = int(new_rank), new_rss
    if len(pups) <= rank or rss < 1e-12:
        raise FitError("The litters are too few, or too alike, for an analysis of covariance.")
    table = pd.DataFrame(rows)
    table["f"] = table["sum_sq"] / table["df"].replace(0, np.nan) / (rss / (len(pups) - rank))
    table["p"] = stats.f.sf(table["f"], table["df"], len(pups) - rank)
    residuals = pd.DataFrame([{"term": "residuals", "df": len(pups) - rank, "sum_sq": rss}])
    return pd.concat([table, residuals], ignore_index=True)


def embryo_classes(length: ArrayLike) -> pd.DataFrame:
    """The two size classes that leave the least variance within them: `n`, `mean` and `sd`.

    >>> embryo_classes([3, 4, 5, 19, 21])["mean"].tolist()
    [4.0, 20.0]
    """
    sizes = np.sort(vectors({"length": length})[0])
    if len(np.unique(sizes)) < 2:
        raise FitError("Two size classes need embryos of at least two lengths.")
    small = np.arange(1, len(sizes))
    between = np.cumsum(sizes - sizes.mean())[:-1] ** 2 / (small * (len(sizes) - small))
    names = np.where(np.arange(len(sizes)) <= between.argmax(), "small", "large")
    classes = pd.Series(sizes).groupby(names, sort=False).agg(n="size", mean="mean", sd="std")
    return classes.rename_axis("class").reset_index()
