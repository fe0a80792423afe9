"""A model: its settings and its tables, checked against each other."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.metapop.priors import bounds
from dogfish.metapop.settings import Settings
from dogfish.stats.display import listing

COLUMNS = {
    "catch": ("year", "area", "gear", "catch", "discards"),
    "indices": ("index", "year", "area", "gear", "value", "cv"),
    "compositions": ("measure", "year", "area", "gear", "sex", "value", "count"),
    "releases": ("group", "tag", "year", "area", "gear", "age", "released"),
    "recaptures": ("group", "year", "area", "recaptured"),
    "mean_weights": ("year", "area", "gear", "value", "cv"),
}
MAY_BE_BLANK = {
    "catch": ("discards",),
    "compositions": ("sex",),
    "releases": ("gear", "age"),
    "recaptures": ("year",),
}
NUMBERS = ("year", "catch", "discards", "value", "cv", "count", "age", "released", "recaptured")
SAMPLE = ["measure", "year", "area", "gear"]
MOST_YEARS, MOST_SAMPLES, MOST_GROUPS, MOST_INDICES = 300, 1000, 60, 100


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that a fit needs. An error names the table, and the row by its index.

    Attributes
    ----------
    catch
        `year`, `area`, `gear`, and tonnes of `catch` and `discards`. Its years are the model's, and
        the stock is unfished before them. Each area needs a row in each year.
    indices
        `index`, `year`, `area`, `gear`, `value`, and `cv`, the standard error of its logarithm.
    compositions
        `measure` ("length" or "age"), `year`, `area`, `gear`, `sex`, `value` and `count`. A sample
        in which any row lacks a sex is fitted with the sexes together.
    releases
        `group`, `tag`, `year`, `area`, `released`, and the fish's `age`, or else the `gear` that
        caught them. A group has one area and one kind of tag.
    recaptures
        `group`, `year`, `area` and `recaptured`. Without years, they are totals over all years. A
        year or area without a row had none.
    mean_weights
        `year`, `area`, `gear`, the mean weight of its fish in kg as `value`, and its `cv`.
    """

    settings: Settings
    catch: pd.DataFrame
    indices: pd.DataFrame = field(default_factory=pd.DataFrame)
    compositions: pd.DataFrame = field(default_factory=pd.DataFrame)
    releases: pd.DataFrame = field(default_factory=pd.DataFrame)
    recaptures: pd.DataFrame = field(default_factory=pd.DataFrame)
    mean_weights: pd.DataFrame = field(default_factory=pd.DataFrame)

    def __post_init__(self) -> None:
        for name, columns in COLUMNS.items():
            kinds = {column: float if column in NUMBERS else object for column in columns}
            object.__setattr__(
                self, name, getattr(self, name).reindex(columns=columns).astype(kinds)
            )
            self._check_cells(name)
        self._check_years()
        self._check_observations()
        self._check_tags()
        self._check_names()
        for name, value in self.settings.fixed.items():
            if name not in self.bounds.index:
                raise InputError(
                    f"settings: cannot fix {name!r}. The parameters are "
                    f"{listing(self.bounds.index, 99)}."
                )
            low, high = self.bounds.loc[name]
            if not low <= value <= high or (value == 0 and name.startswith(("delta", "width"))):
                raise InputError(f"settings: {name!r} must be fixed between {low:g} and {high:g}.")

    def changed(self, **settings: Any) -> Model:
        """The model with other settings. Values given as `fixed` join those already there."""
        settings["fixed"] = {**self.settings.fixed, **settings.get("fixed", {})}
        return replace(self, settings=replace(self.settings, **settings))

    @cached_property
    def years(self) -> np.ndarray:
        return np.arange(self.catch["year"].min(), self.catch["year"].max() + 1).astype(int)

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Each tag group's `area` and `tag`, and the `first` and `last` year it is followed."""
        groups = self.releases.groupby("group", sort=False).agg(
            area=("area", "first"),
            tag=("tag", "first"),
            first=("year", "min"),
            last=("year", "max"),
        )
        return groups.assign(
            last=np.minimum(groups["last"] + self.settings.years_followed, self.years[-1])
        )

    @cached_property
    def bounds(self) -> pd.DataFrame:
        """The `low` and `high` end of each parameter's prior, by its name."""
        return bounds(self.settings, self.groups["tag"].astype(str), self.indices["index"].unique())

    def _refuse(self, table: str, faulty: pd.Series, message: str) -> None:
        """The `message` may name the row's cells, as in {area}."""
        if faulty.any():
            row = getattr(self, table).iloc[faulty.to_numpy().argmax()]
            cells = {k: f"{v:.10g}" if isinstance(v, float) else repr(v) for k, v in row.items()}
            raise InputError(f"{table}, row {row.name}: {message.format(**cells)}")

    def _check_cells(self, name: str) -> None:
        table, settings = getattr(self, name), self.settings
        known = {
            "area": settings.areas,
            "gear": settings.gears,
            "sex": ("female", "male"),
            "measure": ("length", "age"),
        }
        for column, cells in table.items():
            if column not in MAY_BE_BLANK.get(name, ()):
                self._refuse(name, cells.isna(), f"the {column} is missing.")
            if column in NUMBERS:
                self._refuse(
                    name, (cells < 0) | (cells > 1e15), f"the {column} cannot be {{{column}}}."
                )
            if column in ("year", "age"):
                self._refuse(
                    name, cells % 1 > 0, f"the {column} {{{column}}} is not a whole number."
                )
            if column in known:
                choices = listing(known[column], 20).replace("{", "{{").replace("}", "}}")
                self._refuse(
                    name,
                    cells.notna() & ~cells.isin(known[column]),
                    f"the {column} {{{column}}} is unknown. Use one of: {choices}.",
                )

    def _check_years(self) -> None:
        year = self.catch["year"]
        if not 0 < year.max() - year.min() < MOST_YEARS:
            raise InputError(f"catch: it must span from 2 to {MOST_YEARS} years.")
        self._refuse(
            "catch",
            self.catch.duplicated(["year", "area", "gear"]),
            "this year, area and gear came before.",
        )
        for area in self.settings.areas:
            here = self.catch["area"] == area
            if len(gaps := np.setdiff1d(self.years, year[here])):
                near = (year[here] if here.any() else year).sub(gaps[0]).abs().idxmin()
                raise InputError(
                    f"catch, near row {near}: the area {area!r} has no row for {gaps[0]}. "
                    "Enter 0 for no catch."
                )
        for name in list(COLUMNS)[1:]:
            year = getattr(self, name)["year"]
            self._refuse(
                name, year.notna() & ~year.isin(self.years), "the catch has no year {year}."
            )

    def _check_observations(self) -> None:
        indices = self.indices
        for name in ("indices", "mean_weights"):
            least = getattr(self, name)[["value", "cv"]].min(axis="columns")
            self._refuse(name, least == 0, "a value and its cv must be above 0.")
        self._refuse(
            "indices", indices.duplicated(["index", "year"]), "{index} has the year {year} twice."
        )
        self._refuse(
            "indices",
            _varies(indices, "index", ["area", "gear"]),
            "{index} changes its area or gear.",
        )
        for table, keys, most in (
            ("indices", "index", MOST_INDICES),
            ("compositions", SAMPLE, MOST_SAMPLES),
            ("releases", "group", MOST_GROUPS),
        ):
            self._refuse(
                table,
                getattr(self, table).groupby(keys, sort=False).ngroup() >= most,
                f"this passes the limit of {most:,} series, samples or groups.",
            )

    def _check_names(self) -> None:
        settings, indices = self.settings, list(self.indices["index"].unique())
        kinds = ("length", "age", "mean_weight")
        sets = [f"index {x}" for x in indices] + [f"{a} {b}" for a in kinds for b in settings.gears]
        for name, known in (("counted", indices), ("weights", sets)):
            if unknown := [x for x in getattr(settings, name) if x not in known]:
                raise InputError(
                    f"settings: {name} names {unknown[0]!r}. Use one of: {listing(known, 99)}."
                )

    def _check_tags(self) -> None:
        releases, found = self.releases, self.recaptures
        self._refuse(
            "releases",
            releases[["age", "gear"]].isna().all(axis="columns"),
            "give the fish's age, or the gear that caught them.",
        )
        self._refuse(
            "releases",
            _varies(releases, "group", ["area", "tag"]),
            "{group} changes its area or tag. Make it two groups.",
        )
        self._refuse(
            "recaptures",
            ~found["group"].isin(self.groups.index),
            "the group {group} has no releases.",
        )
        self._refuse(
            "recaptures",
            _varies(found.assign(dated=found["year"].notna()), "group", ["dated"]),
            "{group} needs a year in every row, or in none.",
        )
        first, last = (
            found["group"].map(self.groups[end]).astype(float) for end in ("first", "last")
        )
        self._refuse(
            "recaptures", found["year"] < first, "{year} is before the first release of {group}."
        )
        self._refuse(
            "recaptures",
            found["year"] > last,
            "{year} is after the years that {group} is followed. Raise years_followed.",
        )
        order = np.argsort(found["year"].to_numpy(), kind="stable")
        so_far = found.iloc[order].groupby("group")["recaptured"].cumsum().iloc[np.argsort(order)]
        group, year, released = (releases[x].to_numpy() for x in ("group", "year", "released"))
        keys = list(zip(found["group"], found["year"].fillna(np.inf), strict=True))
        out = {key: released[(group == key[0]) & (year <= key[1])].sum() for key in set(keys)}
        self._refuse(
            "recaptures",
            so_far > [out[key] for key in keys],
            "{group} now has more recaptures than releases.",
        )


def _varies(table: pd.DataFrame, key: str, columns: list[str]) -> pd.Series:
    return table[columns].ne(table.groupby(key)[columns].transform("first")).any(axis="columns")
