"""A straight line or a parabola by least squares, with a bootstrap over the points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from dogfish.errors import FitError, InputError
from dogfish.stats import information, style
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.bootstrap import interval, replicate, resample_counts
from dogfish.stats.result import Result, correlations, estimates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TERMS = ("intercept", "slope", "curvature")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Line(Result):
    """A fit of `y` on `x`.

    `summary` holds `intercept`, `slope`, a parabola's `curvature`, `r2`, `p` (of the last term),
    the residual standard deviation `sigma`, `n` and `aicc`.
    """

    x: Floats
    y: Floats
    _fit: Any
    _draws: Floats

    def predict(self, x: ArrayLike) -> Floats:
        return polynomial.polyval(np.asarray(x, dtype=float), self._fit.params)

    def band(self, x: ArrayLike) -> Floats:
        """Lower and upper 95% bootstrap limits of the mean, with shape (2, points)."""
        curves = polynomial.polyval(np.atleast_1d(x), self._draws.T)
        return interval(curves, int(self._fit.df_resid) + 1)

    def prediction_band(self, x: ArrayLike) -> Floats:
        """The values between which 95% of new points lie, with shape (2, points)."""
        design = polynomial.polyvander(np.atleast_1d(x), len(self._fit.params) - 1)
        return self._fit.get_prediction(design).conf_int(obs=True).T

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the coefficients."""
        return correlations(self._fit.normalized_cov_params, TERMS[: len(self._fit.params)])

    def standard_error(self, quantity: str) -> float:
        require_choice("quantity", quantity, TERMS[: len(self._fit.params)])
        return float(self._fit.bse[TERMS.index(quantity)])

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The points, the line and its band."""
        ax = style.axes_or_new(ax)
        grid = np.linspace(self.x.min(), self.x.max(), 100)
        style.scatter(ax, self.x, self.y, colour)
        ax.fill_between(grid, *self.band(grid), color=colour, alpha=0.3, linewidth=0)
        ax.plot(grid, self.predict(grid), color=colour, linewidth=2)
        return ax


@np.errstate(all="ignore")
def fit_line(
    x: ArrayLike, y: ArrayLike, *, quadratic: bool = False, bootstrap: int = 0, seed: int = 0
) -> Line:
    """Regress `y` on `x`, with 95% percentile intervals from `bootstrap` resamples of the points.

    Checked against the printed regressions of the West Bearskin Lake bass, and `numpy.polyfit`.

    >>> round(fit_line([1, 2, 3], [3, 5, 7.3]).value("slope"), 2)
    2.15
    """
    from statsmodels.regression.linear_model import OLS

    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if xs.ndim != 1 or xs.shape != ys.shape or not np.isfinite(xs + ys).all():
        raise InputError("A regression needs two equally long columns, with no value missing.")
    terms = TERMS[: 2 + quadratic]
    if len(xs) <= len(terms) or len(np.unique(xs)) < len(terms):
        raise FitError(
            f"The fit needs at least {len(terms) + 1} points, at {len(terms)} different values."
        )
    design = polynomial.polyvander(xs, len(terms) - 1)
    fit = OLS(ys, design).fit(method="qr")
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
    values = dict(zip(terms, fit.params, strict=True)) | {
        "r2": fit.rsquared if varies else np.nan,
        "p": fit.pvalues[-1] if varies else np.nan,
        "sigma": np.sqrt(fit.scale),
        "n": len(xs),
        "aicc": information.aicc(fit.llf, len(terms) + 1, len(xs)) if varies else np.nan,
    }
    notes += [] if varies else ["Every value is the same, so there is no R² and no test."]
    limits = dict(zip(terms, interval(draws, len(xs) - len(terms) + 1).T, strict=True))
    summary = estimates(values, limits, dict(zip(terms, fit.bse, strict=True)))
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
