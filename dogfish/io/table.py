"""The one table reader: finds the table in a file, and its header among the rows above it."""

import re
import weakref
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.io.formats import Sheet, frame_sheet, read_sheets
from dogfish.io.headers import Header, parse_header
from dogfish.io.rows import account, no_usable_row, with_rows
from dogfish.io.values import code, is_blank, is_number
from dogfish.io.vocabulary import UNIT_WORDS, UNKNOWN
from dogfish.stats.display import listing

Source: TypeAlias = str | PathLike[str] | pd.DataFrame
HEADER_WITHIN = 100
SAMPLE = 300
SIMULATED = "The file says that its data are simulated."


@dataclass(frozen=True)
class Table:
    """Cells as text, indexed by their row in the file. Columns are positions in `headers`.

    Attributes
    ----------
    parsed
        The headers in words, with any unit that stood below them.
    overflow
        The rows that have cells beyond the header, and so may be shifted.
    title
        The text above the header.
    bound
        The columns whose part is settled, by the name of that part.
    ignored
        The columns that the user has set aside.
    members
        Where several rows of the file became one, the row that each went into.
    """

    name: str
    headers: list[str]
    parsed: list[Header]
    cells: pd.DataFrame
    overflow: pd.Index
    delimiter: str | None
    notes: tuple[str, ...]
    title: str
    rows_read: int
    left_out: Mapping[str, pd.Index] = field(default_factory=dict)
    bound: Mapping[str, int] = field(default_factory=dict)
    ignored: frozenset[int] = frozenset()
    members: pd.Series | None = None
    # Shared with every copy of the table, so each entry names the cells that it came from.
    _codes: dict[int, tuple[weakref.ref, list[str]]] = field(default_factory=dict, repr=False)

    @property
    def free(self) -> list[int]:
        """The columns that have a header, and no part yet."""
        taken = {*self.bound.values(), *self.ignored}
        return [i for i, header in enumerate(self.headers) if header and i not in taken]

    def codes(self, position: int) -> list[str]:
        """What a column holds besides blanks: each value once, up to a few hundred of them."""
        if position not in self._codes or self._codes[position][0]() is not self.cells:
            found = dict.fromkeys(map(code, self.cells[position].unique()[:SAMPLE]))
            self._codes[position] = weakref.ref(self.cells), [x for x in found if not is_blank(x)]
        return self._codes[position][1]

    def holds_numbers(self, position: int) -> bool:
        known = [x for x in self.codes(position) if x not in UNKNOWN]
        return 2 * sum(bool(re.match(r"[-+<>~]? ?[.,]?\d", x)) for x in known) >= max(len(known), 1)

    def labels(self, position: int) -> pd.Series:
        """A column as codes, NaN where blank."""
        places, cells = pd.factorize(self.cells[position])
        found = np.array([np.nan if is_blank(x) else x for x in map(code, cells)], dtype=object)
        return pd.Series(found[places], self.cells.index, dtype=object)

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def without(self, unwanted: ArrayLike, reason: str) -> Self:
        if not (mask := np.asarray(unwanted, dtype=bool)).any():
            return self
        left_out = with_rows(self.left_out, reason, self.cells.index[mask], self.members)
        if mask.all():
            raise no_usable_row(self.name, account(left_out))
        return replace(self, cells=self.cells[~mask], left_out=left_out)

    def taking(self, places: np.ndarray) -> Self:
        return replace(self, cells=self.cells.iloc[places])

    def binding(self, **positions: int) -> Self:
        return replace(self, bound={**self.bound, **positions})

    def adding(self, header: str, cells: ArrayLike, parsed: Header | None = None) -> Self:
        """With one more column, the last."""
        grid = self.cells.copy(deep=False)
        grid[len(self.headers)] = pd.Series(np.asarray(cells, object), grid.index, dtype=object)
        parsed_all = [*self.parsed, parsed or parse_header(header)]
        return replace(self, headers=[*self.headers, header], parsed=parsed_all, cells=grid)

    def spending(self, positions: Collection[int]) -> Self:
        """Without the columns whose cells have gone into others."""
        headers = ["" if i in positions else text for i, text in enumerate(self.headers)]
        return replace(self, headers=headers)


def read_table(source: Source, wanted: Callable[[str], bool], sheet: str | None = None) -> Table:
    """The table of a file or data frame. `wanted` recognises the headers that the caller needs."""
    if isinstance(source, pd.DataFrame):
        name, sheets = "the table", {"": frame_sheet(source)}
    else:
        name, sheets = str(source), read_sheets(Path(source))
    wanted = cache(wanted)
    headers = {key: _find_header(value, wanted) for key, value in sheets.items()}
    found = {key: header for key, header in headers.items() if header}
    if sheet is None and any(not sheets[key].hidden for key in found):
        found = {key: header for key, header in found.items() if not sheets[key].hidden}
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
        if best_rank[0] > 0 and sum(map(is_number, cells)) > len(cells) / 2 > best_rank[0]:
            break  # The data have begun.
        matches = sum(wanted(cell) for cell in cells if len(cell) > 2 or cell not in UNIT_WORDS)
        words = sum(not re.fullmatch(r"[-+\d.,eE]+", cell) for cell in cells)
        rank = (matches, 0 if cells[0].startswith("#") and len(cells[0]) > 1 else words)
        if rank > best_rank:
            best, best_rank = (position, matches), rank
    return best


def _below_header(name: str, sheet: Sheet, position: int, notes: list[str]) -> Table:
    headers = [" ".join(cell.split()) for cell in sheet.rows[position]]
    notes += [SIMULATED] * "".join(sheet.rows[0][:1]).startswith("# SIMULATED")
    grid = _grid(name, sheet, position, len(headers))
    if grid.empty:
        raise InputError(f"{name} has a header and no data below it.")
    parsed = list(map(parse_header, headers))
    first, *following = grid.head(20).to_numpy().tolist()
    if _holds_units(first, following):
        for i, unit in enumerate(first[: len(headers)]):
            parsed[i] = parse_header(f"{headers[i]} ({unit.strip('()[] ')})")
        notes.append(f"Row {grid.index[0]} was read as the units of the columns.")
        grid = grid.iloc[1:]
    # In a workbook a cell cannot shift, so a remark beside the table is harmless.
    named = max(i for i, header in enumerate(headers) if header) + 1
    beyond = grid.iloc[:, named:] if sheet.delimiter else grid.iloc[:, :0]
    overflow = grid.index[beyond.map(str.strip).ne("").any(axis="columns")]
    title = "\n".join(" ".join(row) for row in sheet.rows[:position])
    cells, remarks = grid.iloc[:, : len(headers)], (*sheet.notes, *notes)
    return Table(name, headers, parsed, cells, overflow, sheet.delimiter, remarks, title, len(grid))


def _grid(name: str, sheet: Sheet, position: int, width: int) -> pd.DataFrame:
    """The rows below the header that hold data, all of one width."""
    if sheet.grid is not None:
        blank = np.arange(len(sheet.grid))
        for column in sheet.grid.T:
            blank = blank[column[blank] == ""]
        grid = pd.DataFrame(sheet.grid, pd.RangeIndex(1, len(sheet.grid) + 1), dtype=object)
        return (grid.drop(blank + 1) if len(blank) else grid).rename_axis("row")
    kept = [
        i
        for i, row in enumerate(islice(sheet.rows, position + 1, None), position + 1)
        if (row and row[0][:1].isalnum()) or ("".join(row).strip() and not _is_comment(row, width))
    ]
    rows = [sheet.rows[i] for i in kept]
    widths = set(map(len, rows))
    longer = sheet.delimiter and widths == {width + 1} and all(row[-1] for row in rows)
    # R's write.table gives no header to the names of the rows, which count upwards.
    if (
        longer
        and sheet.delimiter in ("\t", " ")
        and all(r[0] == str(n) for n, r in enumerate(rows, 1))
    ):
        rows, widths = [row[1:] for row in rows], {width}
    elif longer:
        raise InputError(
            f"{name}: every row has one more cell than the header. If these are R's row names, "
            "save with row.names = FALSE; if commas are decimal, save with semicolons."
        )
    widest = max(widths | {width})
    if widths != {widest}:
        rows = [row + [""] * (widest - len(row)) for row in rows]
    index = pd.Index(np.array(kept, dtype=int) + sheet.first_row, name="row")
    return pd.DataFrame(rows, index, dtype=object)


def _holds_units(row: list[str], following: list[list[str]]) -> bool:
    """Whether a row has no number, and a unit above a column of numbers."""
    if any(is_number(cell.strip()) for cell in row) or not following:
        return False
    if set(_filled(row)) <= {"-", "–", "[-]", "(-)"}:
        return True
    return any(
        len(words := parse_header(cell).words) <= 4
        and (set(words) & UNIT_WORDS or cell.strip().startswith(("(", "[")))
        and not any(word[0].isdigit() for word in words)
        and any(is_number(other[i].strip()) for other in following if i < len(other))
        for i, cell in enumerate(row)
    )


def _is_comment(row: list[str], width: int) -> bool:
    """A full row that starts with # is data: "#12" may name a fish, and "#N/A" is a blank."""
    return row[0].startswith("#") and (
        row[0].startswith("# ") or len(row) < width or len(_filled(row)) == 1
    )
