"""One life table, checked and analysed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.demography.leslie import Leslie
from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LifeTable(Result):
    """The demography of one life table.

    Attributes
    ----------
    summary
        `lambda`, `r` (per year), `r0`, and in years `generation_time`, `parent_age` and
        `doubling_time`.
    by_age
        The inputs, with `stable`, `reproductive_value`, `survival_elasticity` and
        `fecundity_elasticity`.
    model
        The matrix, to fish or project.
    """

    by_age: pd.DataFrame
    model: Leslie

    def plot(self, ax: Axes | None = None) -> Axes:
        """The stable age distribution and the reproductive value."""
        ax = style.axes_or_new(ax)
        for name, label, colour in (
            ("stable", "Stable age distribution", style.BLUE),
            ("reproductive_value", "Reproductive value", style.GREEN),
        ):
            ax.plot(self.by_age["age"], 100 * self.by_age[name], color=colour, label=label)
        ax.set(xlabel="Age (years)", ylabel="Share of the total (%)", ylim=(0, None))
        ax.legend(frameon=False)
        return ax


def life_table(
    survival: ArrayLike, fecundity: ArrayLike, *, plus_group: bool = False, first_age: int = 0
) -> LifeTable:
    """Growth rate, generation time, stable ages, reproductive value and elasticities.

    The census follows a birth pulse, so the Leslie matrix's first row is survival × fecundity.

    Checked against dense eigen-analysis of random life tables, and closed forms.

    Parameters
    ----------
    survival
        The share of each age that lives another year, newborns first.
    fecundity
        Female pups per female per year, at each age.
    plus_group
        Whether the last age also holds all older fish.
    first_age
        What the newborns' row is called. It only labels the ages.

    Raises
    ------
    FitError
        If no fish lives to breed.

    Examples
    --------
    >>> round(life_table([0.5, 0.5], [0, 16]).value("lambda"), 6)
    2.0
    """
    alive, pups = vectors({"survival": survival, "fecundity": fecundity})
    ages = first_age + np.arange(len(alive))
    _check(ages, alive, pups, plus_group)
    model = Leslie(alive, pups, plus_group)
    rates = {name: float(value) for name, value in model.rates().items()}
    if plus_group and not pups[-1] and alive[-1] >= rates["lambda"]:
        raise FitError(
            f"The plus group at age {ages[-1]} does not breed and outlasts the rest, so there is "
            "no stable age distribution. Give it a fecundity, or use no plus group."
        )
    notes = _cautions(ages, model)
    if rates["r"] < 1e-12:
        rates["doubling_time"] = np.nan
        notes.append("The stock does not grow, so it has no doubling time.")
    return LifeTable(
        summary=estimates(rates),
        notes=tuple(notes),
        by_age=pd.DataFrame({"age": ages, "survival": alive, "fecundity": pups} | model.by_class()),
        model=model,
    )


def _check(ages: np.ndarray, survival: Floats, fecundity: Floats, plus_group: bool) -> None:
    if not len(ages):
        raise InputError("A life table needs at least one age.")
    if (above := survival > 1).any():
        raise InputError(
            f"Survival at age {ages[above][0]} is {survival[above][0]:g}, above 1. Give the share "
            "of that age that lives another year, not a percentage."
        )
    if plus_group and survival[-1] == 1:
        raise InputError(
            f"Survival is 1 in the plus group at age {ages[-1]}, whose fish would never die. "
            "Give a survival below 1."
        )
    if not fecundity.any():
        raise FitError(
            f"No age breeds: fecundity is 0 from age {ages[0]} to age {ages[-1]}. Check the column."
        )
    if not (lives := survival[: np.argmax(fecundity > 0) + 1] > 0).all():
        raise FitError(
            f"No fish lives to breed: survival is 0 at age {ages[np.argmin(lives)]}, and pups are "
            "born at the end of the year. Give the share of that age that lives until then."
        )


def _cautions(ages: np.ndarray, model: Leslie) -> list[str]:
    survival, fecundity, notes = model.survival, model.fecundity, []
    if survival[-1] == 1:
        notes.append(
            f"Survival is 1 at the last age, {ages[-1]}, but no fish lives beyond it: there is no "
            "plus group."
        )
    if len(ages) > 2 and survival[0] == 1 and (np.diff(survival) < 0).all():
        notes.append(
            "Survival starts at 1 and falls at every age, as survivorship from birth would. It was "
            "read as the share of each age that lives one more year."
        )
    if not survival.all() and fecundity[np.argmin(survival) :].any():
        notes.append(
            f"Survival is 0 at age {ages[np.argmin(survival)]}, so the fecundity from that age on "
            "does not count: a female must live through the year to breed."
        )
    breeding = np.flatnonzero(np.logical_and.accumulate(survival > 0) & (fecundity > 0)) + 1
    cycle = np.gcd.reduce(breeding)
    if cycle > 1 and not (model.plus_group and breeding[-1] == len(ages)):
        notes.append(
            f"Births come only at multiples of {cycle} years of age. Numbers will cycle round the "
            "stable age distribution and never settle on it; λ is their long-run growth."
        )
    return notes
