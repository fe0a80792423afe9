"""A yearly cycle in the position of recaptures (section 3.2.3 in Taylor 2008)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dogfish.errors import FitError, InputError
from dogfish.stats import information, style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

YEAR = 365
TURN = 2 * np.pi / YEAR
# The Earth's tilt, and the sun's depth below the horizon at sunrise (degrees); the June solstice.
TILT, SUNRISE_DEPTH, SOLSTICE = 23.44, 0.833, 172


def sinusoid(day: ArrayLike, peak: float, mean: float, span: float) -> Floats:
    """A yearly wave that is highest on the day `peak`, and has a `span` from trough to crest."""
    return mean + span / 2 * np.cos(TURN * np.subtract(day, peak))


def day_length(day: ArrayLike, latitude: float) -> Floats:
    """Hours from sunrise to sunset at a `latitude` in degrees north, for a circular orbit.

    Checked against the equator, the polar day and night, and the solstices at Greenwich.

    >>> day_length([172, 355], 51.48).round(1)
    array([16.6,  7.8])
    """
    if not -90 <= latitude <= 90:
        raise InputError(f"latitude must be from -90 to 90 degrees, not {latitude:g}.")
    tilt, depth, north = np.radians([TILT, SUNRISE_DEPTH, latitude])
    sun = np.arcsin(np.sin(tilt) * np.cos(TURN * np.subtract(day, SOLSTICE)))
    cosine = -(np.sin(depth) + np.sin(north) * np.sin(sun)) / (np.cos(north) * np.cos(sun))
    return 24 / np.pi * np.arccos(np.clip(cosine, -1, 1))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sinusoid(Result):
    """`summary` holds `peak`, `mean` and `range` with their `se`; `sigma`, `r2`, `n` and `aicc`."""

    day: Floats
    north: Floats

    def predict(self, day: ArrayLike) -> Floats:
        return sinusoid(day, *map(self.value, ("peak", "mean", "range")))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The recaptures and the wave."""
        return plot_cycle(self.day, self.north, self.predict, ax, colour)


def seasonal_movement(day: ArrayLike, north: ArrayLike) -> Sinusoid:
    """Fit `sinusoid` by maximum likelihood with normal error.

    The wave is linear in a sine and a cosine, so the maximum is exact and needs no start.

    Checked against `scipy.optimize.curve_fit`, with its standard errors.
    """
    days, km = yearly_points(day, north, parameters=3)
    design = np.column_stack([np.ones(len(days)), np.cos(TURN * days), np.sin(TURN * days)])
    mean, a, b = coefficients = np.linalg.lstsq(design, km)[0]
    fit, size = goodness(km, design @ coefficients, parameters=3), np.hypot(a, b)
    gradients = np.array(
        [[0, -b / size**2 / TURN, a / size**2 / TURN], [1, 0, 0], [0, 2 * a / size, 2 * b / size]]
    )
    variances = np.diag(gradients @ np.linalg.solve(design.T @ design, gradients.T))
    values = {"peak": np.arctan2(b, a) / TURN % YEAR, "mean": mean, "range": 2 * size}
    errors = dict(zip(values, fit["sigma"] * np.sqrt(variances), strict=True))
    limits = {name: values[name] + 1.96 * np.array([-se, se]) for name, se in errors.items()}
    notes = ("The range could be 0, so there may be no season, and the peak means little.",) * bool(
        limits["range"][0] < 0
    )
    return Sinusoid(
        summary=estimates(values | fit, limits, errors), notes=notes, day=days, north=km
    )


def yearly_points(day: ArrayLike, north: ArrayLike, parameters: int) -> tuple[Floats, Floats]:
    """The two columns, if they can support a yearly cycle of so many `parameters`."""
    days, km = np.asarray(day, dtype=float), np.asarray(north, dtype=float)
    if days.ndim != 1 or days.shape != km.shape or not np.isfinite(days + km).all():
        raise InputError("day and north must be equally long columns, with no value missing.")
    if len(days) <= parameters or len(np.unique(days % YEAR)) < parameters or not np.ptp(km):
        raise FitError(
            f"This cycle needs {parameters + 1} recaptures, on {parameters} days of the year and "
            "in two places."
        )
    return days, km


def goodness(north: Floats, fitted: Floats, parameters: int) -> dict[str, float]:
    n, rss = len(north), max(float(((north - fitted) ** 2).sum()), 1e-24)
    aicc = information.aicc(information.normal_log_likelihood(rss, n), parameters + 1, n)
    return {"sigma": np.sqrt(rss / n), "r2": 1 - rss / n / north.var(), "n": n, "aicc": aicc}


def plot_cycle(
    day: Floats, north: Floats, cycle: Callable[[ArrayLike], Floats], ax: Axes | None, colour: str
) -> Axes:
    ax, days = style.axes_or_new(ax), np.arange(YEAR + 1)
    style.scatter(ax, day, north, colour)
    ax.plot(days, cycle(days), color=colour)
    ax.set(xlabel="Day of the year", ylabel="Distance north of release (km)")
    return ax
