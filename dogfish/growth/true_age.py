"""What reads of a fish's age say about its true age.

Each read is normal about the true age, with an SD that is one share of it, the ageing CV.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.errors import InputError
from dogfish.stats.arrays import Floats

AGE_DISTRIBUTIONS = ("flat", "estimated")
LARGEST_CV = 0.5
# More steps would fit the noise of the sample's ages.
DISTRIBUTION_STEPS = 10
LAPLACE_STEPS = 6


def estimate_ageing_cv(reads: Floats) -> tuple[float, list[str]]:
    """The root mean square of each fish's SD over its mean, as Harry et al. (2019) take it."""
    repeated = reads[(np.isfinite(reads).sum(axis=1) > 1) & ~(reads == 0).any(axis=1)]
    if not len(repeated):
        raise InputError(
            "No fish has two reads above 0, so the ageing error is unknown. Give --ageing-cv."
        )
    ratios = np.nanstd(repeated, axis=1, ddof=1) / np.nanmean(repeated, axis=1)
    cv = float(np.sqrt((ratios**2).mean()))
    notes = [f"The ageing CV is {cv:.3g}, from {len(repeated):,} fish, and is taken as known."]
    gaps = np.log(repeated[:, 1:] / repeated[:, :1]).T
    gaps = [gap for x in gaps if len(gap := x[np.isfinite(x)]) > 2 and gap.std() > 1e-9]
    if cv > 0.02 and any(stats.ttest_1samp(gap, 0).pvalue < 0.01 / len(gaps) for gap in gaps):
        notes.append(
            "One read runs higher than another, but the model takes each as unbiased. "
            "`dogfish ageing` shows the bias."
        )
    return cv, notes


@dataclass(frozen=True)
class TrueAges:
    """For each fish, `weights` that sum to 1 on the ages `grid[nodes]`, given its reads alone."""

    grid: Floats
    nodes: np.ndarray
    weights: Floats
    _of_reads: Callable[[Floats], Floats]
    _log_total: Floats

    @classmethod
    def of(
        cls, reads: Floats, counts: Floats, cv: float, distribution: str, fineness: int = 1
    ) -> Self:
        """`reads` has a row for each kind of fish, of which there are `counts`."""
        m = np.isfinite(reads).sum(axis=1, keepdims=True)
        total, squares = (np.nansum(x, axis=1, keepdims=True) for x in (reads, reads**2))

        def of_reads(age: Floats) -> Floats:
            return m * np.log(age) + (squares / age**2 - 2 * total / age + m) / (2 * cv**2)

        likeliest = 2 * squares / (total + np.sqrt(total**2 + 4 * m * cv**2 * squares))
        # Even steps in log age, out to five errors on each side, or to thrice the age.
        step, reach = min(0.6 * cv / np.sqrt(m.max()), 0.05) / fineness, 5 * cv / np.sqrt(m.min())
        ends = np.ceil(np.log([1 + reach, 1 / max(1 - reach, 1 / 3)]) / step)
        rungs = np.round(np.log(likeliest) / step) + np.arange(-ends[0], ends[1] + 1)
        distinct, nodes = np.unique(rungs, return_inverse=True)
        grid, nodes = np.exp(step * distinct), nodes.reshape(rungs.shape)
        least = of_reads(likeliest)
        likelihood, prior = np.exp(least - of_reads(grid[nodes])), step * grid
        for _ in range(DISTRIBUTION_STEPS * (distribution == "estimated")):
            weights = likelihood * prior[nodes]
            weights *= (counts / weights.sum(axis=1))[:, None]
            prior = np.bincount(nodes.ravel(), weights.ravel())
        weights = likelihood * prior[nodes]
        mass = weights.sum(axis=1, keepdims=True)
        return cls(grid, nodes, weights / mass, of_reads, (np.log(mass) - least)[:, 0])

    def integrate(self, observed: Floats, mean: Floats, sd: Floats) -> Floats:
        """The negative log-density of each fish, given `mean` and `sd` (sets, ages) on the grid."""
        precision = (1 / sd).take(self.nodes, axis=1)
        z = mean.take(self.nodes, axis=1)
        z -= observed[:, None]
        z *= precision
        z *= -0.5 * z
        density = np.einsum("sfn,sfn,fn->sf", np.exp(z, out=z), precision, self.weights)
        return 0.5 * np.log(2 * np.pi) - np.log(density + 1e-300)

    def laplace(self, of_length: Callable[[Floats], Floats], sets: int) -> Floats:
        """The same by Laplace's method, as TMB has it, for a flat distribution of ages.

        `of_length` gives each fish's negative log-density at ages of shape (sets, fish).
        """
        ages = self.grid[self.nodes]
        mean = (self.weights * ages).sum(axis=1)
        width = 0.01 * np.sqrt((self.weights * (ages - mean[:, None]) ** 2).sum(axis=1))
        age = np.tile(mean, (sets, 1))

        def around(*steps: int) -> list[Floats]:
            points = (age + step * width for step in steps)
            return [of_length(x) + self._of_reads(x.T).T for x in points]

        for _ in range(LAPLACE_STEPS):
            down, here, up = around(-1, 0, 1)
            age = age - width * (up - down) / (2 * (up + down - 2 * here))
        # Five points, and far apart: the fit's own differences would magnify any rounding here.
        far_down, down, here, up, far_up = around(-20, -10, 0, 10, 20)
        bend = (16 * (up + down) - far_up - far_down - 30 * here) / (12 * (10 * width) ** 2)
        return here + 0.5 * np.log(bend / (2 * np.pi)) + self._log_total
