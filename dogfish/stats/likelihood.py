"""Maximum likelihood for any small model: its estimates, their errors, limits and bands."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from dogfish.errors import FitError
from dogfish.stats import information
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import replicate, resample_counts
from dogfish.stats.counts import multinomial
from dogfish.stats.newton import Minimum, minimise

Model = Callable[..., Floats]
"""Takes each parameter by name, as a column (sets, 1), and returns an array (sets, points)."""

Z95 = 1.959963984540054
# Work in pieces that stay in the processor's cache.
CHUNK_CELLS = 30_000
MOST_PROFILE_STEPS = 25


@dataclass(frozen=True)
class _Problem:
    terms: Model
    names: tuple[str, ...]
    fixed: dict[str, float]
    bounds: Floats
    counts: Floats

    def call(self, function: Model, points: Floats) -> Floats:
        held = {name: np.full((len(points), 1), value) for name, value in self.fixed.items()}
        return function(**dict(zip(self.names, points.T[:, :, None], strict=True)), **held)

    def cost(self, points: Floats, rows: np.ndarray) -> Floats:
        """`counts` may have a row for each problem, and `rows` picks that of each point."""
        total, size = np.empty(len(points)), max(1, CHUNK_CELLS // self.counts.shape[-1])
        for part in (slice(at, at + size) for at in range(0, len(points), size)):
            counts = self.counts[rows[part]] if self.counts.ndim == 2 else self.counts
            total[part] = np.einsum("...i,...i", self.call(self.terms, points[part]), counts)
        return np.where(np.isfinite(total), total, np.inf)

    def solve(self, start: Floats, free: ArrayLike = True, tolerance: float = 1e-10) -> Minimum:
        return minimise(self.cost, start, self.bounds, np.asarray(free, dtype=bool), tolerance)


@dataclass(frozen=True)
class Likelihood:
    """A likelihood at its maximum.

    Attributes
    ----------
    estimate, covariance
        Of the free parameters, in the order of `names`. The covariance is the inverse Hessian of
        those that are not `on_bound`, and NaN throughout unless they are `identified`.
    """

    estimate: Floats
    covariance: Floats
    log_likelihood: float
    on_bound: tuple[str, ...]
    _problem: _Problem

    @property
    def names(self) -> tuple[str, ...]:
        return self._problem.names

    @property
    def values(self) -> dict[str, float]:
        """Every parameter, free or fixed."""
        return dict(zip(self.names, map(float, self.estimate), strict=True)) | self._problem.fixed

    @property
    def identified(self) -> bool:
        return bool(np.isfinite(self.covariance).all())

    @property
    def errors(self) -> dict[str, float]:
        """Standard errors of the free parameters; NaN for one on a bound."""
        errors = np.sqrt(np.diag(self.covariance))
        return dict(zip(self.names, np.where(errors > 0, errors, np.nan).tolist(), strict=True))

    @property
    def correlation(self) -> pd.DataFrame:
        errors = list(self.errors.values())
        return pd.DataFrame(self.covariance / np.outer(errors, errors), self.names, self.names)

    @property
    def aic(self) -> float:
        return information.aic(self.log_likelihood, len(self.names))

    @np.errstate(all="ignore")
    def delta(self, function: Model) -> tuple[Floats, Floats]:
        """The values of `function` at the estimate, and their standard errors."""
        width = 1e-3 * np.nan_to_num(np.sqrt(np.diag(self.covariance)))
        points = self.estimate + np.vstack([0 * width, np.diag(width), -np.diag(width)])
        values = self._problem.call(function, points).reshape(len(points), -1)
        up, down = np.split(values[1:], 2)
        slopes = (up - down) / np.where(width > 0, 2 * width, 1)[:, None]
        return values[0], np.sqrt((slopes * (self.covariance @ slopes)).sum(axis=0))

    def band(self, function: Model, scatter: ArrayLike = 0.0) -> Floats:
        """95% limits (2, points) of `function`; of one new fish, given their SD as `scatter`."""
        value, error = self.delta(function)
        return value + np.outer([-Z95, Z95], np.hypot(error, scatter))

    def profile_band(self, function: Model) -> Floats:
        """As `band`, but over all the parameters whose likelihood is within its 95% limit.

        It holds where the delta method fails, and serves for up to three parameters.
        """
        values = self._problem.call(function, self._rim)
        return np.array([values.min(axis=0), values.max(axis=0)])

    @np.errstate(all="ignore")
    def profile(self, names: Iterable[str] | None = None, z: float = Z95) -> dict[str, Floats]:
        """Limits at which the likelihood, maximised over the rest, has fallen by z² / 2.

        A limit is the parameter's bound if that comes first, and NaN if the data set none.
        """
        chosen = list(self.names if names is None else names)
        column = np.repeat([self.names.index(name) for name in chosen], 2)
        side = np.tile([-1.0, 1.0], len(chosen))
        held = np.eye(len(self.names), dtype=bool)[column]
        centre = self.estimate[column]
        room = np.abs(self._problem.bounds[(side > 0).astype(int), column] - centre)
        error = np.sqrt(np.diag(self.covariance))[column]
        reach = np.where(error > 0, error, 0.05 * np.maximum(np.abs(centre), 1e-2))
        # Each limit is bracketed by distances from the estimate, with the signed root at each.
        near, far = np.zeros((2, len(column))), np.full((2, len(column)), np.inf)
        points, found = np.tile(self.estimate, (len(column), 1)), np.full(len(column), np.nan)
        reach, rows = np.minimum(reach, room / 2), np.arange(len(column))
        for _ in range(MOST_PROFILE_STEPS):
            start = np.where(held, (centre + side * reach)[:, None], points)[rows]
            best = self._problem.solve(start, ~held[rows], 1e-6)
            root = np.sqrt(2 * np.maximum(best.cost + self.log_likelihood, 0))
            inside = root < z
            points[rows[inside]] = best.point[inside]
            near[:, rows[inside]] = reach[rows[inside]], root[inside]
            far[:, rows[~inside]] = reach[rows[~inside]], root[~inside]
            done = (np.abs(root - z) < 1e-3) | (near[0] >= (1 - 1e-4) * np.fmin(far[0], room))[rows]
            found[rows[done]] = reach[rows[done]]
            rows = rows[~done]
            if not rows.size:
                break
            share = np.clip((z - near[1]) / (far[1] - near[1]), 0.05, 0.95)
            between = near[0] + np.where(np.isinf(far[1]), 0.5, share) * (far[0] - near[0])
            beyond = near[0] * np.clip(z / near[1], 1.01, 3)
            reach = np.minimum(np.where(np.isinf(far[0]), beyond, between), room)
        return dict(zip(chosen, (centre + side * found).reshape(-1, 2), strict=True))

    def refit(self, counts: Floats) -> Floats:
        """The estimate for each row of `counts` (samples, observations); NaN where it fails."""
        start = np.tile(self.estimate, (len(counts), 1))
        best = replace(self._problem, counts=counts).solve(start, tolerance=1e-3)
        return np.where(best.converged[:, None], best.point, np.nan)

    def bootstrap(self, count: int, seed: int) -> tuple[dict[str, Floats], list[str]]:
        """Every parameter refitted to `count` resamples of the observations, and notes."""
        counts = self._problem.counts
        total = round(counts.sum())

        def refit(generator: np.random.Generator, size: int) -> Floats:
            if (counts == 1).all():
                drawn = resample_counts(generator, size, total)
            else:
                drawn = multinomial(generator, total, counts / counts.sum(), size).astype(float)
            return self.refit(drawn)

        draws, notes = replicate(
            refit, count=count, seed=seed, rows=len(counts), width=len(self.names)
        )
        held = {name: np.full(len(draws), value) for name, value in self._problem.fixed.items()}
        return dict(zip(self.names, draws.T, strict=True)) | held, notes

    @cached_property
    @np.errstate(all="ignore")
    def _rim(self) -> Floats:
        """Where lines from the estimate to the box of the profile's limits cross that limit."""
        limits = np.array(list(self.profile().values())).T
        box = np.where(np.isnan(limits), self._problem.bounds, limits) - self.estimate
        grid = np.array(list(product(np.linspace(-1, 1, 11), repeat=len(self.names))))
        faces = grid[np.abs(grid).max(axis=1) == 1]
        lines, share = faces * np.where(faces < 0, -box[0], box[1]), np.full((len(faces), 1), 0.5)
        for halvings in range(2, 10):
            cost = self._problem.cost(self.estimate + share * lines, np.arange(len(faces)))
            share += np.where(cost + self.log_likelihood < Z95**2 / 2, 1, -1)[:, None] / 2**halvings
        return self.estimate + share * lines


@np.errstate(all="ignore")
def maximum_likelihood(
    terms: Model,
    start: Mapping[str, ArrayLike],
    *,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    fixed: Mapping[str, float] | None = None,
    counts: ArrayLike = 1.0,
    advice: str = "Try a simpler model, or more data.",
) -> Likelihood:
    """Minimise the sum of `terms`, the negative log-likelihood of each observation.

    Checked against the closed forms of the normal and the binomial, and statsmodels' `Logit`.

    Parameters
    ----------
    terms
        Returns shape (sets, observations). NaN or infinity forbids a set of parameters.
    start
        For each parameter, one value, or one for each of several starts. The best end is kept.
    bounds, fixed
        Closed limits for some parameters, and values at which to hold others.
    counts
        How many times each observation was made.
    advice
        What to try if no start converges, for the `FitError`.

    Examples
    --------
    >>> fit = maximum_likelihood(lambda rate: rate - np.log(rate) * [2, 4], {"rate": 1})
    >>> round(fit.values["rate"], 4), round(fit.errors["rate"] ** 2, 4)
    (3.0, 1.5)
    """
    held = {name: float(value) for name, value in (fixed or {}).items()}
    names = tuple(name for name in start if name not in held)
    starts = np.column_stack(np.broadcast_arrays(*(start[name] for name in names))).astype(float)
    limits = np.array([(bounds or {}).get(name, (-np.inf, np.inf)) for name in names], float).T
    problem = _Problem(terms, names, held, limits, np.ones(1))
    observations = problem.call(terms, starts[:1]).shape[-1]
    problem = replace(problem, counts=np.ones(observations) * np.asarray(counts, dtype=float))
    ends = problem.solve(starts)
    best = int(np.argmin(np.where(ends.converged, ends.cost, np.inf)))
    # A start that was still descending below the best shows that the best is no maximum.
    if not ends.converged[best] or ends.cost.min() < ends.cost[best] - 0.01:
        raise FitError(f"The fit did not converge. {advice}")
    point = ends.point[best]
    inside = (point > limits[0]) & (point < limits[1])
    on_bound = tuple(name for name, free in zip(names, inside, strict=True) if not free)
    covariance = _inverse(ends.hessian[best], inside)
    return Likelihood(point, covariance, -float(ends.cost[best]), on_bound, problem)


def _inverse(hessian: Floats, inside: NDArray[np.bool_]) -> Floats:
    block = np.ix_(inside, inside)
    scale = np.sqrt(np.outer(np.diag(hessian), np.diag(hessian)))[block]
    scaled = hessian[block] / scale
    if not np.isfinite(scaled).all() or (np.linalg.eigvalsh(scaled) < 1e-6).any():
        return np.full_like(hessian, np.nan)
    covariance = np.zeros_like(hessian)
    covariance[block] = np.linalg.inv(scaled) / scale
    return covariance


def normal_terms(observed: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Floats:
    """The negative log-density of a normal observation."""
    return np.log(sd) + 0.5 * (np.subtract(observed, mean) / sd) ** 2 + 0.5 * np.log(2 * np.pi)
