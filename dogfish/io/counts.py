"""Whether a column that is headed like a count is one. "No." may as well number the fish."""

import numpy as np
import pandas as pd

from dogfish.io.fields import AGE, Field, Fit, column
from dogfish.io.table import Table

FISH, OCCASION = column("fish"), column("occasion")
_NUMBERINGS = {"no", "nr", "num", "number", "numero"}
# These may name a row of a tally, as well as a fish.
_ANY_ID = {"id", "sample", "label", "serial"}
_ENOUGH = 5000


def other_meaning(table: Table, position: int) -> str | None:
    """What the column is instead, if it cannot be the number of fish in each row."""
    head = table.cells.head(_ENOUGH)
    numbers = pd.to_numeric(head[position], errors="coerce")
    if numbers.count() < 4 or numbers.nunique() == 1:
        return None
    places = [head[i].to_numpy() for i in _columns(table, OCCASION, position)]
    name = "".join(table.parsed[position].words)
    if name in {*_NUMBERINGS, "n"} and _is_serial(numbers.dropna(), name):
        return "a serial number"
    if places and len(hauls := numbers.groupby(places)) <= len(numbers) / 4:
        if name in _NUMBERINGS and (hauls.nunique() == hauls.count()).all():
            return "a serial number"
        if (hauls.nunique() == 1).all():
            return "the size of the whole catch"
    for i in _columns(table, AGE, position):
        if ((pd.to_numeric(head[i], errors="coerce") - numbers).abs() <= 2).mean() > 0.8:
            return "a count of bands"
    for i in _columns(table, FISH, position):
        if not _ANY_ID & set(table.parsed[i].words[:1]) and head[i].is_unique:
            return f"something of the one fish that {table.headers[i]!r} names"
    return None


def could_be_tallied(table: Table, counts: list[int]) -> bool:
    """A tally names no single fish, and lists each combination of values once."""
    return not _columns(table, FISH, -1) and not table.cells.drop(columns=counts).duplicated().any()


def is_doubtful(table: Table, position: int) -> bool:
    """A column headed "Number", beside rows that a tally would have joined."""
    numbering = "".join(table.parsed[position].words) in _NUMBERINGS
    return numbering and table.cells.drop(columns=position).duplicated().any()


def _columns(table: Table, field: Field, beside: int) -> list[int]:
    return [
        i
        for i, header in enumerate(table.headers)
        if header and i != beside and field.fit(table.parsed[i]) >= Fit.LOOSE
    ]


def _is_serial(numbers: pd.Series, name: str) -> bool:
    if (np.diff(numbers) == 1).mean() > 0.6:
        return True
    each = numbers.value_counts()
    full = len(each) == np.ptp(numbers) + 1
    if each.max() > 1:
        return bool(full and len(each) >= 8 and each.max() == each.min())
    return bool(full and len(each) >= 8 or len(each) >= (15 if name in _NUMBERINGS else 60))
