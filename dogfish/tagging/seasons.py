"""A yearly cycle in the position of recaptures (section 3.2.3 in Taylor 2008)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import Result, estimates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

YEAR = 365
TURN = 2 * np.pi / YEAR


def sinusoid(day: ArrayLike, peak: float, mean: float, span: float) -> Floats:
    """A yearly wave that is highest on the day `peak`, and has a `span` from trough to crest."""
    return mean + span / 2 * np.cos(TURN * np.subtract(day, peak))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sinusoid(Result):
    """`summary` holds `peak`, `mean` and `range` with their `se`, and `sigma`, `r2` and `n`."""

    day: Floats
    north: Floats

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The recaptures and the wave."""
        ax, days = style.axes_or_new(ax), np.arange(YEAR + 1)
        style.scatter(ax, self.day, self.north, colour)
        ax.plot(days, sinusoid(days, *map(self.value, ("peak", "mean", "range"))), color=colour)
        ax.set(xlabel="Day of the year", ylabel="Distance north of release (km)")
        return ax


def seasonal_movement(day: ArrayLike, north: ArrayLike) -> Sinusoid:
    """Fit `sinusoid` by maximum likelihood with normal error.

    The wave is linear in a sine and a cosine, so the maximum is exact and needs no start.

    Checked against `scipy.optimize.curve_fit`, with its standard errors.
    """
    days, km = np.asarray(day, dtype=float), np.asarray(north, dtype=float)
    if days.ndim != 1 or days.shape != km.shape or not np.isfinite(days + km).all():
        raise InputError("day and north must be equally long columns, with no value missing.")
    if len(days) < 4 or len(np.unique(days % YEAR)) < 3 or not np.ptp(km):
        raise FitError("A wave needs four recaptures, on three days of the year and in two places.")
    design = np.column_stack([np.ones(len(days)), np.cos(TURN * days), np.sin(TURN * days)])
    mean, a, b = coefficients = np.linalg.lstsq(design, km)[0]
    variance, size = np.mean((km - design @ coefficients) ** 2), np.hypot(a, b)
    gradients = np.array(
        [[0, -b / size**2 / TURN, a / size**2 / TURN], [1, 0, 0], [0, 2 * a / size, 2 * b / size]]
    )
    errors = np.sqrt(
        variance * np.diag(gradients @ np.linalg.solve(design.T @ design, gradients.T))
    )
    values = {"peak": np.arctan2(b, a) / TURN % YEAR, "mean": mean, "range": 2 * size}
    limits = {
        name: x + 1.96 * np.array([-se, se])
        for (name, x), se in zip(values.items(), errors, strict=True)
    }
    summary = estimates(
        values | {"sigma": np.sqrt(variance), "r2": 1 - variance / km.var(), "n": len(km)}, limits
    )
    notes = ("The range could be 0, so there may be no season, and the peak means little.",) * bool(
        limits["range"][0] < 0
    )
    return Sinusoid(
        summary=summary.assign(se=[*errors, *[np.nan] * 3]), notes=notes, day=days, north=km
    )
