"""Projection matrices: a square of numbers, with or without the names of its stages."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io import values
from dogfish.io.formats import Sheet, frame_sheet, read_sheets
from dogfish.io.table import Source
from dogfish.stats.display import listing

MOST_STAGES = 1000


def read_matrices(
    source: Source, sheet: str | None = None, decimal: str | None = None
) -> dict[str, pd.DataFrame]:
    """The square matrices of a file by name, with their stages as index and columns. A blank is 0.

    A text file has one, named "". A workbook or an R file may have several, unless `sheet` picks.
    """
    if isinstance(source, pd.DataFrame):
        named = not pd.api.types.is_integer_dtype(source.index)
        name, sheets = "the table", {"": frame_sheet(source.reset_index() if named else source)}
    else:
        name, sheets = str(source), read_sheets(Path(source))
    if sheet is not None and sheet not in sheets:
        raise InputError(f"{name} has no sheet {sheet!r}. Its sheets are: {listing(sheets, 20)}.")
    found, faults = {}, []
    for key, cells in sheets.items():
        if key == sheet or (sheet is None and not cells.hidden):
            try:
                found[key] = _square(cells, f"{name}, {key}" if key else name, decimal)
            except InputError as error:
                faults.append(error)
    if not found:
        raise faults[0] if faults else InputError(f"{name} holds no matrix.")
    return found


def holds_matrix(source: Source, sheet: str | None = None) -> bool:
    """Whether a file that should be a life table is a matrix."""
    try:
        return bool(read_matrices(source, sheet))
    except InputError:
        return False


def _square(sheet: Sheet, where: str, decimal: str | None) -> pd.DataFrame:
    rows = {
        number: row
        for number, cells in enumerate(sheet.rows[: 2 * MOST_STAGES], sheet.first_row)
        if any(row := [values.tidy(cell) for cell in cells])
        and not re.match("(?i)#|total$|sum$", row[0])
    }
    grid = pd.DataFrame(list(rows.values()), list(rows), dtype=object)
    grid = grid.where(grid.notna(), "")
    numeric = grid.map(values.is_number)
    if not numeric.any(axis=None):
        raise InputError(f"{where} holds no matrix of numbers.")
    # Of the rows above the first number, the last is the header and the others are titles.
    start = max(int(numeric.any(axis="columns").argmax()), 0 if sheet.first_row else 1)
    grid = grid.iloc[max(start - 1, 0) :]
    grid = grid.loc[:, grid.ne("").any()]
    header, body = (grid.iloc[0].tolist(), grid.iloc[1:]) if start else ([], grid)
    numbered = [str(x) for x in range(1, len(body) + 1)]
    if not header and len(body) > 2 and _counts_up(body.iloc[0].tolist()[1 - len(body) :]):
        header, body, numbered = body.iloc[0].tolist(), body.iloc[1:], numbered[:-1]
    # Of the columns of text, the one that repeats the header names the stages. Others are remarks.
    texts = [i for i in body if not body[i].map(values.is_number).any() and body[i].ne("").any()]
    if header and texts and (len(texts) > 1 or texts[0] != body.columns[0]):
        label = max(texts, key=lambda i: body[i].isin(header).sum())
        order = [label] * bool(label == body.columns[0] or body[label].isin(header).all())
        order += [i for i in body if i not in texts]
        header, body = [header[body.columns.get_loc(i)] for i in order], body[order]
    first = body.iloc[:, 0].tolist()
    labelled = not all(values.is_number(x) or not x for x in first)
    labelled |= body.shape[1] == len(body) + 1 and (_counts_up(first) or first == header[1:])
    body = body.iloc[:, 1:] if labelled else body
    if body.shape[0] != body.shape[1]:
        raise InputError(
            f"{where} has {body.shape[0]} rows and {body.shape[1]} columns of numbers, so it is "
            "not square. Give one row and one column for each stage."
        )
    across = [x for x in header if x][-len(body) :]
    stages = first if labelled else across if len(across) == len(body) else numbered
    stages = stages if len(set(stages)) == len(stages) else numbered
    if labelled and across != stages and sorted(across) == sorted(stages):
        body = body.iloc[:, [across.index(stage) for stage in stages]]
    cells = pd.Series(body.to_numpy().ravel(), body.index.repeat(len(body)))
    numbers, unreadable = values.numbers(cells, where, decimal, {"."})
    if unreadable.any():
        raise InputError(
            f"{where}, row {cells.index[unreadable][0]}: {cells[unreadable].iloc[0][:20]!r} is not "
            "a number. Mend it."
        )
    return pd.DataFrame(np.nan_to_num(numbers.to_numpy()).reshape(body.shape), stages, stages)


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(x) for x in range(first, first + len(cells))] for first in (0, 1))
