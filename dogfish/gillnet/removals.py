"""The size of a closed stock, from the likelihood of its removals."""

from collections.abc import Callable

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlogy

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.gillnet.depletion import LIMITS, NAMES, NO_DEPLETION, WEAK, Depletion, checked_passes
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.result import correlations, estimates

# A test with so few degrees of freedom misses much, so it is held to a lenient level.
MISFIT_LEVEL = 0.1
# The fall in log-likelihood that bounds a 95% interval.
DROP = stats.chi2.ppf(0.95, 1) / 2


def removal(
    catch: ArrayLike, effort: ArrayLike | None = None, *, limits: str = "checked"
) -> Depletion:
    """Maximum likelihood, where a pass of effort E takes each fish with chance 1 − (1 − q)^E.

    The estimate is conditional on the total catch, as Zippin's is. The intervals are from the
    profile likelihood, and need catches in numbers. `fit_p` tests the catches against the fit.
    If it is below 0.1, "checked" `limits` widen by the dispersion, and "classical" ones do not.

    Checked against the closed form for two passes, and its coverage on simulated passes.

    >>> round(removal([100, 50]).value("n0"), 3)
    200.0
    """
    require_choice("kind of limits", limits, LIMITS)
    caught, work = checked_passes(catch, effort)
    total, share = caught.sum(), work / work.sum()
    before = share.cumsum() - share
    # The catches fall only if the mean fish came before the middle of the effort.
    if caught @ (before + share / 2) >= total / 2 * (1 - 1e-9):
        raise FitError(NO_DEPLETION)

    def of_catches(rate: float) -> float:
        return float((xlogy(caught, -np.expm1(-rate * share)) - rate * caught * before).sum())

    def conditional(rate: float) -> float:
        return of_catches(rate) - total * np.log(-np.expm1(-rate))

    def profile(uncaught: float) -> float:
        ways = gammaln(total + uncaught + 1) - gammaln(uncaught + 1)
        return ways + _peak(lambda rate: of_catches(rate) - rate * uncaught, *rates)[1]

    rates = (1e-7, 40 / share.min())
    rate, _ = _peak(conditional, *rates)
    n0, q = -total / np.expm1(-rate), -np.expm1(-rate / work.sum())
    values = {"n0": n0, "q": q}
    if (caught != caught.round()).any():
        note = "The catches are not counts, so the likelihood gives no intervals."
        return Depletion(
            summary=estimates(values, {}, {}), notes=(note,), catch=caught, effort=work
        )

    drop, dispersion, notes = DROP, 1.0, []
    if spare := len(caught) - 2:
        expected = np.maximum(n0 * np.exp(-rate * before) * -np.expm1(-rate * share), 1e-12)
        chi2 = ((caught - expected) ** 2 / expected).sum()
        values |= {"fit_chi2": chi2, "fit_df": spare, "fit_p": stats.chi2.sf(chi2, spare)}
        if values["fit_p"] < MISFIT_LEVEL:
            if limits == "checked":
                dispersion = chi2 / spare
                drop = dispersion * stats.f.ppf(0.95, 1, spare) / 2
            notes.append(
                f"The catches stray from a constant catchability (p = {values['fit_p']:.2g}), so "
                f"the limits are {'widened' if limits == 'checked' else 'too narrow'}."
            )
    if spare < 3 and not notes:
        notes.append("The limits assume a constant catchability, which so few passes cannot test.")
    rate_limits = np.nan_to_num(_limits(conditional, *rates, drop), nan=np.inf)
    ends = {
        "n0": total + _limits(profile, 1e-9, 1e4 * total, drop),
        "q": -np.expm1(-rate_limits / work.sum()),
    }
    notes += [WEAK] * bool(np.isnan(ends["n0"][1]))

    spread = dispersion * _zippin(caught, share, n0, rate)
    errors = dict(zip(NAMES, np.sqrt(np.diag(spread)) * [1, (1 - q) / work.sum()], strict=True))
    return Depletion(
        summary=estimates(values, ends, errors),
        notes=tuple(notes),
        catch=caught,
        effort=work,
        correlation=correlations(spread, NAMES),
    )


def _zippin(caught: Floats, share: Floats, n0: float, rate: float) -> Floats:
    """The covariance of N₀ and the rate. N₀ has the doubt of the rate and of the total catch."""
    taken = caught.sum() / n0
    odds = n0 * (1 - taken) / taken
    information = caught @ (share / (2 * np.sinh(rate * share / 2))) ** 2 - odds
    variance = 1 / information if information > 0 else np.nan
    return np.array([[odds + odds**2 * variance, -odds * variance], [-odds * variance, variance]])


def _peak(curve: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    found = scipy.optimize.minimize_scalar(
        lambda x: -curve(np.exp(x)), bounds=np.log([low, high]), options={"xatol": 1e-10}
    )
    return float(np.exp(found.x)), -found.fun


def _limits(curve: Callable[[float], float], low: float, high: float, drop: float) -> Floats:
    """Where a log-likelihood has fallen by `drop`: 0 or NaN if it never does."""
    best, top = _peak(curve, low, high)

    def gap(x: float) -> float:
        return curve(x) - top + drop

    return np.array(
        [
            scipy.optimize.brentq(gap, low, best) if gap(low) < 0 else 0,
            scipy.optimize.brentq(gap, best, high) if gap(high) < 0 else np.nan,
        ]
    )
