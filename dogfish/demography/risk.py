"""The chance that a fished stock falls below a threshold."""

import numpy as np
from numpy.typing import ArrayLike

from dogfish.demography.leslie import Leslie
from dogfish.demography.model import MatrixModel
from dogfish.stats.arrays import Floats


def relative_numbers(fished: MatrixModel, start: Floats, years: int) -> Floats:
    """The stock after `years` under each matrix, as a share of the numbers at the `start`.

    >>> relative_numbers(Leslie([0.5, 0.5], [0, 16]), np.array([0.8, 0.2]), 3).round(6)
    np.float64(8.0)
    """
    numbers = start
    for _ in range(years):
        numbers = fished.step(numbers)
    return numbers.sum(axis=-1) / start.sum(axis=-1)


@np.errstate(all="ignore")
def depletion_risk(
    model: Leslie,
    share: ArrayLike,
    selected: Floats,
    worth: Floats,
    weight: Floats,
    *,
    years: int = 50,
    threshold: float = 0.2,
    cv: float = 0.2,
    correlation: float = -0.5,
    projections: int = 1000,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """The risk of ending below `threshold` of the first biomass, for each yearly `share` taken.

    Each year the `selected` ages give up that share of the stock's `worth`: its reproductive
    value, or its weight. Fecundity, M and F take lognormal errors with mean 1 and the given `cv`,
    the same for all ages (section 2.2.5 in Taylor 2008). The stock starts at its stable ages.

    Checked against the deterministic projection, where `cv` is 0.

    Returns
    -------
    risk, emptied
        The shares of projections that end depleted, and that in some year take every selected fish.
    """
    wanted = np.atleast_1d(np.asarray(share, dtype=float))[:, None]
    generator, sigma = np.random.default_rng(seed), np.sqrt(np.log1p(cv**2))
    covariance = np.array([[1, correlation, 0], [correlation, 1, 0], [0, 0, 1]])
    normal = generator.standard_normal((years, projections, 3)) @ np.linalg.cholesky(covariance).T
    errors = np.moveaxis(np.exp(sigma * normal - sigma**2 / 2), -1, 1)

    # Ages come first, so that ageing a year moves whole blocks.
    numbers = np.tile(model.stable[:, None, None], (1, len(wanted), projections))
    fished, emptied = selected > 0, np.zeros(numbers.shape[1:], dtype=bool)
    sums = np.stack([worth, worth * fished, model.fertility * ~fished, model.fertility * fished])
    for fecundity, mortality, fishing in errors:
        whole, exposed, spared_pups, exposed_pups = np.tensordot(sums, numbers, 1)
        left = np.nan_to_num(1 - wanted * whole / exposed, neginf=0)
        emptied |= (left <= 0) & (wanted > 0)
        left = np.maximum(left, 0) ** fishing
        np.multiply(numbers, left, out=numbers, where=fished[:, None, None])
        numbers *= (model.survival[:, None] ** mortality)[:, None]
        oldest = numbers[-1] * model.plus_group
        numbers[1:] = numbers[:-1]
        numbers[-1] += oldest
        numbers[0] = fecundity * (spared_pups + exposed_pups * left)
    depleted = np.tensordot(weight, numbers, 1) < threshold * (model.stable @ weight)
    return depleted.mean(axis=1), emptied.mean(axis=1)
