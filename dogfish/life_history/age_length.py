"""The age–length key: the ages of many measured fish, from the few that were aged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import vectors
from dogfish.stats.display import listing
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_CLASSES = 20
# A stray fish or two in a class that nobody aged should not cost the whole sample its ages.
MOST_UNKEYED = 0.01


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AgeLengthKey(Result):
    """The ages of a whole sample.

    Attributes
    ----------
    summary
        The `proportion` of the fish at each age, which is the `item`.
    key
        The share at each age (column) of each length class (row, by its lower end). A class with
        no aged fish is NaN.
    numbers
        The fish at each age, aged or not.
    """

    key: pd.DataFrame
    numbers: pd.Series
    width: float

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The key, with each share as an area."""
        ax = style.axes_or_new(ax)
        age, length = np.meshgrid(self.key.columns, self.key.index + self.width / 2)
        ax.scatter(age, length, 90 * self.key.fillna(0), colour, alpha=0.6, linewidths=0)
        ax.set(xlabel="Age (years)", ylabel="Middle of the length class")
        return ax


def age_length_key(
    length: ArrayLike, age: ArrayLike, count: ArrayLike | None = None, *, width: float | None = None
) -> AgeLengthKey:
    """Share out each length class among the ages of its aged fish.

    The errors are those of Eq. 8.14 in Quinn and Deriso (1999), as cited in FSA. The limits are
    Jeffreys', for the number of fish that would give the same error if all were aged.

    Checked against FSA's key for Westrheim and Ricker's fish, and a sample that is wholly aged.

    Parameters
    ----------
    length, age, count
        For each fish, or `count` fish. The age is NaN for those that were only measured.
    width
        Of the length classes, which start at its multiples. By default, a round number that gives
        at most 20 classes.

    Raises
    ------
    FitError
        If over 1% of the fish are in classes with no aged fish.
    """
    counts = np.ones(np.shape(length)) if count is None else count
    lengths, numbers = vectors({"length": length, "count": counts})
    ages, _ = vectors({"age": age, "length": length}, allow_missing=True)
    if not numbers[~np.isnan(ages)].any():
        raise FitError("No fish has both a length and an age, so there is no key.")
    width = width_of_classes(width, np.ptp(lengths), MOST_CLASSES)
    classes = width * np.floor(lengths / width + 1e-9)
    fish = pd.DataFrame({"length": classes, "age": np.floor(ages), "n": numbers})[numbers > 0]
    measured = fish.groupby("length")["n"].sum()
    aged = fish.groupby(["length", "age"])["n"].sum().unstack(fill_value=0).rename(columns=int)
    key = aged.div(aged.sum(axis="columns"), axis="index")
    notes = []
    if len(unkeyed := measured.drop(key.index)):
        names = listing([f"{start:g} to {start + width:g}" for start in unkeyed.index])
        gap = (
            f"No fish was aged in the length classes {names}, which hold {unkeyed.sum():,.0f} fish"
        )
        remedy = "Age some of them, or widen the classes with --class-width."
        if unkeyed.sum() > MOST_UNKEYED * measured.sum():
            raise FitError(f"{gap}, so the key cannot give the sample's ages. {remedy}")
        notes.append(f"{gap}. They have no age, and are left out. {remedy}")

    total = measured[key.index].sum()
    share, q = (measured[key.index] / total).to_numpy(), key.to_numpy()
    p = share @ q
    within = share**2 / np.maximum(aged.sum(axis="columns").to_numpy() - 1, 1) @ (q * (1 - q))
    variance = within + share @ (q - p) ** 2 / total
    if (lone := share[aged.sum(axis="columns") == 1].sum()) > 0.1:
        notes.append(
            f"{lone:.0%} of the fish are in classes with one aged fish, which shows no spread, so "
            "the errors are too small. Widen the classes with --class-width."
        )
    size = np.divide(p * (1 - p), variance, out=np.full(len(p), total), where=variance > 0)
    limits = betaincinv(p * size + 0.5, (1 - p).clip(0) * size + 0.5, [[0.025], [0.975]])
    limits = np.array([np.minimum(limits[0], p), np.maximum(limits[1], p)])
    rows = [
        estimates({"proportion": x}, {"proportion": ends}, {"proportion": se}, item=str(years))
        for years, x, ends, se in zip(key.columns, p, limits.T, np.sqrt(variance), strict=True)
    ]
    return AgeLengthKey(
        summary=pd.concat(rows, ignore_index=True),
        notes=tuple(notes),
        key=key.reindex(measured.index),
        numbers=pd.Series(total * p, key.columns),
        width=width,
    )


def width_of_classes(given: float | None, span: float, classes: int) -> float:
    """The `given` width, or else the least round one that covers the `span` in these `classes`."""
    if given is not None:
        if not 0 < given < np.inf:
            raise InputError(f"--class-width must be above 0, not {given:g}.")
        return given
    least = span / classes or 1.0
    widths = 10.0 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10])
    return float(widths[widths >= least][0])
