"""Random counts that a seed fixes on every Python.

NumPy's own binomial and multinomial give other numbers from version 2.5 on, when the mean is
large, and no one version of NumPy runs on all the Pythons that we support.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Up to this mean NumPy draws by inversion, which has not changed.
SMALL_MEAN = 30


def binomial(generator: np.random.Generator, trials: ArrayLike, chance: ArrayLike) -> NDArray:
    """Successes among `trials`, for arrays that broadcast.

    The middle one of n uniform numbers has a beta distribution, and settles half of the trials.
    """
    shape = np.broadcast_shapes(np.shape(trials), np.shape(chance))
    n = np.broadcast_to(trials, shape).astype(np.int64).ravel()
    p = np.broadcast_to(chance, shape).astype(float).ravel()
    settled = np.zeros_like(n)
    while (large := np.flatnonzero(n * np.minimum(p, 1 - p) > SMALL_MEAN)).size:
        rank, above = (n[large] + 1) // 2, n[large] // 2
        middle = generator.beta(rank, above + 1)
        succeeds = middle < p[large]
        settled[large] += rank * succeeds
        n[large] = np.where(succeeds, above, rank - 1)
        p[large] = np.where(succeeds, (p[large] - middle) / (1 - middle), p[large] / middle)
    return (settled + generator.binomial(n, p)).reshape(shape)[()]


def multinomial(
    generator: np.random.Generator, total: ArrayLike, shares: ArrayLike, size: int | None = None
) -> NDArray:
    """`total` dealt among the last axis of `shares`; `size` times, if that is given."""
    weights = np.asarray(shares, float)
    kinds = weights.shape[-1]
    levels = (kinds - 1).bit_length()
    weights = np.pad(weights, [(0, 0)] * (weights.ndim - 1) + [(0, 2**levels - kinds)])
    shape = np.broadcast_shapes(np.shape(total), weights.shape[:-1], () if size is None else size)
    counts = np.broadcast_to(total, shape).astype(np.int64)[..., None]
    for level in range(levels):
        halves = weights.reshape(*weights.shape[:-1], 2**level, 2, -1).sum(axis=-1)
        both = halves.sum(axis=-1)
        first = binomial(generator, counts, halves[..., 0] / np.where(both > 0, both, 1))
        counts = np.stack([first, counts - first], axis=-1).reshape(*shape, -1)
    return counts[..., :kinds]
