"""Which basin a position lies in."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError


def assign_basins(
    positions: pd.DataFrame, outlines: Mapping[str, ArrayLike], outside: str = "outside"
) -> pd.Series:
    """The name of the outline that holds each `longitude` and `latitude`, or else `outside`.

    An outline is three or more (longitude, latitude) corners, and may not cross the 180th meridian.
    Where outlines overlap, the first wins. A fish without a position gets no basin.

    >>> fish = pd.DataFrame({"longitude": [1, 3], "latitude": [1, 3]})
    >>> assign_basins(fish, {"bay": [(0, 0), (4, 0), (0, 4)]}).tolist()
    ['bay', 'outside']
    """
    from matplotlib.path import Path

    points = positions[["longitude", "latitude"]].to_numpy(float)
    basins = pd.Series(outside, positions.index, dtype=object, name="basin")
    for name, outline in reversed(list(outlines.items())):
        corners = np.asarray(outline, dtype=float)
        if corners.shape[1:] != (2,) or len(corners) < 3 or not np.isfinite(corners).all():
            raise InputError(f"The outline of {name} needs three or more (longitude, latitude).")
        basins[Path(corners).contains_points(points)] = name
    return basins.where(np.isfinite(points).all(axis=1))
