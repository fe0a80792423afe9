"""The size of a closed stock, from the fall in its catches."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.least_squares import covariance, least_squares
from dogfish.stats.result import Result, correlations, estimates
from dogfish.stats.style import Axes

NO_DEPLETION = (
    "There is no depletion: the catch rate does not fall, so the stock cannot be estimated. "
    "Make more passes."
)
WEAK = "The fall in the catch rate could be chance, so the stock has no upper limit."
BELOW_CATCH = "The estimate is below the number caught, so this method does not suit these catches."
TWO_PASSES = "Two passes give a line, and no interval."
NAMES = ("n0", "q")
LIMITS = ("checked", "classical")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Depletion(Result):
    """`summary` holds the starting number `n0`, and `q`, the share caught by one unit of effort.

    Their `correlation` is there if they have standard errors.
    """

    catch: Floats
    effort: Floats
    correlation: pd.DataFrame | None = None

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The catch rate against the catch so far, with the line that runs down to `n0`."""
        ax = style.axes_or_new(ax)
        n0 = self.value("n0")
        ax.plot(self.catch.cumsum() - self.catch, self.catch / self.effort, "o", color=colour)
        ax.plot([0, n0], [self.value("q") * n0, 0], color=colour)
        ax.set(xlabel="Fish caught before the pass", ylabel="Catch per unit of effort")
        return ax


def checked_passes(catch: ArrayLike, effort: ArrayLike | None) -> list[Floats]:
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
    caught, work = checked_passes(catch, effort)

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
    caught, work = checked_passes(catch, effort)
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
    limits, errors, notes, correlation = {}, {}, [TWO_PASSES] * (not spare), None
    if spare:
        spread = covariance(log_catches, found, work**0, [0, 1], rss / spare)
        error, correlation = np.sqrt(np.diag(spread)), correlations(spread, NAMES)
        log_n0, rate = found[:, None] + np.outer(error, stats.t.ppf([0.025, 0.975], spare))
        limits["n0"] = np.maximum(np.exp(log_n0), min(caught.sum(), n0))
        limits["q"] = -np.expm1(-np.maximum(rate, 0) / work.sum())
        errors = {"n0": n0 * error[0], "q": (1 - q) * error[1] / work.sum()}
        if rate[0] <= 0:
            limits["n0"][1] = np.nan
            notes.append(WEAK)
    notes += [BELOW_CATCH] * bool(n0 < caught.sum() * (1 - 1e-9))
    summary = estimates({"n0": n0, "q": q}, limits, errors)
    return Depletion(
        summary=summary, notes=tuple(notes), catch=caught, effort=work, correlation=correlation
    )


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
    limits, errors, notes, correlation = {}, {}, [], None
    if len(x) > 2:
        spread = line.stderr**2 * np.array([[(x**2).mean(), -x.mean()], [-x.mean(), 1]])
        reach = stats.t.ppf(0.975, len(x) - 2) * np.array([-1, 1])
        limits["q"] = np.maximum(q + reach * line.stderr, 0)
        error = np.sqrt(np.dot(gradient, spread @ gradient))
        errors = {"n0": error, "q": line.stderr}
        slopes = np.array([gradient, [0, -1]])
        correlation = correlations(slopes @ spread @ slopes.T, NAMES)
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
        correlation=correlation,
    )
