"""Repeated reads of ages, with a column for each read or a row for each."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.counts import FISH, OCCASION
from dogfish.io.fields import AGE, LENGTH, SEX, TALLY, Field, Fit, column, optional
from dogfish.io.headers import Header, parse_header
from dogfish.io.layouts import fish_keys, spread
from dogfish.io.matching import candidates, find, named, quoted
from dogfish.io.mixtures import READER, SPECIES
from dogfish.io.reading import Reading, open_table
from dogfish.io.records import Records, select
from dogfish.io.table import Source, Table
from dogfish.io.units import unit_column
from dogfish.io.vocabulary import REMARKS, UNIT_WORDS

MOST_READS = 30
READ = column("read")
_WHAT = {
    "age",
    "ages",
    "read",
    "reading",
    "count",
    "counts",
    "cnt",
    "band",
    "bands",
    "annuli",
    "rings",
    "r",
}
_WHO = {"reader", "ager", "observer"}
_ORDINALS = {
    "first": "1",
    "second": "2",
    "third": "3",
    "fourth": "4",
    "one": "1",
    "two": "2",
    "three": "3",
}
# These make a header the outcome of the reads, or a remark on them.
_NO_READ = {
    "final",
    "agreed",
    "agree",
    "consensus",
    "resolved",
    "mean",
    "avg",
    "average",
    "median",
    "edge",
    "year",
}
_NO_READ |= REMARKS - {"reader", "ager", "by"}
_OTHERS = (
    LENGTH,
    SEX,
    FISH,
    SPECIES,
    OCCASION,
    READER,
    TALLY,
    column("weight"),
    column("circumstance"),
)


def read_reads(
    source: Source,
    headers: Sequence[str] | str | None,
    fields: Sequence[Field],
    reading: Reading,
    split: bool = False,
) -> tuple[Records, dict[str, str]]:
    """Records of `read1`, `read2` and so on, NaN where not made, beside the other `fields`.

    `headers` name the columns of the reads, or in a long table the readers. Without them the reads
    are looked for. Also returns the label of each read.
    """
    given = [x.strip() for x in (headers.split(",") if isinstance(headers, str) else headers or ())]
    likely = [Field(x) for x in given or ("read1", "read2", "reader1", "reader2", "age1", "age2")]
    table = open_table(source, [*likely, AGE, READER, *fields], reading)
    columns = dict(reading.get("columns", {}))
    if not given:
        given = [columns.pop(name) for name in sorted(columns) if re.fullmatch(r"read\d+", name)]
    wide = [] if given or "reader" in columns else headed_as_reads(table, reading.get("by"))
    if not wide and not all(_is_header(table, x) for x in given or [""]):
        table, wide = _from_rows(table, columns)
    places = [named(table, x) for x in given] or wide or _only_two(table, reading.get("by"))
    if len(set(places)) < len(places):
        raise InputError(f"{table.name}: --reads names a column twice.")
    if not 2 <= len(places) <= MOST_READS:
        raise InputError(
            f"{table.name}: precision needs from 2 to {MOST_READS} reads. Name them "
            "with --reads A,B."
        )
    bound = {f"read{number}": i for number, i in enumerate(places, 1)}
    table = with_one_unit(table, places).binding(**bound)
    reads = [optional(replace(AGE, name=name, names=("age", *AGE.names))) for name in bound]
    rest = {name: x for name, x in columns.items() if name not in ("fish", "reader", "read", "age")}
    records = select(table, [*reads, *fields], reading | {"columns": rest}, split)
    return records, {name: table.headers[i] for name, i in bound.items()}


def _is_header(table: Table, text: str) -> bool:
    core = "".join(parse_header(text).core)
    return bool(core) and any("".join(table.parsed[i].core) == core for i in table.free)


def _parts(header: Header) -> tuple[frozenset[str], str] | None:
    """A read's header as its stem and its label: "Age (reader B)" is ({age, reader}, "b")."""
    words = [_ORDINALS.get(x, x) for x in (*header.words, *header.aside)]
    if len(words) == 1 and (
        joined := re.fullmatch(r"(read(?:er|ing)?|ager?|count|r)([a-e])", words[0])
    ):
        words = list(joined.groups())
    stem = frozenset(words) & (_WHAT | _WHO)
    label = [x for x in words if x not in stem and x not in ("st", "nd", "rd", "th", "by")]
    label = [x for x in label if x not in UNIT_WORDS] or [x for x in label if len(x) == 1][:1]
    if not stem or not label or len(label) > 3 or _NO_READ & set(label):
        return None
    return stem, " ".join(label)


def headed_as_reads(table: Table, by: str | None) -> list[int]:
    found = {
        i: parts
        for i in table.free
        if table.headers[i] != by
        and (parts := _parts(table.parsed[i]))
        and (table.holds_numbers(i) or any(x.rstrip("+").isdigit() for x in table.codes(i)))
    }
    # A number or a letter marks a read more surely than a word does.
    marked = {i: x for i, x in found.items() if re.fullmatch(r"[\d ]+|[a-z]( \d+)?", x[1])}
    found = marked if len(marked) >= 2 else found
    if len({label for _, label in found.values()}) < len(found):
        # Beside "Age 1", "Reader 1" says who read it.
        found = {i: x for i, x in found.items() if x[0] & _WHAT} or found
    if len({label for _, label in found.values()}) < len(found):
        raise _which(table)
    order = (
        sorted(found, key=lambda i: (len(found[i][1]), found[i][1]))
        if len(marked) >= 2
        else list(found)
    )
    return order if len(order) >= 2 else []


def _from_rows(table: Table, columns: dict[str, str]) -> tuple[Table, list[int]]:
    """A table with a row for each read, with a column for each instead."""
    age = find(
        table, replace(AGE, loose=(*AGE.loose, *AGE.doubtful, "count", "read", "reading")), columns
    )
    if age is None:
        return table, []
    rest = table.binding(age=age)
    who = [i for field in (READER, READ) if (i := find(rest, field, columns)) is not None]
    who = [i for i in dict.fromkeys(who) if len(table.codes(i)) > 1]
    parts = [table.cells[i].str.strip().replace("", "unnamed") for i in who]
    labels = parts[0] if parts else pd.Series("", table.cells.index)
    labels = labels + " " + parts[1].to_numpy() if len(parts) > 1 else labels
    keys = (
        [named(table, x) for x in columns["fish"].split("+")]
        if "fish" in columns
        else fish_keys(rest, labels if who else None)
    )
    if not keys:
        if who:
            raise InputError(
                f"{table.name} has a row for each read, but which fish was read? Name that column "
                "with --column fish=HEADER."
            )
        return table, []
    nameless = np.all([table.labels(i).isna().to_numpy() for i in keys[:1]], axis=0)
    table, labels = table.without(nameless, "without the fish's name"), labels[~nameless]
    if not who:
        labels = (
            labels.groupby([table.labels(i).to_numpy() for i in keys], dropna=False).cumcount() + 1
        ).astype(str)
    spelled = {x.casefold(): x for x in labels.unique()[::-1]}
    labels = labels.map({x: spelled[x.casefold()] for x in labels.unique()})
    if not 2 <= labels.nunique() <= MOST_READS:
        return table, []
    start, word = len(table.headers), table.headers[who[0]] if who else "read"
    if (unit := unit_column(table.binding(age=age), AGE)) is not None:
        # The unit may differ between the reads of a fish, so it goes into each cell.
        grid, read = table.cells.copy(), table.labels(age).notna().to_numpy()
        grid.loc[read, age] = (grid[age] + " " + grid[unit]).to_numpy()[read]
        table = replace(table, cells=grid).binding(unit=unit)
    wide = spread(table, keys, labels, [age])
    places = sorted(
        range(start, len(wide.headers)),
        key=lambda i: (wide.headers[i].isdigit() and len(wide.headers[i]), wide.headers[i]),
    )
    headers = [
        f"{word} {x}" if i >= start and x.isdigit() else x for i, x in enumerate(wide.headers)
    ]
    parsed = [*wide.parsed[:start], *(replace(table.parsed[age]) for _ in places)]
    roles = {"age": age} | dict(zip(("reader", "read"), who, strict=False))
    roles |= {f"fish{n or ''}": key for n, key in enumerate(keys)}
    note = f"Each read has a row. The rows were joined by {quoted(table, keys)}."
    return replace(wide, headers=headers, parsed=parsed).binding(**roles).noting(note), places


def _only_two(table: Table, by: str | None) -> list[int]:
    """The two columns that are nothing else, if they could be reads of the same fish."""
    others = {i for field in _OTHERS for i in candidates(table, field, Fit.LOOSE)}
    left = [
        i
        for i in table.free
        if i not in others
        and table.headers[i] != by
        and table.holds_numbers(i)
        and not re.fullmatch(r".*id|no|number|x", "".join(table.parsed[i].words))
    ]
    if len(left) == 2 and not any(header.isdigit() for header in table.headers):
        first, second = (pd.to_numeric(table.cells[i], errors="coerce").median() + 1 for i in left)
        if not (first > 2 * second or second > 2 * first):
            return left
    raise _which(table)


def _which(table: Table) -> InputError:
    return InputError(
        f"{table.name}: which columns are the reads? Its columns are "
        f"{quoted(table, table.free, 30)}. Name two or more with --reads A,B."
    )


def with_one_unit(table: Table, places: Sequence[int]) -> Table:
    """The D of "Reader D", and the initials of "Age (JD)", are no units."""
    parsed = list(table.parsed)
    alike = len({parsed[i].unit("time") for i in places}) == 1
    for i in places:
        words = (*parsed[i].words, *parsed[i].aside)
        units = [x for x in words if x in UNIT_WORDS and (alike or len(x) > 2 or x in ("yr", "mo"))]
        unit = (
            parse_header(f"age ({' '.join(units)})").unit("time")
            if parsed[i].unit("time")
            else None
        )
        shared = len({table.parsed[j].aside for j in places}) == 1
        parsed[i] = Header(
            parsed[i].text, ("age",), (unit,) if unit else table.parsed[i].aside * shared
        )
    return replace(table, parsed=parsed)
