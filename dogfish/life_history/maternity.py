"""Maternity ogives: the share of females that will give birth this season, at a length or age."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import xlogy

from dogfish.errors import FitError, InputError
from dogfish.life_history.logistic import Tally
from dogfish.life_history.maturity import LOG_19, fraction_mature
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval
from dogfish.stats.information import akaike_weights
from dogfish.stats.likelihood import Z95, Likelihood, maximum_likelihood
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

# The 95% point of chi-square on the two parameters that a rise adds to a constant share.
LEAST_RISE = 5.99
CLASSES = 20
FEWEST_MOTHERS = 50


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Maternity(Result):
    """A logistic curve of `maternal` on `x` that levels off at `pmax`.

    `summary` holds `x50` and `x95`, where the curve reaches 50% and 95% of `pmax`; their difference
    `delta`; `pmax`; the years between litters, `cycle` = 1 / `pmax`; `aic` and `n`.
    """

    x: Floats
    maternal: Floats
    correlation: pd.DataFrame
    _fit: Likelihood

    def predict(self, x: ArrayLike) -> Floats:
        fit = self._fit.values
        return fit["pmax"] * fraction_mature(x, fit["x50"], fit["delta"])

    def band(self, x: ArrayLike) -> Floats:
        """Lower and upper 95% profile limits of the share, with shape (2, points)."""
        at = np.atleast_1d(x)
        return self._fit.profile_band(
            lambda x50, delta, pmax: pmax * fraction_mature(at, x50, delta)
        )

    def refit(self, weights: Floats) -> Floats:
        """`x50`, `delta` and any free `pmax`, for each row of `weights` (samples, females)."""
        counts = Tally.of(self.x, self.maternal, weights).counts
        return self._fit.refit(counts[:, Tally.of(self.x, self.maternal).counts[0] > 0])

    def compare_cycles(self, cycles: Iterable[float] = (1, 2, 3)) -> pd.DataFrame:
        """A free asymptote against a litter every so many years, by AIC.

        The columns are `cycle` ("free", or the years), `pmax`, `x50`, `x95`, `aic`, `delta_aic` and
        the Akaike `weight`. A cycle that cannot be fitted has no row.
        """
        tally, rows = Tally.of(self.x, self.maternal), []
        for label, pmax in [("free", None), *((f"{years:g}", 1 / years) for years in cycles)]:
            with suppress(FitError):
                fit = _fit(tally, pmax)
                x50, delta, share = (fit.values[name] for name in ("x50", "delta", "pmax"))
                rows.append((label, share, x50, x50 + delta, fit.aic))
        table = pd.DataFrame(rows, columns=["cycle", "pmax", "x50", "x95", "aic"])
        aic = table["aic"]
        return table.assign(delta_aic=aic - aic.min(), weight=akaike_weights(aic))

    def plot(self, ax: Axes | None = None, colour: str = style.VERMILION) -> Axes:
        """The share maternal in about 20 classes, sized by their fish, with the curve and band."""
        ax = style.axes_or_new(ax)
        classes = self._classes()
        sizes = 8 + 50 * classes["n"] / classes["n"].max()
        ax.scatter(classes["x"], classes["share"], s=sizes, color=colour, alpha=0.5, linewidths=0)
        style.curve(ax, self, np.linspace(self.x.min(), self.x.max(), 200), colour)
        ax.set(ylabel="Share maternal", ylim=(-0.04, 1.04))
        return ax

    def plot_residuals(self, ax: Axes | None = None, colour: str = style.VERMILION) -> Axes:
        """The Pearson residual of each class. Most should lie within 2 of 0, in no pattern."""
        ax = style.axes_or_new(ax)
        classes = self._classes()
        error = np.sqrt(np.maximum(classes["variance"], 1e-12) / classes["n"])
        ax.axhline(0, color=style.GREY, linewidth=1)
        ax.scatter(classes["x"], (classes["share"] - classes["fitted"]) / error, s=18, color=colour)
        ax.set(ylabel="Pearson residual")
        return ax

    def _classes(self) -> pd.DataFrame:
        p = self.predict(self.x)
        fish = {"x": self.x, "share": self.maternal, "fitted": p, "variance": p * (1 - p)}
        classes = pd.DataFrame(fish).groupby(np.round(CLASSES * self.x / np.ptp(self.x)))
        return classes.mean().assign(n=classes.size())


def maternity_ogive(
    x: ArrayLike,
    maternal: ArrayLike,
    *,
    pmax: float | None = None,
    bootstrap: int = 0,
    seed: int = 0,
) -> Maternity:
    """Fit the ogive of Harry, Baremore and Piercy (2024) by maximum likelihood.

    A female that breeds every second year is maternal in half of them, so the asymptote estimates
    the breeding cycle. The limits are those of the profile likelihood, or else percentiles of
    `bootstrap` resamples of the fish.

    Checked against the published fits to sandbar sharks, and `maturity_ogive` where `pmax` is 1.

    Parameters
    ----------
    x
        Length or age, one value per female, immature ones included.
    maternal
        1 or True for a female that will give birth in the coming season, else 0 or False.
    pmax
        Holds the asymptote at this share: 0.5 for a litter every second year.

    Raises
    ------
    FitError
        If the share that is maternal does not rise with `x`.
    """
    xs, bearing = vectors({"x": x, "maternal": maternal})
    if not np.isin(bearing, (0, 1)).all():
        raise InputError("maternal must be 0 or 1 for each fish.")
    if pmax is not None and not 0 < pmax <= 1:
        raise InputError(f"--pmax must be above 0 and at most 1, not {pmax:g}.")
    tally = Tally.of(xs, bearing)
    _require_rise(tally)
    fit = _fit(tally, pmax)
    values = _quantities(**fit.values)
    limits, notes = _limits(tally, fit, pmax, bootstrap, seed)
    spread = fit.delta(lambda **held: np.hstack(list(_quantities(**held).values())))[1]
    errors = dict(zip(values, np.where(spread > 0, spread, np.nan), strict=True))

    if "pmax" in fit.on_bound:
        values |= {"pmax": np.nan, "cycle": np.nan}
        notes.append(
            "The asymptote is on its bound of 1, so it is not estimated, and the curve is that of "
            "a litter every year. Either that is so, or too few females are past the rise. Add "
            "large or old females, or fix the asymptote with --pmax."
        )
    elif pmax is None and limits["pmax"][1] > 0.999:
        notes.append(
            "The limits of the asymptote reach 1, so a litter every year is not ruled out. Add "
            "large or old females, or fix the asymptote with --pmax."
        )
    if _is_step(tally, fit, pmax):
        first = float(tally.overlap()[0][0])
        values |= {"x95": np.nan, "delta": np.nan}
        limits |= {"x50": fit.profile(["x50"])["x50"]}
        errors = {name: errors[name] for name in ("pmax", "cycle")}
        limits = {name: limits[name] for name in ("x50", "pmax", "cycle")}
        notes.append(
            f"A step at {first:g} fits as well as any curve, so the slope and the 95% point are "
            "not estimated. Add females of about that size or age."
        )
    elif not fit.identified or {"x50", "delta"} & set(fit.on_bound):
        raise FitError(
            "The females do not show where maternity rises and levels off. Add small and large "
            "ones, or fix the asymptote with --pmax."
        )
    if bearing.sum() < FEWEST_MOTHERS:
        notes.append(
            f"With only {bearing.sum():.0f} maternal females, the limits are a little too narrow."
        )
    for name, share in (("x50", "50%"), ("x95", "95%")):
        if values[name] < xs.min() or values[name] > xs.max():
            notes.append(f"The {share} point lies outside the fish, and is an extrapolation.")
    return Maternity(
        summary=estimates(values | {"aic": fit.aic, "n": len(xs)}, limits, errors),
        notes=tuple(notes),
        x=xs,
        maternal=bearing,
        correlation=fit.correlation,
        _fit=fit,
    )


def _fit(tally: Tally, pmax: float | None, point: str = "x50") -> Likelihood:
    """The parameters are `point`, which is x50 or x95, delta and pmax."""
    state, position = np.nonzero(tally.counts[0])
    x, span, back = tally.x[position], np.ptp(tally.x), float(point == "x95")

    def terms(delta: Floats, pmax: Floats, **at: Floats) -> Floats:
        share = pmax / (1 + np.exp((at[point] - back * delta - x) * (LOG_19 / delta)))
        return -np.log(1 - state + (2 * state - 1) * share + 1e-300)

    mothers = np.repeat(tally.x, tally.counts[0, 1].astype(int))
    x50 = np.repeat(np.quantile(mothers, [0.05, 0.25, 0.5]), 2)
    delta = span * np.tile([0.05, 0.2], 3)
    late = tally.counts[0][:, tally.x >= x50[-1]].sum(axis=1)
    return maximum_likelihood(
        terms,
        {point: x50 + back * delta, "delta": delta, "pmax": min(late[1] / late.sum(), 0.95)},
        bounds={
            point: (tally.x[0] - span, tally.x[-1] + (1 + 2 * back) * span),
            "delta": (span / 500, 2 * span),
            "pmax": (1e-3, 1),
        },
        fixed=None if pmax is None else {"pmax": pmax},
        counts=tally.counts[0][state, position],
        advice="Add small and large females, or fix the asymptote with --pmax.",
    )


def _quantities(x50: ArrayLike, delta: ArrayLike, pmax: ArrayLike) -> dict:
    x95, cycle = np.add(x50, delta), np.divide(1, pmax)
    return {"x50": x50, "x95": x95, "delta": delta, "pmax": pmax, "cycle": cycle}


def _limits(
    tally: Tally, fit: Likelihood, pmax: float | None, bootstrap: int, seed: int
) -> tuple[dict[str, Floats], list[str]]:
    draws, notes = fit.bootstrap(bootstrap, seed)
    if bootstrap:
        limits = {name: interval(values) for name, values in _quantities(**draws).items()}
    else:
        limits = fit.profile()
        with suppress(FitError):
            limits |= _fit(tally, pmax, "x95").profile(["x95"])
    # Resamples of fish that all sit on the bound sit on it too, and show no doubt.
    share = fit.profile(["pmax"]) if "pmax" in fit.on_bound else limits
    limits["pmax"] = share["pmax"] if pmax is None else np.full(2, np.nan)
    return limits | {"cycle": 1 / limits["pmax"][::-1]}, notes


def _binomial(counts: Floats, share: float | None = None) -> float:
    """The log-likelihood of (others, mothers) at a `share`, or else at their own."""
    share = counts[1] / max(counts.sum(), 1) if share is None else share
    return float(xlogy(counts, [1 - share, share]).sum())


def _is_step(tally: Tally, fit: Likelihood, pmax: float | None) -> bool:
    """Whether the likelihood is highest as the curve closes to a step at the first mother."""
    counts = tally.counts[0][:, tally.x >= tally.overlap()[0][0]]
    first, rest = counts[:, 0], counts[:, 1:].sum(axis=1)
    plateau = rest[1] / max(rest.sum(), 1) if pmax is None else pmax
    if first[1] / first.sum() > plateau:
        first, rest = 0 * first, first + rest
    steepest = "delta" in fit.on_bound and fit.values["delta"] < np.ptp(tally.x)
    return bool(steepest) or _binomial(first) + _binomial(rest, pmax) > fit.log_likelihood - 1e-3


def _require_rise(tally: Tally) -> None:
    counts = tally.counts[0]
    total = counts.sum(axis=1)
    if not total.all():
        raise FitError(
            f"{'All' if total[1] else 'None'} of the {total.sum():,.0f} females are maternal, so "
            "there is no curve. Check the codes, and include females of every size."
        )
    if len(tally.x) < 3:
        raise FitError("A maternity ogive needs females of three or more sizes or ages.")
    others, mothers = counts @ tally.x / total
    if mothers <= others or 2 * (_fit(tally, None).log_likelihood - _binomial(total)) < LEAST_RISE:
        share = total[1] / total.sum()
        reach = Z95 * np.sqrt(share * (1 - share) / total.sum())
        raise FitError(
            f"The share of females that are maternal, {share:.2f} ± {reach:.2f}, does not rise "
            "clearly as they grow, so there is no curve. Include immature females, and check that "
            "1 means maternal."
        )
