"""Growth, fecundity and the unfished stock, year by year (section 5.2.4 in Taylor 2008)."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from dogfish.errors import InputError
from dogfish.life_history import fraction_mature
from dogfish.metapop.settings import SCHEDULES, Settings
from dogfish.stats.arrays import Floats


def in_years(rows: Sequence[Mapping], name: str, years: np.ndarray) -> list[Floats]:
    """Each value of a schedule as a column, level before its first year and after its last."""
    keys = [key if key in rows[0] else "l50" for key in SCHEDULES[name]]
    known, *values = np.array(sorted([row[key] for key in keys] for row in rows), float).T
    return [np.interp(years, known, column)[:, None] for column in values]


def size_at_age(settings: Settings, years: np.ndarray, part: float = 0) -> tuple[Floats, Floats]:
    """Mean length and weight, each with shape (sexes, years, ages), `part` of a year on."""
    ages = np.arange(settings.max_age + 1) + part
    sizes = []
    for sex in settings.sexes:
        rows = [dict(x) for x in settings.growth if x["sex"] == sex]
        linf, k, t0, winf = in_years(rows, "growth", years)
        if settings.interpolate_condition:
            condition = [x | {"winf": x["winf"] / x["linf"] ** 3} for x in rows]
            winf = in_years(condition, "growth", years)[-1] * linf**3
        grown = np.maximum(-np.expm1(-k * (ages - t0)), 1e-3)
        sizes.append((linf * grown, winf * grown**3))
    length, weight = np.swapaxes(sizes, 0, 1)
    return length, weight


def births(settings: Settings, years: np.ndarray) -> Floats:
    """Pups per fish of either sex, by year and age: half of Eq. 5.3, with a floor under litters."""
    length = size_at_age(settings, years)[0][0]
    at_100, slope = in_years(settings.litter, "litter", years)
    above = at_100 + slope * (length - 100) - settings.least_litter
    sd = np.maximum(np.abs(slope) * settings.length_cv * length, 1e-9)
    density = np.exp(-0.5 * (above / sd) ** 2) / np.sqrt(2 * np.pi)
    litter = settings.least_litter + above * ndtr(above / sd) + sd * density
    mature = fraction_mature(
        np.arange(settings.max_age + 1), *in_years(settings.maturity, "maturity", years)
    )
    old_enough = np.arange(settings.max_age + 1) >= settings.first_mature_age
    return old_enough * mature * litter / settings.cycle / 2


def survivors(survival: float, count: int) -> Floats:
    """Numbers per newborn in `count` ages, of which the last is a plus group."""
    ages = np.arange(count)
    return survival**ages / np.where(ages == ages[-1], 1 - survival, 1)


def equilibrium(pups: Floats) -> tuple[float, Floats]:
    """The survival that holds a stock level, and its numbers at age per newborn."""
    if not pups[-1] > 1e-6:
        raise InputError(
            "settings: the oldest fish bear no pups. Check growth, maturity and litter."
        )

    def numbers(survival: float) -> Floats:
        return survivors(survival, len(pups))

    # Mothers give birth after the year's deaths.
    survival = brentq(lambda x: x * numbers(x) @ pups - 1, 0, 1 - 1e-12, xtol=1e-15)
    return survival, numbers(survival)


def class_edges(settings: Settings, measure: str) -> Floats:
    """The lower edges of the classes. The first and the last class are open."""
    first, last, width = (
        settings.length_bins if measure == "length" else (0, settings.max_age, settings.age_bin)
    )
    return np.arange(first, last + 1e-9, width)


def class_key(settings: Settings, measure: str, year: int) -> Floats:
    """The share of each age seen in each class of "length" or "age": (sexes, classes, ages)."""
    mean = size_at_age(settings, np.array([year]), settings.continuous / 2)[0]
    cv = settings.length_cv
    if measure == "age":
        mean, cv = np.zeros(mean.shape) + np.arange(settings.max_age + 1) + 0.5, settings.ageing_cv
    edges = np.array([-np.inf, *class_edges(settings, measure)[1:], np.inf])
    return np.diff(ndtr((edges[:, None] - mean) / (max(cv, 1e-9) * mean)), axis=1)
