"""A few rounded numbers that change when a figure's data do, since pixels cannot be compared."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DIGITS = 3


def digest(figure: Figure, table: pd.DataFrame) -> str:
    """A line on the table, and one on what each panel draws from it."""
    table = pd.DataFrame(table)
    columns = [column for _, column in table.select_dtypes("number").items()]
    means = [_moments([column.astype(float)]).split()[0] for column in columns[:12]]
    lines = [f"Figure of {len(table)} rows; means {' '.join(means)}; all {_moments(columns)}"]
    for number, ax in enumerate(figure.axes, 1):
        if ax.get_label() != "<colorbar>":
            points: list[Any] = [np.ma.filled(np.ma.asarray(x, float), np.nan) for x in _points(ax)]
            shades: list[Any] = [np.ma.asarray(x.get_array(), float) for x in _shaded(ax)]
            parts = {
                "x": [xy.reshape(-1, 2)[:, 0] for xy in points],
                "y": [xy.reshape(-1, 2)[:, 1] for xy in points],
                "shade": [np.ma.filled(values, np.nan) for values in shades],
            }
            told = "; ".join(f"{name} {_moments(x)}" for name, x in parts.items() if x)
            lines.append(f"panel {number}: {told}")
    return "\n".join(lines)


def _points(ax: Axes) -> Iterator[Any]:
    from matplotlib.collections import PathCollection, QuadMesh
    from matplotlib.patches import FancyArrowPatch

    yield from (line.get_xydata() for line in ax.lines)
    for collection in ax.collections:
        if isinstance(collection, PathCollection):
            yield collection.get_offsets()
        elif not isinstance(collection, QuadMesh):
            yield from (path.vertices for path in collection.get_paths())
    for patch in ax.patches:
        # An arrow's outline depends on the layout, not on the data alone.
        if not isinstance(patch, FancyArrowPatch):
            yield patch.get_patch_transform().transform(patch.get_path().vertices)


def _shaded(ax: Axes) -> list[Any]:
    return [artist for artist in (*ax.collections, *ax.images) if artist.get_array() is not None]


def _moments(arrays: list[Any]) -> str:
    """The mean, the standard deviation, and the rise from first to last, which tells the order.

    >>> _moments([[1, 2], [3, float("nan")]]), _moments([[3, 2, 1]])
    ('2.00 0.82 0.67', '2.00 0.82 -0.67')
    """
    values = np.concatenate([np.empty(0), *(np.ravel(np.asarray(x, float)) for x in arrays)])
    values = values[np.isfinite(values)]
    if not values.any():
        return "0"
    rise = np.mean(values * np.linspace(-1, 1, len(values)))
    # Rounding twice keeps the last bits of a float from tipping a value that lies on a tie.
    mean, spread, rise = (float(f"{x:.9g}") for x in (values.mean(), values.std(), rise))
    decimals = DIGITS - 1 - int(np.floor(np.log10(max(abs(mean), spread))))
    return " ".join(f"{round(x, decimals):z.{max(decimals, 0)}f}" for x in (mean, spread, rise))
