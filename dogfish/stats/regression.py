"""A straight line or a parabola by least squares, with a bootstrap over the points."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from dogfish.errors import FitError, InputError
from dogfish.stats import information, style
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.bootstrap import interval, replicate, resample_counts
from dogfish.stats.result import Result, correlations, estimates
from dogfish.stats.style import Axes

TERMS = ("intercept", "slope", "curvature")


class _Solution(NamedTuple):
    """`root` times its transpose is the covariance of the coefficients, for a unit variance."""

    coefficients: Floats
    root: Floats


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Line(Result):
    """A fit of `y` on `x`.

    `summary` holds `intercept`, `slope`, a parabola's `curvature`, `r2`, `p` (of the last term),
    the residual standard deviation `sigma`, `n` and `aicc`.
    """

    x: Floats
    y: Floats
    _fit: _Solution
    _draws: Floats

    @property
    def _terms(self) -> tuple[str, ...]:
        return TERMS[: len(self._fit.coefficients)]

    def predict(self, x: ArrayLike) -> Floats:
        return polynomial.polyval(np.asarray(x, dtype=float), self._fit.coefficients)

    def band(self, x: ArrayLike) -> Floats:
        """Lower and upper 95% bootstrap limits of the mean, with shape (2, points)."""
        curves = polynomial.polyval(np.atleast_1d(x), self._draws.T)
        return interval(curves, len(self.x) - len(self._terms) + 1)

    def prediction_band(self, x: ArrayLike) -> Floats:
        """The values between which 95% of new points lie, with shape (2, points)."""
        design = polynomial.polyvander(np.atleast_1d(x), len(self._terms) - 1)
        error = self.value("sigma") * np.sqrt(1 + ((design @ self._fit.root) ** 2).sum(axis=1))
        student = stdtrit(len(self.x) - len(self._terms), [[0.025], [0.975]])
        return design @ self._fit.coefficients + student * error

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the coefficients."""
        return correlations(self._fit.root @ self._fit.root.T, self._terms)

    def standard_error(self, quantity: str) -> float:
        require_choice("quantity", quantity, self._terms)
        return self.value("sigma") * float(np.linalg.norm(self._fit.root[TERMS.index(quantity)]))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The points, the line and its band."""
        ax = style.axes_or_new(ax)
        style.scatter(ax, self.x, self.y, colour)
        style.curve(ax, self, np.linspace(self.x.min(), self.x.max(), 100), colour)
        return ax


@np.errstate(all="ignore")
def fit_line(
    x: ArrayLike, y: ArrayLike, *, quadratic: bool = False, bootstrap: int = 0, seed: int = 0
) -> Line:
    """Regress `y` on `x`, with 95% percentile intervals from `bootstrap` resamples of the points.

    Checked against the printed regressions of the West Bearskin Lake bass, and statsmodels' `OLS`.

    >>> round(fit_line([1, 2, 3], [3, 5, 7.3]).value("slope"), 2)
    2.15
    """
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if xs.ndim != 1 or xs.shape != ys.shape or not np.isfinite(xs + ys).all():
        raise InputError("A regression needs two equally long columns, with no value missing.")
    terms = TERMS[: 2 + quadratic]
    if len(xs) <= len(terms) or len(np.unique(xs)) < len(terms):
        raise FitError(
            f"The fit needs at least {len(terms) + 1} points, at {len(terms)} different values."
        )
    design = polynomial.polyvander(xs, len(terms) - 1)
    basis, triangle = np.linalg.qr(design)
    coefficients, root = np.linalg.solve(triangle, basis.T @ ys), np.linalg.inv(triangle)
    rss, spare = ((ys - design @ coefficients) ** 2).sum(), len(xs) - len(terms)
    sigma = np.sqrt(rss / spare)
    errors = sigma * np.linalg.norm(root, axis=1)
    draws, notes = replicate(
        lambda generator, size: weighted_fits(
            design, ys, resample_counts(generator, size, len(xs))
        ),
        count=bootstrap,
        seed=seed,
        rows=len(xs),
        width=len(terms),
    )
    varies = np.ptp(ys) > 0
    log_likelihood = information.normal_log_likelihood(rss, len(xs))
    values = dict(zip(terms, coefficients, strict=True)) | {
        "r2": 1 - rss / ((ys - ys.mean()) ** 2).sum() if varies else np.nan,
        "p": 2 * stdtr(spare, -abs(coefficients[-1]) / errors[-1]) if varies else np.nan,
        "sigma": sigma,
        "n": len(xs),
        "aicc": information.aicc(log_likelihood, len(terms) + 1, len(xs)) if varies else np.nan,
    }
    notes += [] if varies else ["Every value is the same, so there is no R² and no test."]
    limits = dict(zip(terms, interval(draws, spare + 1).T, strict=True))
    summary = estimates(values, limits, dict(zip(terms, errors, strict=True)))
    fit = _Solution(coefficients, root)
    return Line(summary=summary, notes=tuple(notes), x=xs, y=ys, _fit=fit, _draws=draws)


def weighted_fits(design: Floats, y: Floats, weights: Floats) -> Floats:
    """Coefficients for each row of `weights`; NaN where the points that it keeps are too few."""
    # An orthonormal basis keeps the normal equations well conditioned.
    basis, triangle = np.linalg.qr(design)
    terms = design.shape[1]
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(y), -1)
    normal = (weights @ products).reshape(-1, terms, terms)
    singular = np.linalg.eigvalsh(normal)[:, 0] < 1e-10
    normal[singular] = np.eye(terms)
    solved = np.linalg.solve(normal, (weights @ (basis * y[:, None]))[..., None])[..., 0]
    return np.where(singular[:, None], np.nan, np.linalg.solve(triangle, solved.T).T)
