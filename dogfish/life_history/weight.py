"""Weight on length, as a power curve with its errors and bands."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from dogfish.life_history.size import weight_at_length
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import Result, correlations, estimates
from dogfish.stats.style import Axes

USUAL_EXPONENTS = (2.5, 3.7)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WeightCurve(Result):
    """The median weight at a length, `a` × length ^ `b`, in the units of the fish.

    `summary` also holds `ln_a`; the SD of log weight about the curve, `sigma`; the `mean_factor`,
    exp(sigma² / 2), by which the mean weight exceeds the median; `r2` and `n`.
    """

    length: Floats
    weight: Floats
    correlation: pd.DataFrame
    _covariance: Floats

    @property
    def residuals(self) -> Floats:
        """The log of each fish's weight over its fitted weight."""
        return np.log(self.weight / self.predict(self.length))

    def predict(self, length: ArrayLike) -> Floats:
        return self.value("a") * np.asarray(length, dtype=float) ** self.value("b")

    def band(self, length: ArrayLike) -> Floats:
        """Lower and upper 95% limits of the median weight, with shape (2, points)."""
        return self._limits(length, 0)

    def prediction_band(self, length: ArrayLike) -> Floats:
        """The weights between which 95% of fish lie, with shape (2, points)."""
        return self._limits(length, self.value("sigma"))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The fish, the curve, its confidence band and the fainter band of single fish."""
        ax = style.axes_or_new(ax)
        grid = np.linspace(self.length.min(), self.length.max(), 100)
        style.scatter(ax, self.length, self.weight, colour)
        ax.fill_between(grid, *self.prediction_band(grid), color=colour, alpha=0.1, linewidth=0)
        style.curve(ax, self, grid, colour)
        ax.set(xlabel="Length", ylabel="Weight")
        return ax

    def plot_residuals(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """A bend shows that one power does not serve all lengths."""
        ax = style.axes_or_new(ax)
        ax.axhline(0, color=style.GREY, linewidth=1)
        style.scatter(ax, self.length, self.residuals, colour)
        ax.set(xlabel="Length", ylabel="ln(weight / fitted weight)")
        return ax

    def _limits(self, length: ArrayLike, scatter: float) -> Floats:
        design = np.vander(np.log(np.atleast_1d(length)), 2, increasing=True)
        variance = (design @ self._covariance * design).sum(axis=1) + scatter**2
        t = stdtrit(len(self.length) - 2, [0.025, 0.975])
        return self.predict(length) * np.exp(np.outer(t, np.sqrt(variance)))


def weight_curve(
    length: ArrayLike, weight: ArrayLike, *, bootstrap: int = 0, seed: int = 0
) -> WeightCurve:
    """Fit ln weight on ln length by least squares.

    The limits are Student's, or else percentiles of `bootstrap` resamples of the fish.

    Checked against the published curves and bands of the blacktip shark (Harry et al. 2019).

    >>> round(weight_curve([1, 2, 4], [2, 16, 128]).value("a"), 6)
    2.0
    """
    line = weight_at_length(length, weight, bootstrap=bootstrap, seed=seed)
    design, sigma = np.vander(line.x, 2, increasing=True), line.value("sigma")
    covariance = sigma**2 * np.linalg.inv(design.T @ design)
    rows = line.summary.set_index("quantity").loc[["intercept", "slope"]]
    fitted, errors = rows["value"].to_numpy(), rows["se"].to_numpy()
    limits = fitted[:, None] + np.outer(errors, stdtrit(len(design) - 2, [0.025, 0.975]))
    if bootstrap:
        limits = rows[["lower", "upper"]].to_numpy()
    a, b = np.exp(fitted[0]), fitted[1]
    values = {"a": a, "b": b, "ln_a": fitted[0], "sigma": sigma}
    values |= {"mean_factor": np.exp(sigma**2 / 2), "r2": line.value("r2"), "n": len(design)}
    notes = list(line.notes)
    if not USUAL_EXPONENTS[0] <= b <= USUAL_EXPONENTS[1]:
        notes.append(
            f"The exponent b is {b:.3g}, where a fish that keeps its shape has 3. Look for mixed "
            "units, swapped columns or a narrow range of lengths."
        )
    return WeightCurve(
        summary=estimates(
            values,
            {"a": np.exp(limits[0]), "b": limits[1], "ln_a": limits[0]},
            {"a": a * errors[0], "b": errors[1], "ln_a": errors[0]},
        ),
        notes=tuple(notes),
        length=np.exp(line.x),
        weight=np.exp(line.y),
        correlation=correlations(covariance, ["ln_a", "b"]),
        _covariance=covariance,
    )
