"""Many logistic regressions at once, on counts of immature and mature fish at each size or age."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_expit, xlogy

from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import BATCH_CELLS

LOG_19 = np.log(19)
MOST_ITERATIONS = 200
DIRECTIONS = 180


@dataclass(frozen=True)
class Tally:
    """`counts` has shape (samples, 2, len(x)): the immature, then the mature, at each sorted x."""

    x: Floats
    counts: Floats

    @classmethod
    def of(cls, x: Floats, mature: Floats, weights: Floats | None = None) -> Self:
        """The fish as one sample, or as one for each row of `weights`."""
        values, position = np.unique(x, return_inverse=True)
        cell = position + len(values) * mature.astype(int)
        rows = [None] if weights is None else weights
        counts = [np.bincount(cell, row, minlength=2 * len(values)) for row in rows]
        return cls(values, np.reshape(counts, (-1, 2, len(values))).astype(float))

    def like(self, cells: np.ndarray) -> "Tally":
        """Other samples at the same x, from counts with shape (samples, 2 × len(x))."""
        return Tally(self.x, cells.reshape(-1, 2, len(self.x)).astype(float))

    def overlap(self) -> tuple[Floats, Floats]:
        """The least x of a mature fish and the greatest of an immature one."""
        immature, mature = np.moveaxis(self.counts > 0, 1, 0)
        return (
            np.where(mature, self.x, np.inf).min(axis=1),
            np.where(immature, self.x, -np.inf).max(axis=1),
        )

    def log_likelihood(self, fits: Floats) -> Floats:
        """Of each sample under its own intercept and slope; or of one sample under many."""
        logit = fits[:, :1] + fits[:, 1:] * self.x
        return (self.counts.sum(axis=1) * log_expit(logit) - self.counts[:, 0] * logit).sum(axis=1)

    def greatest_log_likelihood(self, fits: Floats) -> Floats:
        """At the `fits`, or for separated classes at the step that they tend to."""
        shares = self.counts / np.maximum(self.counts.sum(axis=1, keepdims=True), 1)
        step = xlogy(self.counts, shares).sum(axis=(1, 2))
        return np.where(self.separated(), step, self.log_likelihood(fits))

    def separated(self) -> NDArray[np.bool_]:
        first_mature, last_immature = self.overlap()
        return last_immature <= first_mature


@np.errstate(all="ignore")
def logistic_fits(tally: Tally, start: Floats | None = None) -> Floats:
    """Intercept and slope for each sample; NaN unless maturity rises with x.

    Separated classes have no maximum likelihood, so those samples take Firth's penalty.
    """
    totals, mature = tally.counts.sum(axis=1), tally.counts[:, 1]
    centre = np.average(tally.x, weights=totals.sum(axis=0))
    scale = np.sqrt(np.average((tally.x - centre) ** 2, weights=totals.sum(axis=0))) or 1.0
    z = (tally.x - centre) / scale
    powers = np.stack([np.ones_like(z), z, z * z], axis=1)
    penalised = tally.separated()
    # The slope has the sign of the difference between the two classes' means.
    means = tally.counts @ z / tally.counts.sum(axis=2)
    active = np.flatnonzero((means[:, 1] > means[:, 0] + 1e-12) & ((totals > 0).sum(axis=1) > 1))
    fits, done = np.zeros((len(totals), 2)), np.zeros(len(totals), dtype=bool)
    if start is not None:
        fits[~penalised] = start[0] + start[1] * centre, start[1] * scale

    for _ in range(MOST_ITERATIONS):
        if not active.size:
            break
        p = expit(fits[active] @ powers[:, :2].T)
        weight, residual = totals[active] * p * (1 - p), mature[active] - totals[active] * p
        a, b, c = (weight @ powers).T
        inverse = np.stack([c, -b, a], axis=1) / (a * c - b * b)[:, None]
        if penalised[active].any():
            leverage = weight * (inverse * [1, 2, 1] @ powers.T)
            residual += penalised[active, None] * leverage * (0.5 - p)
        score = residual @ powers[:, :2]
        step = inverse[:, :2] * score[:, :1] + inverse[:, 1:] * score[:, 1:]
        size = np.abs(step).max(axis=1) / (1 + np.abs(fits[active]).max(axis=1))
        # Firth's steps can overshoot and cycle; half steps cannot.
        pace = np.minimum(np.where(penalised[active], 0.5, 1.0), 0.5 / size)
        fits[active] += step * np.nan_to_num(pace)[:, None]
        done[active] = size < 1e-9
        active = active[size >= 1e-9]
    slope = np.where(done & (fits[:, 1] > 0), fits[:, 1] / scale, np.nan)
    return np.stack([fits[:, 0] - slope * centre, slope], axis=1)


def likelihood_contour(tally: Tally, fit: Floats, covariance: Floats, drop: float) -> Floats:
    """Intercepts and slopes around the `fit`, at which the log-likelihood has fallen by `drop`.

    The extremes of any quantity on this contour are its profile-likelihood limits.
    """
    angle = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False)
    rays = np.column_stack([np.cos(angle), np.sin(angle)]) @ np.linalg.cholesky(covariance).T
    floor, totals = tally.log_likelihood(fit[None]) - drop, tally.counts[0].sum(axis=0)
    contour = fit + np.sqrt(2 * drop) * rays
    batch = max(1, BATCH_CELLS // len(tally.x))
    for part in (slice(at, at + batch) for at in range(0, DIRECTIONS, batch)):
        along = rays[part, :1] + rays[part, 1:] * tally.x
        # The log-likelihood is concave, so Newton's steps along each ray converge.
        for _ in range(MOST_ITERATIONS):
            p = expit(contour[part, :1] + contour[part, 1:] * tally.x)
            slope = ((tally.counts[0, 1] - totals * p) * along).sum(axis=1)
            step = (floor - tally.log_likelihood(contour[part])) / slope
            contour[part] += step[:, None] * rays[part]
            if np.abs(step).max() < 1e-4:
                break
    return contour
