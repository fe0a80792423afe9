"""A model as plain arrays. Every setting is a value in them, so variants share one compilation."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.metapop import biology, lengths
from dogfish.metapop.backend import jax
from dogfish.metapop.model import SAMPLE, Model
from dogfish.metapop.priors import CURVES
from dogfish.metapop.settings import Settings
from dogfish.metapop.stock import Stock, place, positions, stock


class Sizes(NamedTuple):
    """The lengths of a model with population bins, at the time of fishing."""

    length: Any  # bins
    key: Any  # sexes, ages, bins
    weight_key: Any  # the share of the age's weight, not of its fish
    smallest: Any  # the first bin that is measured


class Indices(NamedTuple):
    place: Any  # year, area and gear of each value
    member: Any  # indices, values
    log_value: Any
    cv: Any
    weight: Any  # values
    counted: Any  # values


class Compositions(NamedTuple):
    """With population bins, a few keys serve all samples, and take lengths and ages to classes."""

    place: Any
    key: Any  # samples, sexes × classes, ages; or kinds, sexes × classes, sexes × (bins + ages)
    kind: Any  # samples
    used: Any  # samples, sexes × classes
    observed: Any
    size: Any
    added: Any


class MeanWeights(NamedTuple):
    place: Any
    value: Any
    se: Any
    weight: Any
    df: Any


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
    normal: Any  # the means and the precisions, or None
    edge: Any  # the weight of each logit's density; below 1 only in a search


class Arrays(NamedTuple):
    stock: Stock
    indices: Indices
    compositions: Compositions
    tags: Tags
    prior: Prior
    slots: dict[str, Any]  # for each kind of parameter, where its values lie; -1 for none
    sizes: Sizes | None
    mean_weights: MeanWeights | None


@lru_cache(maxsize=64)
def arrays(model: Model) -> Arrays:
    parts = (stock, _indices, _compositions, _tags, _prior, _slots, _sizes, _mean_weights)
    return jax.device_put(Arrays(*(part(model) for part in parts)))  # type: ignore[arg-type]


def _slots(model: Model) -> dict[str, np.ndarray]:
    settings, names = model.settings, model.bounds.index
    items = {
        "b0": settings.areas,
        "movement": [f"{a}-{b}" for a, b in settings.links],
        "retention": model.groups["tag"].unique(),
    }
    curves = [settings.mirrors.get(gear, gear) for gear in settings.gears]
    for shape in {"age", *settings.shapes.values()} - {"flat"}:
        items |= dict.fromkeys(CURVES[shape], curves)
    for kind in ("log_q", "extra_sd"):
        if names.str.startswith(f"{kind} ").any():
            items[kind] = model.indices["index"].unique()
    slots = {kind: positions(names, [f"{kind} {x}" for x in items[kind]]) for kind in items}
    return slots | {"reporting": positions(names, ["reporting"])}


def _sizes(model: Model) -> Sizes | None:
    if not (settings := model.settings).population_bins:
        return None
    length, key = lengths.midpoints(settings), lengths.length_key(settings, settings.continuous / 2)
    weight = key * lengths.weight_at_length(settings)
    smallest = np.searchsorted(length, settings.length_bins[0])
    return Sizes(length, key, weight / weight.sum(axis=-1, keepdims=True), smallest)


def _weights(model: Model, kind: Any, names: pd.Series) -> np.ndarray:
    sets = kind + " " + names.astype(str).astype(object)
    return np.array([model.settings.weights.get(x, 1) for x in sets], float)


def _indices(model: Model) -> Indices:
    rows = model.indices
    series, names = pd.factorize(rows["index"])
    return Indices(
        place(model, rows),
        np.eye(len(names))[:, series],
        np.log(rows["value"].to_numpy()),
        rows["cv"].to_numpy(),
        _weights(model, "index", rows["index"]),
        rows["index"].isin(model.settings.counted).to_numpy() if model.settings.counted else None,
    )


def _mean_weights(model: Model) -> MeanWeights | None:
    if not len(rows := model.mean_weights):
        return None
    value, df = rows["value"].to_numpy(), np.float64(model.settings.mean_weight_df)
    weight = _weights(model, "mean_weight", rows["gear"])
    return MeanWeights(place(model, rows), value, value * rows["cv"].to_numpy(), weight, df)


def _compositions(model: Model) -> Compositions:
    settings, samples = model.settings, model.compositions.groupby(SAMPLE, sort=False)
    classes = max(len(biology.class_edges(settings, x)) for x in ("length", "age"))
    width, binned = len(settings.sexes) * classes, bool(settings.population_bins)
    used, counts = np.zeros((2, samples.ngroups, width))
    kinds: dict[tuple, int] = {}
    kind = np.zeros(samples.ngroups, int)
    for i, ((measure, year, *_), rows) in enumerate(samples):
        edges, sex = biology.class_edges(settings, measure), positions(settings.sexes, rows["sex"])
        pooled = len(settings.sexes) == 1 or bool((sex < 0).any())
        cell = np.searchsorted(edges[1:], rows["value"], "right") + (not pooled) * sex * len(edges)
        used[i, : len(edges) * (2 - pooled)] = 1
        counts[i] = np.bincount(cell, rows["count"], width)
        kind[i] = kinds.setdefault(
            (measure, pooled, year, i) if not binned else (measure, pooled, 0), len(kinds)
        )
    ages = settings.max_age + 1
    columns = len(settings.sexes) * (len(lengths.midpoints(settings)) + ages) if binned else ages
    key = np.zeros((len(kinds), width, columns))
    for i, design in enumerate(kinds):
        cells = _key(settings, *design[:3])
        key[i, : len(cells)] = cells
    first, total = model.compositions.drop_duplicates(SAMPLE), counts.sum(axis=1)
    return Compositions(
        place(model, first),
        key,
        kind,
        used,
        counts / np.maximum(total, 1e-300)[:, None],
        total / settings.sample_divisor * _weights(model, first["measure"], first["gear"]),
        np.float64(settings.added_share),
    )


def _key(settings: Settings, measure: str, pooled: bool, year: int) -> np.ndarray:
    by_sex = biology.class_key(settings, measure, year)
    if not settings.population_bins:
        return by_sex.mean(axis=0) if pooled else np.concatenate(by_sex)
    edges, length = biology.class_edges(settings, measure), lengths.midpoints(settings)
    of_length = np.eye(len(edges))[:, np.searchsorted(edges[1:], length)]
    one_sex = np.hstack([of_length * (measure == "length"), by_sex[0] * (measure == "age")])
    return np.kron(np.ones(len(by_sex)) if pooled else np.eye(len(by_sex)), one_sex)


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
        group = positions(groups.index, rows["group"])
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
    np.add.at(unaged, (*clock(rest), positions(settings.gears, rest["gear"])), rest["released"])
    observed = np.zeros((len(years) + 1, len(groups), len(settings.areas)))
    np.add.at(
        observed, (*clock(found), positions(settings.areas, found["area"])), found["recaptured"]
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
        area=np.eye(len(settings.areas))[positions(settings.areas, groups["area"])],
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
    given = [model.settings.priors.get(x, {}) for x in names]
    normal = np.array([(x.get("mean", 0), x.get("sd", np.inf) ** -2) for x in given], float).T
    normal[1] *= ~names.isin(list(model.settings.fixed))
    return Prior(
        ends[0],
        ends[1],
        logged,
        np.array([model.settings.fixed.get(x, np.nan) for x in names], float),
        normal if normal[1].any() else None,
        np.ones(len(names)),
    )
