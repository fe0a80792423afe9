"""How far an ogive may lie from its fit, and whether stray fish spoil those limits."""

import numpy as np
from scipy.special import expit

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.life_history.logistic import LOG_19, Tally, likelihood_contour, logistic_fits
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import FEWEST_FOR_INTERVAL, interval, replicate
from dogfish.stats.counts import binomial, multinomial
from dogfish.stats.likelihood import maximum_likelihood


def resampled_fits(tally: Tally, fit: Floats, count: int, seed: int) -> tuple[Floats, list[str]]:
    cells = tally.counts.ravel()
    fish = int(cells.sum())

    def refit(generator: np.random.Generator, size: int) -> Floats:
        return logistic_fits(tally.like(multinomial(generator, fish, cells / fish, size)), fit)

    return replicate(refit, count=count, seed=seed, rows=len(cells), width=2)


def corrected_contour(
    tally: Tally, x: Floats, fit: Floats, count: int, seed: int
) -> tuple[Floats, list[str]]:
    totals, p = tally.counts[0].sum(axis=0), expit(fit[0] + fit[1] * tally.x)

    def ratios(generator: np.random.Generator, size: int) -> Floats:
        mature = binomial(generator, totals, np.tile(p, (size, 1)))
        samples = tally.like(np.hstack([totals - mature, mature]))
        best = samples.greatest_log_likelihood(logistic_fits(samples, fit))
        return 2 * (best - samples.log_likelihood(fit[None]))[:, None]

    drawn, notes = replicate(ratios, count=count, seed=seed, rows=2 * len(p), width=1)
    if len(drawn) < FEWEST_FOR_INTERVAL:
        return np.empty((0, 2)), notes
    # With two parameters, the ratio would average 2 in a large sample.
    drop = stats.chi2.ppf(0.95, 1) / 2 * drawn.mean() / 2
    return likelihood_contour(tally, fit, logit_covariance(x, fit), drop), notes


def extremes(values: Floats) -> Floats:
    return np.array([values.min(axis=0), values.max(axis=0)]) if len(values) else interval(values)


def staging_notes(tally: Tally, fit: Floats) -> list[str]:
    """Test the ogive against one in which a share of the fish are in the wrong class."""

    def terms(x50: Floats, delta: Floats, wrong: Floats) -> Floats:
        logit = LOG_19 * (tally.x - x50) / delta
        return -np.log(wrong + (1 - 2 * wrong) * expit(np.hstack([-logit, logit])) + 1e-300)

    x50, delta = -fit[0] / fit[1], LOG_19 / fit[1]
    try:
        mixed = maximum_likelihood(
            terms,
            {"x50": x50, "delta": 0.7 * delta, "wrong": 0.02},
            bounds={"delta": (0.1 * delta, np.inf), "wrong": (1e-6, 0.3)},
            counts=tally.counts.ravel(),
        )
    except FitError:
        return []
    # The share has a bound at 0, which halves the p of the χ² test.
    gain = mixed.log_likelihood - tally.log_likelihood(fit[None])[0]
    if stats.chi2.sf(2 * gain, 1) / 2 > 0.05:
        return []
    x50, delta, wrong = mixed.estimate
    return [
        f"About {100 * wrong:.2g}% of the fish lie on the wrong side of the ogive, as if resting "
        "or staged wrongly. They flatten it, so the limits of the 95% point do not hold: allowing "
        f"for them, it is {x50 + delta:.4g} and the 50% point {x50:.4g}. Check those fish."
    ]


def logit_covariance(x: Floats, fit: Floats) -> Floats:
    design = np.stack([np.ones_like(x), x])
    p = expit(fit @ design)
    return np.linalg.inv(design * p * (1 - p) @ design.T)
