"""Cumulative prey curves: how many kinds of prey a sample of stomachs reveals."""

import numpy as np
import pandas as pd
from scipy.special import gammaln

from dogfish.diet.stomachs import Stomachs
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import replicate

MOST_POINTS = 300


def prey_curve(stomachs: Stomachs, *, draws: int = 0, seed: int = 0) -> pd.DataFrame:
    """The `mean` and `sd` of the kinds of prey in a number of `stomachs` with food.

    They are exact, unless a number of random orders is asked for in `draws`.

    Checked against each other, and against every order of a few stomachs.
    """
    total = len(stomachs.names)
    sizes = np.unique(np.geomspace(1, max(total, 1), MOST_POINTS).round().astype(int))[:total]
    mean, sd = _resampled(stomachs, sizes, draws, seed) if draws else _exact(stomachs, sizes)
    return pd.DataFrame({"stomachs": sizes, "mean": mean, "sd": sd})


def _exact(stomachs: Stomachs, sizes: np.ndarray) -> tuple[Floats, Floats]:
    """The kinds missed are a sum of indicators, whose moments are hypergeometric."""
    total, together = len(stomachs.names), (stomachs.present.T @ stomachs.present).toarray()
    holding = together.diagonal()

    def expected_misses(held: np.ndarray) -> Floats:
        lacking, times = np.unique(total - held, return_counts=True)
        spare = lacking - sizes[:, None]
        log_chance = gammaln(lacking + 1) - gammaln(np.maximum(spare, 0) + 1)
        log_chance += gammaln(total - sizes[:, None] + 1) - gammaln(total + 1)
        return np.exp(np.where(spare >= 0, log_chance, -np.inf)) @ times

    missed = expected_misses(holding)
    squared = expected_misses(np.add.outer(holding, holding) - together)
    return len(holding) - missed, np.sqrt(np.maximum(squared - missed**2, 0))


def _resampled(
    stomachs: Stomachs, sizes: np.ndarray, draws: int, seed: int
) -> tuple[Floats, Floats]:
    by_prey, total = stomachs.present.tocsc(), len(stomachs.names)

    def kinds(generator: np.random.Generator, size: int) -> Floats:
        turns = generator.permuted(np.tile(np.arange(total), (size, 1)), axis=1)
        first = np.minimum.reduceat(turns[:, by_prey.indices], by_prey.indptr[:-1], axis=1)
        return np.array([np.searchsorted(row, sizes) for row in np.sort(first)], dtype=float)

    found, _ = replicate(kinds, count=draws, seed=seed, rows=by_prey.nnz, width=len(sizes))
    return found.mean(axis=0), found.std(axis=0)
