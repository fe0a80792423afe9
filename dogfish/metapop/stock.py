"""A model's stock as plain arrays: its biology in each year, its catch and its unfished state."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.metapop import biology, lengths
from dogfish.metapop.model import Model
from dogfish.metapop.settings import Settings
from dogfish.stats.arrays import Floats


class Year(NamedTuple):
    """What a year brings. In a `Stock`, each has the years as one more, leading axis."""

    weight: Any  # sexes, ages, at the census
    fished_weight: Any  # sexes, ages, when caught and sampled
    births: Any  # sexes, ages: the next census's pups, for each survivor of this year
    removals: Any  # areas, gears


class Recruitment(NamedTuple):
    mortality: Any  # z₀, of the pups of the unfished stock
    fraction: Any
    beta: Any


class Stock(NamedTuple):
    """Numbers are in thousands and weights in kg, which makes biomass tonnes.

    An option that is None is left out when the model is compiled, and costs nothing.
    """

    weight: Any
    fished_weight: Any
    births: Any
    removals: Any
    per_tonne: Any  # sexes, ages
    pups_per_tonne: Any
    survival: Any
    compensation: Any
    links: Any  # links, areas, areas
    recruitment: Recruitment | None
    continuous: Any  # True or None

    @property
    def years(self) -> Year:
        return Year(self.weight, self.fished_weight, self.births, self.removals)


def positions(names: Any, cells: Any) -> np.ndarray:
    return pd.Index(names).get_indexer(cells)


def place(model: Model, rows: pd.DataFrame) -> tuple[np.ndarray, ...]:
    axes = {"year": model.years, "area": model.settings.areas, "gear": model.settings.gears}
    return tuple(positions(names, rows[column]) for column, names in axes.items())


def stock(model: Model) -> Stock:
    settings, catch, areas = model.settings, model.catch, np.array(model.settings.areas)
    weight, fished_weight, births = schedules(settings, model.years)
    survival, numbers, pups = unfished(settings, model.years[0])
    removals = np.zeros((len(model.years), len(areas), len(settings.gears)))
    dead_discards = settings.discard_mortality * catch["discards"].fillna(0)
    removals[place(model, catch)] = catch["catch"] + dead_discards
    ends = np.array([np.isin(areas, x) for x in settings.links], float).reshape(-1, len(areas))
    curve = np.array([np.log(pups), settings.z_fraction, settings.z_beta])
    tonnes = (numbers * weight[0]).sum()
    return Stock(
        weight=weight,
        fished_weight=fished_weight,
        births=births,
        removals=removals,
        per_tonne=numbers / tonnes,
        pups_per_tonne=pups / tonnes,
        survival=np.float64(survival),
        compensation=np.float64(settings.compensation),
        links=ends[:, :, None] * ends[:, None, :] * (1 - np.eye(len(areas))),
        recruitment=Recruitment(*curve) if settings.natural_mortality else None,
        continuous=np.True_ if settings.continuous else None,
    )


def schedules(settings: Settings, years: np.ndarray) -> tuple[Floats, Floats, Floats]:
    """The `weight`, `fished_weight` and `births` of a `Year`, for each of the years."""
    parts, january = (0, settings.continuous / 2), settings.natural_mortality is not None
    if settings.population_bins:
        census, fished = (np.tile(lengths.weight(settings, x), (len(years), 1, 1)) for x in parts)
        births = lengths.births(settings, years + january)
    else:
        # Selectivity and survival depend on age alone, and the sexes are born alike. They stay
        # equal in number for ever, so one array of mean weights carries both exactly.
        census, fished = (
            biology.size_at_age(settings, years, x)[1].mean(axis=0)[:, None] for x in parts
        )
        births = biology.births(settings, years + january)[:, None]
    if january:  # The mothers are then a year older.
        births = np.concatenate([births[..., 1:], births[..., -1:]], axis=-1)
    return census, fished, births


def unfished(settings: Settings, year: int) -> tuple[float, Floats, float]:
    """The yearly survival, and for each recruit the numbers by sex and age, and the pups."""
    births = schedules(settings, np.array([year]))[2][0]
    pups, sexes = births.mean(axis=0), len(births)
    if settings.natural_mortality is None:
        survival, numbers = biology.equilibrium(pups)
        return survival, np.tile(numbers / sexes, (sexes, 1)), np.float64(1)
    survival = np.exp(-settings.natural_mortality)
    numbers = biology.survivors(survival, len(pups))
    if not (born := survival * numbers @ pups) > 1:
        raise InputError(
            f"settings: with this natural_mortality a recruit leaves {born:.3g} pups, so even the "
            "unfished stock cannot replace itself."
        )
    return survival, np.tile(numbers / sexes, (sexes, 1)), born
