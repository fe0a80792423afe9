"""Von Bertalanffy growth from the increments of tagged fish, which need no ages."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from scipy.special import stdtrit

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.bootstrap import interval
from dogfish.stats.least_squares import least_squares
from dogfish.stats.likelihood import Z95
from dogfish.stats.result import Result, correlations
from dogfish.stats.style import Axes
from dogfish.tagging.increment_fits import ADVICE, Curve, coefficient, fabens, francis, increment

MODELS = ("fabens", "francis")
FEWEST_FISH, FEWEST_DAYS = 5, 60


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TagGrowth(Result):
    """Growth between release and recapture.

    Attributes
    ----------
    summary
        For each `group`: `linf`, `k` per year, and the yearly growth `ga` and `gb` at the two
        `lengths`. For the group "all": Fabens' `sigma` and `rss`, or Francis' growth variation
        `nu`, measurement error `s`, `log_likelihood` and `aic`; and `n`.
    fish
        The inputs, with each fish's `increment`, its `expected` one, and the `sd` about that.
    """

    lengths: tuple[float, float]
    fish: pd.DataFrame
    correlation: pd.DataFrame
    _curves: dict[str, Curve]
    _scatter: tuple[float, float]

    @property
    def residuals(self) -> Floats:
        """Each fish's departure from its expected increment, in SDs."""
        return ((self.fish["increment"] - self.fish["expected"]) / self.fish["sd"]).to_numpy()

    def predict(self, length: ArrayLike, years: ArrayLike = 1.0, group: str = "all") -> Floats:
        """The mean increment of a fish released at `length`."""
        require_choice("group", group, tuple(self._curves))
        return increment(length, years, self.lengths, *self._curves[group].g)

    def band(self, length: ArrayLike, years: ArrayLike = 1.0, group: str = "all") -> Floats:
        """Lower and upper 95% limits of the mean increment, with shape (2, points)."""
        mean, curve = np.atleast_1d(self.predict(length, years, group)), self._curves[group]
        if len(curve.draws):
            return interval(increment(length, years, self.lengths, *curve.draws.T[..., None]))
        moved = (curve.g + 1e-6 * np.eye(2)).T[..., None]
        slopes = (increment(length, years, self.lengths, *moved) - mean) / 1e-6
        variance = (slopes * (curve.covariance @ slopes)).sum(axis=0)
        return mean + np.outer([-Z95, Z95], np.sqrt(variance))

    def prediction_band(
        self, length: ArrayLike, years: ArrayLike = 1.0, group: str = "all"
    ) -> Floats:
        """The increments between which 95% of fish lie, with shape (2, points)."""
        mean, (nu, s) = self.predict(length, years, group), self._scatter
        reach = np.ptp(self.band(length, years, group), axis=0) / 2
        return mean + np.outer([-1, 1], np.hypot(reach, Z95 * np.hypot(nu * mean, s)))

    def plot(self, ax: Axes | None = None) -> Axes:
        """A year's growth at each length, with its band, and fish out for half a year or more."""
        return plot_growth(dict.fromkeys(self._curves, self), style.axes_or_new(ax))

    def plot_residuals(self, ax: Axes | None = None) -> Axes:
        """Standardised residuals. A funnel shows that fish differ in growth more than allowed."""
        return plot_residuals(dict.fromkeys(self._curves, self), style.axes_or_new(ax))


def plot_growth(fits: Mapping[str, TagGrowth], ax: Axes) -> Axes:
    """Each group from its own fit."""
    for group, colour in style.colours(fits).items():
        fit = fits[group]
        fish = fit.fish[fit.fish["group"] == group]
        grid = np.linspace(fish["release"].min(), fish["release"].max(), 50)
        fish = fish[fish["years"] >= 0.5]
        # Each fish's departure from the curve, as a yearly rate.
        yearly = fit.predict(fish["release"], 1, group)
        yearly += ((fish["increment"] - fish["expected"]) / fish["years"]).to_numpy()
        style.scatter(ax, fish["release"].to_numpy(), yearly, colour)
        ax.fill_between(grid, *fit.band(grid, 1, group), color=colour, alpha=0.25, linewidth=0)
        ax.plot(grid, fit.predict(grid, 1, group), color=colour, label=style.plain(group))
    ax.axhline(0, color=style.GREY, linewidth=1)
    ax.set(xlabel="Length at release", ylabel="Growth in a year")
    if len(fits) > 1:
        ax.legend(frameon=False)
    return ax


def plot_residuals(fits: Mapping[str, TagGrowth], ax: Axes) -> Axes:
    ax.axhline(0, color=style.GREY, linewidth=1)
    for group, colour in style.colours(fits).items():
        fish, residuals = fits[group].fish, fits[group].residuals
        own = (fish["group"] == group).to_numpy()
        style.scatter(ax, fish["expected"].to_numpy()[own], residuals[own], colour)
    ax.set(xlabel="Expected increment", ylabel="Standardised residual")
    return ax


@np.errstate(all="ignore")
def tag_growth(
    release_length: ArrayLike,
    recapture_length: ArrayLike,
    years: ArrayLike,
    *,
    model: str = "francis",
    lengths: tuple[float, float] | None = None,
    group: ArrayLike | None = None,
    bootstrap: int = 0,
    seed: int = 0,
) -> TagGrowth:
    """Fit the increment (linf − release length)(1 − exp(−k years)). Fish that shrank stay in.

    `fabens` is least squares. `francis` lets the SD of an increment be √((nu × mean)² + s²), as
    fish differ in growth and lengths are mismeasured; it has no term for bias, season or outliers.
    Both are as cited in fishmethods. The limits of `linf` are Fieller's, those of `nu` and `s` come
    from the profile likelihood, and `bootstrap` replaces those of Fabens' fit by percentiles.

    Checked against the rig of Francis and Francis (1992), and increments without error.

    Parameters
    ----------
    lengths
        At which the yearly growth is reported. By default, near the ends of the lengths at release.
    group
        A label for each fish. Each group has its own curve, and they share the scatter about it.

    Raises
    ------
    FitError
        If the fish, or those of a group, did not grow or were not at large for long enough.
    """
    require_choice("model", model, MODELS)
    named = {"release_length": release_length, "recapture_length": recapture_length, "years": years}
    start, end, time = vectors(named)
    grown, labels = end - start, np.broadcast_to("all" if group is None else group, start.shape)
    index, names = pd.factorize(labels.astype(str), sort=True)
    for position in range(max(len(names), 1)):
        require_growth(*(column[index == position] for column in (start, grown, time)))
    a, b = lengths or reference_lengths(start)
    if not 0 <= a < b < np.inf:
        raise InputError("lengths must be a smaller length and a larger one, as in 70,100.")

    def mean(g: Floats) -> Floats:
        k = coefficient((a, b), g[:, 0::2], g[:, 1::2])
        rate = (g[:, 1::2] - g[:, 0::2]) / (b - a)
        each = slice(None) if len(names) == 1 else index
        yearly = g[:, 0::2][:, each] + rate[:, each] * (start - a)
        return yearly / np.expm1(-k)[:, each] * np.expm1(-k[:, each] * time)

    pace = np.repeat(np.bincount(index, grown) / np.bincount(index, time), 2)
    found = least_squares(mean, grown, pace[None] + np.tile([1e-3 * (b - a), 0], len(names)))
    if not found.converged[0]:
        raise FitError(f"The fit did not converge. {ADVICE}")
    g = found.parameters[0]
    fit = fabens(mean, grown, g, bootstrap, seed) if model == "fabens" else francis(mean, grown, g)
    if not np.isfinite(fit.covariance).all():
        raise FitError(f"The fish do not show how growth changes with length. {ADVICE}")

    curves, parts, notes = {}, [], list(fit.notes)
    t = stdtrit(len(start) - len(g), 0.975)
    for position, name in enumerate(names):
        own = slice(2 * position, 2 * position + 2)
        curves[name] = Curve((a, b), fit.g[own], fit.covariance[own, own], fit.draws[:, own])
        rows, cautions = curves[name].describe(name, end[index == position].max(), t)
        parts.append(rows)
        notes += [f"{name}: {note}" if len(names) > 1 else note for note in cautions]
    expected, (nu, s) = mean(fit.g[None])[0], fit.scatter
    fish = {"group": names[index], "release": start, "years": time, "increment": grown}
    return TagGrowth(
        summary=pd.concat([*parts, fit.rows], ignore_index=True),
        notes=tuple(notes),
        lengths=(a, b),
        fish=pd.DataFrame(fish | {"expected": expected, "sd": np.hypot(nu * expected, s)}),
        correlation=_correlation(curves, fit.covariance),
        _curves=curves,
        _scatter=fit.scatter,
    )


def require_growth(release_length: Floats, grown: Floats, years: Floats) -> None:
    """Raise `FitError` unless these fish can show a curve."""
    if (long := int((years * 365.25 >= FEWEST_DAYS).sum())) < FEWEST_FISH:
        raise FitError(
            f"Only {long} of {len(years):,} fish were at large for {FEWEST_DAYS} days or more, so "
            f"growth cannot be told from measurement error. It takes {FEWEST_FISH} such fish. "
            "Check the dates, and that times are in years."
        )
    if grown @ years <= 0:
        raise FitError(
            "The fish shrank, or did not grow, so there is no growth curve. Check that the lengths "
            "at release and recapture are not swapped, and are of one kind and unit."
        )
    if np.ptp(release_length) == 0:
        raise FitError(f"Every fish was released at {release_length[0]:g}. {ADVICE}")


def reference_lengths(release: Floats) -> tuple[float, float]:
    a, b = (float(f"{x:.2g}") for x in np.quantile(release, [0.1, 0.9]))
    return (a, b) if a < b else (float(release.min()), float(release.max()))


def _correlation(curves: dict[str, Curve], covariance: Floats) -> pd.DataFrame:
    slopes = block_diag(*(curve.slopes() for curve in curves.values()))
    names = [f"{x} {name}" if len(curves) > 1 else x for name in curves for x in ("linf", "k")]
    return correlations(slopes @ covariance @ slopes.T, names)
