"""The values that the studies print, each kept as it was printed so that its rounding is known."""

import csv
import hashlib
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Self

import pandas as pd

from dogfish.errors import InputError
from dogfish.io import ROOT
from dogfish.stats.display import listing

PUBLISHED = ROOT / "data" / "published"


# Where a value stands: its source, table, row and column.
Cell = tuple[str, str, int, str]


class Printed(float):
    """A number that remembers how it was printed.

    >>> Printed("0.040").rounding
    0.0005
    """

    text: str
    cell: Cell | None = None

    def __new__(cls, text: str) -> Self:
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Printed, (self.text,)

    @property
    def decimals(self) -> int:
        return max(-int(Decimal(self.text).as_tuple().exponent), 0)

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit."""
        return float(Decimal(5).scaleb(int(Decimal(self.text).as_tuple().exponent) - 1))


class PrintedText(str):
    """A printed cell that is no plain number, such as "<0.05"."""

    cell: Cell | None = None

    @property
    def text(self) -> str:
        return str(self)


def _parse(text: str, cell: Cell) -> Printed | PrintedText | None:
    if not text:
        return None
    value: Printed | PrintedText
    try:
        value = Printed(text) if Decimal(text).is_finite() else PrintedText(text)
    except InvalidOperation:
        value = PrintedText(text)
    value.cell = cell
    return value


def _content(path: Path) -> list[str]:
    return [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]


def printed_rows(source: str, name: str) -> list[dict]:
    """The rows of `data/published/<source>/<name>.csv`; numbers are `Printed`, blanks None."""
    path = PUBLISHED / source / f"{name}.csv"
    if not path.is_file():
        known = listing(
            (f"{p.parent.name} {p.stem}" for p in sorted(PUBLISHED.glob("*/*.csv"))), 99
        )
        raise InputError(f"There is no published table {source} {name}. There are: {known}.")
    return [dict(row) for row in _parsed(source, name, tuple(_content(path)))]


@cache
def _parsed(source: str, name: str, lines: tuple[str, ...]) -> list[dict]:
    """Kept by content, so that an edit to a table counts at once."""
    rows = csv.DictReader(lines)
    return [
        {column: _parse(text, (source, name, number, column)) for column, text in row.items()}
        for number, row in enumerate(rows)
    ]


def printed_values(source: str, name: str) -> dict:
    """The values of a table of `name`, `value`, `where` and `what`, by name."""
    return {row["name"]: row["value"] for row in printed_rows(source, name)}


def published_table(source: str, name: str) -> pd.DataFrame:
    """A printed table, as transcribed in `data/published`.

    >>> published_table("tribuzio2010", "table-3.6").shape
    (21, 8)
    """
    rows = printed_rows(source, name)
    return pd.DataFrame(
        {column: [_plain(row[column]) for row in rows] for column in rows[0]}
    ).infer_objects()


def _plain(cell: Printed | str | None) -> float | str | None:
    if not isinstance(cell, Printed):
        return None if cell is None else str(cell)
    return int(cell) if cell.text.lstrip("-").isdigit() else float(cell)


def checksums() -> dict[str, str]:
    """A digest of each table's content, whatever its line endings and comments."""
    digests = {}
    for path in sorted(PUBLISHED.glob("*/*.csv")):
        digest = hashlib.sha256("\n".join(_content(path)).encode()).hexdigest()
        digests[path.relative_to(PUBLISHED).as_posix()] = digest[:16]
    return digests
