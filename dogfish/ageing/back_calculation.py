"""A fish's length when each of its bands formed, from the diameter of the spine at that band.

The three formulas take one value per band: the fish's `length` and spine `diameter` at capture,
and the `band_diameter`. Each is a straight line through the fish at capture and one anchor.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.stats.arrays import Floats


def fraser_lee(
    length: ArrayLike,
    diameter: ArrayLike,
    band_diameter: ArrayLike,
    *,
    birth_length: float,
    birth_diameter: float,
) -> Floats:
    """Birth-modified Fraser–Lee: the anchor is the size at birth (Tribuzio 2010, Eq. 3.3).

    NaN for a spine no wider than at birth, where the line is undefined or slopes downward. With
    `birth_diameter` 0 and the intercept of length on diameter it is the classic Fraser–Lee.

    Checked against IFAR's smallmouth bass.

    >>> fraser_lee([70], [4.45], [3.45], birth_length=26, birth_diameter=2.45)
    array([48.])
    """
    at_capture, across, at_band = (np.asarray(x, float) for x in (length, diameter, band_diameter))
    grown = np.where(across > birth_diameter, across - birth_diameter, np.nan)
    return at_capture + (at_band - across) * (at_capture - birth_length) / grown


def dahl_lea(length: ArrayLike, diameter: ArrayLike, band_diameter: ArrayLike) -> Floats:
    """Length in direct proportion to diameter: the anchor is the origin.

    Checked against IFAR's smallmouth bass.
    """
    return fraser_lee(length, diameter, band_diameter, birth_length=0, birth_diameter=0)


def linear_dahl_lea(
    length: ArrayLike,
    diameter: ArrayLike,
    band_diameter: ArrayLike,
    *,
    intercept: float,
    slope: float,
) -> Floats:
    """Length in proportion to `intercept + slope × diameter`, the sample's line of length on it.

    Checked against the body-proportional lengths of IFAR's smallmouth bass.
    """
    if not slope > 0:
        raise InputError("Back-calculation needs length to rise with diameter: slope above 0.")
    anchor = -intercept / slope
    return fraser_lee(length, diameter, band_diameter, birth_length=0, birth_diameter=anchor)


def with_back_calculated(
    observed: pd.DataFrame, back_calculated: pd.DataFrame, *, mean: bool = False
) -> pd.DataFrame:
    """Observed `age` and `length`, followed by the back-calculated ones or their `mean` by age.

    The column `back_calculated` tells them apart. Lengths of one fish are not independent, so
    intervals from a fit to all of them are too narrow; the means are the cautious choice.
    """
    earlier = back_calculated[["age", "length"]]
    if unusable := int((~(earlier["length"] > 0)).sum()):
        raise InputError(f"{unusable} back-calculated lengths are not above 0. Leave them out.")
    if mean:
        earlier = earlier.groupby("age", as_index=False).mean()
    seen = observed[["age", "length"]].assign(back_calculated=False)
    return pd.concat([seen, earlier.assign(back_calculated=True)], ignore_index=True)
