"""Wide and long layouts, turned into the one table that an analysis reads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.counts import FISH
from dogfish.io.fields import MEASURES, SEX, Field, Fit
from dogfish.io.headers import Header, parse_header
from dogfish.io.matching import candidates, quoted
from dogfish.io.mixtures import occasions
from dogfish.io.sexes import SEXES
from dogfish.io.table import Table
from dogfish.io.values import is_blank
from dogfish.io.vocabulary import UNITS
from dogfish.stats.display import listing

_VALUE = Field("value", loose=("result", "measurement", "val", "measurement value", "reading"))


def gather(
    table: Table, key: str, columns: Mapping[str, Mapping[str, int]], keep_blanks: bool = False
) -> Table:
    """Wide to long. `columns[name][label]` is the position of a field's cells for one label.

    The labels become the field `key`. Where the headers name units, those become a column too.
    """
    labels = list(dict.fromkeys(label for places in columns.values() for label in places))
    rows, blank = len(table.cells), np.full(len(table.cells), "", dtype=object)
    long = table.taking(np.arange(rows).repeat(len(labels)))
    filled = np.full(rows * len(labels), keep_blanks)
    for name, places in columns.items():
        cells = np.column_stack(
            [table.cells[places[x]].to_numpy() if x in places else blank for x in labels]
        ).ravel()
        filled |= ~pd.Series(cells).isin([x for x in set(cells) if is_blank(x.strip())]).to_numpy()
        text = listing((table.headers[i] for i in places.values()), 12)
        long = long.adding(text, cells, parse_header(name)).binding(**{name: len(long.headers)})
    long = long.adding("the headers", np.tile(np.array(labels, object), rows), parse_header(key))
    long = long.binding(**{key: len(long.headers) - 1})
    long = long.spending([i for places in columns.values() for i in places.values()])
    empty = ~filled.reshape(rows, -1).any(axis=1).repeat(len(labels))
    return long.without(empty, "with no value").taking(np.flatnonzero(filled[~empty]))


def with_units(long: Table, name: str, key: str, units: Mapping[str, str | None]) -> Table:
    """After `gather`: the unit that the header of each label gave to the field `name`."""
    if not any(units.values()):
        return long
    cells = long.cells[long.bound[key]].map({x: unit or "" for x, unit in units.items()})
    return long.adding("the headers", cells).binding(**{f"{name}_unit": len(long.headers)})


def numbered(table: Table, *fields: Field) -> dict[str, int]:
    """The columns headed by one number, alone or with a field's name: "13.5", "mesh_14"."""
    found: dict[str, int] = {}
    for i in table.free:
        header = table.parsed[i]
        words = [*header.words, *header.aside]
        numbers = [word for word in words if word[0].isdigit()]
        rest = tuple(x for x in words if not x[0].isdigit() and x not in ("st", "nd", "rd", "th"))
        odd = set.intersection(*({*x.strange(rest)} - set(x.loose) for x in fields))
        plain = not odd - {"p", *UNITS["length"]}
        if len(numbers) == 1 and plain and (table.holds_numbers(i) or not table.codes(i)):
            if numbers[0] in found:
                raise InputError(
                    f"{table.name}: {quoted(table, [found[numbers[0]], i])} have the same number. "
                    "Set one aside with --ignore."
                )
            found[numbers[0]] = i
    return found


def gather_numbered(table: Table, key: Field, value: Field, keep_blanks: bool = True) -> Table:
    """If the table has a column of `value` for each number of `key`, one row for each."""
    places = numbered(table, key, value)
    if not places:
        return table
    return gather(table, key.name, {value.name: places}, keep_blanks)


def spread(table: Table, keys: Sequence[int], labels: pd.Series, values: Sequence[int]) -> Table:
    """Long to wide: one row for each of the `keys`, and for each label a column of each value.

    The new columns come last, in the order in which the labels first appear.
    """
    cells = table.cells
    fish = cells.groupby([table.labels(i).to_numpy() for i in keys], sort=False, dropna=False)
    row = fish.ngroup().to_numpy()
    place, names = pd.factorize(labels)
    if (twice := pd.Series(row * len(names) + place).duplicated().to_numpy()).any():
        raise InputError(
            f"{table.name}, row {cells.index[twice][0]}: this fish has {labels[twice].iloc[0]!r} "
            f"already. {quoted(table, keys)} must name one fish; mend it, or use --where."
        )
    first = cells.index[np.unique(row, return_index=True)[1]]
    joined = cells.mask(cells == "").groupby(row).first().set_axis(first)
    joined = joined.where(joined.notna(), "").astype(object)
    wide = replace(table, cells=joined, members=pd.Series(first[row], cells.index))
    for position in values:
        grid = np.full((len(first), len(names)), "", dtype=object)
        grid[row, place] = cells[position].to_numpy()
        for name, column in zip(names, grid.T, strict=True):
            wide = wide.adding(str(name), column)
    return wide


def fish_keys(table: Table, labels: pd.Series | None) -> list[int]:
    """The columns that name a fish: its id, and the haul or year if ids start again in each."""
    keys = [i for i in candidates(table, FISH) if not table.cells[i].is_unique]
    for i in occasions(table) if keys else ():
        given = table.cells[keys]
        # Without labels, only a date could differ between the rows of one fish.
        if labels is not None:
            given = given.assign(label=labels.to_numpy())
        elif "date" in table.parsed[i].words:
            continue
        if (
            given.duplicated().sum()
            > given.assign(more=table.cells[i].to_numpy()).duplicated().sum()
        ):
            keys.append(i)
    return keys


def tidied(table: Table, fields: Sequence[Field], named: Mapping[str, str]) -> Table:
    """The table, if it has a row for each measurement or a column for each sex, in plain form."""
    if named.keys() - {"sex", "count"}:
        return table
    return _by_sex(_by_measurement(table, fields), fields)


def _by_measurement(table: Table, fields: Sequence[Field]) -> Table:
    values = list(candidates(table, _VALUE, Fit.LOOSE))
    wanted = [x for x in fields if not x.repeats and x.name not in table.bound]
    lacking = [x for x in wanted if not candidates(table, x)]
    if len(values) != 1 or not lacking:
        return table
    for i in table.free:
        codes = table.codes(i)
        if len(codes) > 50 or not any(x.matches(code) for x in lacking for code in codes):
            continue
        labels = table.cells[i].str.strip()
        units = [j for j in table.free if table.parsed[j].words in (("unit",), ("units",))]
        if not (keys := fish_keys(table, labels)):
            return table
        wide = spread(table, keys, labels, [*values, *units[:1]]).spending([i, *values, *units])
        headers, parsed, count = list(wide.headers), list(wide.parsed), labels.nunique()
        for j in range(len(headers) - count, len(headers)) if units else ():
            headers[j] = " ".join([*parsed[j].core, "unit"]) if wide.codes(j) else ""
            parsed[j] = parse_header(headers[j])
        note = f"Each fish has a row for each {table.headers[i]!r}. They were joined."
        wide = replace(wide, headers=headers, parsed=parsed).noting(note)
        return wide.binding(**{f"fish{n or ''}": key for n, key in enumerate(keys)})
    return table


def _by_sex(table: Table, fields: Sequence[Field]) -> Table:
    # Beside a litter, the columns of each sex count its pups.
    if table.bound.keys() - {"fish"} or any(x.name == "litter" for x in fields):
        return table
    pairs: dict[tuple[str, ...], dict[str, int]] = {}
    bare: dict[int, Header] = {}
    for i in filter(table.holds_numbers, table.free):
        header = table.parsed[i]
        words = [x for x in (*header.words, *header.aside) if x in SEXES]
        if words:
            rest = [
                tuple(x for x in part if x != words[0]) for part in (header.words, header.aside)
            ]
            bare[i] = Header(header.text, *rest)
            pairs.setdefault(bare[i].core, {})[SEXES[words[0]]] = i
    pairs = {core: places for core, places in pairs.items() if len(places) == 2}
    paired = {i for places in pairs.values() for i in places.values()}
    plain = table.spending(paired)
    if not pairs or candidates(plain, SEX):
        return table
    lacking = [x for x in fields if not candidates(plain, x)]
    columns = {}
    for core, places in pairs.items():
        fits = {x: x.fit(bare[places["female"]]) for x in lacking}
        if core:
            chosen = [x for x in fits if fits[x] == max(fits.values()) > Fit.NEAR]
        else:
            chosen = [x for x in lacking if x.required] or [x for x in lacking if x.name == "count"]
        if len(chosen) == 1:
            columns[chosen[0]] = places
    if not columns:
        return table
    long = gather(table, "sex", {x.name: places for x, places in columns.items()})
    parsed = list(long.parsed)
    for field, places in columns.items():
        parsed[long.bound[field.name]] = replace(bare[places["female"]], text=field.name)
    long = replace(long, parsed=parsed)
    for field, places in columns.items():
        units = {
            sex: bare[i].unit(MEASURES[field.kind][0])
            for sex, i in places.items()
            if field.kind in MEASURES
        }
        if len(set(units.values())) > 1:
            raise InputError(f"{table.name}: give {quoted(table, places.values())} the same unit.")
    return long.noting("Each sex has its own columns. They were stacked.")
