"""The two sharks of Table 2.2."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish.demography import (
    Leslie,
    beverton_holt_yield,
    depletion_risk,
    harvest,
    harvest_for_phi,
    selected_ages,
    stationary_harvest,
)
from dogfish.growth import length_at_age
from dogfish.io.published import printed_rows, printed_values
from dogfish.stats.arrays import Floats, require_choice

SOURCE = "taylor2008"
TABLES = {"sharpnose": "2.3", "dogfish": "2.4"}


@dataclass(frozen=True, eq=False)
class Species:
    """A shark's Leslie `model`, and its `weight` at age as a share of W∞.

    `life` is the row of Table 2.2 that they come from.
    """

    name: str
    model: Leslie
    weight: Floats
    life: Mapping[str, float] = field(default_factory=dict)

    @property
    def fisheries(self) -> list[tuple[int, int]]:
        """The first and last age of each harvest in the printed table.

        Those that run to the printed greatest age run to this shark's.
        """
        rows = printed_rows(SOURCE, f"table-{TABLES[self.name]}")[1:]
        oldest = {max(row["last"] for row in rows): self.model.ages[-1]}
        return [(int(row["first"]), int(oldest.get(row["last"], row["last"]))) for row in rows]

    def stationary(self, first: ArrayLike, last: ArrayLike) -> dict[str, Floats]:
        return stationary_harvest(self.model, selected_ages(self.model, first, last), self.weight)

    def table(self) -> pd.DataFrame:
        """Table 2.3 or 2.4, recomputed, with the yield as a share of W∞."""
        first, last = np.transpose(self.fisheries)
        unfished = harvest(self.model, [0.0], selected_ages(self.model), self.weight)
        fished = {"first": first, "last": last} | self.stationary(first, last)
        return pd.concat(map(pd.DataFrame, (unfished, fished)), ignore_index=True)[list(fished)]

    def values(self, fisheries: Iterable[tuple[int, int]]) -> pd.DataFrame:
        """Reproductive value at each age, `unfished` and under each stationary harvest.

        A pup is worth the yearly growth. Ages that have no stationary harvest have no column.
        """
        models = {"unfished": self.model}
        for first, last in fisheries:
            if np.isfinite(f := self.stationary(first, last)["f"]):
                models[f"{first}–{last}"] = self.model.fished(
                    f * selected_ages(self.model, first, last)
                )
        return pd.DataFrame(
            {
                name: np.exp(model.r) * model.reproductive_value / model.reproductive_value[0]
                for name, model in models.items()
            }
        ).rename_axis("age")

    def isopleths(self, phi: Floats) -> pd.DataFrame:
        """The `yield` at each `phi` of "adult" and "juvenile" harvests, by their `age` limit."""
        ages = self.model.ages
        selected = np.stack([selected_ages(self.model, ages), selected_ages(self.model, 0, ages)])
        found = harvest_for_phi(self.model, phi, selected[:, :, None], self.weight)["yield"]
        cells = pd.MultiIndex.from_product(
            [("adult", "juvenile"), ages, phi], names=["harvest", "age", "phi"]
        )
        return pd.DataFrame({"yield": found.ravel()}, cells).reset_index()

    def yields(self) -> pd.DataFrame:
        """The yield of each stationary harvest by the `matrix`, and in `continuous` time."""
        table = self.table().dropna().rename(columns={"yield": "matrix"})
        life = {name: self.life[name] for name in ("mortality", "k", "t0")}
        smooth = beverton_holt_yield(table["f"], table["first"], table["last"] + 1, **life)
        return table[["first", "last", "matrix"]].assign(continuous=smooth)

    def risk(
        self, share: ArrayLike, first: int, last: int, by: str = "phi", **changed: float
    ) -> tuple[Floats, Floats]:
        """`depletion_risk` for a share of "phi" or "biomass"; printed settings may be `changed`."""
        require_choice("measure", by, ("phi", "biomass"))
        settings: dict = printed_values(SOURCE, "inputs-2") | changed
        settings |= {name: int(settings[name]) for name in ("years", "projections")}
        worth = self.model.reproductive_value if by == "phi" else self.weight
        selected = selected_ages(self.model, first, last)
        return depletion_risk(self.model, share, selected, worth, self.weight, **settings)

    def risks(
        self, share: Floats, fisheries: Iterable[tuple[int, int]], by: str = "phi", **changed: float
    ) -> pd.DataFrame:
        """`risk` for several fisheries, as rows of `ages`, `share`, `risk` and `emptied`."""
        parts = []
        for first, last in fisheries:
            risk, emptied = self.risk(share, first, last, by, **changed)
            found = {"ages": f"{first}–{last}", "share": share, "risk": risk, "emptied": emptied}
            parts.append(pd.DataFrame(found))
        return pd.concat(parts, ignore_index=True)


def hoenig_mortality(max_age: float) -> float:
    """Hoenig's (1983) line for fish. Taylor names the method, and prints its result rounded."""
    return float(np.exp(1.46 - 1.01 * np.log(max_age)))


@cache
def species(name: str, **changed: float) -> Species:
    """The "dogfish" or the "sharpnose" shark, with any columns of Table 2.2 `changed`.

    Weight goes as the cube of length.
    """
    require_choice("species", name, tuple(TABLES))
    row = next(row for row in printed_rows(SOURCE, "table-2.2") if row["species"] == name)
    for column in changed:
        require_choice("column of Table 2.2", column, tuple(row)[1:])
    if name == "dogfish":
        row["mortality"] = hoenig_mortality(changed.get("max_age", row["max_age"]))
    row |= changed
    age = np.arange(int(row["max_age"]) + 1)
    length = length_at_age(age, linf=row["linf"], k=row["k"], t0=row["t0"])
    mature = (
        expit(row["ogive_slope"] * (age - row["a50"])) if row["ogive_slope"] else age >= row["a50"]
    )
    litter = np.maximum(row["litter_intercept"] + row["litter_slope"] * length, 0)
    model = Leslie(np.exp(-row["mortality"]), litter * mature / (2 * row["cycle"]))
    return Species(name, model, (length / row["linf"]) ** 3, row)
