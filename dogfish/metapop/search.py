"""The search for the posterior's modes, on the logit scale. A stock's history often has several."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult, minimize
from scipy.special import expit, logit
from tqdm import tqdm

from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import Arrays, arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.model import Model
from dogfish.metapop.objective import NO_PULL, value_and_gradient
from dogfish.stats.arrays import Floats
from dogfish.stats.display import listing

GUESSES = {"movement": 0.02, "a50": 0.3, "delta": 0.4, "retention": 0.8, "reporting": 0.3}
GUESSES |= {"width": 0.2, "rise": 0.7, "fall": 0.7, "first": 0.3, "extra_sd": 0.3}
# A depleted stock lies in a narrow valley, beside the sizes that cannot supply the catch, and a
# search seldom falls into it. So a search is first pulled to each of these depletions.
DEPLETED, HEALTHY, PULL = 0.15, 1.0, 1000.0
# In squared standard errors: how near its mode a search must end, and how far apart two modes are.
CONVERGED, DISTINCT = 1e-2, 1.0
FAILED = 1e300


class Start(NamedTuple):
    free: Floats
    root: Floats | None = None
    towards: float | None = None


@dataclass
class Mode:
    """`root` times its transpose is the covariance, and `starts` counts those that ended here."""

    free: Floats
    objective: float
    root: Floats
    starts: int = 1


def in_parallel(work: Callable[[Any], Any], items: Iterable, name: str) -> list:
    """Threads share the compiled model, and JAX releases the interpreter while it runs."""
    jobs = list(items)
    with warnings.catch_warnings(), ThreadPoolExecutor(os.cpu_count()) as pool:
        # SciPy hides these itself and tries another way, but its filter is not safe among threads.
        warnings.filterwarnings("ignore", ".*line search")
        return list(tqdm(pool.map(work, jobs), name, len(jobs), disable=None, delay=1, leave=False))


def spread_starts(model: Model, count: int, generator: np.random.Generator) -> list[Start]:
    """A depleted stock, a healthy one, and then from one to ten times all that was caught."""
    sizes = [1, 3, *np.geomspace(1, 10, max(count - 2, 0))][:count]
    starts = []
    for size, towards in zip(sizes, [DEPLETED, HEALTHY, *[None] * count], strict=False):
        free = _logits(model, {}, size)
        scatter = np.where(model.bounds.index.str.startswith("b0 "), 0.15, 0.5)
        starts.append(Start(free if towards else generator.normal(free, scatter), None, towards))
    return starts


def given_start(model: Model, values: Mapping[str, float]) -> Start:
    """A start at `values`, with a guess for each parameter that they leave out."""
    check_start(model, values)
    return Start(_logits(model, values, 1))


def check_start(model: Model, values: Mapping[str, float]) -> None:
    for name, value in values.items():
        if name not in model.bounds.index:
            raise InputError(
                f"initial: {name!r} is unknown. The parameters are "
                f"{listing(model.bounds.index, 99)}."
            )
        low, high = model.bounds.loc[name]
        if not (isinstance(value, Real) and low <= value <= high):
            raise InputError(f"initial: {name!r} must be from {low:g} to {high:g}, not {value!r}.")


def find_modes(model: Model, starts: Sequence[Start]) -> tuple[list[Mode], Floats]:
    """The distinct modes, the best first, and the objective at which each search ended."""
    data = searched(model)
    _objective(starts[0].free, data)  # Compiles once, before the threads all need it.
    ends = in_parallel(lambda start: _descend(start, data), starts, "starts")
    modes: list[Mode] = []
    for end in sorted(ends, key=lambda end: end.fun):
        gaps = [(np.linalg.solve(mode.root, end.x - mode.free) ** 2).sum() for mode in modes]
        if min(gaps, default=np.inf) < DISTINCT:
            modes[int(np.argmin(gaps))].starts += 1
        elif (root := _root(end, data)) is not None:
            modes.append(Mode(end.x, float(end.fun), root))
        elif not modes:
            raise FitError(
                "The fit did not converge. Try more --starts, or fix the parameters that the "
                "data cannot tell."
            )
    return modes, np.sort([end.fun for end in ends])


def mode_at(model: Model, values: Mapping[str, float]) -> Mode | None:
    """The mode that lies at `values`, if one does."""
    data, free = searched(model), _logits(model, values, 1, 1e-12, 1 - 1e-12)
    free[model.bounds.index.isin(list(model.settings.fixed))] = 0
    value, slope = _objective(free, data)
    root = _root(OptimizeResult(x=free, jac=slope), data)
    return None if root is None or value == FAILED else Mode(free, value, root)


def refined(start: Start, data: Arrays) -> tuple[Floats, float, bool]:
    """From a mode of like data: where the search ends, its objective, and whether it converged."""
    end = _descend(start, data)
    return end.x, end.fun, end.fun < FAILED and ((end.jac @ start.root) ** 2).sum() < CONVERGED


def searched(model: Model) -> Arrays:
    """The model's arrays, with its `edge_weight`."""
    data = arrays(model)
    edge = np.where(np.isnan(np.asarray(data.prior.fixed)), model.settings.edge_weight, 1.0)
    return data._replace(prior=data.prior._replace(edge=jax.device_put(edge)))


def _logits(
    model: Model, values: Mapping[str, float], size: float, least: float = 1e-4, most: float = 0.99
) -> Floats:
    data, names = jax.device_get(arrays(model)), model.bounds.index
    prior, caught = data.prior, data.stock.removals.sum(axis=(0, 2))
    shares = [GUESSES.get(name.split()[0], 0.5) for name in names]
    point = prior.low + (prior.high - prior.low) * shares
    point[prior.logged] = size * (caught + caught.mean() / 10 + 1000)
    point[names.get_indexer(list(values))] = list(values.values())
    point[prior.logged] = np.log(point[prior.logged])
    return logit(np.clip((point - prior.low) / (prior.high - prior.low), least, most))


def _objective(free: Floats, data: Arrays, pull: tuple = NO_PULL) -> tuple[float, Floats]:
    value, gradient = jax.device_get(value_and_gradient(free, data, pull))
    usable = np.isfinite(value) and np.isfinite(gradient).all()
    return (float(value), gradient) if usable else (FAILED, np.zeros(len(free)))


def _descend(start: Start, data: Arrays) -> Any:
    free = start.free
    inverse = 1e-3 * np.eye(len(free)) if start.root is None else start.root @ start.root.T
    stages = [((PULL, start.towards), 1.0)] if start.towards else []
    for pull, tolerance in [*stages, (NO_PULL, 1e-4)]:
        options = {"gtol": tolerance, "hess_inv0": (inverse + inverse.T) / 2}
        with np.errstate(all="ignore"):
            end = minimize(_objective, free, (data, pull), "BFGS", jac=True, options=options)
        free = end.x
        if np.isfinite(end.hess_inv).all() and np.linalg.eigvalsh(end.hess_inv)[0] > 1e-12:
            inverse = end.hess_inv
    return end


def _root(end: Any, data: Arrays) -> Floats | None:
    """From the posterior's Hessian; None unless the search ended at a minimum."""
    free, edge = np.isnan(np.asarray(data.prior.fixed)), np.asarray(data.prior.edge)
    # The logits' own density gives all the curvature of a fixed parameter, and the part that the
    # search left out.
    hessian = np.diag(2 * expit(end.x) * expit(-end.x) * (1 - edge * free))
    for i in np.flatnonzero(free):
        step = 1e-5 * (np.arange(len(free)) == i)
        hessian[i] += (_objective(end.x + step, data)[1] - _objective(end.x - step, data)[1]) / 2e-5
    curvature, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    if curvature[0] <= 0 or ((end.jac @ axes) ** 2 / curvature).sum() > CONVERGED:
        return None
    # The symmetric root is unique, so a seed gives the same draws on any machine.
    return axes / np.sqrt(curvature) @ axes.T
