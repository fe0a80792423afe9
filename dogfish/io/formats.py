"""Text, workbook and R files as plain rows of text, numbered as the user would see them."""

import codecs
import csv
import gc
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.r_files import r_frames

MAX_BYTES = 500_000_000
MAX_ROWS = 5_000_000
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
R_FILES = (".rds", ".rda", ".rdata")
DELIMITERS = ("\t", ";", ",", "|")


@dataclass(frozen=True)
class Sheet:
    """Rows of cells. `rows[i]` is row `first_row + i` of the file.

    A data frame's cells are all in `grid`, and only the first of them in `rows`.
    """

    rows: list[list[str]]
    first_row: int = 1
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    hidden: bool = False
    grid: np.ndarray | None = None


def read_sheets(path: Path) -> dict[str, Sheet]:
    """Every table in the file, by name. A text file has one, named ""."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB. Split it.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if path.suffix.lower() in R_FILES:
        return {name: frame_sheet(frame) for name, frame in r_frames(path).items()}
    if path.suffix.lower() in WORKBOOKS or content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook_sheets(path, content)
    return {"": _text_sheet(path, content)}


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """A data frame, whose first row of data is row 1, as in R."""
    check_rows(len(frame), "The table")
    cells = np.empty(frame.shape, dtype=object, order="F")
    for i in range(frame.shape[1]):
        column = frame.iloc[:, i]
        # Each distinct value is spelled once. A missing one has the code -1.
        mixed = column.dtype == object and pd.api.types.infer_dtype(column) != "string"
        codes, values = pd.factorize(column.map(_text, "ignore") if mixed else column)
        cells[:, i] = np.array([*map(_text, values), ""], dtype=object)[codes]
    return Sheet([list(map(_text, frame.columns)), *cells[:2000].tolist()], first_row=0, grid=cells)


def check_rows(count: int, name: object) -> None:
    if count > MAX_ROWS:
        raise InputError(f"{name} is over the limit of {MAX_ROWS:,} rows. Split it.")


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def _decode(path: Path, content: bytes) -> tuple[str, tuple[str, ...]]:
    head = content[:400]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    guessed = "The file is not UTF-8, and was read as Windows-1252. Check any accented names."
    for candidate, notes in ((encoding, ()), ("cp1252", (guessed,))):
        try:
            text = content.decode(candidate)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").rstrip("\x1a"), notes
    raise InputError(f"{path} is not a table of text. Save it as CSV (UTF-8) or .xlsx.")


def _delimiter(text: str) -> str:
    """The delimiter that splits the most lines alike. Commas lose ties: they may be decimal."""
    lines = [line for line in text[:50_000].splitlines() if line.strip() and line[0] != "#"][:200]

    def regularity(delimiter: str) -> int:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter))
        return max((count for width, count in widths.items() if width > 1), default=0)

    scores = {delimiter: regularity(delimiter) for delimiter in DELIMITERS}
    # A title or a short row must not hand the file to its decimal commas.
    enough = 0.8 * max(scores.values())
    best = next(d for d in DELIMITERS if scores[d] >= enough) if enough else ","
    # Spaces separate the columns only if they split the header too, and nothing else does.
    spaced = [row for row in csv.reader(map(_spaced, lines), delimiter=" ") if len(row) > 1]
    common = Counter(map(len, spaced)).most_common(1)
    if common and common[0][1] >= max(2, 0.8 * (len(lines) - 1)):
        header = next((x for x in lines if len(x.split()) >= common[0][0] - 1), lines[0])
        if best not in header or scores[best] < len(lines) / 2:
            return " "
    return best


def _spaced(line: str) -> str:
    return " ".join(line.split())


def _text_sheet(path: Path, content: bytes) -> Sheet:
    text, notes = _decode(path, content)
    check_rows(text.count("\n") - 1, path)
    if "```" in text[:1000]:
        text = re.sub(r"(?m)^```\w*[ \t]*(?=\r?$)", "", text)  # Copied from a web page.
    declared = re.match(r'"?sep=(.)"?\s', text)
    delimiter = declared[1] if declared else _delimiter(text)
    # A comment may hold a lone quote, which would swallow the rows after it.
    lines = (
        line.replace('"', "") if line.startswith("#") and line.count('"') % 2 else line
        for line in io.StringIO(text, newline="")
    )
    reader = csv.reader(
        map(_spaced, lines) if delimiter == " " else lines,
        delimiter=delimiter,
        skipinitialspace=delimiter != " ",
        strict=True,
    )
    rows: list[list[str]] = []
    try:
        with _uncollected():
            rows.extend(islice(reader, MAX_ROWS + 2))
    except csv.Error as error:
        raise InputError(
            f"{path}, row {len(rows) + 1}: a quotation mark is out of place or never closed. "
            "Mend that row."
        ) from error
    check_rows(len(rows) - 1, path)
    return Sheet(rows, delimiter=delimiter, notes=notes)


@contextmanager
def _uncollected() -> Iterator[None]:
    """The garbage collector would go through all the rows again and again as they pile up."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _workbook_sheets(path: Path, content: bytes) -> dict[str, Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            sheet = book.get_sheet_by_name(about.name)
            rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            notes = _fill_merged(rows, sheet.merged_cell_ranges or [])
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets[about.name] = Sheet(rows, notes=notes, hidden=hidden)
    except CalamineError as error:
        raise InputError(f"{path} is not a readable workbook. Save it again, or as CSV.") from error
    return sheets


def _fill_merged(rows: list[list[str]], ranges: list) -> tuple[str, ...]:
    """Cells merged down a column hold their value in the first row alone. Give it to each."""
    filled = 0
    for (top, left), (bottom, _) in ranges:
        if top < bottom and top < len(rows) and left < len(rows[top]) and rows[top][left]:
            filled += 1
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    note = f"{filled:,} merged cell{'s' * (filled > 1)} gave a value to each row spanned."
    return (note,) * bool(filled)
