"""The posterior of a small model with one mode, by adaptive importance sampling."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri, softmax

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.stats.arrays import Floats
from dogfish.stats.likelihood import CHUNK_CELLS, Model, maximum_likelihood

DRAWS = 4096
# The proposal is Student's t, whose tails are heavier than those of most posteriors.
DEGREES = 7
MOST_ROUNDS = 6
FEWEST_EFFECTIVE = 200


@dataclass(frozen=True)
class Posterior:
    """Draws of each parameter, as columns (draws, 1), with `weights` that sum to 1.

    It answers as a `Likelihood` does, but with means, SDs and quantiles.
    """

    draws: dict[str, Floats]
    weights: Floats

    @property
    def correlation(self) -> pd.DataFrame:
        names = list(self.draws)
        covariance = np.cov(np.hstack(list(self.draws.values())).T, aweights=self.weights)
        errors = np.sqrt(np.diag(covariance))
        return pd.DataFrame(covariance / np.outer(errors, errors), names, names)

    def delta(self, function: Model) -> tuple[Floats, Floats]:
        """The mean and SD of the values of `function`."""
        values = function(**self.draws)
        mean = self.weights @ values
        return mean, np.sqrt(self.weights @ (values - mean) ** 2)

    def band(self, function: Model) -> Floats:
        """The central 95% of the values of `function`, with shape (2, points)."""
        limits = []
        for values in function(**self.draws).T:
            order = np.argsort(values)
            below = self.weights[order].cumsum() - self.weights[order] / 2
            limits.append(np.interp([0.025, 0.975], below, values[order]))
        return np.transpose(limits)


@np.errstate(all="ignore")
def sample_posterior(
    terms: Model,
    start: Mapping[str, float],
    positive: Collection[str],
    *,
    seed: int = 0,
    draws: int = DRAWS,
    advice: str = "",
) -> Posterior:
    """Sample the density whose negative log is the sum of `terms`, from a `start` near its mode.

    The `positive` parameters are drawn as logarithms. The proposal starts from the curvature at the
    mode, and is refitted to the weighted draws until a third of them count.

    Checked against the gamma posterior of a Poisson rate.
    """

    def natural(point: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: np.exp(x) if name in positive else x for name, x in point.items()}

    def in_logs(**point: Floats) -> Floats:
        return np.hstack([terms(**natural(point)), *(-point[name] for name in positive)])

    def columns(points: Floats) -> dict[str, Floats]:
        return dict(zip(start, points.T[:, :, None], strict=True))

    first = {name: np.log(x) if name in positive else x for name, x in start.items()}
    mode = maximum_likelihood(in_logs, first, advice=advice)
    centre, covariance = mode.estimate, mode.covariance
    batch = max(1, CHUNK_CELLS // in_logs(**columns(centre[None])).shape[1])
    uniform = stats.qmc.Sobol(len(centre) + 1, rng=seed)
    kept: list[tuple[float, Floats, Floats]] = []
    for _ in range(MOST_ROUNDS if mode.identified else 0):
        cube = uniform.random(draws).clip(1e-12, 1 - 1e-12)
        steps = ndtri(cube[:, 1:]) * np.sqrt(DEGREES / stats.chi2.ppf(cube[:, :1], DEGREES))
        points = centre + steps @ np.linalg.cholesky(covariance).T
        parts = (points[at : at + batch] for at in range(0, draws, batch))
        cost = np.concatenate([in_logs(**columns(part)).sum(axis=1) for part in parts])
        proposal = -(DEGREES + len(centre)) / 2 * np.log1p((steps**2).sum(axis=1) / DEGREES)
        weights = softmax(np.where(np.isfinite(cost), -cost - proposal, -np.inf))
        kept.append((effective := 1 / (weights**2).sum(), points, weights))
        if not effective < draws / 3:
            break
        # Capped weights keep a few lucky draws from collapsing the proposal.
        capped = np.minimum(weights, draws**-0.5)
        centre = np.average(points, axis=0, weights=capped)
        covariance = (covariance + 3 * np.atleast_2d(np.cov(points.T, aweights=capped))) / 4
    # Rounds are pooled by the number of their draws that count.
    total = sum(effective for effective, _, _ in kept)
    if not total >= FEWEST_EFFECTIVE * len(kept) > 0:
        raise FitError(f"The posterior is too wide or too bent to be sampled. {advice}")
    weights = np.concatenate([effective * w for effective, _, w in kept]) / total
    points = np.vstack([points for _, points, _ in kept])[weights > 1e-12]
    return Posterior(natural(columns(points)), weights[weights > 1e-12])
