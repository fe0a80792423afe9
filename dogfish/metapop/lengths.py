"""The biology of a model with `population_bins`, averaged over the lengths at each age."""

import numpy as np
from scipy.special import ndtr

from dogfish.life_history import fraction_mature
from dogfish.metapop.biology import in_years
from dogfish.metapop.settings import Settings
from dogfish.stats.arrays import Floats


def midpoints(settings: Settings) -> Floats:
    first, last, width = settings.population_bins or ()
    return np.arange(first, last + 1e-9, width) + width / 2


def length_key(settings: Settings, part: float = 0) -> Floats:
    """The share of an age in each bin, `part` of a year after the census: (sexes, ages, bins)."""
    ages, middle, keys = np.arange(settings.max_age + 1), midpoints(settings), []
    edges = np.array([-np.inf, *(middle[1:] + middle[:-1]) / 2, np.inf])
    for row in sorted(settings.growth, key=lambda row: row["sex"]):
        linf, k = row["linf"], row["k"]
        to_grow = np.exp(-k * (ages - row["t0"]))
        if settings.plus_group_decay:
            numbers = np.exp(-settings.plus_group_decay * ages)
            to_grow[-1] *= np.average(1 - ages / ages[-1], weights=numbers)
        mean = linf * np.maximum(1 - to_grow * np.exp(-k * part), 1e-3)
        young, old = (row.get(x, settings.length_cv) for x in ("cv_young", "cv_old"))
        cv = np.interp(mean, [linf * (1 - to_grow[0]), linf], [young, old])
        cv[-1] = old
        keys.append(np.diff(ndtr((edges - mean[:, None]) / (cv * mean)[:, None])))
    return np.array(keys)


def weight_at_length(settings: Settings) -> Floats:
    """With shape (sexes, 1, bins)."""
    rows, length = sorted(settings.growth, key=lambda row: row["sex"]), midpoints(settings)
    return np.array([[x["winf"] * (length / x["linf"]) ** x.get("exponent", 3)] for x in rows])


def weight(settings: Settings, part: float = 0) -> Floats:
    """With shape (sexes, ages)."""
    return (length_key(settings, part) * weight_at_length(settings)).sum(axis=-1)


def births(settings: Settings, years: np.ndarray) -> Floats:
    """Pups per fish, with shape (years, sexes, ages). Where one array holds both sexes, half."""
    length, ages = midpoints(settings), np.arange(settings.max_age + 1)
    at_100, slope = in_years(settings.litter, "litter", years)
    litter = np.maximum(at_100 + slope * (length - 100), settings.least_litter) / settings.cycle
    ogive, key = in_years(settings.maturity, "maturity", years), length_key(settings)[0]
    if "l50" in settings.maturity[0]:
        pups = (fraction_mature(length, *ogive) * litter) @ key.T
    else:
        pups = fraction_mature(ages, *ogive) * (litter @ key.T)
    mothers = np.array([1, 0] if len(settings.sexes) == 2 else [0.5])
    return (pups * (ages >= settings.first_mature_age))[:, None] * mothers[:, None]
