"""The sinusoid's rival: a steady journey north, and a steady journey back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes
from dogfish.tagging.seasons import YEAR, goodness, plot_cycle, yearly_points

PARAMETERS = ("peak", "trough", "mean", "range")


def zigzag(day: ArrayLike, peak: float, trough: float, mean: float, span: float) -> Floats:
    """Two straight lines a year: down by `span` from the day `peak` to `trough`, and up again."""
    return mean + span * _height(np.subtract(day, peak) % YEAR, (trough - peak) % YEAR)


def _height(since_peak: Floats, fall: Floats | float) -> Floats:
    return np.maximum(1 - since_peak / fall, (since_peak - fall) / (YEAR - fall)) - 0.5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Zigzag(Result):
    """`summary` holds `peak`, `trough`, `mean` and `range`, and `sigma`, `r2`, `n` and `aicc`."""

    day: Floats
    north: Floats

    def predict(self, day: ArrayLike) -> Floats:
        return zigzag(day, *map(self.value, PARAMETERS))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The recaptures and the two lines."""
        return plot_cycle(self.day, self.north, self.predict, ax, colour)


def piecewise_movement(day: ArrayLike, north: ArrayLike) -> Zigzag:
    """Fit `zigzag` by least squares. Its `aicc` compares with that of `seasonal_movement`.

    Taylor (2008, section 3.2.3) names a piecewise-linear model of four parameters and gives no
    formula; this is our reading. The corners give the likelihood many local maxima and no
    standard errors, so every pair of whole days is tried.

    Checked against a search of those pairs with `numpy.polyfit`.
    """
    days, km = yearly_points(day, north, len(PARAMETERS))
    # Sums by day of the year are all that the fit needs, however many fish there are.
    distinct, position, count = np.unique(days % YEAR, return_inverse=True, return_counts=True)
    total = np.bincount(position, km - km.mean())
    falls = np.arange(1.0, YEAR)
    candidates = []
    for peak in range(YEAR):
        height = _height((distinct - peak) % YEAR, falls[:, None])
        centre = height @ count / len(km)
        spread, covariance = height**2 @ count - len(km) * centre**2, height @ total
        span = np.maximum(covariance, 0) / np.maximum(spread, 1e-12)
        i = np.argmax(span * covariance)
        fit = (peak, (peak + falls[i]) % YEAR, km.mean() - span[i] * centre[i], span[i])
        candidates.append((span[i] * covariance[i], fit))
    _, best = max(candidates)
    values = dict(zip(PARAMETERS, best, strict=True))
    values |= goodness(km, zigzag(days, *best), len(PARAMETERS))
    return Zigzag(summary=estimates(values), day=days, north=km)
