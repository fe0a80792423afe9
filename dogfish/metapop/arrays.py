"""A model as plain arrays. Every setting is a value in them, so variants share one compilation."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.metapop import biology
from dogfish.metapop.backend import jax
from dogfish.metapop.model import SAMPLE, Model


class Stock(NamedTuple):
    """Numbers are in thousands and weights in kg, which makes biomass tonnes."""

    weight: Any  # years, ages
    births: Any  # years, ages
    removals: Any  # years, areas, gears
    per_tonne: Any  # ages
    survival: Any
    compensation: Any
    links: Any  # links, areas, areas


class Indices(NamedTuple):
    place: Any  # year, area and gear of each value
    member: Any  # indices, values
    log_value: Any
    precision: Any


class Compositions(NamedTuple):
    place: Any
    key: Any  # samples, sexes × classes, ages
    used: Any  # samples, sexes × classes
    observed: Any
    size: Any


class Tags(NamedTuple):
    """Each group runs on its own clock. After its years comes one more slot, for their sum."""

    year: Any  # steps, groups
    followed: Any  # steps, groups
    area: Any  # groups, areas
    kind: Any  # groups, kinds of tag
    aged: Any  # steps, groups, ages
    unaged: Any  # steps, groups, gears
    observed: Any  # steps + 1, groups, areas
    fitted: Any  # steps + 1, groups
    total_fitted: Any
    overdispersion: Any


class Prior(NamedTuple):
    low: Any
    high: Any
    logged: Any
    fixed: Any  # NaN where the parameter is free


class Arrays(NamedTuple):
    stock: Stock
    indices: Indices
    compositions: Compositions
    tags: Tags
    prior: Prior


@lru_cache(maxsize=64)
def arrays(model: Model) -> Arrays:
    parts = (_stock, _indices, _compositions, _tags, _prior)
    return jax.device_put(Arrays(*(part(model) for part in parts)))  # type: ignore[arg-type]


def _positions(names: Any, cells: pd.Series) -> np.ndarray:
    return pd.Index(names).get_indexer(cells)


def _place(model: Model, rows: pd.DataFrame) -> tuple[np.ndarray, ...]:
    axes = {"year": model.years, "area": model.settings.areas, "gear": model.settings.gears}
    return tuple(_positions(names, rows[column]) for column, names in axes.items())


def _stock(model: Model) -> Stock:
    settings, catch, areas = model.settings, model.catch, np.array(model.settings.areas)
    # Selectivity and survival depend on age alone, and the sexes are born alike. They stay equal
    # in number for ever, so one array of mean weights carries both exactly.
    weight, births = (
        biology.size_at_age(settings, model.years)[1].mean(axis=0),
        biology.births(settings, model.years),
    )
    survival, numbers = biology.equilibrium(births[0])
    removals = np.zeros((len(model.years), len(areas), len(settings.gears)))
    removals[_place(model, catch)] = catch["catch"] + settings.discard_mortality * catch[
        "discards"
    ].fillna(0)
    ends = np.array([np.isin(areas, link) for link in settings.links], float).reshape(
        -1, len(areas)
    )
    links = ends[:, :, None] * ends[:, None, :] * (1 - np.eye(len(areas)))
    return Stock(
        weight,
        births,
        removals,
        numbers / (numbers @ weight[0]),
        np.float64(survival),
        np.float64(settings.compensation),
        links,
    )


def _indices(model: Model) -> Indices:
    rows = model.indices
    series, names = pd.factorize(rows["index"])
    return Indices(
        _place(model, rows),
        np.eye(len(names))[:, series],
        np.log(rows["value"].to_numpy()),
        rows["cv"].to_numpy() ** -2,
    )


def _compositions(model: Model) -> Compositions:
    settings, samples = model.settings, model.compositions.groupby(SAMPLE, sort=False)
    width = len(settings.sexes) * max(
        len(biology.class_edges(settings, x)) for x in ("length", "age")
    )
    key, (used, counts) = (
        np.zeros((samples.ngroups, width, settings.max_age + 1)),
        np.zeros((2, samples.ngroups, width)),
    )
    for i, ((measure, year, *_), rows) in enumerate(samples):
        edges, by_sex = (
            biology.class_edges(settings, measure),
            biology.class_key(settings, measure, year),
        )
        cell, sex = (
            np.searchsorted(edges[1:], rows["value"], "right"),
            _positions(settings.sexes, rows["sex"]),
        )
        if len(by_sex) == 1 or (sex < 0).any():
            by_sex, sex = by_sex.mean(axis=0, keepdims=True), 0 * sex
        cells = len(by_sex) * len(edges)
        key[i, :cells], used[i, :cells] = by_sex.reshape(cells, -1), 1
        counts[i] = np.bincount(sex * len(edges) + cell, rows["count"], width)
    total = counts.sum(axis=1)
    place = _place(model, model.compositions.drop_duplicates(SAMPLE))
    return Compositions(
        place,
        key,
        used,
        counts / np.maximum(total, 1e-300)[:, None],
        total / settings.sample_divisor,
    )


def _tags(model: Model) -> Tags:
    settings, groups, released, found = (
        model.settings,
        model.groups,
        model.releases,
        model.recaptures,
    )
    first, last = groups[["first", "last"]].to_numpy(int).T
    years = first + np.arange((last - first).max(initial=0) + 1)[:, None]
    followed = years <= last

    def clock(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        group = _positions(groups.index, rows["group"])
        return (rows["year"] - first[group]).fillna(len(years)).to_numpy(int), group

    aged, unaged = (
        np.zeros((*years.shape, n)) for n in (settings.max_age + 1, len(settings.gears))
    )
    known, rest = released.dropna(subset="age"), released[released["age"].isna()]
    np.add.at(
        aged,
        (*clock(known), known["age"].clip(upper=settings.max_age).to_numpy(int)),
        known["released"],
    )
    np.add.at(unaged, (*clock(rest), _positions(settings.gears, rest["gear"])), rest["released"])
    observed = np.zeros((len(years) + 1, len(groups), len(settings.areas)))
    np.add.at(
        observed, (*clock(found), _positions(settings.areas, found["area"])), found["recaptured"]
    )

    dated, summed = (
        groups.index.isin(found["group"][has])
        for has in (found["year"].notna(), found["year"].isna())
    )
    fitted = np.vstack([followed & dated, summed])
    ignored = followed & np.isin(years, settings.ignored_years)
    kind, kinds = pd.factorize(groups["tag"])
    return Tags(
        year=np.minimum(years, last) - model.years[0],
        followed=followed,
        area=np.eye(len(settings.areas))[_positions(settings.areas, groups["area"])],
        kind=np.eye(len(kinds))[kind],
        aged=aged,
        unaged=unaged,
        observed=observed,
        fitted=fitted,
        # A total over all years cannot be split, so one ignored year rules it out.
        total_fitted=fitted & ~np.vstack([ignored, ignored.any(axis=0)]),
        overdispersion=np.float64(settings.overdispersion),
    )


def _prior(model: Model) -> Prior:
    names = model.bounds.index
    logged, ends = np.asarray(names.str.startswith("b0 ")), model.bounds.to_numpy().T.copy()
    ends[:, logged] = np.log(ends[:, logged])
    return Prior(
        ends[0],
        ends[1],
        logged,
        np.array([model.settings.fixed.get(x, np.nan) for x in names], float),
    )
