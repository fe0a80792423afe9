"""Tests between groups of stomachs."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.sparse import diags_array

from dogfish import scipy_stats as stats
from dogfish.diet.stomachs import Stomachs, haul_numbers
from dogfish.errors import FitError
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import replicate
from dogfish.stats.regression import fit_line


def proportion_test(cases: ArrayLike, stomachs: ArrayLike) -> dict[str, float]:
    """Pearson's `chi2`, `df` and `p` for one share of `cases`, such as empties, in every group.

    Checked against `scipy.stats.chi2_contingency`.

    >>> round(proportion_test([10, 20], [40, 40])["chi2"], 3)
    5.333
    """
    yes, total = vectors({"cases": cases, "stomachs": stomachs})
    table = np.array([yes, total - yes])[:, total > 0]
    if table.shape[1] < 2 or not table.sum(axis=1).all():
        return dict.fromkeys(["chi2", "df", "p"], np.nan)
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    chi2, df = float(((table - expected) ** 2 / expected).sum()), table.shape[1] - 1.0
    return {"chi2": chi2, "df": df, "p": float(stats.chi2.sf(chi2, df))}


def proportion_test_by_haul(
    case: ArrayLike, groups: ArrayLike, hauls: ArrayLike, *, draws: int = 999, seed: int = 0
) -> dict[str, float]:
    """`proportion_test` for stomachs that come in hauls, from one value of each per stomach.

    `p` is from dealing the groups out anew. Hauls of one group are dealt whole, and in a haul of
    several groups the stomachs change places.

    Checked against its nominal size on hauls that differ at random.
    """
    yes, (group, names) = np.asarray(case, dtype=float), pd.factorize(np.asarray(groups))
    test = proportion_test(np.bincount(group, yes), np.bincount(group))

    def between(dealt: np.ndarray) -> float:
        return float((np.bincount(dealt, yes, len(names)) ** 2 / np.bincount(dealt)).sum())

    return test if np.isnan(test["p"]) else test | {"p": _p(between, group, hauls, draws, seed)}


def _p(
    statistic: Callable[[np.ndarray], float],
    group: np.ndarray,
    hauls: ArrayLike | None,
    draws: int,
    seed: int,
) -> float:
    """How often groups dealt out at random differ as much as these do."""
    haul = np.arange(len(group)) if hauls is None else haul_numbers(hauls)
    first = group[np.unique(haul, return_index=True)[1]]
    whole = np.bincount(haul, group != first[haul]) == 0
    mixed = np.flatnonzero(~whole[haul])
    mixed = mixed[np.argsort(haul[mixed], kind="stable")]

    def deal(generator: np.random.Generator) -> np.ndarray:
        by_haul = first.copy()
        by_haul[whole] = generator.permutation(first[whole])
        dealt = by_haul[haul]
        dealt[mixed] = group[mixed[np.argsort(haul[mixed] + generator.random(len(mixed)))]]
        return dealt

    def deals(generator: np.random.Generator, size: int) -> Floats:
        return np.array([[statistic(deal(generator))] for _ in range(size)])

    chance, _ = replicate(deals, count=draws, seed=seed, rows=len(group), width=1)
    return float((1 + (chance >= statistic(group) - 1e-9).sum()) / (1 + draws))


def paired_wilcoxon(first: ArrayLike, second: ArrayLike) -> Floats:
    """The p of the signed-rank test that pairs two diets prey by prey, as Tribuzio (2010) does.

    Both diets sum to 100, so their differences sum to 0, and the test has almost no power. Use
    `permutation_test`.
    """
    return stats.wilcoxon(
        np.round(np.subtract(first, second), 9), correction=True, method="asymptotic", axis=-1
    ).pvalue


def permutation_test(
    stomachs: Stomachs, groups: pd.Series, *, draws: int = 999, seed: int = 0
) -> dict[str, float]:
    """Do the `groups`, given by stomach, eat alike? Gives `p`, and `r2`, the variance explained.

    Each stomach is a composition by weight, or else by count or by presence. The statistic is the
    sum of squares between the groups' mean compositions, and the stomachs are dealt out anew: by
    haul, if they have one, as in `proportion_test_by_haul`.

    Checked against its nominal size on groups that share a diet, and one-way ANOVA for two prey.
    """
    amounts = stomachs.amounts.get("weight", stomachs.amounts.get("count", stomachs.present))
    labels = groups.reindex(stomachs.names)
    kept = np.flatnonzero((amounts.sum(axis=1) > 0) & labels.notna().to_numpy())
    shares = (diags_array(1 / amounts[kept].sum(axis=1)) @ amounts[kept]).tocoo()
    group, names = pd.factorize(labels.iloc[kept])
    if len(names) < 2:
        raise FitError("A test between diets needs two groups with food.")
    kinds = shares.shape[1]
    pooled = (shares.sum(axis=0) ** 2).sum() / len(kept)

    def between(dealt: np.ndarray) -> float:
        sums = np.bincount(dealt[shares.row] * kinds + shares.col, shares.data, len(names) * kinds)
        return float((sums.reshape(-1, kinds) ** 2).sum(axis=1) @ (1 / np.bincount(dealt)) - pooled)

    hauls = None if stomachs.hauls is None else stomachs.hauls[kept]
    observed, total = between(group), (shares.data**2).sum() - pooled
    return {
        "p": _p(between, group, hauls, draws, seed),
        "r2": float(observed / total) if total > 1e-9 else np.nan,
    }


def prey_size(prey_weight: ArrayLike, predator: ArrayLike) -> dict[str, float]:
    """Spearman's `rho` and `p` of prey weight with predator size, and the trend in their ratio."""
    prey, size = vectors({"prey weight": prey_weight, "predator size": predator})
    ratio, ranks = fit_line(size, prey / size), stats.spearmanr(prey, size)
    trend = {"ratio_slope": ratio.value("slope"), "ratio_p": ratio.value("p")}
    return {"rho": float(ranks.statistic), "p": float(ranks.pvalue)} | trend
