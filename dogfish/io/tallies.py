"""Rows that stand for several fish."""

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.fields import TALLY, Field, Fit, column, optional
from dogfish.io.matching import argument, candidates, locate
from dogfish.io.measures import measure
from dogfish.io.reading import Reading
from dogfish.io.table import Table

MOST_FISH = 1_000_000
IMMATURE = optional(column("immature"))
_TOTAL = optional(Field("count", "count", loose=("total", "tot", "all")))
_COUNTED = {"n", "no", "num", "number", "count", "total"}
_SCALES = {"stage", "stages", "code", "status", "state", "scale", "class"}


def split_counts(table: Table, state: Field, reading: Reading) -> Table | None:
    """Where `state` holds how many of a class are mature: a row for those, and one for the rest."""
    position = table.bound[state.name]
    if not table.holds_numbers(position):
        return None
    header = table.parsed[position]
    if state.name == "mature" and any(
        fit >= Fit.LOOSE for fit in candidates(table, IMMATURE).values()
    ):
        table = locate(table, [IMMATURE], {})
    if not {"count", "immature"} & set(table.bound):
        table = locate(table, [_TOTAL], {}) if set(table.codes(position)) - {"0", "1"} else table
    words = {*header.words, *header.aside} - (
        {"n", "no"} if {"y", "yes"} & {*header.aside, *header.words} else set()
    )
    if not {"count", "immature"} & set(table.bound):
        if (
            words & _COUNTED
            and not words & _SCALES
            and set(table.codes(position)) - {"0", "1"}
            and header.words[0] in _COUNTED
        ):
            raise InputError(
                f"{table.name}: {header.text!r} counts fish, but out of how many? Name the column "
                "of the number examined with --column count=HEADER."
            )
        return None
    if words & _SCALES or any(x[-1].isalpha() for x in table.codes(position) if x[0].isdigit()):
        return None

    def numbers(name: str) -> np.ndarray:
        return measure(table, optional(Field(name)), reading).values.to_numpy()

    percent = header.unit("share") == "percent" or any("%" in x for x in table.codes(position))
    yes = measure(table, optional(Field(state.name, "share")), reading).values.to_numpy()
    if "immature" in table.bound:
        yes, no = np.nan_to_num(yes), np.nan_to_num(numbers("immature"))
        if percent or (yes % 1).any():
            if "count" not in table.bound:
                return None
            no = numbers("count") - (yes := np.round(yes * numbers("count")))
        elif "count" in table.bound and (yes + no == 1).all():
            return None
    else:
        total = numbers("count")
        shares = percent or header.unit("share") or "p" in words or (yes % 1 > 0).any()
        others = table.cells.drop(columns=[position, table.bound["count"]])
        counts = np.nanmax(yes) > 1 and not others.duplicated().any() and not (yes > total).any()
        if not (shares or counts or words & _COUNTED):
            return None
        if shares and np.nanmax(yes) > 1:
            yes = yes / 100
        yes = np.round(yes * total) if shares else np.where(total == 0, 0, yes)
        no = total - yes
    if (wrong := (no < 0) | (yes < 0)).any():
        raise InputError(
            f"{table.name}, row {table.cells.index[wrong][0]}: {header.text!r} must be from 0 to "
            "the number examined. Mend that row."
        )
    return _two_rows(table, state, yes, no)


def _two_rows(table: Table, state: Field, yes: np.ndarray, no: np.ndarray) -> Table:
    known = np.isfinite(yes + no)
    table = table.without(~known, "without both of its counts")
    counts = np.column_stack([yes, no])[known].ravel()
    of = table.headers[table.bound.get("count", table.bound.get("immature", 0))]
    header = table.headers[table.bound[state.name]]
    table = table.taking(np.arange(known.sum()).repeat(2))
    table = table.adding(header, np.tile(["1", "0"], known.sum()))
    table = table.adding(of, [f"{x:.0f}" if x % 1 == 0 else f"{x:e}" for x in counts])
    spent = [table.bound[name] for name in (state.name, "count") if name in table.bound]
    last = len(table.headers) - 1
    table = table.spending(spent).binding(**{state.name: last - 1, TALLY.name: last})
    return table.noting(f"{header!r} was read as the {state.name} fish of each class.")


def one_row_each(frame: pd.DataFrame, name: str, header: str) -> pd.DataFrame:
    """Each row as often as its `count` says. Its index still gives the row of the file."""
    counts = frame["count"].to_numpy()
    ignore = f"If it is no count of fish, use --ignore {argument(header)}."
    if (wrong := ~(counts % 1 == 0)).any():
        raise InputError(
            f"{name}, row {frame.index[wrong][0]}: {header!r} must be a whole number of fish. "
            f"Give the numbers that were examined, not raised ones. {ignore}"
        )
    if counts.sum() > max(MOST_FISH, len(counts)):
        raise InputError(
            f"{name}: {header!r} adds up to {counts.sum():,.0f} fish, and the limit is "
            f"{MOST_FISH:,}. Give the numbers that were examined, not raised ones. {ignore}"
        )
    return frame.drop(columns="count").iloc[np.arange(len(frame)).repeat(counts.astype(int))]
