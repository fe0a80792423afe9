"""Total mortality, Z, from the fall in numbers with age."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

METHODS = ("catch_curve", "weighted_catch_curve", "chapman_robson")
FEWEST_AGES = 3
# The logarithms of smaller catches flatten an unweighted line.
FEWEST_IN_TAIL = 5
OLDEST = 1000
STEADY = (
    "Z assumes steady recruitment, mortality and chance of capture. In a long-lived fish the ages "
    "span decades, and a rise in recruitment reads as mortality. Even without such a trend, the "
    "limits can be a little narrow."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchCurve(Result):
    """Numbers that fall by a constant share each year.

    Attributes
    ----------
    summary
        `z` per year, the yearly `survival`, `first_age`, `last_age`, and their `n` fish.
    catch
        The numbers at every whole age, used or not.
    """

    catch: pd.Series
    _centre: tuple[float, float, float]
    _df: int

    @property
    def used(self) -> pd.Series:
        return self.catch.loc[self.value("first_age") : self.value("last_age")]

    def predict(self, age: ArrayLike) -> Floats:
        pivot, height, _ = self._centre
        return np.exp(height - self.value("z") * (np.asarray(age, dtype=float) - pivot))

    def band(self, age: ArrayLike) -> Floats:
        """Lower and upper 95% limits of the expected numbers, with shape (2, points)."""
        pivot, _, error = self._centre
        errors = np.hypot(error, self.summary["se"].iloc[0] * (np.atleast_1d(age) - pivot))
        return self.predict(age) * np.exp(np.outer(stdtrit(self._df, [0.025, 0.975]), errors))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """Numbers at age on a log scale, filled where they are used, with the line and band."""
        ax = style.axes_or_new(ax)
        for ages, face in ((self.catch, "none"), (self.used, colour)):
            ax.scatter(ages.index[ages > 0], ages[ages > 0], 22, facecolors=face, edgecolors=colour)
        style.curve(ax, self, self.used.index.to_numpy(float), colour, alpha=0.2)
        ax.set(xlabel="Age (years)", ylabel="Fish caught", yscale="log")
        return ax

    def plot_residuals(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """Pearson residuals. Runs of one sign show strong cohorts, or a change in mortality."""
        ax = style.axes_or_new(ax)
        expected = self.predict(self.used.index)
        ax.axhline(0, color=style.GREY, linewidth=1)
        ax.scatter(self.used.index, (self.used - expected) / np.sqrt(expected), 18, colour)
        ax.set(xlabel="Age (years)", ylabel="Pearson residual")
        return ax


def total_mortality(
    age: ArrayLike,
    count: ArrayLike | None = None,
    *,
    method: str = "chapman_robson",
    ages: tuple[float, float] | None = None,
) -> CatchCurve:
    """Estimate Z, taking recruitment, mortality and the chance of capture to be steady.

    `catch_curve` is the line of ln catch on age, without the ages that have no fish.
    `weighted_catch_curve` refits it with its own fitted values as weights (Maceina and Bettoli
    1998). `chapman_robson` uses the mean age, with the corrections for bias and overdispersion of
    Smith et al. (2012). All three are as cited in FSA. The limits are Student's.

    Checked against FSA's brook trout, and geometric catches.

    Parameters
    ----------
    age, count
        The age of each fish, or of `count` fish. A part of a year is dropped.
    ages
        The first and last age to use. By default, from the most numerous age to the oldest; but
        the unweighted line stops before the first age with under five fish.

    Raises
    ------
    FitError
        If the catch does not fall over three or more ages.

    Examples
    --------
    >>> fit = total_mortality([0, 1, 2], [400, 200, 100], method="catch_curve")
    >>> round(fit.value("survival"), 6)
    0.5
    """
    require_choice("method", method, METHODS)
    counts = np.ones(np.shape(age)) if count is None else count
    years, numbers = vectors({"age": age, "count": counts})
    if years.max(initial=0) > OLDEST:
        raise InputError(f"An age of {years.max():g} is not in years. Check the column.")
    if ages is not None and not 0 <= ages[0] < ages[1]:
        raise InputError("--ages must run from a younger age to an older one, as in 2-6.")
    if not numbers.any():
        raise FitError("No fish were caught, so there is no catch curve.")
    catch = pd.Series(np.bincount(years.astype(int), numbers)).loc[int(years.min()) :]
    first, last = (catch.idxmax(), catch[catch > 0].index[-1]) if ages is None else ages
    used = catch.loc[np.ceil(first) : last]
    if ages is None and method == "catch_curve":
        plenty = used[(used >= FEWEST_IN_TAIL).cummin()]
        used = plenty if len(plenty) >= FEWEST_AGES else used
    seen = used[used > 0]
    x, y = seen.index.to_numpy(float), np.log(seen.to_numpy())
    if len(seen) < FEWEST_AGES:
        raise FitError(
            f"Fewer than {FEWEST_AGES} ages from {first:g} on have fish, so there is no catch "
            "curve. The catch may rise with age to the last. Check the ages, or choose with --ages."
        )
    z, error, centre, df = _line(x, y, np.ones(len(x)))
    if z <= 1e-12:
        raise FitError(
            f"The catch rises, or does not fall, from age {x[0]:g} to {x[-1]:g}, so it shows no "
            "mortality. Choose ages that the gear catches fully, with --ages."
        )
    notes = []
    if method == "weighted_catch_curve":
        weights = np.maximum(centre[1] - z * (x - centre[0]), 0)
        if (weights > 0).sum() < FEWEST_AGES:
            raise FitError("The weights need more than one fish at three ages. Add fish.")
        z, error, centre, df = _line(x, y, weights)
    elif method == "chapman_robson":
        z, error, centre, df = _chapman_robson(used.to_numpy(), used.index[0])
        older = catch.loc[last + 1 :].sum() / catch.loc[first:].sum()
        if (beyond := max(older, np.exp(-z * len(used)))) > 0.03:
            notes.append(
                f"Chapman and Robson's method counts on every older fish, but about {beyond:.0%} "
                f"would lie beyond age {used.index[-1]}, so its Z is too high."
            )
        if (used != used.round()).any():
            notes.append(
                "The catches are not whole fish, as after a key or an allowance for effort, so the "
                "limits of Chapman and Robson's Z are approximate."
            )
    elif empty := len(used) - len(seen):
        notes.append(
            f"{empty} of the ages have no fish and no logarithm. Leaving them out flattens the "
            "catch curve, so its Z is too low. Prefer Chapman and Robson's."
        )
    if z <= 0:
        raise FitError("The fish are too few to show mortality. Add fish, or choose with --ages.")
    limits = z + error * stdtrit(df, [0.025, 0.975])
    values = {"z": z, "survival": np.exp(-z)}
    values |= {"first_age": used.index[0], "last_age": used.index[-1], "n": used.sum()}
    summary = estimates(
        values,
        {"z": limits, "survival": np.minimum(np.exp(-limits[::-1]), 1)},
        {"z": error, "survival": error * np.exp(-z)},
    )
    return CatchCurve(summary=summary, notes=(*notes, STEADY), catch=catch, _centre=centre, _df=df)


Slope = tuple[float, float, tuple[float, float, float], int]
"""Z, its error, the line's centre (age, log height, that height's error), and the df."""


def _line(x: Floats, y: Floats, weights: Floats) -> Slope:
    pivot, height = np.average(x, weights=weights), np.average(y, weights=weights)
    spread, df = weights @ (x - pivot) ** 2, int((weights > 0).sum()) - 2
    z = float(-(weights * (x - pivot)) @ y / spread)
    variance = weights @ (y - height + z * (x - pivot)) ** 2 / df
    return (
        z,
        float(np.sqrt(variance / spread)),
        (pivot, height, np.sqrt(variance / weights.sum())),
        df,
    )


def _chapman_robson(catch: Floats, first: float) -> Slope:
    years = np.arange(len(catch))
    n, total = catch.sum(), catch @ years
    if n < 2 * FEWEST_AGES:
        raise FitError("Chapman and Robson's method needs numbers of fish, and at least six.")
    survival = total / (n + total - 1)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
    expected = (catch[0] or n * (1 - survival)) * survival**years
    df = len(catch) - 1
    dispersion = max(((catch - expected) ** 2 / expected).sum() / df, 1)
    error = -np.expm1(-z) * np.sqrt(dispersion / (n * np.exp(-z)))
    height = np.log(n * (1 - survival)) - z * total / n
    return z, error, (first + total / n, height, np.sqrt(dispersion / n)), df
