"""The size of a closed stock, from the fall in its catches."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq, minimize_scalar
from scipy.special import gammaln, xlogy

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.least_squares import covariance, least_squares
from dogfish.stats.result import Result, estimates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NO_DEPLETION = (
    "There is no depletion: the catch rate does not fall, so the stock cannot be estimated. "
    "Make more passes."
)
WEAK = "The fall in the catch rate could be chance, so the stock has no upper limit."
BELOW_CATCH = "The estimate is below the number caught, so this method does not suit these catches."
TWO_PASSES = "Two passes give a line, and no interval."
LIMITS = ("checked", "classical")
# A test with so few degrees of freedom misses much, so it is held to a lenient level.
MISFIT_LEVEL = 0.1
# The fall in log-likelihood that bounds a 95% interval.
DROP = stats.chi2.ppf(0.95, 1) / 2


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Depletion(Result):
    """`summary` holds the starting number `n0`, and `q`, the share caught by one unit of effort."""

    catch: Floats
    effort: Floats

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The catch rate against the catch so far, with the line that runs down to `n0`."""
        ax = style.axes_or_new(ax)
        n0 = self.value("n0")
        ax.plot(self.catch.cumsum() - self.catch, self.catch / self.effort, "o", color=colour)
        ax.plot([0, n0], [self.value("q") * n0, 0], color=colour)
        ax.set(xlabel="Fish caught before the pass", ylabel="Catch per unit of effort")
        return ax


def _passes(catch: ArrayLike, effort: ArrayLike | None) -> list[Floats]:
    caught, work = vectors(
        {"catch": catch, "effort": np.ones(np.shape(catch)) if effort is None else effort}
    )
    if not work.all():
        raise InputError("The effort of each pass must be above 0.")
    if len(caught) < 2:
        raise FitError("A depletion needs at least two passes.")
    if not caught.any():
        raise FitError("There is no depletion: every catch is 0, so the stock cannot be estimated.")
    return [caught, work]


def leslie(catch: ArrayLike, effort: ArrayLike | None = None) -> Depletion:
    """Regress the catch rate on the catch so far: C/E = q (N₀ − K).

    Checked against the smallmouth bass of FSA, with its standard error.

    >>> round(leslie([100, 50, 25]).value("n0"), 6)
    200.0
    """
    caught, work = _passes(catch, effort)

    def stock(intercept: float, q: float) -> tuple[float, list[float]]:
        return intercept / q, [1 / q, intercept / q**2]

    return _regression(caught, work, caught.cumsum() - caught, caught / work, stock)


def delury(
    catch: ArrayLike, effort: ArrayLike | None = None, *, limits: str = "checked"
) -> Depletion:
    """Regress the log of the catch rate on the effort so far: ln C/E = ln qN₀ − q ΣE.

    It suits a small share caught in each pass, and understates the stock otherwise. Where that bias
    passes half a standard error, "checked" `limits` are withheld, and "classical" ones are not.

    Checked against the smallmouth bass of FSA.
    """
    require_choice("kind of limits", limits, LIMITS)
    caught, work = _passes(catch, effort)
    if not caught.all():
        raise FitError(
            "The method takes the log of each catch, and that of pass "
            f"{caught.argmin() + 1} is zero."
        )

    def stock(intercept: float, q: float) -> tuple[float, list[float]]:
        n0 = np.exp(intercept) / q
        return n0, [n0, n0 / q]

    fit = _regression(caught, work, work.cumsum() - work, np.log(caught / work), stock)
    rate = fit.value("q") * work.mean()
    bias = fit.value("n0") * (rate / -np.expm1(-rate) - 1)
    if bias <= np.nan_to_num(fit.summary["se"].iloc[0], nan=0.1 * fit.value("n0")) / 2:
        return fit
    note = (
        f"A pass takes about {-np.expm1(-rate):.0%} of the fish, so this method understates the "
        f"stock{', and gets no limits' * (limits == 'checked')}. Use the corrected one."
    )
    if limits == "classical":
        return replace(fit, notes=(*fit.notes, note))
    return replace(fit, summary=fit.summary.assign(lower=np.nan, upper=np.nan), notes=(note,))


@np.errstate(all="ignore")
def delury_corrected(catch: ArrayLike, effort: ArrayLike | None = None) -> Depletion:
    """DeLury's regression with the fall during each pass: C = N₀ (1 − q)^ΣE (1 − (1 − q)^E).

    Checked against exact catches, and its coverage on simulated passes.

    >>> round(delury_corrected([100, 50, 25]).value("n0"), 3)
    200.0
    """
    first = delury(catch, effort)
    caught, work = first.catch, first.effort

    def log_catches(parameters: Floats) -> Floats:
        log_n0, rate = parameters.T[:, :, None]
        share = work / work.sum()
        return log_n0 - rate * (share.cumsum() - share) + np.log(-np.expm1(-rate * share))

    start = np.array([[np.log(first.value("n0")), first.value("q") * work.sum()]])
    (found,), (rss,), (converged,) = least_squares(log_catches, np.log(caught), start)
    if not converged or found[1] < 1e-6:
        raise FitError(NO_DEPLETION)
    n0, q, spare = np.exp(found[0]), -np.expm1(-found[1] / work.sum()), len(caught) - 2
    limits, errors, notes = {}, {}, [TWO_PASSES] * (not spare)
    if spare:
        error = np.sqrt(np.diag(covariance(log_catches, found, work**0, [0, 1], rss / spare)))
        log_n0, rate = found[:, None] + np.outer(error, stats.t.ppf([0.025, 0.975], spare))
        limits["n0"] = np.maximum(np.exp(log_n0), min(caught.sum(), n0))
        limits["q"] = -np.expm1(-np.maximum(rate, 0) / work.sum())
        errors = {"n0": n0 * error[0], "q": (1 - q) * error[1] / work.sum()}
        if rate[0] <= 0:
            limits["n0"][1] = np.nan
            notes.append(WEAK)
    notes += [BELOW_CATCH] * bool(n0 < caught.sum() * (1 - 1e-9))
    summary = estimates({"n0": n0, "q": q}, limits, errors)
    return Depletion(summary=summary, notes=tuple(notes), catch=caught, effort=work)


def _regression(
    catch: Floats,
    effort: Floats,
    x: Floats,
    y: Floats,
    stock: Callable[[float, float], tuple[float, list[float]]],
) -> Depletion:
    """`stock` gives N₀, and its gradient in the intercept and slope for the delta method."""
    line = stats.linregress(x, y) if np.ptp(x) else None
    if line is None or -line.slope * np.ptp(x) <= 1e-12 * np.abs(y).max():
        raise FitError(NO_DEPLETION)
    n0, gradient = stock(line.intercept, q := -line.slope)
    limits, errors, notes = {}, {}, []
    if len(x) > 2:
        spread = line.stderr**2 * np.array([[(x**2).mean(), -x.mean()], [-x.mean(), 1]])
        reach = stats.t.ppf(0.975, len(x) - 2) * np.array([-1, 1])
        limits["q"] = np.maximum(q + reach * line.stderr, 0)
        error = np.sqrt(np.dot(gradient, spread @ gradient))
        errors = {"n0": error, "q": line.stderr}
        limits["n0"] = np.maximum(n0 + reach * error, min(catch.sum(), n0))
        if limits["q"][0] == 0:
            limits["n0"][1] = np.nan
            notes.append(WEAK)
    else:
        notes.append(TWO_PASSES)
    if n0 < catch.sum() * (1 - 1e-9):
        notes.append(BELOW_CATCH)
    return Depletion(
        summary=estimates({"n0": n0, "q": q}, limits, errors),
        notes=tuple(notes),
        catch=catch,
        effort=effort,
    )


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
    caught, work = _passes(catch, effort)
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

    # Zippin's variance: that of the total catch, and that which the rate passes on.
    taken = total / n0
    information = (
        caught @ (share / (2 * np.sinh(rate * share / 2))) ** 2 - total * (1 - taken) / taken**2
    )
    variance = dispersion / information if information > 0 else np.nan
    errors = {
        "n0": np.sqrt(
            n0 * (1 - taken) / taken * (dispersion + n0 * (1 - taken) / taken * variance)
        ),
        "q": (1 - q) * np.sqrt(variance) / work.sum(),
    }
    summary = estimates(values, ends, errors)
    return Depletion(summary=summary, notes=tuple(notes), catch=caught, effort=work)


def _peak(curve: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    found = minimize_scalar(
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
            brentq(gap, low, best) if gap(low) < 0 else 0,
            brentq(gap, best, high) if gap(high) < 0 else np.nan,
        ]
    )
