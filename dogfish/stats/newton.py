"""Damped Newton steps within bounds, for many small problems at once.

Starts, the points of a profile and bootstrap replicates are all problems of one shape, and stepping
them together is what makes them fast. Derivatives are central differences.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dogfish.stats.arrays import Floats

Cost = Callable[[Floats, np.ndarray], Floats]
"""Maps points (sets, p), and the problem that each belongs to, to costs (sets,)."""

MOST_ITERATIONS = 150
DAMPINGS = (1e-10, 1e-4, 1e-2, 1e-1, 1.0, 1e1, 1e2, 1e4, 1e6)


class Minimum(NamedTuple):
    point: Floats
    cost: Floats
    hessian: Floats
    converged: NDArray[np.bool_]


@np.errstate(all="ignore")
def minimise(
    cost: Cost, start: Floats, bounds: Floats, free: NDArray[np.bool_], tolerance: float
) -> Minimum:
    """Minimise from each row of `start`, moving the parameters that `free` marks in that row.

    `bounds` has shape (2, p). A problem has converged when a full step would lower its cost by
    less than `tolerance`.
    """
    point = np.clip(start, *bounds)
    sets, p = point.shape
    free = np.broadcast_to(free, point.shape)
    value = cost(point, np.arange(sets))
    width = 1e-4 * np.maximum(np.abs(point), 1e-2)
    hessian, converged = np.full((sets, p, p), np.nan), np.zeros(sets, dtype=bool)
    active = np.flatnonzero(np.isfinite(value))

    for iteration in range(MOST_ITERATIONS):
        if not active.size:
            break
        here = point[active]
        slope, curve = _derivatives(cost, here, active, width[active], bounds)
        hessian[active] = curve
        # A small part of each standard error is wide enough for rounding, whatever the units.
        fitting = 3e-3 / np.sqrt(np.abs(np.diagonal(curve, axis1=1, axis2=2)))
        width[active] = np.fmin(fitting, 1e-3 * np.maximum(np.abs(here), 1e-1))
        pressing = np.where(slope > 0, here <= bounds[0], here >= bounds[1])
        moving = free[active] & ~pressing
        slope = np.where(moving, slope, 0)
        curve = np.where(moving[:, :, None] & moving[:, None, :], curve, np.eye(p))
        usable = np.isfinite(curve).all(axis=(1, 2)) & np.isfinite(slope).all(axis=1)
        active, slope, step = active[usable], slope[usable], _stepper(curve[usable], slope[usable])

        gain = -(slope * step(DAMPINGS[0])).sum(axis=1) / 2
        done = gain < tolerance + 1e-14 * np.abs(value[active])
        stuck = np.ones(len(active), dtype=bool)
        for damping in DAMPINGS:
            rows = active[stuck]
            trial = np.clip(point[rows] + step(damping)[stuck], *bounds)
            trial_value = cost(trial, rows)
            better = trial_value < value[rows]
            point[rows[better]], value[rows[better]] = trial[better], trial_value[better]
            stuck[stuck] = ~better & ~done[stuck]
            if not stuck.any():
                break
        # Where no step helps, allow for the error of the differences before calling it a failure.
        converged[active] = done | (stuck & (gain < 1e-4))
        # The first Hessian came from guessed widths.
        active = active[~done & ~stuck] if iteration else active
    return Minimum(point, value, hessian, converged)


def _derivatives(
    cost: Cost, point: Floats, rows: np.ndarray, width: Floats, bounds: Floats
) -> tuple[Floats, Floats]:
    """Gradients and Hessians. Beside a bound they are taken just inside it, and carried back."""
    sets, p = point.shape
    centre = np.clip(point, bounds[0] + width, bounds[1] - width)
    i, j = np.triu_indices(p, 1)
    moves = np.vstack([np.eye(p), np.eye(p)[i] + np.eye(p)[j]])
    stencil = np.vstack([np.zeros(p), moves, -moves])
    points = centre[:, None] + stencil * width[:, None]
    values = cost(points.reshape(-1, p), np.repeat(rows, len(stencil))).reshape(sets, -1)
    up, down = np.split(values[:, 1:] - values[:, :1], 2, axis=1)
    bend = up + down
    curve = bend[:, :p, None] * np.eye(p)
    curve[:, i, j] = curve[:, j, i] = (bend[:, p:] - bend[:, i] - bend[:, j]) / 2
    curve /= width[:, :, None] * width[:, None, :]
    slope = (up - down)[:, :p] / (2 * width)
    return slope + np.einsum("bij,bj->bi", curve, point - centre), curve


def _stepper(curve: Floats, slope: Floats) -> Callable[[float], Floats]:
    """The step at any damping. Negative curvature is turned over, so that steps go downhill."""
    scale = np.sqrt(np.abs(np.diagonal(curve, axis1=1, axis2=2)))
    scale = np.where(scale > 0, scale, 1.0)
    values, axes = np.linalg.eigh(curve / (scale[:, :, None] * scale[:, None, :]))
    along = np.einsum("bij,bi->bj", axes, slope / scale)
    return lambda damping: -np.einsum("bij,bj->bi", axes, along / (abs(values) + damping)) / scale
