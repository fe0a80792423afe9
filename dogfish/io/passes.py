"""The catches of successive passes, with a row for each pass or a column for each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dogfish.errors import InputError
from dogfish.io.dates import read_dates
from dogfish.io.fields import Field, Fit, column
from dogfish.io.headers import Header, parse_header
from dogfish.io.layouts import gather, numbered
from dogfish.io.matching import argument, candidates, find, named
from dogfish.io.reading import Reading, open_table, without_totals
from dogfish.io.records import Records, select
from dogfish.io.table import Source, Table
from dogfish.io.values import is_number

PLACE = column("place")
_RATE = Field("cpue", names=("catch per unit effort", "catch per effort", "catch rate"))
_WHEN = Field("date", "date", loose=("day", "week", "sampling date", "sample date", "day no"))
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6}
_ORDINALS |= {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6}


def read_passes(source: Source, fields: Sequence[Field], reading: Reading) -> Records:
    """Records of `catch`, and perhaps `effort`, with each group's passes in order."""
    catch, effort, order = fields
    table = open_table(source, [*fields, Field("pass1"), Field("pass2")], reading)
    columns, by = reading.get("columns", {}), reading.get("by")
    table = _from_columns(table, catch, effort, order, reading)
    if (position := find(table, replace(order, kind="text"), columns)) is not None:
        table = without_totals(table, position)
        if table.headers[position] != by:
            table = _as_numbers(table, position)
    rates = (
        []
        if find(table, effort, columns) is not None
        else list(candidates(table, _RATE, Fit.LOOSE))
    )
    table = table.binding(cpue=rates[0]) if rates else table
    records = select(table, [*fields, _RATE] if rates else fields, reading)
    records = _with_effort(records) if rates else records
    records.require_whole("Every pass counts towards those after it. Enter 0 for no catch.")
    if "pass" in records.frame:
        return _in_order(records, table)
    _refuse_stacked(records, table, by)
    return _by_date(records, table, reading)


def _from_columns(
    table: Table, catch: Field, effort: Field, order: Field, reading: Reading
) -> Table:
    def bare(i: int) -> Header:
        header = table.parsed[i]
        return replace(
            header, words=tuple(x for x in header.words if not x[0].isdigit() and x != "pass")
        )

    of_effort = [i for i in table.free if effort.fit(bare(i)) >= Fit.LOOSE]
    catches = numbered(table.spending(of_effort), catch, order)
    if len(catches) < 2:
        return table
    if "catch" in reading.get("columns", {}):
        if named(table, reading["columns"]["catch"]) in catches.values():
            raise InputError(
                f"{table.name}: the numbered columns are the passes. Leave out --column catch."
            )
        return table
    if (
        any(catch.fit(table.parsed[i]) == Fit.EXACT for i in table.free)
        and len(table.cells) > 1
        and "by" not in reading
        and not candidates(table, PLACE)
    ):
        return table
    efforts = {x: i for i in of_effort for x in table.parsed[i].words if x in catches}
    places = {x: catches[x] for x in sorted(catches, key=float)}
    totals = list(candidates(table.spending(places.values()), catch, Fit.NEAR))
    table = replace(table, ignored=table.ignored | set(totals))
    long = gather(table, "pass", {"catch": places} | ({"effort": efforts} if efforts else {}), True)
    # A blank at the end of a row is a pass that was not made.
    made = long.labels(long.bound["catch"]).notna()[::-1].groupby(level=0).cummax()[::-1]
    return long.taking(np.flatnonzero(made)).noting("Each numbered column was read as a pass.")


def _with_effort(records: Records) -> Records:
    """A catch rate gives the effort, as long as something was caught."""
    frame, header = records.frame, records.columns["cpue"]
    effort = frame["catch"] / frame["cpue"].where(frame["cpue"] > 0)
    if not effort.max() > 1.02 * effort.min():
        return records
    if not (known := effort > 0).all():
        raise InputError(
            f"{records.name}, row {frame.index[~known][0]}: {header!r} shows that the effort "
            "varied, but with no catch it cannot give it. Add a column for effort."
        )
    note = f"The effort is the catch over {header!r}."
    return replace(records, frame=frame.assign(effort=effort)).noting(note)


def _as_numbers(table: Table, position: int) -> Table:
    """Passes may be written as "Pass 2", "2nd" or "II"."""
    cells = table.cells[position]
    if all(map(is_number, table.codes(position))):
        return table
    found = {}
    for cell in cells.unique():
        numbers = [
            _ORDINALS.get(x, x)
            for x in parse_header(cell).words
            if x[0].isdigit() or x in _ORDINALS
        ]
        found[cell] = str(numbers[0]) if len(numbers) == 1 else cell
    grid = table.cells.copy()
    grid[position] = cells.map(found).astype(object)
    return replace(table, cells=grid)


def _in_order(records: Records, table: Table) -> Records:
    frame, header = records.frame, records.columns["pass"]
    if (twice := frame.duplicated(["group", "pass"]).to_numpy()).any():
        places = [table.headers[i] for i in candidates(table, PLACE) if len(table.codes(i)) > 1]
        by = argument(places[0]) if places else "COLUMN"
        raise InputError(
            f"{records.name}, row {frame.index[twice][0]}: this pass came before. Name the trials "
            f"with --by {by}. If the rows are one series in order, use --ignore {argument(header)}."
        )
    records = replace(records, frame=frame.sort_values("pass", kind="stable"))
    # The numbers of a survey's hauls need not run on, as those of passes do.
    counted = not {"haul", "set", "tow", "event", "shot"} & set(parse_header(header).words)
    for group, rows in records.groups() if counted else ():
        passes = rows["pass"].to_numpy()
        if (
            (gaps := np.diff(passes) > 1).any()
            and not (passes % 1).any()
            and np.diff(passes).min() == 1
        ):
            of = "" if group == "all" else f" of {group}"
            raise InputError(
                f"{records.name}: pass {passes[:-1][gaps][0] + 1:g}{of} is missing, and its fish "
                "count towards the later ones. Enter its catch, or 0 if it caught nothing. If it "
                f"was never made, use --ignore {argument(header)}."
            )
        if passes[0] > 1 and len(passes) > 1:
            records = records.noting(
                f"The stock is that before pass {passes[0]:g}, the first given."
            )
    return records


def _refuse_stacked(records: Records, table: Table, by: str | None) -> None:
    """Several series, one below the other, show as blocks of rows with one label."""
    if by is not None and by.lower() == "none":
        return
    places = candidates(table, PLACE)
    for i in (i for i in table.free if table.headers[i] in records.unused):
        for _, rows in records.groups():
            labels = table.labels(i).loc[rows.index].ffill()
            starts = (labels != labels.shift()).to_numpy()
            repeated = labels.nunique() > 1 and labels.value_counts().min() >= 2
            rate = (rows["catch"] / rows.get("effort", 1)).to_numpy()
            rising = (
                repeated
                and starts.sum() == labels.nunique()
                and (np.diff(rate)[starts[1:]] > 0).all()
            )
            if repeated and (i in places or (rising and _WHEN.fit(table.parsed[i]) == Fit.NONE)):
                header = table.headers[i]
                parts = argument(f"{by}+{header}" if by else header)
                whole = f"--ignore {argument(header)}" if by else "--by none"
                raise InputError(
                    f"{records.name}: {header!r} divides the rows into {labels.nunique()} series. "
                    f"Fit each with --by {parts}, or take them as one with {whole}."
                )


def _by_date(records: Records, table: Table, reading: Reading) -> Records:
    """Without numbers, the passes are in the file's order, unless their days say otherwise."""
    for i in candidates(table, _WHEN, Fit.LOOSE):
        try:
            days = read_dates(table, i, [i], reading.get("dates")).values.loc[records.frame.index]
        except InputError:
            continue
        ordered = days.groupby(records.frame["group"]).is_monotonic_increasing.all()
        if days.hasnans or ordered:
            continue
        header = table.headers[i]
        if table.holds_numbers(i) and all(map(is_number, table.codes(i))):
            raise InputError(
                f"{records.name}: the rows are not in the order of {header!r}. Order them by it "
                f"with --column {argument('pass=' + header)}, or use --ignore {argument(header)}."
            )
        frame = records.frame.iloc[np.argsort(days.to_numpy(), kind="stable")]
        unused = tuple(x for x in records.unused if x != header)
        records = replace(
            records, frame=frame, columns={**records.columns, "pass": header}, unused=unused
        )
        return records.noting(f"The passes were put in the order of {header!r}.")
    return records
