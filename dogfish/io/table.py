"""The one table reader: finds the table in a file, and its header among the rows above it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.formats import Sheet, frame_sheet, read_sheets
from dogfish.stats.display import listing

Source: TypeAlias = str | PathLike[str] | pd.DataFrame
HEADER_WITHIN = 100
SIMULATED = "The file says that its data are simulated."


@dataclass(frozen=True)
class Table:
    """Cells as text, indexed by their row in the file. Columns are positions in `headers`.

    `overflow` marks rows that have cells beyond the header, and so may be shifted.
    """

    name: str
    headers: list[str]
    cells: pd.DataFrame
    overflow: pd.Series
    delimiter: str | None
    notes: tuple[str, ...]


def read_table(source: Source, wanted: Callable[[str], bool], sheet: str | None = None) -> Table:
    """The table of a file or data frame. `wanted` recognises the headers that the caller needs."""
    if isinstance(source, pd.DataFrame):
        name, sheets = "the table", {"": frame_sheet(source)}
    else:
        name, sheets = str(source), read_sheets(Path(source))
    headers = {key: _find_header(value, wanted) for key, value in sheets.items()}
    found = {key: header for key, header in headers.items() if header}
    if sheet is not None and sheet not in sheets:
        names = listing(filter(None, sheets), 20) or "none; leave --sheet out"
        raise InputError(f"{name} has no sheet {sheet!r}. Its sheets are: {names}.")
    if not found or (sheet is not None and sheet not in found):
        raise InputError(f"{name} holds no table. It needs a header row, and data below it.")
    if sheet is None:
        most = max(matches for _, matches in found.values())
        sheet, *others = (key for key, (_, matches) in found.items() if matches == most)
        if others:
            raise InputError(
                f"{name} has several tables: {listing([sheet, *others], 20)}. Choose with --sheet."
            )
    notes = [f"Read the sheet {sheet!r}."] if len(found) > 1 else []
    return _below_header(name, sheets[sheet], found[sheet][0], notes)


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in map(str.strip, row) if cell]


def _find_header(sheet: Sheet, wanted: Callable[[str], bool]) -> tuple[int, int] | None:
    """The position of the header and its count of wanted names: most names, then most words."""
    best, best_rank = None, (-1, -1)
    for position, row in enumerate(sheet.rows[: HEADER_WITHIN if sheet.first_row else 1]):
        cells = _filled(row)
        if not cells:
            continue
        matches = sum(wanted(cell) for cell in cells)
        words = sum(not re.fullmatch(r"[-+\d.,eE]+", cell) for cell in cells)
        rank = (matches, 0 if cells[0].startswith("#") and len(cells[0]) > 1 else words)
        if rank > best_rank:
            best, best_rank = (position, matches), rank
    return best


def _below_header(name: str, sheet: Sheet, position: int, notes: list[str]) -> Table:
    headers = [" ".join(cell.split()) for cell in sheet.rows[position]]
    notes += [SIMULATED] * "".join(sheet.rows[0][:1]).startswith("# SIMULATED")
    rows = {
        number: row
        for number, row in enumerate(sheet.rows[position + 1 :], sheet.first_row + position + 1)
        if "".join(row).strip() and not _is_comment(row, len(headers))
    }
    if not rows:
        raise InputError(f"{name} has a header and no data below it.")
    if sheet.delimiter and all(len(row) == len(headers) + 1 and row[-1] for row in rows.values()):
        raise InputError(
            f"{name}: every row has one more cell than the header. If these are R's row names, "
            "save with row.names = FALSE; if commas are decimal, save with semicolons."
        )
    grid = pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name="row"), dtype=object)
    grid = grid.reindex(columns=range(max(len(headers), grid.shape[1]))).fillna("")
    # In a workbook a cell cannot shift, so a remark beside the table is harmless.
    named = max(i for i, header in enumerate(headers) if header) + 1
    beyond = grid.iloc[:, named:] if sheet.delimiter else grid.iloc[:, :0]
    overflow = beyond.map(str.strip).ne("").any(axis="columns")
    cells = grid.iloc[:, : len(headers)]
    return Table(name, headers, cells, overflow, sheet.delimiter, (*sheet.notes, *notes))


def _is_comment(row: list[str], width: int) -> bool:
    """A full row that starts with # is data: "#12" may name a fish, and "#N/A" is a blank."""
    return row[0].startswith("#") and (
        row[0].startswith("# ") or len(row) < width or len(_filled(row)) == 1
    )
