"""Maximum likelihood for a mean curve, under normal or lognormal error.

Both errors depend on the fish only through the count and mean at each distinct age and one sum of
squares, so a fit costs the same for a million fish as for fifty.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from dogfish.growth.models import Family
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import pieces, resample_counts
from dogfish.stats.least_squares import Predict, least_squares

ERRORS = ("normal", "lognormal")
MOST_VARIANCE_UPDATES = 50


@dataclass(frozen=True)
class AgeMeans:
    """Samples reduced to means by distinct age, on the scale of the error; one row a sample."""

    ages: Floats
    count: Floats
    mean: Floats
    within: Floats
    lognormal: bool

    def on_error_scale(self, family: Family) -> Predict:
        predict = partial(family.predict, self.ages)
        return (lambda parameters: np.log(predict(parameters))) if self.lognormal else predict


@dataclass(frozen=True)
class Sample:
    """Fish in order of age, with the position at which each distinct age starts."""

    response: Floats
    first: np.ndarray
    means: AgeMeans

    @classmethod
    def of(cls, age: Floats, length: Floats, lognormal: bool) -> Self:
        order = np.argsort(age, kind="stable")
        response = np.log(length[order]) if lognormal else length[order]
        ages, first, count = np.unique(age[order], return_index=True, return_counts=True)
        mean = np.add.reduceat(response, first) / count
        within = np.array([((response - np.repeat(mean, count)) ** 2).sum()])
        means = AgeMeans(ages, count[None].astype(float), mean[None], within, lognormal)
        return cls(response, first, means)

    def resample_fish(self, generator: np.random.Generator, size: int) -> AgeMeans:
        n, squared = len(self.response), self.response**2

        def sums(piece: int) -> tuple[Floats, ...]:
            times = resample_counts(generator, piece, n)
            return self._by_age(times), self._by_age(times * self.response), times @ squared

        count, total, squares = map(np.concatenate, zip(*map(sums, pieces(size, n)), strict=True))
        mean = total / np.maximum(count, 1)
        within = squares - (count * mean**2).sum(axis=1)
        return replace(self.means, count=count, mean=mean, within=np.maximum(within, 0))

    def resample_residuals(
        self, generator: np.random.Generator, size: int, expected: Floats, parameters: int
    ) -> AgeMeans:
        """New samples around `expected`, the fitted response at each distinct age."""
        n, count = len(self.response), self.means.count
        residuals = self.response - np.repeat(expected, count[0].astype(int))
        # Residuals are smaller than the errors that they stand for.
        errors = (residuals - residuals.mean()) * np.sqrt(n / (n - parameters))

        def sums(piece: int) -> tuple[Floats, ...]:
            drawn = errors.take(generator.integers(n, size=(piece, n)))
            return self._by_age(drawn), np.vecdot(drawn, drawn)

        total, squares = map(np.concatenate, zip(*map(sums, pieces(size, n)), strict=True))
        shift = total / count
        within = squares - (count * shift**2).sum(axis=1)
        return replace(self.means, mean=expected + shift, within=np.maximum(within, 0))

    def _by_age(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first, axis=1)


class Maximum(NamedTuple):
    """For each row: the parameters, the error variance, and the log-likelihood (-inf if failed).

    The log-likelihood is that of the response: of log length, under lognormal error.
    """

    parameters: Floats
    variance: Floats
    log_likelihood: Floats


@np.errstate(all="ignore")
def maximise(
    family: Family, means: AgeMeans, start: Floats, free: Sequence[int], tolerance: float = 1e-12
) -> Maximum:
    """Fit the mean curve of a `family` from each row of `start`.

    Lognormal error is log L ~ Normal(log(curve) - variance / 2, variance), so that the curve is the
    mean length and not the median. The curve and the variance are then updated in turn.
    """
    response = means.on_error_scale(family)
    derivatives = None if means.lognormal else family.derivatives(means.ages)
    n = means.count.sum(axis=1)
    # Keeps the likelihood finite for fish that lie exactly on a curve.
    smallest = 1e-24 * (means.mean**2).max(axis=1)
    parameters, shift = start, np.zeros((len(start), 1))
    for _ in range(MOST_VARIANCE_UPDATES):
        parameters, rss, converged = least_squares(
            response,
            means.mean + shift,
            parameters,
            weights=means.count,
            free=free,
            tolerance=tolerance,
            derivatives=derivatives,
        )
        variance = np.maximum((rss + means.within) / n, smallest)
        if not means.lognormal:
            break
        misfit = (means.count * (means.mean - response(parameters)) ** 2).sum(axis=1)
        best_shift = np.sqrt(1 + (misfit + means.within) / n)[:, None] - 1
        if not (np.abs(best_shift - shift)[converged] > 1e-9).any():
            break
        shift = best_shift
    log_likelihood = -n / 2 * (np.log(2 * np.pi * variance) + 1)
    return Maximum(parameters, variance, np.where(converged, log_likelihood, -np.inf))
