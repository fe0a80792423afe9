"""Summaries of diets that are given as shares, with the prey on the last axis."""

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike
from scipy.special import entr

from dogfish.stats.arrays import Floats


def proportions(amounts: ArrayLike) -> Floats:
    values = np.asarray(amounts, dtype=float)
    return values / values.sum(axis=-1, keepdims=True)


def shannon(diet: ArrayLike) -> Floats:
    """H′ = −Σ p ln p (Eq. 5.2 in Tribuzio 2010, with its minus sign).

    >>> round(float(shannon([50, 50, 0])), 4)
    0.6931
    """
    return entr(proportions(diet)).sum(axis=-1)


@np.errstate(all="ignore")
def pielou(diet: ArrayLike) -> Floats:
    """Evenness, H′ / ln S, from 0 to 1. S counts every prey listed, eaten or not."""
    return shannon(diet) / np.log(np.shape(diet)[-1])


def trophic_level(diet: ArrayLike, prey_levels: ArrayLike) -> Floats:
    """One above the mean level of the prey (Eq. 5.1 in Tribuzio 2010).

    >>> float(trophic_level([75, 25], [2, 3]))
    3.25
    """
    return 1 + proportions(diet) @ np.asarray(prey_levels, dtype=float)


def morisita_overlap(diets: pd.DataFrame) -> pd.DataFrame:
    """The simplified Morisita index between each pair of rows (Eq. 5.3 in Tribuzio 2010).

    It is 0 with no prey in common, and 1 for the same diet.
    """
    shares = proportions(diets)
    products = shares @ shares.T
    overlap = 2 * products / np.add.outer(products.diagonal(), products.diagonal())
    return pd.DataFrame(overlap, diets.index, diets.index)


def cluster(diets: pd.DataFrame) -> Floats:
    """The UPGMA tree of the rows on 1 − overlap, as a SciPy linkage matrix."""
    distance = np.maximum(1 - morisita_overlap(diets).to_numpy(), 0)
    return scipy.cluster.hierarchy.linkage(distance[np.triu_indices(len(diets), 1)], "average")


def principal_components(diets: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, Floats]:
    """Scores, loadings and shares of variance, from the covariances of the rows.

    An axis has no sign of its own. Each is turned so that its loadings have a positive median.

    Checked against the eigenvectors of the covariance matrix.
    """
    centred = diets - diets.mean()
    _, values, axes = np.linalg.svd(centred, full_matrices=False)
    axes *= np.where(np.median(axes, axis=1, keepdims=True) < 0, -1, 1)
    loadings = pd.DataFrame(axes.T, diets.columns, [f"PC{i + 1}" for i in range(len(axes))])
    return centred @ loadings, loadings, proportions(values**2)
