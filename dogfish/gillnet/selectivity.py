"""Mesh selectivity by the SELECT method, fitted as a Poisson log-linear model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.result import Result, estimates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHAPES = ("normal", "lognormal")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Selectivity(Result):
    """`k` is the best-caught length per unit of mesh, and `spread` the width of the curve.

    The spread is in units of length for the normal shape, and of its log for the lognormal. The
    intervals allow for the overdispersion that `deviance` and `df` show.
    """

    shape: str
    catches: pd.DataFrame

    def predict(self, length: ArrayLike, mesh: ArrayLike) -> Floats:
        """The chance of being held, relative to the best-caught length."""
        size, mode = np.asarray(length, dtype=float), self.value("k") * np.asarray(mesh)
        distance = size - mode if self.shape == "normal" else np.log(size / mode)
        return np.exp(-0.5 * (distance / self.value("spread")) ** 2)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The curve of each mesh, with its size at the peak."""
        ax = style.axes_or_new(ax)
        modes = self.value("k") * self.catches.columns.to_numpy(float)
        length = np.linspace(0.8 * modes.min(), 1.2 * modes.max(), 300)
        for mesh, mode in zip(self.catches.columns, modes, strict=True):
            ax.plot(length, self.predict(length, mesh), color=style.BLUE, linewidth=1)
            ax.text(mode, 1.02, f"{mesh:g}", ha="center", size=8)
        ax.set(xlabel="Length", ylabel="Relative retention", ylim=(0, 1.1))
        return ax


def mesh_selectivity(catches: pd.DataFrame, shape: str = "lognormal") -> Selectivity:
    """Fit `catches`, with lengths as the index and mesh sizes as the columns.

    The meshes are taken to have fished together with equal power, so that the unknown numbers at
    length cancel from each mesh's share of a length class.

    Checked against the direct maximum of the multinomial likelihood, on Holt's salmon.
    """
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    require_choice("shape", shape, SHAPES)
    caught = catches[catches.sum(axis="columns") > 0]
    grid = np.meshgrid(caught.index, caught.columns, indexing="ij")
    length, mesh, count = vectors(
        {"length": grid[0].ravel(), "mesh": grid[1].ravel(), "catch": caught.to_numpy().ravel()}
    )
    if min(caught.shape) < 2 or caught.size < len(caught) + 3 or not (length * mesh).all():
        raise InputError("Selectivity needs two meshes and three lengths, all above 0.")
    if shape == "normal":
        terms = [length * mesh, mesh**2]
    else:
        terms = [np.log(length) * np.log(mesh) - np.log(mesh) ** 2 / 2, np.log(mesh)]
    classes = np.repeat(np.eye(len(caught)), caught.shape[1], axis=0)
    fit = GLM(count, np.column_stack([*terms, classes]), Poisson()).fit()
    a, b = fit.params[:2]
    if a <= 0 or (shape == "normal" and b >= 0):
        raise FitError(
            "Larger meshes do not catch larger fish here. Check the order of the columns."
        )
    if shape == "normal":
        k, spread = -2 * b / a, np.sqrt(-2 * b) / a
        log_gradients = np.array([[-1 / a, 1 / b], [-1 / a, 0.5 / b]])
    else:
        k, spread = np.exp(-b / a), a**-0.5
        log_gradients = np.array([[b / a**2, -1 / a], [-0.5 / a, 0]])
    covariance = max(fit.pearson_chi2 / fit.df_resid, 1) * fit.cov_params()[:2, :2]
    reach = 1.96 * np.sqrt(np.diag(log_gradients @ covariance @ log_gradients.T))
    limits = np.array([[k], [spread]]) * np.exp(np.outer(reach, [-1, 1]))
    values = {"k": k, "spread": spread, "deviance": fit.deviance, "df": fit.df_resid}
    return Selectivity(
        summary=estimates(values, {"k": limits[0], "spread": limits[1]}),
        shape=shape,
        catches=caught,
    )
