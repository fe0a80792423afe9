"""Mesh selectivity by Millar's SELECT method: each mesh's share of the catch at each length."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import xlogy

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.likelihood import Z95, Likelihood, maximum_likelihood
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

# The log of each curve is minus its distance from the mode, over the square of its spread.
_DISTANCES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "normal": lambda length, mode: (length - mode) ** 2 / 2,
    "normal_scaled": lambda length, mode: (length / mode - 1) ** 2 / 2,
    "gamma": lambda length, mode: length / mode - 1 - np.log(length / mode),
    "lognormal": lambda length, mode: np.log(length / mode) ** 2 / 2,
}
SHAPES = tuple(_DISTANCES)
"""The curves. `normal` has one width for all meshes; the others widen with the mesh."""
OVERDISPERSED = 1.5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Selectivity(Result):
    """Selection curves whose mode is proportional to the mesh.

    Attributes
    ----------
    summary
        `k`, the best-caught length per unit of mesh; `spread`, the width of the curve; `deviance`
        and its `df`. The spread is a length for the `normal` shape, and a share of the mode for the
        others. Errors and limits are widened by the `dispersion`.
    modes
        The same columns for the `mode` of each mesh, which is the `item`.
    residuals
        The deviance residuals, laid out as `catches`.
    dispersion
        Pearson's chi-square over its degrees of freedom, or 1 if that is greater.
    """

    shape: str
    catches: pd.DataFrame
    modes: pd.DataFrame = field(default_factory=pd.DataFrame)
    residuals: pd.DataFrame = field(default_factory=pd.DataFrame)
    correlation: pd.DataFrame = field(default_factory=pd.DataFrame)
    dispersion: float = 1.0
    _fit: Likelihood | None = None

    def predict(self, length: ArrayLike, mesh: ArrayLike) -> Floats:
        """The chance of being held, relative to the best-caught length."""
        return np.exp(_log_held(self.shape, length, mesh, self.value("k"), self.value("spread")))

    def band(self, length: ArrayLike, mesh: float) -> Floats:
        """Lower and upper 95% limits of one mesh's curve, with shape (2, lengths)."""
        if self._fit is None:
            return np.full((2, np.size(length)), np.nan)
        logs, error = self._fit.delta(lambda **fit: _log_held(self.shape, length, mesh, **fit))
        reach = Z95 * np.sqrt(self.dispersion) * error
        return np.exp(np.minimum([logs - reach, logs + reach], 0))

    def plot(self, ax: Axes | None = None) -> Axes:
        """The curve of each mesh and its band, with the mesh's size at the peak."""
        ax = style.axes_or_new(ax)
        meshes = self.catches.columns.to_numpy(float)
        modes = self.value("k") * meshes
        width = 2.5 * self.value("spread") / (modes.min() if self.shape == "normal" else 1)
        length = np.linspace(max(1 - width, 0.05) * modes.min(), (1 + width) * modes.max(), 300)
        for mesh, mode in zip(meshes, modes, strict=True):
            band = self.band(length, mesh)
            ax.fill_between(length, *band, color=style.BLUE, alpha=0.15, linewidth=0)
            ax.plot(length, self.predict(length, mesh), color=style.BLUE, linewidth=1)
            ax.text(mode, 1.02, f"{mesh:g}", ha="center", size=8)
        ax.set(xlabel="Length", ylabel="Relative retention", ylim=(0, 1.1))
        return ax

    def plot_residuals(self, ax: Axes | None = None) -> Axes:
        """Deviance residuals by length and mesh, as areas. Patches of one colour show misfit."""
        ax = style.axes_or_new(ax)
        mesh, length = np.meshgrid(self.residuals.columns, self.residuals.index)
        residuals = self.residuals.to_numpy()
        largest = max(np.abs(residuals).max(), 2)
        for sign, colour, label in ((1, style.BLUE, "More"), (-1, style.VERMILION, "Fewer")):
            cells = sign * residuals > 0
            size = 150 * np.abs(residuals[cells]) / largest
            ax.scatter(length[cells], mesh[cells], size, colour, alpha=0.7, label=label, lw=0)
        title = (
            f"Fish caught against fish expected; the largest residual is {abs(residuals).max():.1f}"
        )
        ax.legend(title=title, frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
        ax.set(xlabel="Length", ylabel="Mesh")
        return ax


def mesh_selectivity(
    catches: pd.DataFrame, shape: str = "lognormal", *, effort: ArrayLike = 1.0
) -> Selectivity:
    """Fit `catches`, with lengths as the index and mesh sizes as the columns.

    The meshes are taken to have fished together, so that the unknown numbers at length cancel from
    each mesh's share of a length class (Millar and Holst 1997, as cited in TropFishR). Their power
    is equal, or else in proportion to `effort`, which has a value for each mesh or each cell.

    Checked against the Poisson log-linear form of each of the `SHAPES`, on Holt's salmon.

    Raises
    ------
    FitError
        If larger meshes do not catch larger fish, or the catches do not show the curve's width.
    """
    require_choice("shape", shape, SHAPES)
    kept = (catches.sum(axis="columns") > 0).to_numpy()
    caught, power = catches[kept], np.broadcast_to(np.asarray(effort, float), catches.shape)[kept]
    grid = np.meshgrid(caught.index, caught.columns, indexing="ij")
    named = {"length": grid[0], "mesh": grid[1], "catch": caught.to_numpy(), "effort": power}
    cells = vectors({name: values.ravel() for name, values in named.items()})
    length, mesh, count, power = (values.reshape(caught.shape) for values in cells)
    df = int((power > 0).sum()) - len(caught) - 2
    if min(caught.shape) < 2 or df < 1 or not (length * mesh).all():
        raise InputError(
            "Selectivity needs two meshes and three lengths, all above 0. A single mesh cannot "
            "show it, as the lengths in the sea are unknown. Add meshes that fished together."
        )
    if count[power == 0].any():
        raise InputError("A mesh with no effort has a catch. Check the effort.")
    with np.errstate(divide="ignore"):
        log_power = np.log(power)

    def log_shares(k: Floats, spread: Floats) -> Floats:
        logs = _log_held(shape, length, mesh, k[..., None], spread[..., None]) + log_power
        logs -= logs.max(axis=-1, keepdims=True)
        return logs - np.log(np.exp(logs).sum(axis=-1, keepdims=True))

    fit = _fit(log_shares, shape, length, mesh, count)
    expected = count.sum(axis=1, keepdims=True) * np.exp(log_shares(*fit.estimate[:, None]))
    expected = np.maximum(expected, 1e-300)
    deviances = 2 * np.maximum(xlogy(count, count / expected) - count + expected, 0)
    dispersion = max(float(((count - expected) ** 2 / expected).sum()) / df, 1)
    values = fit.values | {"deviance": deviances.sum(), "df": df}
    errors = {name: error * np.sqrt(dispersion) for name, error in fit.errors.items()}
    with np.errstate(over="ignore"):
        limits = {
            x: values[x] * np.exp(np.array([-Z95, Z95]) * errors[x] / values[x]) for x in errors
        }
    modes = [
        estimates(
            {"mode": size * values["k"]},
            {"mode": size * limits["k"]},
            {"mode": size * errors["k"]},
            item=f"{size:g}",
        )
        for size in mesh[0]
    ]
    notes = []
    if dispersion > OVERDISPERSED:
        notes.append(
            f"The catches are overdispersed: the deviance is {deviances.sum() / df:.1f} times its "
            "degrees of freedom. Poisson limits would be too narrow, so these are widened by a "
            f"factor of {np.sqrt(dispersion):.3g}, and may still be a little narrow. See the "
            "residuals for a pattern."
        )
    residuals = np.sign(count - expected) * np.sqrt(deviances)
    return Selectivity(
        summary=estimates(values, limits, errors),
        notes=tuple(notes),
        shape=shape,
        catches=caught,
        modes=pd.concat(modes, ignore_index=True),
        residuals=pd.DataFrame(residuals, caught.index, caught.columns),
        dispersion=dispersion,
        correlation=fit.correlation,
        _fit=fit,
    )


def _log_held(
    shape: str, length: ArrayLike, mesh: ArrayLike, k: ArrayLike, spread: ArrayLike
) -> Floats:
    return -_DISTANCES[shape](np.asarray(length, float), np.multiply(k, mesh)) / np.square(spread)


def _fit(
    log_shares: Callable[[Floats, Floats], Floats],
    shape: str,
    length: Floats,
    mesh: Floats,
    count: Floats,
) -> Likelihood:
    size, opening = np.average(length, weights=count), np.average(mesh, weights=count)
    if (count * (length - size) * (mesh - opening)).sum() <= 1e-9 * count.sum() * size * opening:
        raise FitError(
            "Larger meshes do not catch larger fish here. Check the order of the columns."
        )
    k, unit, seen = size / opening, size if shape == "normal" else 1, count > 0
    advice = "Add meshes whose catches overlap in length, or try another shape."
    fit = maximum_likelihood(
        lambda k, spread: -log_shares(k, spread)[:, seen],
        {"k": k, "spread": unit * np.array([0.1, 0.3])},
        bounds={"k": (k / 5, 5 * k), "spread": (unit / 1000, 5 * unit)},
        counts=count[seen],
        advice=advice,
    )
    if fit.on_bound or not fit.identified or (seen.sum(axis=1) < 2).all():
        raise FitError(f"The catches do not show the mode and width of a {shape} curve. {advice}")
    return fit
