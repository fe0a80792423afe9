"""The Leslie model, solved through its structure.

One root of the Euler–Lotka equation gives λ, and both eigenvectors follow by recursion. The work
grows with the number of ages, where that of a dense eigen-analysis grows with its cube.
"""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dogfish.demography.model import MatrixModel, shares
from dogfish.stats.arrays import Floats

MOST_ITERATIONS = 100


class Leslie(MatrixModel):
    """Leslie matrices for a birth pulse and a post-breeding census, with age 0 first.

    The first row is survival × fecundity (Eq. 4.3 in Tribuzio 2010). The inputs are not checked:
    `life_table` does that for a single table.

    Checked against dense eigen-analysis of random life tables, and closed forms.

    Parameters
    ----------
    survival
        The share of each age that lives another year, with shape (..., ages).
    fecundity
        Female pups per female per year, with a shape that broadcasts against it.
    plus_group
        Whether the survivors of the last age stay in it. Otherwise they breed and leave.

    Examples
    --------
    >>> Leslie([0.5, 0.5], [[0, 4], [0, 16]]).rates()["lambda"].round(6)
    array([1., 2.])
    """

    def __init__(self, survival: ArrayLike, fecundity: ArrayLike, plus_group: bool = False) -> None:
        self.survival, self.fecundity = np.broadcast_arrays(
            np.asarray(survival, dtype=float), np.asarray(fecundity, dtype=float)
        )
        self.plus_group = plus_group
        self.ages = np.arange(self.survival.shape[-1])
        self._staying = self.survival[..., -1] * plus_group

    def fished(self, mortality: ArrayLike) -> "Leslie":
        """The model with a further instantaneous `mortality` at each age, per year."""
        return Leslie(
            self.survival * np.exp(-np.asarray(mortality)), self.fecundity, self.plus_group
        )

    def step(self, numbers: Floats) -> Floats:
        survivors = numbers * self.survival
        following = np.roll(survivors, 1, axis=-1)
        following[..., 0] = (survivors * self.fecundity).sum(axis=-1)
        following[..., -1] += survivors[..., -1] * self.plus_group
        return following

    @property
    def fertility(self) -> Floats:
        return self.survival * self.fecundity

    @property
    def survivorship(self) -> Floats:
        """The share of newborns that reach each age."""
        return np.exp(self._log_survivorship)

    @cached_property
    def r(self) -> Floats:
        return self.break_even(np.ones(len(self.ages)))

    @cached_property
    def r0(self) -> Floats:
        return self._lifetime_births.sum(axis=-1)

    @cached_property
    @np.errstate(all="ignore")
    def parent_age(self) -> Floats:
        births = self._lifetime_births
        longer = births[..., -1] * self._staying / (1 - self._staying)
        return (births @ (self.ages + 1.0) + longer) / self.r0

    @cached_property
    @np.errstate(all="ignore")
    def stable(self) -> Floats:
        logs = self._log_survivorship - self.r[..., None] * self.ages
        numbers = _exp(logs - logs.max(axis=-1, keepdims=True))
        numbers[..., -1] /= 1 - self._staying * np.exp(-self.r)
        return shares(numbers)

    @cached_property
    @np.errstate(all="ignore")
    def reproductive_value(self) -> Floats:
        discounted = np.moveaxis(self.survival * np.exp(-self.r)[..., None], -1, 0).copy()
        value = np.moveaxis(self.fecundity, -1, 0).copy()
        value[-1] *= discounted[-1] / (1 - discounted[-1] * self.plus_group)
        for age in self.ages[-2::-1]:
            value[age] = discounted[age] * (value[age] + value[age + 1])
        return shares(np.moveaxis(value, 0, -1))

    @np.errstate(all="ignore")
    def break_even(self, selectivity: ArrayLike) -> Floats:
        """The further mortality, per year and times `selectivity` at each age, that makes λ = 1.

        It is negative if the stock declines already, and infinite if the ages that are spared
        replace it by themselves. With every age selected, it is r.
        """
        selected = np.asarray(selectivity, dtype=float)
        exposure, last = selected.cumsum(axis=-1), selected[..., -1]
        logs = self._log_births
        staying = np.where(np.isfinite(logs[..., -1]), self._staying, 0)

        # The log of R₀ is convex and falls with the mortality, so Newton's method cannot fail from
        # the left. Three points lie there: where one age alone replaces the stock, just past where
        # the plus group would live for ever, and where the tangent at no further mortality lands.
        alone = (logs / exposure).max(axis=-1, where=exposure > 0, initial=-np.inf)
        rate = np.maximum(alone, np.where(last > 0, np.log(staying) / last + 1e-14, -np.inf))
        longer = self._lifetime_births[..., -1] * last * staying / (1 - staying)
        slope = np.vecdot(self._lifetime_births, exposure) + longer
        tangent = np.log(self.r0) * self.r0 / slope
        rate = np.where(np.isfinite(tangent), np.maximum(rate, tangent), rate)
        spared = np.where(exposure > 0, 0, self._lifetime_births).sum(axis=-1) >= 1
        solvable = np.isfinite(rate) & ~spared
        for _ in range(MOST_ITERATIONS):
            births = _exp(logs - rate[..., None] * exposure)
            kept = staying * np.exp(-rate * last)
            births[..., -1] /= 1 - kept
            total = births.sum(axis=-1)
            slope = np.vecdot(births, exposure) + births[..., -1] * last * kept / (1 - kept)
            going = solvable & (total > 1 + 1e-13)
            if not going.any():
                break
            rate = np.where(going, rate + np.log(total) * total / slope, rate)
        return np.where(spared, np.inf, rate)

    @cached_property
    def _log_survivorship(self) -> Floats:
        logs = np.zeros(self.survival.shape)
        np.cumsum(_log(self.survival[..., :-1]), axis=-1, out=logs[..., 1:])
        return logs

    @cached_property
    def _log_births(self) -> Floats:
        return self._log_survivorship + _log(self.fertility)

    @cached_property
    @np.errstate(all="ignore")
    def _lifetime_births(self) -> Floats:
        """Pups at each age per newborn, over all the years spent in a plus group."""
        births = _exp(self._log_births)
        births[..., -1] /= 1 - self._staying
        return births


# Half of a long-lived fish's ages may have no births, and NumPy is slowest at 0 and at infinity.
def _exp(logs: Floats) -> Floats:
    return np.exp(logs, out=np.zeros(logs.shape), where=logs != -np.inf)


def _log(values: Floats) -> Floats:
    return np.log(values, out=np.full(values.shape, -np.inf), where=values != 0)
