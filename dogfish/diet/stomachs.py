"""Stomach records as matrices of stomachs by prey."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from dogfish.errors import InputError
from dogfish.stats.arrays import vectors

MOST_PREY = 2000
# An amount that most items lack would describe only the few kinds of prey that have it.
LEAST_RECORDED = 0.5
INDEX_OF = {"count": "%N", "weight": "%W"}


def haul_numbers(hauls: ArrayLike) -> np.ndarray:
    """The hauls numbered from 0. A stomach of no known haul is a haul of its own."""
    numbers, names = pd.factorize(pd.Series(np.asarray(hauls, dtype=object)))
    return np.where(numbers < 0, len(names) + (numbers < 0).cumsum() - 1, numbers)


@dataclass(frozen=True)
class Stomachs:
    """The stomachs that held food, as rows, and the `prey`, as columns.

    Attributes
    ----------
    names
        The stomachs with food.
    present
        1 where a stomach held a prey.
    amounts
        The "count" and the "weight", where enough of them were recorded.
    empty
        The number of stomachs without food.
    hauls
        A number for the haul of each stomach with food, if the records name hauls.
    """

    names: pd.Index
    prey: pd.Index
    present: csr_array
    amounts: dict[str, csr_array]
    empty: int
    notes: tuple[str, ...]
    hauls: np.ndarray | None = None

    @classmethod
    def of(cls, records: pd.DataFrame) -> Self:
        """From rows of `stomach`, `prey`, and `count` or `weight` or both, and perhaps `haul`.

        A row without a prey, or whose amounts are all 0, holds no food. Rows of one prey in one
        stomach add up, and are one occurrence.
        """
        if not {"stomach", "prey"} <= set(records) or records["stomach"].isna().any():
            raise InputError("Stomach records need a `stomach` in each row, and a `prey` column.")
        given = records.reindex(columns=list(INDEX_OF)).astype(float)
        vectors(dict(given.items()), allow_missing=True)
        eaten = records["prey"].notna() & given.max(axis="columns").ne(0)
        row, names = pd.factorize(records["stomach"][eaten])
        column, prey = pd.factorize(records["prey"][eaten], sort=True)
        if len(prey) > MOST_PREY:
            raise InputError(
                f"There are {len(prey):,} kinds of prey; the limit is {MOST_PREY:,}. Group them."
            )

        def matrix(values: np.ndarray) -> csr_array:
            return csr_array((values, (row, column)), shape=(len(names), len(prey)))

        amounts, notes = {}, []
        for name, values in given[eaten].items() if eaten.any() else ():
            known = f"{values.count():,} of {len(values):,} prey items have a {name}"
            if values.count() < LEAST_RECORDED * len(values) or not values.sum():
                cause = (
                    f"Only {known}, which is too sparse"
                    if values.count()
                    else f"No prey item has a {name}"
                )
                notes.append(f"{cause}: {INDEX_OF[name]} and IRI cannot be given.")
                continue
            amounts[name] = matrix(values.fillna(0).to_numpy())
            if values.hasnans:
                notes.append(
                    f"{known}. The rest add nothing to {INDEX_OF[name]}, which "
                    "understates their prey."
                )
        empty = records["stomach"].nunique() - len(names)
        hauls = None
        if "haul" in records:
            hauls = haul_numbers(records.groupby("stomach")["haul"].first().reindex(names))
        present = matrix(np.ones(len(row))).sign()
        return cls(names, prey, present, amounts, empty, tuple(notes), hauls)

    @property
    def with_several_prey(self) -> int:
        return int((self.present.sum(axis=1) > 1).sum())
