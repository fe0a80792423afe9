"""From a table of text to the clean columns of an analysis, with every row accounted for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.io import values
from dogfish.io.dates import read_dates
from dogfish.io.fields import SEX, Field
from dogfish.io.headers import legend
from dogfish.io.layouts import tidied
from dogfish.io.matching import has, locate, named
from dogfish.io.measures import Column, measure, missing_codes
from dogfish.io.mixtures import length_types, refuse_mixtures
from dogfish.io.reading import Reading, open_table, without_totals
from dogfish.io.rows import account, name_rows, no_usable_row, with_rows
from dogfish.io.sexes import read_sexes
from dogfish.io.table import Source, Table
from dogfish.io.tallies import one_row_each, split_counts
from dogfish.io.units import unit_column
from dogfish.io.vocabulary import CODES
from dogfish.stats.display import listing

__all__ = ["Reading", "Records", "name_rows", "open_table", "read_records", "select"]

MAX_GROUPS = 200
_CHOSEN = r"as asked|holding a total|repeating the header|outside --where .*"


@dataclass(frozen=True)
class Records:
    """The usable rows, with a `group` column. The index is the row of the file, and may repeat.

    Attributes
    ----------
    columns, units, unused
        The header that each field was read from, its unit where known, and the other headers.
    length_kind
        "total", "fork", "precaudal" or "standard", where the file says.
    plus_group
        Whether the oldest age stands for all older fish too.
    counted, legends
        The states that came as counts of fish, and the keys that headers give to the others.
    """

    name: str
    frame: pd.DataFrame
    rows_read: int
    remarks: tuple[str, ...] = ()
    left_out: Mapping[str, pd.Index] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    unused: tuple[str, ...] = ()
    length_unit: str | None = None
    length_kind: str | None = None
    plus_group: bool = False
    counted: tuple[str, ...] = ()
    legends: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    members: pd.Series | None = None

    @property
    def notes(self) -> list[str]:
        return [*self.remarks, *account(self.left_out)]

    @property
    def rows_used(self) -> int:
        rows = self.frame.index
        return rows.nunique() if self.members is None else int(self.members.isin(rows).sum())

    def noting(self, *remarks: str) -> Self:
        return replace(self, remarks=(*self.remarks, *remarks))

    def without(self, unusable: ArrayLike, reason: str) -> Self:
        """Leave rows out, under the first reason that applies to each."""
        if isinstance(unusable, pd.Series) and not unusable.index.equals(self.frame.index):
            unusable = unusable[unusable.index.isin(self.frame.index)]
        if not (mask := np.asarray(unusable, dtype=bool)).any():
            return self
        left_out = with_rows(self.left_out, reason, self.frame.index[mask], self.members)
        left = replace(self, frame=self.frame[~mask], left_out=left_out)
        if mask.all():
            raise no_usable_row(self.name, left.notes)
        return left

    def with_any(self, names: Sequence[str]) -> Self:
        """Leave out the rows that have none of these measures."""
        unmeasured = self.frame[list(names)].isna().all(axis="columns")
        return self.without(unmeasured, f"without {' or '.join(names)}")

    def require_whole(self, why: str) -> None:
        """For a series, in which a lost row would change the meaning of the rows after it."""
        if faults := [reason for reason in self.left_out if not re.fullmatch(_CHOSEN, reason)]:
            rows = name_rows(self.left_out[faults[0]])
            raise InputError(f"{self.name}, {rows}: a row {faults[0]}. {why}")

    def groups(self) -> Iterator[tuple[str, pd.DataFrame]]:
        return iter(self.frame.groupby("group", sort=True))

    def pooled_and_groups(self) -> list[tuple[str, pd.DataFrame]]:
        """Every row as "all", and then each group, if there are several."""
        groups = list(self.groups())
        if len(groups) > 1 and "all" in dict(groups):
            raise InputError(f"{self.name}: 'all' names the pooled rows. Rename that group.")
        return [("all", self.frame), *(groups if len(groups) > 1 else [])]


def read_records(source: Source, fields: Sequence[Field], reading: Reading) -> Records:
    """Read `fields` from a file or data frame."""
    return select(open_table(source, fields, reading), fields, reading)


def select(table: Table, fields: Sequence[Field], reading: Reading, split: bool = True) -> Records:
    """The `fields` of a table. Unless `split` is set or `by` given, a fish needs no sex."""
    _check_names(fields, reading)
    table = tidied(table, fields, reading.get("columns", {}))
    table, groups = _located(table, fields, reading, split)
    present = [item for item in fields if item.name in table.bound]
    for item in present:
        table = without_totals(table, table.bound[item.name])
        if (position := unit_column(table, item)) is not None:
            table = table.binding(**{f"{item.name}_unit": position})
    # A column that chose the rows may have gone into another since.
    chosen = [named(table, header) for header in reading.get("where", {}) if has(table, header)]
    lengths = [item for item in present if item.kind == "length"]
    refuse_mixtures(table, [*groups, *chosen] if "by" in reading else chosen, bool(lengths))
    counted: list[str] = []
    for item in present if any(x.repeats for x in fields) else ():
        if item.kind == "state" and not counted and (two := split_counts(table, item, reading)):
            table, counted = two, [item.name]
    present = [item for item in fields if item.name in table.bound]

    columns = {item.name: _column(table, item, present, reading) for item in present}
    columns |= {"group": _group(table, groups, reading)} if groups else {}
    records = _records(table, columns, present, {"by": groups, "where": chosen})
    records = replace(
        records,
        counted=tuple(counted),
        frame=records.frame.astype(dict.fromkeys(counted, float)),
        length_unit=columns[lengths[0].name].unit if lengths else None,
        length_kind=_length_kind(table, lengths[0]) if lengths else None,
    )
    if groups:
        records = _grouped(records, "by" in reading, split)
    else:
        records = replace(records, frame=records.frame.assign(group="all"))
    return _expanded(records) if any(item.repeats for item in present) else records


def _check_names(fields: Sequence[Field], reading: Reading) -> None:
    names = list(dict.fromkeys(item.name for item in (*fields, SEX)))
    kinds = {item.kind for item in fields}
    given = {
        "--column": set(reading.get("columns", {})) - {f"{name}_unit" for name in names},
        "--unit": set(reading.get("units", {})) - kinds,
        "--missing": set(reading.get("missing", {})) - kinds,
    }
    for option, asked in given.items():
        if unknown := sorted(asked - set(names)):
            raise InputError(
                f"{option}: this analysis reads {listing(names, 12)}, not {listing(unknown)}."
            )


def _located(
    table: Table, fields: Sequence[Field], reading: Reading, split: bool
) -> tuple[Table, list[int]]:
    """The table with its fields bound, and the columns that make the groups."""
    by, columns = reading.get("by"), reading.get("columns", {})
    parts = (
        [] if by is None or by.lower() == "none" else [by] if by in table.headers else by.split("+")
    )
    by_sex = [x for x in parts if SEX.matches(x) and (x.lower() == "sex" or not has(table, x))]
    others = [named(table, x) for x in parts if x not in by_sex]
    wanted = [*fields, *(Field(x, "text") for x in columns if x.endswith("_unit"))]
    if (by is None or by_sex) and not any(item.name == "sex" for item in fields):
        wanted.append(replace(SEX, required=bool(by_sex), decisive=split))
    # A column may be both a field and the groups, but it is no near miss of another field.
    loose = {
        i for i in others if not any(x.matches(table.headers[i]) and x.required for x in fields)
    }
    found = locate(replace(table, ignored=table.ignored | loose), wanted, columns)
    table = replace(found, ignored=table.ignored)
    sex = [table.bound["sex"]] if (by is None or by_sex) and "sex" in table.bound else []
    return table, [*others, *sex]


def _column(table: Table, item: Field, present: Sequence[Field], reading: Reading) -> Column:
    position = table.bound[item.name]
    if item.kind == "sex":
        return read_sexes(table, position, reading)
    if item.kind == "date":
        dates = [table.bound[x.name] for x in present if x.kind == "date"]
        return read_dates(table, position, dates, reading.get("dates"))
    if item.kind not in ("text", "state"):
        return measure(table, item, reading)
    cells = table.cells[position]
    if missing := missing_codes(item, reading):
        cells = cells.mask(table.labels(position).isin(missing).to_numpy(), "")
    return Column(*values.labels(cells))


def _group(table: Table, positions: Sequence[int], reading: Reading) -> Column:
    first, *others = (
        read_sexes(table, i, reading)
        if i == table.bound.get("sex") or SEX.matches(table.headers[i])
        else Column(*values.labels(table.cells[i]))
        for i in positions
    )
    for other in others:
        names = first.values.astype(object) + ", " + other.values.astype(object).to_numpy()
        first = Column(names, first.notes + other.notes)
    return first


def _records(
    table: Table,
    columns: Mapping[str, Column],
    fields: Sequence[Field],
    also: Mapping[str, list[int]],
) -> Records:
    """The columns as records, without the rows that have a fault."""
    headers = {name: table.headers[i] for name, i in table.bound.items() if table.headers[i]}
    for option, places in also.items():
        if others := [table.headers[i] for i in places if i != table.bound.get("sex")]:
            headers[option] = ", ".join(others)
    left_out, lost = table.left_out, np.zeros(len(table.cells), bool)
    for item in fields:
        found = columns[item.name]
        blank = found.values.isna().to_numpy() & (not item.may_be_blank)
        for reason, rows in (
            found.faults | {f"where {headers[item.name]!r} is missing": blank}
        ).items():
            if (new := rows & ~lost).any():
                left_out, lost = (
                    with_rows(left_out, reason, table.cells.index[new], table.members),
                    lost | new,
                )
    remarks = (*table.notes, *(note for found in columns.values() for note in found.notes))
    if lost.all():
        raise no_usable_row(table.name, [*remarks, *account(left_out)])
    frame = pd.DataFrame({name: x.values.array for name, x in columns.items()}, table.cells.index)
    used = {*table.bound.values(), *also["by"], *also["where"]}
    order = [*(item.name for item in fields), *headers]
    return Records(
        table.name,
        frame[~lost] if lost.any() else frame,
        table.rows_read,
        remarks,
        left_out,
        columns={name: headers[name] for name in order},
        units={name: found.unit for name, found in columns.items() if found.unit},
        unused=tuple(text for i, text in enumerate(table.headers) if text and i not in used),
        plus_group=any(found.plus_group for found in columns.values()),
        legends={
            x.name: legend(
                table.parsed[table.bound[x.name]].text, CODES["yes"] | CODES.get(x.name, {})
            )
            for x in fields
            if x.kind == "state"
        },
        members=table.members,
    )


def _length_kind(table: Table, length: Field) -> str | None:
    kinds = {CODES["length"].get(x) for i in length_types(table) for x in table.codes(i)} - {None}
    header = table.parsed[table.bound[length.name]]
    stated = "precaudal" if "caudal" in header.words else header.meaning(CODES["length"])
    return stated or " and ".join(sorted(map(str, kinds))) or None


def _grouped(records: Records, asked: bool, split: bool) -> Records:
    group = records.frame["group"]
    if group.nunique() > MAX_GROUPS:
        raise InputError(
            f"{records.name} would split into {group.nunique():,} groups; the limit is "
            f"{MAX_GROUPS}. Choose another column with --by."
        )
    if group.isna().all() and not asked:
        remark = "No sex was recognised, so the fish are one group. See --sex-codes."
        return replace(records, frame=records.frame.assign(group="all")).noting(remark)
    if not split and not asked:
        return records
    if not asked and (share := group.isna().mean()) > 0.1:
        records = records.noting(
            f"{share:.0%} of the rows have no sex, and cannot be used. --by none pools all the "
            "fish."
        )
    return records.without(group.isna(), "without a group" if asked else "without a known sex")


def _expanded(records: Records) -> Records:
    header, counts = records.columns["count"], records.frame["count"]
    if not records.counted:
        none = counts.eq(0).groupby(level=0).transform("all").to_numpy()
        records = records.without(none, f"where {header!r} is 0")
    frame = one_row_each(records.frame, records.name, header)
    if frame.empty:
        raise no_usable_row(records.name, [f"{header!r} counts no fish."])
    if (counts == 1).all():
        return replace(records, frame=frame)
    notes = [f"The rows stand for {len(frame):,} fish, as {header!r} counts them."]
    if "mean" in records.columns.get("length", "").lower():
        notes.append("Mean lengths hide the scatter of the fish, so the limits are too narrow.")
    return replace(records, frame=frame).noting(*notes)
