"""The fits of Fabens and of Francis, as the yearly growth at two lengths.

Those two rates are well determined, and stay finite where growth does not slow and there is no
asymptote. `linf` and `k` follow from them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import interval, replicate, resample_counts
from dogfish.stats.least_squares import covariance, least_squares
from dogfish.stats.likelihood import Z95, maximum_likelihood, normal_terms
from dogfish.stats.result import estimates

ADVICE = "Add fish released at other lengths, or at large for longer."
# An asymptote this many times the largest fish is a straight line in all but name.
FARTHEST_ASYMPTOTE = 3

Mean = Callable[[Floats], Floats]
"""Maps the rates of every group (sets, 2 × groups) to increments (sets, fish)."""


def coefficient(lengths: tuple[float, float], ga: Floats, gb: Floats) -> Floats:
    """k per year. It is never exactly 0, where the increment is 0 / 0."""
    k = -np.log1p((gb - ga) / (lengths[1] - lengths[0]))
    return np.where(k == 0, 1e-12, k)


def increment(
    length: ArrayLike, years: ArrayLike, lengths: tuple[float, float], ga: Floats, gb: Floats
) -> Floats:
    (a, b), k = lengths, coefficient(lengths, ga, gb)
    yearly = ga + (gb - ga) * (np.asarray(length, dtype=float) - a) / (b - a)
    return yearly * np.expm1(-k * np.asarray(years)) / np.expm1(-k)


@dataclass(frozen=True)
class Curve:
    """One group's yearly growth `g` at two `lengths`, its covariance, and any bootstrap draws."""

    lengths: tuple[float, float]
    g: Floats
    covariance: Floats
    draws: Floats

    def slopes(self) -> Floats:
        """The derivatives of linf and k (rows) by the two rates."""
        (ga, gb), span = self.g, self.lengths[1] - self.lengths[0]
        return np.array([np.array([-gb, ga]) * span / (ga - gb) ** 2, [1, -1] / (span - ga + gb)])

    def describe(self, group: str, largest: float, t: float) -> tuple[pd.DataFrame, list[str]]:
        """The rows of the summary, and notes. `t` is the number of errors in a 95% limit."""
        values = {name: float(x) for name, x in self._quantities(self.g).items()}
        slopes = np.vstack([self.slopes(), np.eye(2)])
        spread = np.sqrt(np.diag(slopes @ self.covariance @ slopes.T))
        errors = dict(zip(values, spread, strict=True))
        if len(self.draws):
            drawn = self._quantities(self.draws.T)
            limits = {name: interval(np.minimum(x, 1e12)) for name, x in drawn.items()}
        else:
            limits = {x: values[x] + np.array([-t, t]) * errors[x] for x in values}
            limits["linf"] = self._fieller(t)
        limits["linf"] = np.where(limits["linf"] < 100 * largest, limits["linf"], np.nan)
        notes = []
        if not 0 < values["linf"] < FARTHEST_ASYMPTOTE * largest:
            values |= {"linf": np.nan, "k": np.nan}
            limits, errors = ({x: d[x] for x in ("ga", "gb")} for d in (limits, errors))
            notes.append(
                "Growth hardly slows with length, so linf and k are not estimated. The yearly "
                "growth at the two lengths stands. Add large fish."
            )
        elif limits["k"][0] <= 0:
            notes.append(
                "Growth at one rate for all lengths is not ruled out, so linf has no upper limit. "
                "Rely on the yearly growth at the two lengths, or add large fish."
            )
        return estimates(values, limits, errors, group=group), notes

    def _quantities(self, g: Floats) -> dict[str, Floats]:
        (a, b), (ga, gb) = self.lengths, g
        linf = np.where(ga > gb, (b * ga - a * gb) / (ga - gb), np.inf)
        return {"linf": linf, "k": coefficient(self.lengths, ga, gb), "ga": ga, "gb": gb}

    def _fieller(self, t: float) -> Floats:
        """The lengths at which the yearly growth is `t` errors from 0."""
        a, b = self.lengths
        line = np.array([[b, -a], [-1, 1]]) / (b - a)
        form = line @ (np.outer(self.g, self.g) - t**2 * self.covariance) @ line.T
        root = np.sqrt(form[0, 1] ** 2 - form[0, 0] * form[1, 1])
        lower, upper = (np.array([-root, root]) - form[0, 1]) / form[1, 1]
        return np.array([lower, upper if form[1, 1] > 0 else np.nan])


class Fit(NamedTuple):
    g: Floats
    covariance: Floats
    draws: Floats
    scatter: tuple[float, float]
    rows: pd.DataFrame
    notes: list[str]


def fabens(mean: Mean, grown: Floats, g: Floats, bootstrap: int, seed: int) -> Fit:
    """The errors of `g`, the least-squares estimate."""
    expected = mean(g[None])[0]
    n, rss = len(grown), float(((grown - expected) ** 2).sum())
    variance = rss / (n - len(g))

    def refit(generator: np.random.Generator, size: int) -> Floats:
        weights = resample_counts(generator, size, n)
        found = least_squares(mean, grown, np.tile(g, (size, 1)), weights=weights, tolerance=1e-6)
        return np.where(found.converged[:, None], found.parameters, np.nan)

    draws, notes = replicate(refit, count=bootstrap, seed=seed, rows=n * len(g), width=len(g))
    if np.corrcoef(expected, np.abs(grown - expected))[0, 1] * np.sqrt(n) > Z95:
        notes.append(
            "Large increments scatter more than small ones, which Fabens' model does not allow. "
            "Its standard errors, and limits without a bootstrap, are too narrow. Prefer Francis'."
        )
    rows = estimates({"sigma": np.sqrt(variance), "rss": rss, "n": n}, None, {}, group="all")
    errors = covariance(mean, g, np.ones(n), range(len(g)), variance)
    return Fit(g, errors, draws, (0.0, np.sqrt(variance)), rows, notes)


def francis(mean: Mean, grown: Floats, g: Floats) -> Fit:
    """The maximum of the likelihood, starting from the least-squares estimate `g`."""
    names = [f"g{position}" for position in range(len(g))]
    variance = max(((grown - mean(g[None])) ** 2).mean(), 1e-8 * (grown**2).mean())

    # As variances, which meet their bounds with a slope.
    def terms(nu: Floats, s: Floats, **rates: Floats) -> Floats:
        expected = mean(np.hstack([rates[name] for name in names]))
        return normal_terms(grown, expected, np.sqrt(nu * expected**2 + s))

    fit = maximum_likelihood(
        terms,
        dict(zip(names, g, strict=True)) | {"nu": [0.01, 0.2], "s": variance * np.array([1, 0.3])},
        bounds={"nu": (0, np.inf), "s": (1e-3 * variance, np.inf)},
        advice=ADVICE,
    )
    values = {name: np.sqrt(fit.values[name]) for name in ("nu", "s")}
    scatter = values["nu"], values["s"]
    errors = {name: fit.errors[name] / (2 * values[name]) for name in values}
    limits = {name: np.sqrt(ends) for name, ends in fit.profile(values).items()}
    notes = []
    for name, what, remedy in (
        ("nu", "Variation in growth", "years"),
        ("s", "Measurement error", "days"),
    ):
        if name in fit.on_bound:
            values[name], limits[name][0] = np.nan, 0
            notes.append(
                f"{what}, {name}, is on its bound of 0, so it has only an upper limit. Add fish "
                f"that were at large for {remedy}."
            )
    values |= {"log_likelihood": fit.log_likelihood, "aic": fit.aic, "n": len(grown)}
    rows, own = estimates(values, limits, errors, group="all"), slice(len(g))
    return Fit(
        fit.estimate[own], fit.covariance[own, own], np.empty((0, len(g))), scatter, rows, notes
    )
