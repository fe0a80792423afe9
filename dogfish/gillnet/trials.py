"""Tests and variances for trials of a gear (chapters 2 and 4 of Wright 2013)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval, replicate, resample_counts
from dogfish.stats.regression import Line, fit_line


def haul_trends(hauls: pd.DataFrame) -> dict[object, Line]:
    """For each trial of `Efficiency.hauls`, the line of the percentage caught on the haul's number.

    A slope below 0 means that the fish left are harder to catch, or have escaped.

    Checked against `scipy.stats.linregress`.
    """
    return {name: fit_line(rows["haul"], rows["percent"]) for name, rows in hauls.groupby("trial")}


def density_on_catch(
    hauls: pd.DataFrame, area: float, *, bootstrap: int = 1000, seed: int = 0
) -> Line:
    """The line of fish present per unit of `area` on the catch, from `Efficiency.hauls`.

    Chance in the catches flattens this line, so it understates the fish behind a catch that is
    larger than those it was fitted to.

    Checked against hauls that take an exact share.
    """
    if not area > 0:
        raise InputError("The area must be above 0.")
    return fit_line(hauls["catch"], hauls["present"] / area, bootstrap=bootstrap, seed=seed)


def against_mean(lengths: ArrayLike, mean: float) -> dict[str, Floats]:
    """One-sample tests of the `lengths`, on their last axis, against another group's `mean`.

    Student's gives `t` and `p`, and the signed-rank test `rank_z` and `rank_p`. Both take the
    `mean` as exact, so p is too small where it comes from a sample of like size.

    Checked against a worked example.
    """
    differences = np.atleast_1d(np.asarray(lengths, dtype=float)) - mean
    if not np.isfinite(differences).all():
        raise InputError("A length or the mean is missing. Leave those fish out.")
    if differences.shape[-1] < 2 or not np.ptp(differences, axis=-1).all():
        raise FitError("The tests need at least two different lengths.")
    t, p = stats.ttest_1samp(differences, 0, axis=-1)
    z = stats.wilcoxon(differences, alternative="greater", method="asymptotic", axis=-1).zstatistic
    return {"t": t, "p": p, "rank_z": z, "rank_p": 2 * stats.norm.sf(np.abs(z))}


def compare_shares(first: ArrayLike, second: ArrayLike) -> dict[str, float]:
    """Two kinds of fish, by the percentage of each that the same hauls took.

    Gives the mean `difference`, the `p` of Student's t, and the `paired_p`, which allows for a haul
    being good or poor for both kinds.

    Checked against a worked example.
    """
    a, b = vectors({"first share": first, "second share": second})
    if len(a) < 2 or not np.ptp(a - b):
        raise FitError("The test needs at least two hauls whose differences are not the same.")
    return {
        "difference": float(np.mean(a - b)),
        "p": float(stats.ttest_ind(a, b).pvalue),
        "paired_p": float(stats.ttest_rel(a, b).pvalue),
    }


def stock_variance(fish: ArrayLike, units: float) -> float:
    """The variance of (A / a) Σ `fish`, from a sets placed at random among A `units` of area.

    It is A (A − a) s² / a, and takes the efficiency as known.

    Checked against every sample of a small stock.

    >>> stock_variance([1, 3], units=10)
    80.0
    """
    (counts,) = vectors({"fish": fish})
    if not 2 <= len(counts) <= units:
        raise InputError("A variance needs at least two sets, and no more sets than units of area.")
    return float(units * (units - len(counts)) * counts.var(ddof=1) / len(counts))


def catch_ratio(
    catch: ArrayLike, other: ArrayLike, *, bootstrap: int = 2000, seed: int = 0
) -> dict[str, float]:
    """Σ `catch` / Σ `other` as `value`, with the 95% limits `lower` and `upper`.

    Fish that are caught together are not independent, so the limits resample whole sets.

    Checked against the standard error of a ratio estimator.

    >>> catch_ratio([2, 4, 12], [1, 2, 6])
    {'value': 2.0, 'lower': 2.0, 'upper': 2.0}
    """
    sets = np.column_stack(vectors({"catch": catch, "other catch": other}))
    if not sets[:, 1].sum():
        raise FitError("The other catch is 0 in every set, so there is no ratio.")

    @np.errstate(all="ignore")
    def ratios(generator: np.random.Generator, size: int) -> Floats:
        sums = resample_counts(generator, size, len(sets)) @ sets
        return sums[:, :1] / sums[:, 1:]

    count = bootstrap * (len(sets) > 1)
    draws, failures = replicate(ratios, count=count, seed=seed, rows=len(sets), width=1)
    # Resamples without the other catch have no ratio, and leaving them out would hide the doubt.
    lower, upper = np.full(2, np.nan) if failures else interval(draws[:, 0], len(sets))
    value = sets[:, 0].sum() / sets[:, 1].sum()
    return {"value": float(value), "lower": float(lower), "upper": float(upper)}
