"""Finding the best fit from many starts, and refusing one that the data cannot support."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.growth.likelihood import AgeMeans, Maximum, maximise
from dogfish.growth.models import TWO_PHASE, Family
from dogfish.stats.arrays import Floats
from dogfish.stats.least_squares import covariance

LINF, K, L0, H, TH = range(5)
LINE = Family(lambda age, rate, l0: l0 + rate * age, ("rate", "l0"))


@dataclass(frozen=True)
class Optimum:
    parameters: Floats
    free: list[int]
    variance: float
    log_likelihood: float
    covariance: Floats
    local_optima: int


def search(family: Family, means: AgeMeans, birth_length: float | None, slope: float) -> Optimum:
    """The best plausible fit, with `l0` held at `birth_length` if there is one."""
    held = {"slope"} if birth_length is None else {"slope", "l0"}
    free = [i for i, name in enumerate(family.parameters) if name not in held]
    n = int(means.count.sum())
    if n <= len(free) + 1 or len(means.ages) < len(free):
        raise FitError(
            f"{n} fish of {len(means.ages)} different ages are too few for {len(free)} parameters, "
            f"so the asymptote is not identified. {_remedy(birth_length)}"
        )

    found = maximise(family, means, starts_for(family, means, birth_length, slope), free)
    scores = np.where(plausible(family, found, means.ages), found.log_likelihood, -np.inf)
    best = int(scores.argmax())
    if not np.isfinite(scores[best]):
        failure = (
            "No start converged on a change of phase within the sampled ages. Try a simpler model."
            if family is TWO_PHASE
            else "The asymptote is not identified: no start converged on a rising curve that "
            "levels off."
        )
        raise FitError(f"{failure} {_remedy(birth_length)}")

    estimate, variance = found.parameters[best], float(found.variance[best])
    unbiased = variance * n / (n - len(free))
    spread = covariance(means.on_error_scale(family), estimate, means.count[0], free, unbiased)
    levels = np.sort(scores[np.isfinite(scores)])
    optimum = Optimum(
        estimate, free, variance, scores[best], spread, 1 + int((np.diff(levels) > 0.01).sum())
    )
    _require_asymptote(optimum, means, birth_length)
    return optimum


def plausible(family: Family, found: Maximum, ages: Floats) -> np.ndarray:
    """Which fits converged on a curve that rises to a limit and changes phase among the fish."""
    values = found.parameters.T
    rising = (values[K] > 0) & (values[LINF] > np.maximum(values[L0], 0))
    if family is TWO_PHASE:
        rising &= (ages[0] <= values[TH]) & (values[TH] <= ages[-1])
    return rising & np.isfinite(found.log_likelihood)


def _mean_lengths(means: AgeMeans) -> Floats:
    return np.exp(means.mean[0]) if means.lognormal else means.mean[0]


def starts_for(family: Family, means: AgeMeans, birth_length: float | None, slope: float) -> Floats:
    """Starts scaled to the sample, so that they suit any species and any unit."""
    small, large = np.percentile(_mean_lengths(means), [2, 95])
    oldest = np.percentile(means.ages, 95) or 1.0
    births = [0.3 * small, 0.9 * small] if birth_length is None else [birth_length]
    if family is not TWO_PHASE:
        return np.array(list(product([1.1 * large], np.array([0.7, 2, 6]) / oldest, births)))
    # The two-phase surface has a local optimum near most ages at which the pace could change.
    changes = np.percentile(means.ages, np.linspace(5, 85, 9))
    paces = [-2, -0.3, 0.5]
    return np.array(
        list(product([1.1 * large], [2 / oldest], births[-1:], paces, changes, [slope]))
    )


def _require_asymptote(optimum: Optimum, means: AgeMeans, birth_length: float | None) -> None:
    """Refuse a curve that a straight line matches: its asymptote is its shape's, not the fish's."""
    lengths = _mean_lengths(means)
    origin = lengths.min() if birth_length is None else birth_length
    start = np.array([[(lengths.max() - origin) / means.ages[-1], origin]])
    line_free = [0, 1] if birth_length is None else [0]
    line = maximise(LINE, means, start, line_free)

    extra, spare = len(optimum.free) - len(line_free), means.count.sum() - len(optimum.free)
    f_ratio = (line.variance[0] / optimum.variance - 1) * spare / extra
    linf_cv, k_cv = np.sqrt(np.diag(optimum.covariance)[:2]) / optimum.parameters[:2]
    if stats.f.sf(f_ratio, extra, spare) > 0.05 or not linf_cv < 0.5:
        raise FitError(
            "The asymptote is not identified: these fish do not show where growth levels off. "
            + _remedy(birth_length)
        )
    if not k_cv < 1:
        raise FitError(
            "The growth coefficient k is not identified: its standard error exceeds it. "
            + _remedy(birth_length)
        )


def _remedy(birth_length: float | None) -> str:
    wider = "Add fish over a wider range of ages"
    return (
        f"{wider}, or fix the birth length (--birth-length)."
        if birth_length is None
        else f"{wider}."
    )
