"""The three periods of Table 4.1: their matrices, and fish simulated from them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.demography import Leslie
from dogfish.growth import length_at_age
from dogfish.io.published import printed_rows
from dogfish.life_history import fraction_mature
from dogfish.stats.arrays import Floats
from dogfish.studies.demography.stocks import period_rates
from dogfish.studies.life_history.printed import period
from dogfish.studies.life_history.samples import stream

SOURCE = "taylor2008"
# Ours, since neither is printed.
LENGTH_SCATTER, AGES = 8.0, (1, 70)


def stationary_mortality(first: dict | None = None) -> float:
    """The M that holds the 1940s stock level. With one M for all ages, it is r without any."""
    return float(period_rates(first or period("1940s")).leslie().r)


def leslie(name: str, *, mortality_change: float = 0.0, **changed: float) -> Leslie:
    """The matrix of "1940s", "1970s" or "2000s", with any value of Table 4.1 `changed`.

    Its mortality is the one that holds the printed 1940s level, plus `mortality_change`.
    """
    mortality = stationary_mortality() + mortality_change
    return replace(period_rates(period(name) | changed), mortality=mortality).leslie()


def growth_curve(name: str, age: np.ndarray) -> Floats:
    return length_at_age(age, **{x: period(name)[x] for x in ("linf", "k", "t0")})


def simulated_females(name: str, measure: str = "age", *, multiple: int = 1) -> pd.DataFrame:
    """`age`, `length` and `mature`, under the ogive by `measure`, at its printed sample size.

    `multiple` gives so many times as many fish.
    """
    values, x50 = period(name), f"{measure[0]}50"
    generator = stream(name, measure)
    age = generator.integers(AGES[0], AGES[1] + 1, multiple * int(period(name, "n")[x50]))
    length = np.maximum(generator.normal(growth_curve(name, age), LENGTH_SCATTER), 1)
    chance = fraction_mature(
        age if measure == "age" else length, values[x50], values[f"{measure}_delta"]
    )
    return pd.DataFrame(
        {"age": age, "length": length, "mature": generator.random(len(age)) < chance}
    )


def simulated_litters(*names: str) -> pd.DataFrame:
    """`period`, `length` and `litter` around the printed lines, with the scatter of Table 4.2."""
    scatter = np.sqrt(printed_rows(SOURCE, "table-4.2")[-1]["mean_sq"])
    parts = []
    for name in names:
        generator, values = stream(name, "litters"), period(name)
        length = generator.uniform(90, 120, int(period(name, "n")["slope"]))
        litter = generator.normal(values["intercept"] + values["slope"] * length, scatter)
        parts.append(
            pd.DataFrame({"period": name, "length": length, "litter": litter.round().clip(0)})
        )
    return pd.concat(parts, ignore_index=True)
