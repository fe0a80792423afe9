"""The options of reading, and the table that is left once they have been applied."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TypedDict

from dogfish.errors import InputError
from dogfish.io.fields import SEX, Field
from dogfish.io.matching import named
from dogfish.io.rows import name_rows
from dogfish.io.table import Source, Table, read_table
from dogfish.io.vocabulary import CODES
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing

_TOTAL = re.compile(r"(grand |sub-? ?)?(total|sum|mean|average|median)s? ?:?|.+ (sub-?)?total")
_TOTAL_WORD = re.compile("total|sum|mean|average|median")


class Reading(TypedDict, total=False):
    """How to read a user's table: the options that every analysis shares."""

    columns: Mapping[str, str]
    ignore: Collection[str]
    by: str
    sheet: str
    decimal: str
    dates: str
    length_unit: str
    units: Mapping[str, str]
    sex_codes: Mapping[str, str]
    missing: Mapping[str, str]
    drop_rows: Collection[int]
    where: Mapping[str, str]


def open_table(source: Source, fields: Sequence[Field], reading: Reading) -> Table:
    """The table that holds the `fields`, without the rows and columns that are not wanted."""
    if unknown := set(reading) - set(Reading.__annotations__):
        raise TypeError(f"Unknown option: {listing(sorted(unknown))}")
    require_choice("decimal mark", reading.get("decimal") or ".", (".", ","))
    headers = [*reading.get("columns", {}).values(), *reading.get("where", {})]
    wanted = [*fields, SEX, *(Field(name) for name in (*headers, reading.get("by", "sex")))]
    table = read_table(
        source, lambda cell: any(f.matches(cell) for f in wanted), reading.get("sheet")
    )
    rows, dropped = table.cells.index, set(reading.get("drop_rows", ()))
    if dropped and (absent := dropped - set(rows)):
        raise InputError(f"--drop-rows: {table.name} has no data in {name_rows(sorted(absent))}.")
    table = table.without(rows.isin(dropped), "as asked")
    shifted = table.cells.index.isin(table.overflow)
    table = without_totals(table.without(shifted, "with more cells than the header"), 0)
    table = _without_headers(table)
    for header, values in reading.get("where", {}).items():
        cells = table.cells[named(table, header)]
        kept = {x.strip().lower() for x in str(values).split(",")}
        inside = cells.isin([cell for cell in cells.unique() if cell.strip().lower() in kept])
        table = table.without(~inside, f"outside --where {header}={values}")
    ignore = reading.get("ignore", ())
    ignored = [named(table, header) for header in ([ignore] if isinstance(ignore, str) else ignore)]
    return replace(table, ignored=frozenset(ignored))


def without_totals(table: Table, position: int) -> Table:
    cells = table.cells[position]
    distinct = cells.unique().tolist()
    words = distinct if _TOTAL_WORD.search("\n".join(distinct).lower()) else []
    totals = [cell for cell in words if _TOTAL.fullmatch(" ".join(cell.lower().split()))]
    # "Total" is also a kind of length.
    if not totals or set(table.codes(position)) <= set(CODES["length"]):
        return table
    return table.without(cells.isin(totals), "holding a total")


def _without_headers(table: Table) -> Table:
    """Files that were pasted together repeat their header."""
    places = [i for i, header in enumerate(table.headers) if header][:3]
    again = table.cells[places[0]].to_numpy() == table.headers[places[0]]
    for i in places[1:] if again.any() else ():
        again &= table.cells[i].to_numpy() == table.headers[i]
    return table.without(again, "repeating the header")
