"""Simulated fish. They test our methods, and say nothing about the studies' fish."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from dogfish import scipy_stats as stats
from dogfish.io.published import printed_values
from dogfish.life_history import clasper_length, natural_mortality
from dogfish.studies.growth import simulated_fish
from dogfish.studies.life_history import printed
from dogfish.studies.life_history.printed import SOURCE

# Ours, since none of these is printed.
CLASPER_SCATTER, EMBRYO_SCATTER, LITTERS, EMBRYOS = 0.5, 1.0, 200, 300
WEIGHT_SCATTER, RATIO_SLOPE = 0.1, 0.04
GEARS = ("LL", "SET", "SPT", "TWL")

# The size of a simulated sample where the study's own would tell too little from zero.
MANY = 20_000


def stream(*names: object) -> np.random.Generator:
    """Random numbers that depend on the names alone."""
    return np.random.default_rng(list(" ".join(map(str, names)).encode()))


def length_law(sex: str, group: str = "all") -> Any:
    """Normal lengths with a printed mean and SD, cut off at the printed range."""
    row = printed.sizes(sex)[group]
    low, high = ((row[end] - row["mean"]) / row["sd"] for end in ("min", "max"))
    return stats.truncnorm(low, high, row["mean"], row["sd"])


def simulated_lengths(sex: str, group: str = "all", n: int | None = None) -> np.ndarray:
    """`n` lengths of a group of Table 2.1; by default, as many as it holds."""
    size = n or int(printed.sizes(sex)[group]["n"])
    return length_law(sex, group).rvs(size, random_state=stream(sex, group, n))


def simulated_claspers() -> pd.DataFrame:
    """`length` and `clasper` of the printed number of males, around the printed curve."""
    length, curve = simulated_lengths("male"), printed.maturity("spurt", "male")
    scatter = stream("claspers").normal(0, CLASPER_SCATTER, len(length))
    clasper = clasper_length(length, *(curve[name] for name in "hijk")) + scatter
    return pd.DataFrame({"length": length, "clasper": clasper})


def simulated_maturity(sex: str, measure: str = "length") -> pd.DataFrame:
    """`x` and `mature` under a printed ogive by "length", "age" or "clasper"."""
    measures = {
        "length": lambda: simulated_lengths(sex),
        "age": lambda: simulated_fish(sex)["age"].to_numpy(),
        "clasper": lambda: simulated_claspers()["clasper"].to_numpy(),
    }
    x, curve = measures[measure](), printed.maturity(measure, sex)
    chance = expit(curve["intercept"] + curve["slope"] * x)
    return pd.DataFrame({"x": x, "mature": stream(sex, measure).random(len(x)) < chance})


def simulated_maternity(cycle: float) -> pd.DataFrame:
    """`length`, `mature` and `maternal`: a mature female gives birth one year in each `cycle`."""
    fish = simulated_maturity("female").rename(columns={"x": "length"})
    return fish.assign(maternal=fish["mature"] & (stream("cycle").random(len(fish)) < 1 / cycle))


def simulated_litters() -> pd.DataFrame:
    """`length` and `litter` of mature females: Poisson counts around the printed line."""
    fish = simulated_maturity("female").query("mature").head(LITTERS)
    intercept, slope = printed.alaska_litter()
    pups = stream("litters").poisson(np.maximum(intercept + slope * fish["x"], 0))
    return pd.DataFrame({"length": fish["x"], "litter": pups})


def simulated_mothers(n: int = LITTERS) -> pd.DataFrame:
    """`length`, `age`, `whole` and `eviscerated` weight, `gear`, `litter` and `embryo` length.

    As printed, the litter follows length alone, and the size of the autumn embryos nothing.
    """
    generator, length = stream("mothers", n), simulated_lengths("female", "SET", n)
    line, ogive = printed.alaska_litter(), printed.maturity("age", "female")
    condition = generator.lognormal(0, WEIGHT_SCATTER, n)
    return pd.DataFrame(
        {
            "length": length,
            "age": generator.uniform(0.7, 1.7, n) * ogive["x50"],
            **{
                x: condition * printed.weight(length, "female", x) for x in ("whole", "eviscerated")
            },
            "gear": generator.choice(GEARS, n),
            "litter": generator.poisson(line[0] + line[1] * length),
            "embryo": generator.normal(embryo_modes().at["autumn", "large"], EMBRYO_SCATTER, n),
        }
    )


def gonad_index(number: int) -> Any:
    """A lognormal index with the mean, and the ratio of limits, that a row of Table 2.2 implies."""
    row, (floor, ceiling) = (
        printed.gonad_row(number),
        natural_mortality("gunderson_dygert", gsi=np.arange(2)),
    )
    mean, low, high = ((row[x] - floor) / (ceiling - floor) for x in ("value", "lower", "upper"))
    sigma = np.log(high / low) / 3.92
    return stats.lognorm(sigma, scale=mean * np.exp(-(sigma**2) / 2))


def simulated_ovaries(n: int = LITTERS) -> pd.DataFrame:
    """`whole`, `eviscerated`, `ovary` and `standardised` ovary weights, in kg."""
    females = simulated_mothers(n)[["whole", "eviscerated"]]
    place = stream("ovaries", n).random(n)
    ovary, standardised = (gonad_index(x).ppf(place) * females["eviscerated"] for x in (1, 3))
    return females.assign(ovary=ovary, standardised=standardised)


def simulated_sexing(n: int = 6 * EMBRYOS) -> pd.DataFrame:
    """`length` and `male`, as recorded: the ratio rises through 1 at the printed length."""
    generator, modes = stream("sexing", n), embryo_modes().to_numpy().ravel()
    length = np.abs(generator.normal(np.resize(modes, n), EMBRYO_SCATTER))
    even = printed_values(SOURCE, "results-2")["even_ratio_length"]
    ratio = 1 + RATIO_SLOPE * (length - even)
    return pd.DataFrame({"length": length, "male": generator.random(n) < ratio / (1 + ratio)})


def embryo_modes() -> pd.DataFrame:
    """The printed lengths of the small and large embryos, by season."""
    text = printed_values(SOURCE, "results-2")
    seasons = ("spring", "summer", "autumn")
    small = [text["small_spring"], text["small_spring"], text["small_autumn"]]
    return pd.DataFrame({"small": small, "large": [text[f"large_{s}"] for s in seasons]}, seasons)


def simulated_embryos(season: str) -> pd.DataFrame:
    """`length` around the season's two printed sizes, and `male`, at even odds."""
    generator = stream("embryos", season)
    length = generator.normal(np.resize(embryo_modes().loc[season], EMBRYOS), EMBRYO_SCATTER)
    return pd.DataFrame({"length": np.abs(length), "male": generator.random(EMBRYOS) < 0.5})


def simulated_conversion(row: dict, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Both measures of a row of Table 2.3, with the scatter that its R² implies."""
    sex = "male" if row["sex"] == "male" else "female"
    x = simulated_lengths(sex, n=n)
    if row["sex"] != "both":
        x, mean = np.log(x), np.log(row["a"]) + row["b"] * np.log(x)
    else:
        whole = row["x"] == "whole"
        x = printed.weight(x, sex) if whole else printed.convert_length(x, "extended", row["x"])
        mean = row["a"] + row["b"] * x
    scatter = mean.std() * np.sqrt(1 / row["r2"] - 1)
    return x, mean + stream(row["y"], row["x"], sex).normal(0, scatter, len(x))
