"""Maturity in males from the spurt in the growth of their claspers."""

from dataclasses import dataclass, field
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval, replicate, spread
from dogfish.stats.least_squares import least_squares
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes


def clasper_length(length: ArrayLike, h: float, i: float, j: float, k: float) -> Floats:
    """A rise of `i` above `h`, logistic in body length (Eq. 2.2 in Tribuzio 2010).

    >>> float(clasper_length(70, h=3, i=6, j=-14, k=0.2))
    6.0
    """
    return h + i * expit(j + k * np.asarray(length, dtype=float))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ClasperCurve(Result):
    """`summary` holds `l50` and `clasper50` at the inflection, and `h`, `i`, `j` and `k`."""

    length: Floats
    clasper: Floats
    _draws: Floats = field(default_factory=lambda: np.empty((0, 4)))

    def predict(self, length: ArrayLike) -> Floats:
        """Mean clasper length."""
        return clasper_length(length, *map(self.value, "hijk"))

    def band(self, length: ArrayLike) -> Floats:
        """Lower and upper 95% bootstrap limits of the mean, with shape (2, lengths)."""
        return interval(_predict(np.atleast_1d(length), self._draws))

    def prediction_band(self, length: ArrayLike) -> Floats:
        """The limits of 95% of males, from the bootstrap and a normal scatter."""
        spare = len(self.length) - 4
        variance = ((self.clasper - self.predict(self.length)) ** 2).sum() / spare
        error = spread(_predict(np.atleast_1d(length), self._draws))
        reach = stats.t.ppf([[0.025], [0.975]], spare)
        return self.predict(length) + reach * np.sqrt(error**2 + variance)

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the estimates, over the bootstrap's replicates."""
        return pd.DataFrame(_quantities(self._draws)).corr()

    def plot(self, ax: Axes | None = None, colour: str = style.SEX["male"]) -> Axes:
        """The fish and the curve."""
        ax = style.axes_or_new(ax)
        grid = np.linspace(self.length.min(), self.length.max(), 200)
        style.scatter(ax, self.length, self.clasper, colour)
        ax.plot(grid, self.predict(grid), color=colour, linewidth=2)
        ax.set(xlabel="Length", ylabel="Clasper length")
        return ax


def clasper_curve(
    length: ArrayLike, clasper: ArrayLike, *, bootstrap: int = 0, seed: int = 0
) -> ClasperCurve:
    """Fit `clasper_length` by least squares, with intervals from resampled residuals.

    Checked against `scipy.optimize.curve_fit`.
    """
    lengths, claspers = vectors({"length": length, "clasper": clasper})
    if len(np.unique(lengths)) < 6:
        raise FitError("The clasper curve needs males of at least six different lengths.")
    predict = partial(_predict, lengths)
    low, high = np.percentile(claspers, [5, 95])
    middles, steepness = np.percentile(lengths, [25, 50, 75]), np.array([6, 20]) / np.ptp(lengths)
    starts = np.array([(low, high - low, *start) for start in product(middles, steepness)])
    found = least_squares(predict, claspers, starts)
    rss = np.where(_usable(found.parameters, lengths) & found.converged, found.rss, np.inf)
    if np.isinf(rss).all():
        raise FitError("The claspers show no spurt among these males. Add smaller or larger fish.")
    best = found.parameters[[rss.argmin()]]
    fitted = predict(best)[0]
    residuals = (claspers - fitted) * np.sqrt(len(fitted) / (len(fitted) - 4))

    def refit(generator: np.random.Generator, size: int) -> Floats:
        observed = fitted + generator.choice(residuals, (size, len(fitted)))
        again = least_squares(predict, observed, np.repeat(best, size, axis=0), tolerance=1e-9)
        usable = again.converged & _usable(again.parameters, lengths)
        return np.where(usable[:, None], again.parameters, np.nan)

    draws, notes = replicate(refit, count=bootstrap, seed=seed, rows=len(lengths), width=4)
    values = {name: value[0] for name, value in _quantities(best).items()}
    limits = {name: interval(value) for name, value in _quantities(draws).items()}
    errors = {name: spread(value) for name, value in _quantities(draws).items()}
    return ClasperCurve(
        summary=estimates(values, limits, errors),
        notes=tuple(notes),
        length=lengths,
        clasper=claspers,
        _draws=draws,
    )


def _predict(length: Floats, parameters: Floats) -> Floats:
    h, i, middle, k = parameters.T[:, :, None]
    return h + i * expit(k * (length - middle))


def _usable(parameters: Floats, length: Floats) -> np.ndarray:
    _, i, middle, k = parameters.T
    return (i > 0) & (k > 0) & (length.min() < middle) & (middle < length.max())


def _quantities(parameters: Floats) -> dict[str, Floats]:
    h, i, middle, k = parameters.T
    return {"l50": middle, "clasper50": h + i / 2, "h": h, "i": i, "j": -k * middle, "k": k}
