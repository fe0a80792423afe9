"""From a table of text to the clean columns of an analysis, with every row accounted for."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypedDict

import pandas as pd

from dogfish.errors import InputError
from dogfish.io import values
from dogfish.io.fields import MILLIMETRES, SEX, YEARS, Field, parse_header
from dogfish.io.table import Source, Table, read_table
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing

MAX_GROUPS = 200
_CHOSEN = r"as asked|holding a total|outside --where .*"
_TOTALS = r"(?i)\s*(grand |sub)?(total|sum|mean|average|median)s?\s*:?\s*"


class Reading(TypedDict, total=False):
    """How to read a user's table: the options that every analysis shares."""

    columns: Mapping[str, str]
    by: str
    sheet: str
    decimal: str
    length_unit: str
    sex_codes: Mapping[str, str]
    drop_rows: Collection[int]
    where: Mapping[str, str]


@dataclass(frozen=True)
class Records:
    """The usable rows, indexed by their row in the file, with a `group` column."""

    name: str
    frame: pd.DataFrame
    rows_read: int
    length_unit: str | None = None
    remarks: tuple[str, ...] = ()
    left_out: Mapping[str, pd.Index] = field(default_factory=dict)

    @property
    def notes(self) -> list[str]:
        counts = (
            f"{len(rows):,} row{'s' * (len(rows) > 1)} left out, {reason}: {name_rows(rows)}."
            for reason, rows in self.left_out.items()
        )
        return [*self.remarks, *counts]

    def without(self, unusable: pd.Series, reason: str) -> Self:
        """Leave rows out, under the first reason that applies to each."""
        rows = self.frame.index[unusable.reindex(self.frame.index).to_numpy(bool)]
        if rows.empty:
            return self
        left = replace(self, frame=self.frame.drop(rows), left_out={**self.left_out, reason: rows})
        if left.frame.index.empty:
            causes = " ".join(left.notes)
            raise InputError(f"{self.name} has no usable row. {causes} Check it, and --column.")
        return left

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


def name_rows(rows: Sequence[int] | pd.Index, most: int = 8) -> str:
    return f"row{'s' * (len(rows) > 1)} {listing(rows, most)}"


def read_records(source: Source, fields: Sequence[Field], reading: Reading) -> Records:
    """Read `fields` from a file or data frame."""
    return select(open_table(source, fields, reading), fields, reading)


def open_table(source: Source, fields: Sequence[Field], reading: Reading) -> Table:
    if unknown := set(reading) - set(Reading.__annotations__):
        raise TypeError(f"Unknown option: {listing(sorted(unknown))}")
    headers = [*reading.get("columns", {}).values(), *reading.get("where", {})]
    named = [Field(name) for name in (*headers, reading.get("by", "sex"))]
    wanted = [*fields, *named]
    return read_table(
        source, lambda cell: any(f.matches(cell) for f in wanted), reading.get("sheet")
    )


def select(table: Table, fields: Sequence[Field], reading: Reading, split: bool = True) -> Records:
    """The `fields` of a table. Unless `split` is set or `by` given, a fish needs no sex."""
    positions = _locate(table, fields, reading)
    records = Records(table.name, table.cells.iloc[:, :0], len(table.cells), remarks=table.notes)
    dropped = set(reading.get("drop_rows", ()))
    if absent := dropped - set(table.cells.index):
        raise InputError(f"--drop-rows: {table.name} has no data in {name_rows(sorted(absent))}.")
    records = records.without(table.cells.index.to_series().isin(dropped), "as asked")
    records = records.without(table.overflow, "with more cells than the header")
    records = records.without(table.cells[0].str.fullmatch(_TOTALS), "holding a total")
    for header, wanted in reading.get("where", {}).items():
        cells = table.cells[_find(table, Field("--where"), header)].str.strip()
        kept = cells.str.lower().isin([x.strip().lower() for x in str(wanted).split(",")])
        records = records.without(~kept, f"outside --where {header}={wanted}")

    for item, position in positions.items():
        records = _add_column(records, table, item, position, reading)
    if "group" not in records.frame:
        return replace(records, frame=records.frame.assign(group="all"))
    return _grouped(records, "by" in reading, split)


def _grouped(records: Records, asked: bool, split: bool) -> Records:
    group = records.frame["group"]
    if group.nunique() > MAX_GROUPS:
        raise InputError(
            f"{records.name} would split into {group.nunique():,} groups; the limit is "
            f"{MAX_GROUPS}. Choose another column with --by."
        )
    if group.isna().all() and not asked:
        remark = "No sex was recognised, so the fish are one group. See --sex-codes."
        frame = records.frame.assign(group="all")
        return replace(records, frame=frame, remarks=(*records.remarks, remark))
    if split or asked:
        return records.without(group.isna(), "without a group" if asked else "without a known sex")
    return records


def _locate(table: Table, fields: Sequence[Field], reading: Reading) -> dict[Field, int]:
    columns, by = dict(reading.get("columns", {})), reading.get("by")
    if unknown := set(columns) - {item.name for item in (*fields, SEX)}:
        names = listing(item.name for item in (*fields, SEX))
        raise InputError(f"--column: this analysis reads {names}, not {listing(sorted(unknown))}.")
    found = {item: _find(table, item, columns.get(item.name)) for item in fields}
    taken = [position for position in found.values() if position is not None]
    if len(set(taken)) < len(taken):
        twice = table.headers[max(taken, key=taken.count)]
        raise InputError(f"{table.name}: the column {twice!r} is used twice. Check --column.")
    if by is None or SEX.matches(by):
        sex = replace(SEX, required=by is not None)
        found[Field("group", "sex", may_be_blank=True)] = _find(table, sex, columns.get("sex"))
    elif by.lower() != "none":
        found[Field("group", "text", may_be_blank=True)] = _find(table, Field("--by"), by)
    return {item: position for item, position in found.items() if position is not None}


def _find(table: Table, item: Field, header: str | None) -> int | None:
    """The position of the header that the user named, or else of the one that fits the field."""
    headers = dict(enumerate(table.headers))
    if header is None:
        hits = [i for i, text in headers.items() if item.matches(text)]
    else:
        hits = [i for i, text in headers.items() if text == header.strip()]
        hits = hits or [i for i, text in headers.items() if Field(header).matches(text)]
    remedy = f"Name it with --column {item.name}=HEADER."
    if len(hits) > 1:
        names = [headers[i] for i in hits]
        remedy = remedy if header is None and len(set(names)) > 1 else "Rename or remove one."
        candidates = listing(map(repr, names))
        raise InputError(f"{table.name}: {candidates} could each be the {item.name}. {remedy}")
    if not hits and (item.required or header is not None):
        present = listing(map(repr, filter(None, table.headers)), 30)
        sought = f"for {item.name}" if header is None else repr(header)
        remedy = remedy if header is None else "Name one of them."
        raise InputError(
            f"{table.name} has no column {sought}. Its columns are {present}. {remedy}"
        )
    return hits[0] if hits else None


def _add_column(
    records: Records, table: Table, item: Field, position: int, reading: Reading
) -> Records:
    header, cells = table.headers[position], table.cells[position].loc[records.frame.index]
    where, remarks = f"{table.name}, column {header!r}", list[str]()
    faults = {}
    if item.kind == "sex":
        column, remarks = values.sexes(cells, where, reading.get("sex_codes"))
    elif item.kind == "text":
        column, remarks = values.labels(cells)
    else:
        decimal = reading.get("decimal")
        require_choice("decimal mark", decimal or ".", (".", ","))
        column, unreadable = values.numbers(cells, where, decimal, _usual_marks(table))
        example = f" (such as {cells[unreadable].iloc[0][:20]!r})" if unreadable.any() else ""
        faults[f"where {header!r} is not a number{example}"] = unreadable
        faults[f"where {header!r} is negative"] = column < 0
        faults[f"where {header!r} is 0"] = (column == 0) & item.positive
        unit, target, factor = _conversion(item, header, where, reading.get("length_unit"))
        if factor != 1:
            column = (column * factor).round(12)
            remarks.append(f"{header!r} was converted from {unit} to {target}.")
        if item.kind == "length" and unit:
            records = replace(records, length_unit=target)
    if not item.may_be_blank:
        faults[f"where {header!r} is missing"] = column.isna()
    frame = records.frame.assign(**{item.name: column})
    records = replace(records, frame=frame, remarks=(*records.remarks, *remarks))
    for reason, rows in faults.items():
        records = records.without(rows, reason)
    return records


def _usual_marks(table: Table) -> set[str]:
    """The file's decimal mark. Semicolons suggest a locale in which a point may group thousands."""
    proved = values.decimal_marks(map(values.tidy, table.cells.head(500).to_numpy().ravel()))
    return (
        {"."} if table.delimiter is None else proved or ({"."} if table.delimiter != ";" else set())
    )


def _conversion(
    item: Field, header: str, where: str, length_unit: str | None
) -> tuple[str | None, str, float]:
    """The column's unit, the unit that it is turned into, and the factor between them."""
    unit = parse_header(header)[1]
    if item.kind == "length" and length_unit:
        require_choice("length unit", length_unit, tuple(MILLIMETRES))
        if unit not in (None, length_unit):
            raise InputError(
                f"{where} is in {unit}, but --length-unit says {length_unit}. Drop one."
            )
        unit = length_unit
    target = {"length": "cm", "diameter": "mm", "age": "years"}.get(item.kind, "")
    sizes = YEARS if item.kind == "age" else MILLIMETRES
    if target and unit and unit not in sizes:
        raise InputError(f"{where}: {unit} is no unit of {item.kind}. Rename the column.")
    return unit, target, sizes[unit] / sizes[target] if target and unit else 1.0
