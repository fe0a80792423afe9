"""Levenberg–Marquardt for many small problems at once.

SciPy solves one problem per call. A bootstrap, or a search from many starts, has thousands of one
shape, and stepping them together is what makes those fast.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dogfish.stats.arrays import Floats

Predict = Callable[[Floats], Floats]
"""Maps parameters (problems, p) to predictions (problems, m); NaN marks a forbidden value."""

MAX_ITERATIONS = 200
STALLED_DAMPING = 1e8


class Solution(NamedTuple):
    parameters: Floats
    rss: Floats
    converged: NDArray[np.bool_]


def jacobian(predict: Predict, parameters: Floats, fitted: Floats, free: Sequence[int]) -> Floats:
    """Forward differences, with shape (problems, free parameters, m)."""
    slopes = np.empty((len(parameters), len(free), fitted.shape[1]))
    for position, column in enumerate(free):
        step = 1e-7 * np.maximum(np.abs(parameters[:, column]), 1e-2)
        moved = parameters.copy()
        moved[:, column] += step
        slopes[:, position] = (predict(moved) - fitted) / step[:, None]
    return slopes


@np.errstate(all="ignore")
def least_squares(
    predict: Predict,
    observed: Floats,
    start: Floats,
    *,
    weights: ArrayLike = 1.0,
    free: Sequence[int] | None = None,
    tolerance: float = 1e-12,
) -> Solution:
    """Minimise the weighted sum of squares of each row of `start`, moving the `free` columns.

    A problem has converged when a full Gauss–Newton step would remove less than `tolerance` of its
    sum of squares: the relative-offset criterion.

    Checked against NIST's certified Misra1a and BoxBOD fits, and `scipy.optimize.curve_fit`.
    """
    parameters = np.array(start, dtype=float)
    free = list(range(parameters.shape[1]) if free is None else free)
    fitted = predict(parameters)
    observed = np.broadcast_to(observed, fitted.shape)
    weight = np.broadcast_to(np.asarray(weights, dtype=float), fitted.shape)
    rss = (weight * (observed - fitted) ** 2).sum(axis=1)
    # Lets a perfect fit converge, where the sum of squares is rounding error.
    rounding = 1e-24 * (weight * observed**2).sum(axis=1)
    damping = np.full(len(rss), 1e-6)
    converged = np.zeros(len(rss), dtype=bool)
    active = np.flatnonzero(np.isfinite(rss))

    for _ in range(MAX_ITERATIONS):
        if not active.size:
            break
        slopes = jacobian(predict, parameters[active], fitted[active], free)
        weighted = slopes * weight[active, None]
        normal = np.einsum("bim,bjm->bij", weighted, slopes)
        gradient = np.einsum("bim,bm->bi", weighted, observed[active] - fitted[active])

        gain = (gradient * _damped_step(normal, gradient, 1e-12)).sum(axis=1)
        stalled = damping[active] > STALLED_DAMPING
        # Where no step helps, allow for the error of the differences before calling it a failure.
        limit = np.where(stalled, 1e-7, tolerance) * rss[active] + rounding[active]
        converged[active] = gain <= limit
        going = (gain > limit) & ~stalled
        active = active[going]

        trial = parameters[active]
        trial[:, free] += _damped_step(normal[going], gradient[going], damping[active])
        trial_fitted = predict(trial)
        trial_rss = (weight[active] * (observed[active] - trial_fitted) ** 2).sum(axis=1)
        better = trial_rss < rss[active]
        moved = active[better]
        parameters[moved] = trial[better]
        fitted[moved] = trial_fitted[better]
        rss[moved] = trial_rss[better]
        damping[active] = np.maximum(damping[active] * np.where(better, 0.2, 10.0), 1e-12)
    return Solution(parameters, rss, converged)


def _damped_step(normal: Floats, gradient: Floats, damping: ArrayLike) -> Floats:
    scale = np.sqrt(np.diagonal(normal, axis1=1, axis2=2))
    scale = np.where(scale > 0, scale, 1.0)
    scaled = np.nan_to_num(normal / (scale[:, :, None] * scale[:, None, :]))
    scaled += np.multiply.outer(damping, np.eye(gradient.shape[1]))
    return np.linalg.solve(scaled, (gradient / scale)[..., None])[..., 0] / scale


@np.errstate(all="ignore")
def covariance(
    predict: Predict, estimate: Floats, weights: Floats, free: Sequence[int], variance: float
) -> Floats:
    """The asymptotic covariance of one estimate: zero for fixed parameters, inf if singular."""
    slopes = jacobian(predict, estimate[None], predict(estimate[None]), free)[0]
    normal = (slopes * weights) @ slopes.T
    scale = np.sqrt(np.outer(np.diag(normal), np.diag(normal)))
    scaled = normal / scale
    regular = np.isfinite(scaled).all() and np.linalg.cond(scaled) < 1e12
    full = np.zeros((len(estimate), len(estimate)))
    full[np.ix_(free, free)] = variance * np.linalg.inv(scaled) / scale if regular else np.inf
    return full


@np.errstate(all="ignore")
def delta_errors(derive: Predict, estimate: Floats, covariance: Floats) -> Floats:
    """The standard errors of whatever `derive` computes from the parameters (the delta method)."""
    free = np.flatnonzero(np.diag(covariance)).tolist()
    slopes = jacobian(derive, estimate[None], derive(estimate[None]), free)[0]
    return np.sqrt(np.einsum("im,ij,jm->m", slopes, covariance[np.ix_(free, free)], slopes))
