"""The sheet of specimens, read once for all the chapters, with its declared corrections."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.analyses.stock.settings import FILE, Settings
from dogfish.commands.stock import MONTH, STATES, STOCK
from dogfish.errors import InputError
from dogfish.io.fields import AGE, optional
from dogfish.io.matching import named
from dogfish.io.reads import headed_as_reads, with_one_unit
from dogfish.io.records import Records, name_rows, open_table, select
from dogfish.io.states import with_states
from dogfish.io.table import Table
from dogfish.io.values import code
from dogfish.io.vocabulary import UNKNOWN
from dogfish.stats.display import listing

READS = r"^read\d+$"


class Sheet(NamedTuple):
    """The fish, with the `part_year` since a birthday; what was corrected; unreadable states."""

    records: Records
    corrections: pd.DataFrame
    faults: dict[str, str]


def read_sheet(settings: Settings) -> Sheet:
    reading: Any = dict(settings.reading)
    headers, month = reading.pop("reads", ()), reading.pop("birth_month", None)
    unstaged = reading.pop("unstaged", ())
    scales = {x: (reading.pop(f"{x}_from", None), reading.pop(f"{x}_codes", ())) for x in STATES}
    if month is not None and not 1 <= month <= 12:
        raise InputError(f"--birth-month must be from 1 to 12, not {month}.")
    fields = [*STOCK.columns, *[replace(MONTH, may_be_blank=True)] * bool(month)]

    table, corrections = _corrected(
        open_table(settings.file, fields, reading), settings.corrections
    )
    for state, codes in settings.states.items():
        table = _with_state(table, state, codes, unstaged)
    places = [named(table, x) for x in headers] or headed_as_reads(table, None)
    if len(places) == 1 or len(set(places)) < len(places):
        raise InputError(f"{table.name}: --reads takes two or more different columns.")
    reads = {f"read{number}": place for number, place in enumerate(places, 1)}
    table = with_one_unit(table, places).binding(**reads) if reads else table
    fields += [optional(replace(AGE, name=name, names=("age", *AGE.names))) for name in reads]
    records, faults = select(table, fields, reading, split=False), {}
    spent = {table.headers[named(table, x)] for codes in settings.states.values() for x in codes}
    records = replace(records, unused=tuple(x for x in records.unused if x not in spent))

    for state in (x for x in STATES if x in records.frame):
        first, codes = scales[state]
        # A scale for each sex says nothing of a fish whose sex is unknown.
        blank = records.frame["group"].isna() & isinstance(first, Mapping)
        sexed = records.frame.assign(
            **{state: records.frame[state].mask(blank)},
            group=records.frame["group"].mask(blank, next(iter(first)) if blank.any() else None),
        )
        try:
            skipped = () if state in settings.states else unstaged
            found = with_states(replace(records, frame=sexed), state, first, skipped, codes)
        except InputError as error:
            faults[state] = str(error)
            records = replace(records, frame=records.frame.drop(columns=state)).noting(str(error))
        else:
            records = replace(found, frame=found.frame.assign(group=records.frame["group"]))
    records = replace(
        records, columns={x: y.removeprefix(f"{x}, by ") for x, y in records.columns.items()}
    )
    return Sheet(_with_ages(records, month), corrections, faults)


def _with_ages(records: Records, birth_month: int | None) -> Records:
    frame = records.frame.assign(part_year=0.0)
    if len((reads := frame.filter(regex=READS)).columns):
        mean = reads.mean(axis="columns").to_numpy()
        if "age" in frame and len(rows := frame.index[frame["age"].isna() & ~np.isnan(mean)]):
            records = records.noting(f"With no age, the mean read stands in: {name_rows(rows)}.")
        frame["age"] = np.where(frame["age"].isna(), mean, frame["age"]) if "age" in frame else mean
    if birth_month and "age" in frame:
        frame["part_year"] = ((frame["month"] - birth_month) % 12 / 12).fillna(0.5)
        undated = frame.index[frame["month"].isna() & frame["age"].notna()]
        records = records.noting(
            f"Each age has the time since month {birth_month} added to it.",
            *[f"Half a year is added where the month is missing: {name_rows(undated)}."]
            * bool(len(undated)),
        )
    return replace(records, frame=frame)


def _corrected(table: Table, corrections: list[dict[str, Any]]) -> tuple[Table, pd.DataFrame]:
    """A correction that finds no row is an error, since the sheet or the correction has changed."""
    done = []
    for number, entry in enumerate(corrections, 1):
        chosen = np.ones(len(table.cells), bool)
        for header, values in entry["where"].items():
            labels = table.labels(named(table, header))
            wanted = [code(str(x)) for x in values]
            if absent := [x for x, y in zip(values, wanted, strict=True) if not labels.eq(y).any()]:
                raise InputError(
                    f"{FILE}: correction {number} finds no {header!r} of {listing(absent)} in "
                    f"{table.name}. Mend or remove it."
                )
            chosen &= labels.isin(wanted).to_numpy()
        if not chosen.any():
            raise InputError(f"{FILE}: no row meets all of correction {number}. Mend or remove it.")
        why, rows = str(entry.get("why", "")), table.cells.index[chosen]
        if "drop" in entry:
            table = table.without(chosen, f"by a correction in {FILE}")
            done += [(row, "(the whole row)", "", "left out", why) for row in rows]
        for header, value in entry.get("set", {}).items():
            cells, place = table.cells.copy(), named(table, header)
            for row, was in cells.loc[chosen, place].items():
                done.append((row, table.headers[place], was, str(value) or "(blank)", why))
            cells.loc[chosen, place] = str(value)
            table = replace(table, cells=cells)
    return table, pd.DataFrame(done, columns=["row", "column", "was", "now", "why"])


def _with_state(table: Table, state: str, codes: Mapping[str, list], unstaged: list[str]) -> Table:
    """One column of yes and no, from any number of columns of codes."""
    answers, unknown = pd.Series("", table.cells.index, dtype=object), [*map(code, unstaged)]
    places = [named(table, header) for header in codes]
    for place, listed in zip(places, codes.values(), strict=True):
        labels, header = table.labels(place), table.headers[place]
        yes = labels.isin([code(str(x)) for x in listed])
        no = labels.notna() & ~yes & ~labels.isin([*unknown, *UNKNOWN])
        if not yes.any():
            table = table.noting(f"{header!r} holds none of the codes for {state}. Check them.")
        answers = answers.mask(no & answers.eq(""), "no").mask(yes, "yes")
        table = table.noting(
            f"In {header!r}, {listing(listed, 20)} count as {state}, and "
            f"{listing(sorted(set(table.cells[place][no].str.strip())), 20) or 'no codes'} as not."
        )
    header = f"{state}, by " + " or ".join(table.headers[i] for i in places)
    table = table.adding(header, answers).binding(**{state: len(table.headers)})
    return replace(table, ignored=table.ignored | set(places))
