"""Cells as numbers and labels. Where two readings are possible, the user is asked."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.vocabulary import BLANKS, UNKNOWN
from dogfish.stats.display import listing

MISSING_CODES = (-999, -9999, -99)

_BLANKS = BLANKS | set(map(str, MISSING_CODES))
_ENDING = re.compile(r"(?<=\d)[.,]0*$|\.$")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FORMS = {
    ".": re.compile(r"[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?)([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([. ']\d{3})+(,\d*)?)([eE][-+]?\d+)?"),
}


def tidy(cell: str) -> str:
    """A cell without the invisible and look-alike characters that pasting leaves in it."""
    if cell.isascii():
        return " ".join(cell.split())
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    return " ".join(text.replace("\u200b", "").split())


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS


def code(cell: object) -> str:
    """A cell as it is looked up among codes.

    >>> code(" Gravid "), code("2.0"), code("F.")
    ('gravid', '2', 'f')
    """
    text = tidy(str(cell)).lower().removeprefix("'")
    return text if text in UNKNOWN else _ENDING.sub("", text)


def is_number(text: str) -> bool:
    return any(form.fullmatch(text) for form in _FORMS.values())


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove: 85,1 proves a comma, and 1,234 proves nothing."""
    readings = ([mark for mark, form in _FORMS.items() if form.fullmatch(cell)] for cell in cells)
    return {marks[0] for marks in readings if len(marks) == 1}


def numbers(
    cells: pd.Series, where: str, decimal: str | None, elsewhere: set[str]
) -> tuple[pd.Series, pd.Series]:
    """The numbers in a column, NaN for the rest, and which of the rest are not mere blanks.

    A cell like 1,234 takes the `decimal` mark given, or else the one that its own column proves.
    Failing that it is a decimal only if its mark is the one used `elsewhere` in the file.
    """
    codes, raw = pd.factorize(cells)
    texts = [tidy(cell).removeprefix("'") for cell in raw]
    proved = {decimal} if decimal else decimal_marks(texts)
    values = np.full(len(texts), np.nan)
    for i, text in enumerate(texts):
        marks = {mark for mark, form in _FORMS.items() if form.fullmatch(text)}
        if either := _EITHER.fullmatch(text):
            marks = proved or (elsewhere if elsewhere == {either[1]} else marks)
            if len(marks) > 1:
                raise InputError(
                    f"{where}, row {cells.index[np.argmax(codes == i)]}: {text} may have a decimal "
                    "mark or a thousands separator. Name the decimal mark with --decimal."
                )
        if marks:
            mark = max(marks)
            values[i] = float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))
    coded = np.isin(values, MISSING_CODES)
    values[coded | np.isinf(values)] = np.nan
    unreadable = np.isnan(values) & ~coded & ~np.array([is_blank(text) for text in texts], bool)
    return pd.Series(values[codes], cells.index), pd.Series(unreadable[codes], cells.index)


def labels(cells: pd.Series) -> tuple[pd.Series, list[str]]:
    """Text as written, NaN where blank. Spellings of one name take the commonest, with a note."""
    spellings: dict[str, str] = {}
    written, joined = {}, []
    places, distinct = pd.factorize(cells)
    for cell in distinct[np.argsort(-np.bincount(places), kind="stable")].tolist():
        if not is_blank(text := " ".join(cell.split())):
            written[cell] = spellings.setdefault(tidy(text).casefold().rstrip("."), text)
            if text != written[cell]:
                joined.append(f"{text!r} as {written[cell]!r}")
    found = np.array([written.get(cell, np.nan) for cell in distinct.tolist()], dtype=object)
    return pd.Series(found[places], cells.index), [f"Read {listing(joined, 4)}."] if joined else []
