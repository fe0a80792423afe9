"""Maturity ogives: the share of fish that are mature at a length, an age or a clasper length."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish.errors import FitError, InputError
from dogfish.life_history.logistic import LOG_19, Tally, logistic_fits
from dogfish.life_history.ogive_limits import (
    corrected_contour,
    extremes,
    logit_covariance,
    resampled_fits,
    staging_notes,
)
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.bootstrap import interval, replicate
from dogfish.stats.result import Result, correlations, estimates
from dogfish.stats.style import Axes

Z_95 = 1.96
# With fewer fish than this where the classes overlap, those few set the slope.
FEWEST_OVERLAPPING = 6
LIMITS = ("profile", "percentile")
SEPARATION = ("firth", "bracket")


def fraction_mature(x: ArrayLike, x50: ArrayLike, delta: ArrayLike) -> Floats:
    """The ogive that reaches 50% at `x50` and 95% at `x50 + delta` (Eq. 4.2 in Taylor 2008).

    >>> fraction_mature([30, 40], x50=30, delta=10).round(2)
    array([0.5 , 0.95])
    """
    return expit(LOG_19 * np.subtract(x, x50) / np.asarray(delta))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Ogive(Result):
    """A logistic curve of `mature` on `x`.

    `summary` holds `x50`, `x95`, their difference `delta`, the logit's `intercept` and `slope`,
    and `n`. The estimate is `penalised` if the classes do not overlap.
    """

    x: Floats
    mature: Floats
    penalised: bool
    _draws: Floats
    _limits: Callable[[Floats], Floats] = interval

    def predict(self, x: ArrayLike) -> Floats:
        return fraction_mature(x, self.value("x50"), self.value("delta"))

    def band(self, x: ArrayLike) -> Floats:
        """Lower and upper 95% limits of the share mature, with shape (2, points)."""
        return self._limits(expit(self._draws[:, :1] + self._draws[:, 1:] * np.atleast_1d(x)))

    def standard_error(self, quantity: str) -> float:
        """By the delta method (Appendix A in Taylor 2008, with twice the covariance)."""
        rows = self.summary.set_index("quantity")["se"].drop("n")
        require_choice("quantity", quantity, tuple(rows.index))
        return float(rows[quantity])

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the logit's intercept and slope."""
        fit = np.array([self.value("intercept"), self.value("slope")])
        return correlations(logit_covariance(self.x, fit), ("intercept", "slope"))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The share mature in about 25 classes, sized by their fish, with the curve and band."""
        ax = style.axes_or_new(ax)
        fish = pd.DataFrame({"x": self.x, "mature": self.mature})
        classes = fish.groupby(np.round(25 * self.x / np.ptp(self.x)))
        sizes = 8 + 50 * classes.size() / classes.size().max()
        ax.scatter(
            "x", "mature", data=classes.mean(), s=sizes, color=colour, alpha=0.5, linewidths=0
        )
        style.curve(ax, self, np.linspace(self.x.min(), self.x.max(), 200), colour)
        ax.set(ylabel="Share mature", ylim=(-0.04, 1.04))
        return ax


def maturity_ogive(
    x: ArrayLike,
    mature: ArrayLike,
    *,
    bootstrap: int = 0,
    seed: int = 0,
    limits: str = "profile",
    separation: str = "firth",
) -> Ogive:
    """Fit an ogive by maximum likelihood, with 95% limits if `bootstrap` is above 0.

    The "profile" `limits` are those of the likelihood ratio, whose cut-off is corrected for the
    size of the sample (Bartlett) by `bootstrap` samples from the fitted ogive. The "percentile"
    ones are from resamples of the fish, and are too narrow unless hundreds lie on the slope.

    If the classes do not overlap, the estimate takes Firth's penalty, and only `x50` has limits:
    1.96 standard errors to either side. With `separation="bracket"` they are the largest immature
    and the smallest mature fish instead, which hold the truth far less often than 95% of the time.

    Checked against the published yelloweye rockfish fit, and statsmodels' `Logit`.

    Parameters
    ----------
    x
        Length, age or clasper length, one value per fish.
    mature
        1 or True for a mature fish, 0 or False for an immature one.

    Raises
    ------
    FitError
        If the fish are all of one class, or maturity does not rise with `x`.
    """
    require_choice("way to treat separation", separation, SEPARATION)
    require_choice("kind of limits", limits, LIMITS)
    xs, ripe = _checked(x, mature)
    tally = Tally.of(xs, ripe)
    fit = _fit(tally)
    penalised = bool(tally.separated()[0])
    count = min(bootstrap, 0) if penalised else bootstrap
    reach: Callable[[Floats], Floats] = extremes if limits == "profile" else interval
    if limits == "profile":
        draws, notes = corrected_contour(tally, xs, fit[0], count, seed)
    else:
        draws, notes = resampled_fits(tally, fit[0], count, seed)
        notes += ["Percentile limits of the slope and the 95% point run too narrow."] * bool(count)
    values = {name: value[0] for name, value in _quantities(fit).items()} | {"n": len(xs)}
    ends = {name: reach(value) for name, value in _quantities(draws).items()}
    if (draws[:, 1] <= 0).any():
        ends = {name: ends[name] for name in ("intercept", "slope")}
        notes.append("The rise could be chance, so the 50% and 95% points have no limits.")
    errors = _standard_errors(xs, fit[0])
    first_mature, last_immature = (float(end[0]) for end in tally.overlap())
    overlapping = int(((xs >= first_mature) & (xs <= last_immature)).sum())
    if penalised:
        ends["x50"] = values["x50"] + Z_95 * errors["x50"] * np.array([-1, 1])
        basis = "The limits of the 50% point are 1.96 standard errors to either side"
        if separation == "bracket":
            ends["x50"] = np.array([last_immature, first_mature])
            basis = "That bracket stands as the limits of the 50% point; it is no 95% interval"
        notes.append(
            f"The classes are separated: the last immature fish is at {last_immature:g} and the "
            f"first mature one at {first_mature:g}. {basis}. The estimates are penalised (Firth), "
            "and the slope is not identified."
        )
    elif overlapping < FEWEST_OVERLAPPING:
        notes.append(
            f"The classes are nearly separated: only {overlapping} fish lie in the bracket from "
            f"{first_mature:g} to {last_immature:g}, where they overlap. The slope rests on them."
        )
    notes += staging_notes(tally, fit[0]) if count else []
    for name, share in (("x50", "50%"), ("x95", "95%")):
        if not xs.min() <= values[name] <= xs.max():
            notes.append(f"The {share} point lies outside the fish, and is an extrapolation.")
    return Ogive(
        summary=estimates(values, ends, errors),
        notes=tuple(notes),
        x=xs,
        mature=ripe,
        penalised=penalised,
        _draws=draws,
        _limits=reach,
    )


def randomisation_test(first: Ogive, second: Ogive, *, draws: int = 9999, seed: int = 0) -> float:
    """The two-sided p of the difference in `x50`, from dealing the fish out to the groups anew.

    Checked against its nominal size on samples that share an ogive.
    """
    tally = Tally.of(np.append(first.x, second.x), np.append(first.mature, second.mature))
    cells = tally.counts.ravel().astype(int)

    def deal(generator: np.random.Generator, size: int) -> Floats:
        hand = generator.multivariate_hypergeometric(cells, len(first.x), size)
        x50 = [_quantities(logistic_fits(tally.like(h)))["x50"] for h in (hand, cells - hand)]
        return np.abs(x50[0] - x50[1])[:, None]

    gaps, _ = replicate(deal, count=draws, seed=seed, rows=len(cells), width=1)
    observed = abs(first.value("x50") - second.value("x50"))
    return float((1 + (gaps >= observed - 1e-9).sum()) / (1 + len(gaps)))


def _checked(x: ArrayLike, mature: ArrayLike) -> list[Floats]:
    xs, ripe = vectors({"x": x, "mature": mature})
    if not np.isin(ripe, (0, 1)).all():
        raise InputError("mature must be 0 or 1 for each fish.")
    if len(np.unique(ripe)) < 2:
        state = "mature" if ripe.any() else "immature"
        raise FitError(
            f"All {len(ripe):,} fish are {state}, so there is no 50% point. Check the codes, or "
            "add fish of the other class."
        )
    if np.ptp(xs) == 0:
        raise FitError(
            f"Every fish is at {xs[0]:g}, so there is no curve. Add other sizes or ages."
        )
    return [xs, ripe]


def _fit(tally: Tally) -> Floats:
    fit = logistic_fits(tally)
    if np.isnan(fit).any():
        raise FitError(
            "Maturity falls, or does not rise, as the fish grow, so there is no 50% point. The "
            "codes may be reversed: 1 is mature and 0 is immature."
        )
    return fit


def _standard_errors(x: Floats, fit: Floats) -> dict[str, float]:
    values, slope = {name: v[0] for name, v in _quantities(fit[None]).items()}, fit[1]
    gradients = {
        "x50": (-1 / slope, -values["x50"] / slope),
        "x95": (-1 / slope, -values["x95"] / slope),
        "delta": (0, -values["delta"] / slope),
        "intercept": (1, 0),
        "slope": (0, 1),
    }
    covariance = logit_covariance(x, fit)
    return {name: float(np.sqrt(g @ covariance @ g)) for name, g in gradients.items()}


def _quantities(fits: Floats) -> dict[str, Floats]:
    intercept, slope = fits.T
    return {
        "x50": -intercept / slope,
        "x95": (LOG_19 - intercept) / slope,
        "delta": LOG_19 / slope,
        "intercept": intercept,
        "slope": slope,
    }
