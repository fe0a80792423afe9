"""Yield per recruit in continuous time."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from dogfish.errors import InputError
from dogfish.stats.arrays import Floats


def beverton_holt_yield(
    f: ArrayLike, first: ArrayLike, last: ArrayLike, *, mortality: float, k: float, t0: float
) -> Floats:
    """The yield per newborn as a share of W∞, from fishing at `f` between two exact ages.

    Weight is the cube of a von Bertalanffy length, and growth and death are continuous. This is
    the model of Beverton and Holt (1957), as cited in Taylor (2008, section 2.2.4). Whole ages
    0 to 10 run from `first` = 0 to `last` = 11. The arrays broadcast.

    Checked against numerical integration, and `harvest` as its time step shrinks.

    >>> round(float(beverton_holt_yield(0.1, 0, 500, mortality=0.1, k=9, t0=-9)), 6)
    0.5
    """
    rate, start, end = (np.asarray(x, dtype=float)[..., None] for x in (f, first, last))
    if (rate < 0).any() or (end < start).any() or mortality < 0 or k <= 0:
        raise InputError("A yield needs F and M of 0 or more, k above 0, and first ≤ last.")
    power, years = np.arange(4), end - start
    weight = np.array([1, -3, 3, -1]) * np.exp(-power * k * (start - t0))
    exposure = years * exprel(-(rate + mortality + power * k) * years)
    return (rate * np.exp(-mortality * start) * weight * exposure).sum(axis=-1)
