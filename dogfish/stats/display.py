"""Tables as text and as HTML: whole, rounded, escaped, and the same on every run."""

from collections.abc import Iterable
from html import escape

import numpy as np
import pandas as pd


def format_value(value: object, digits: int = 4) -> str:
    """A cell's text, with numbers to `digits` significant figures and whole parts kept whole.

    >>> [format_value(x) for x in (97.7243, 10283.2, 3.0, 1.23456e-7, float("nan"))]
    ['97.72', '10283', '3', '1.2e-07', '']
    """
    if value is None or pd.isna(value):
        return ""
    if not isinstance(value, float | np.floating):
        return str(value)
    size = abs(float(value))
    if 10**digits - 0.5 <= size < 1e12:
        return f"{value:.0f}"
    # A tiny number is mostly a p-value, whose further digits only matter if more are asked for.
    return f"{value + 0.0:.{2 if size < 1e-4 and digits <= 4 else digits}g}"


def _filled(table: pd.DataFrame, digits: int) -> pd.DataFrame:
    """The table as text, without the columns that hold nothing."""
    cells = table.dropna(axis="columns", how="all").astype(object)
    return cells.map(lambda value: format_value(value, digits))


def text_table(table: pd.DataFrame, digits: int = 5) -> str:
    return _filled(table, digits).to_string(index=False)


def html_table(table: pd.DataFrame, digits: int = 4, caption: str = "") -> str:
    """The book's build numbers a table that has a `caption`."""
    cells = _filled(table, digits)
    kinds = [
        ' class="number"' if pd.api.types.is_numeric_dtype(table[name]) else "" for name in cells
    ]

    def row(tag: str, values: Iterable[object]) -> str:
        parts = (
            f"<{tag}{kind}>{escape(str(value))}</{tag}>"
            for kind, value in zip(kinds, values, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    body = "\n".join(row("td", values) for values in cells.itertuples(index=False))
    if caption:
        caption = f'<caption><span class="dogfish-number"></span>{escape(caption)}</caption>'
    return (
        f'<div class="dogfish-table"><table class="table">{caption}'
        f"<thead>{row('th', cells.columns)}</thead><tbody>\n{body}\n</tbody></table></div>"
    )


def html_notes(notes: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return f'<ul class="dogfish-notes">{items}</ul>' if items else ""


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items joined by commas, the excess counted.

    >>> listing(range(5), most=2)
    '0, 1 and 3 more'
    """
    values = list(items)
    shown = ", ".join(map(str, values[:most]))
    return f"{shown} and {len(values) - most:,} more" if len(values) > most else shown
