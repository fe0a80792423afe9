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
"""Maps parameters (sets, p) to predictions (sets, m); NaN marks a forbidden value."""
Slopes = Callable[[Floats], Sequence[Floats]]
"""Maps parameters (sets, p) to the predictions' derivative (sets, m) by each of them."""

MAX_ITERATIONS = 200
LEAST_DAMPING, STALLED_DAMPING = 1e-12, 1e8


class Solution(NamedTuple):
    parameters: Floats
    rss: Floats
    converged: NDArray[np.bool_]


def jacobian(predict: Predict, parameters: Floats, fitted: Floats, free: Sequence[int]) -> Floats:
    """Forward differences, with shape (problems, free parameters, m)."""
    step = 1e-7 * np.maximum(np.abs(parameters[:, free]), 1e-2)
    moved = np.repeat(parameters[:, None], len(free), axis=1)
    moved[:, range(len(free)), free] += step
    beside = predict(moved.reshape(-1, parameters.shape[1])).reshape(*step.shape, fitted.shape[1])
    slopes = beside - fitted[:, None]
    slopes /= step[..., None]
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
    derivatives: Slopes | None = None,
) -> Solution:
    """Minimise the weighted sum of squares of each row of `start`, moving the `free` columns.

    A problem has converged when a full Gauss–Newton step would remove less than `tolerance` of its
    sum of squares: the relative-offset criterion. Differences stand in for exact `derivatives`.

    Checked against NIST's certified Misra1a and BoxBOD fits, and `scipy.optimize.curve_fit`.
    """
    parameters = np.array(start, dtype=float)
    free = list(range(parameters.shape[1]) if free is None else free)
    fitted = predict(parameters)
    observed = np.broadcast_to(observed, fitted.shape)
    weight = np.broadcast_to(np.asarray(weights, dtype=float), fitted.shape)
    rss = _squares(observed - fitted, weight)
    # Lets a perfect fit converge, where the sum of squares is rounding error.
    rounding = 1e-24 * _squares(observed, weight)
    damping = np.full(len(rss), 1e-6)
    converged = np.zeros(len(rss), dtype=bool)
    normal, gradient = np.empty((len(rss), len(free), len(free))), np.empty((len(rss), len(free)))
    active = moved = np.flatnonzero(np.isfinite(rss))
    fitted = fitted[moved]

    for _ in range(MAX_ITERATIONS):
        # A problem whose last step was refused keeps its equations.
        if moved.size:
            if derivatives:
                exact = derivatives(parameters[moved])
                slopes = np.stack([exact[column] for column in free], axis=1)
            else:
                slopes = jacobian(predict, parameters[moved], fitted, free)
            weighted = slopes * weight[moved, None]
            normal[moved] = weighted @ slopes.mT
            gradient[moved] = np.einsum("bim,bm->bi", weighted, observed[moved] - fitted)
        step, gain = _damped_step(normal[active], gradient[active], damping[active])

        stalled = damping[active] > STALLED_DAMPING
        # Where no step helps, allow for the error of the differences before calling it a failure.
        limit = np.where(stalled, 1e-7, tolerance) * rss[active] + rounding[active]
        converged[active] = gain <= limit
        going = (gain > limit) & ~stalled
        active = active[going]
        if not active.size:
            break

        trial = parameters[active]
        trial[:, free] += step[going]
        fitted = predict(trial)
        trial_rss = _squares(observed[active] - fitted, weight[active])
        better = trial_rss < rss[active]
        moved, fitted = active[better], fitted[better]
        parameters[moved], rss[moved] = trial[better], trial_rss[better]
        damping[active] = np.maximum(damping[active] * np.where(better, 0.2, 10.0), LEAST_DAMPING)
    return Solution(parameters, rss, converged)


def _squares(values: Floats, weight: Floats) -> Floats:
    return np.einsum("bm,bm,bm->b", weight, values, values)


def _damped_step(normal: Floats, gradient: Floats, damping: Floats) -> tuple[Floats, Floats]:
    """Each problem's step, and the sum of squares that an undamped step would remove.

    The matrices are positive definite, so elimination needs no pivots and can run along the
    problems. That is several times as fast as LAPACK on one small matrix after another.
    """
    problems, p = gradient.shape
    system = np.empty((p, p + 1, 2, problems))
    system[:, :p], system[:, p] = normal.T[:, :, None], gradient.T[:, None]
    diagonal = np.diagonal(normal, axis1=1, axis2=2).T[:, None]
    dampings = np.stack([damping, np.full(problems, LEAST_DAMPING)])
    system[range(p), range(p)] += dampings * np.where(diagonal > 0, diagonal, 1)
    for i in range(p):
        row = system[i, i + 1 :] / system[i, i]
        system[:, i + 1 :] -= system[:, i, None] * row
        system[i, i + 1 :] = row
    damped, full = system[:, p].transpose(1, 2, 0)
    return damped, (gradient * full).sum(axis=1)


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
