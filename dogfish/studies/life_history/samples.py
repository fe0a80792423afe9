"""Simulated fish. They test our methods, and say nothing about the studies' fish."""

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import expit

from dogfish.io.published import printed_values
from dogfish.life_history import clasper_length
from dogfish.studies.growth import simulated_fish
from dogfish.studies.life_history import printed
from dogfish.studies.life_history.printed import SOURCE

# Ours, since none of these is printed.
CLASPER_SCATTER, EMBRYO_SCATTER, LITTERS, EMBRYOS = 0.5, 1.0, 200, 300


def stream(*names: object) -> np.random.Generator:
    """Random numbers that depend on the names alone."""
    return np.random.default_rng(list(" ".join(map(str, names)).encode()))


def simulated_lengths(sex: str, group: str = "all", n: int | None = None) -> np.ndarray:
    """Normal lengths with a printed mean and SD, cut off at the printed range."""
    row = printed.sizes(sex)[group]
    low, high = ((row[end] - row["mean"]) / row["sd"] for end in ("min", "max"))
    law = stats.truncnorm(low, high, row["mean"], row["sd"])
    return law.rvs(n or int(row["n"]), random_state=stream(sex, group, n))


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


def simulated_litters() -> pd.DataFrame:
    """`length` and `litter` of mature females: Poisson counts around the printed line."""
    fish = simulated_maturity("female").query("mature").head(LITTERS)
    intercept, slope = printed.alaska_litter()
    pups = stream("litters").poisson(np.maximum(intercept + slope * fish["x"], 0))
    return pd.DataFrame({"length": fish["x"], "litter": pups})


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


def simulated_conversion(row: dict) -> tuple[np.ndarray, np.ndarray]:
    """Both measures of a row of Table 2.3, with the scatter that its R² implies."""
    sex = "male" if row["sex"] == "male" else "female"
    x = simulated_lengths(sex, n=int(row["n"]))
    if row["sex"] != "both":
        x, mean = np.log(x), np.log(row["a"]) + row["b"] * np.log(x)
    else:
        whole = row["x"] == "whole"
        x = printed.weight(x, sex) if whole else printed.convert_length(x, "extended", row["x"])
        mean = row["a"] + row["b"] * x
    scatter = mean.std() * np.sqrt(1 / row["r2"] - 1)
    return x, mean + stream(row["y"], row["x"], sex).normal(0, scatter, len(x))
