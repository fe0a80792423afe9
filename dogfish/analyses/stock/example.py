"""A simulated sheet of specimens, of any life history."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from dogfish.analyses.stock.settings import FILE, FORMAT, to_toml
from dogfish.io.output import csv_bytes
from dogfish.life_history import fraction_mature

NAME = "Simulated shark"
GUIDE = """
# The tables below are optional. Remove the # to use one.

# Options of any chapter, as its command takes them.
# [growth]
# prior = {l0 = [40, 2]}
# [demography]
# first_capture = 5

# What the sheet lacks, with its error. It is marked as assumed.
# [assumed.breeding]
# cycle = {min = 2, max = 3}
# [assumed.litter]
# mean = {value = 8, se = 1}

# A correction. The sheet itself is never edited.
# [[corrections]]
# where = {Tag = "189"}
# set = {Length = 202}
# why = "The field sheet says 202"

# A further file: also [tag-growth], [depletion] and [selectivity].
# [diet]
# file = "stomachs.csv"
"""


@dataclass(frozen=True)
class Shark:
    """An invented stock. Lengths are in cm; females give birth from `lag` years after maturity."""

    linf: float = 150
    k: float = 0.1
    l0: float = 40
    a50: float = 11
    delta: float = 3
    lag: float = 1
    pmax: float = 0.5
    pups: float = 10
    max_age: int = 40
    ageing_cv: float = 0.06

    @classmethod
    def at_random(cls, generator: np.random.Generator) -> "Shark":
        """From a small ray that lives 10 years to a large shark that lives 80."""
        oldest, linf = np.exp(generator.uniform(np.log([10, 50]), np.log([80, 400])))
        a50 = oldest * generator.uniform(0.2, 0.4)
        return cls(
            linf=linf,
            k=generator.uniform(1.1, 1.6) / a50,
            l0=linf * generator.uniform(0.15, 0.35),
            a50=a50,
            delta=max(a50 * generator.uniform(0.2, 0.4), 1),
            pmax=1 / int(generator.integers(1, 4)),
            pups=np.exp(generator.uniform(np.log(4), np.log(40))),
            max_age=round(oldest),
            ageing_cv=generator.uniform(0.03, 0.12),
        )

    def litter(self, length: np.ndarray) -> np.ndarray:
        return self.pups * (2 * length / self.linf - 0.7)

    def sheet(self, count: int, generator: np.random.Generator) -> pd.DataFrame:
        """Its fish, of which the young are commoner than the old."""
        male = generator.random(count) < 0.45
        age = np.floor((self.max_age + 1) * generator.random(count) ** 1.5)
        linf = np.where(male, 0.85, 1) * self.linf
        mean = linf - (linf - self.l0) * np.exp(-np.where(male, 1.3, 1) * self.k * age)
        length = mean * generator.normal(1, 0.05, count)
        luck = generator.random(count)
        mature = luck < fraction_mature(age, np.where(male, 0.75, 1) * self.a50, self.delta)
        breeding = luck < fraction_mature(age, self.a50 + self.lag, self.delta)
        maternal = breeding & ~male & (generator.random(count) < self.pmax)
        litter = (self.litter(length) * generator.normal(1, 0.2, count)).round().clip(1)
        reads = (age * generator.normal(1, self.ageing_cv, (2, count))).round().clip(0)
        weight = 4e-6 * length**3.05 * generator.lognormal(0, 0.1, count)
        return pd.DataFrame(
            {
                "Tag": np.arange(1, count + 1),
                "Sex": np.where(male, "M", "F"),
                "Length (cm)": length.round(1),
                "Weight (kg)": weight.round(3),
                "Read 1": reads[0].astype(int),
                "Read 2": reads[1].astype(int),
                "Mature": mature.astype(int),
                "Maternal": pd.Series(maternal.astype(int), dtype="Int64").mask(male),
                "Litter": pd.Series(litter.astype(int), dtype="Int64").where(maternal),
            }
        )


def example_files(target: Path, seed: int = 0) -> dict[Path, bytes]:
    """The sheet as `target`, if that is a CSV file; or else a folder of it and its stock.toml."""
    fish = Shark().sheet(600, np.random.default_rng(seed))
    sheet = b"# SIMULATED: an invented shark. Put your own fish in place of these.\n"
    sheet += csv_bytes(fish)
    if target.suffix.lower() == ".csv":
        return {target: sheet}
    entries = {"format": FORMAT, "name": NAME, "specimens": {"file": "specimens.csv"}}
    return {target / "specimens.csv": sheet, target / FILE: (to_toml(entries) + GUIDE).encode()}
