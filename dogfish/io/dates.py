"""Dates as decimal years, so that a difference is a time in years."""

import re
from datetime import date, timedelta

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.measures import Column
from dogfish.io.table import Table
from dogfish.io.values import is_number
from dogfish.io.vocabulary import UNKNOWN
from dogfish.stats.arrays import require_choice

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_TIME = re.compile(r"[ t]+\d\d?:\d\d.*")
_SPREADSHEET_DAYS = (10_000, 80_000)


def read_dates(table: Table, position: int, beside: list[int], order: str | None) -> Column:
    """The order of day and month is `order`, or the one that the columns `beside` it prove."""
    header, labels = table.headers[position], table.labels(position)
    require_choice("order of dates", order or "dmy", ("dmy", "mdy"))
    texts = {x for i in beside for x in table.labels(i).dropna().unique()} - UNKNOWN
    read = {
        way: {x: _years(x, way) for x in texts} for way in ([order] if order else ["dmy", "mdy"])
    }
    failures = {way: sum(map(np.isnan, years.values())) for way, years in read.items()}
    best, *rivals = (read[way] for way in read if failures[way] == min(failures.values()))
    differing = sorted(x for x in texts for other in rivals if abs(other[x] - best[x]) > 0)
    if differing or (not order and min(failures.values()) > sum(_never(x, read) for x in texts)):
        example = differing[0] if differing else min(x for x in texts if np.isnan(best[x]))
        raise InputError(
            f"{table.name}, column {header!r}: {example[:20]} may have the day or the month "
            "first. Say which with --dates dmy or --dates mdy."
        )
    years = labels.map(best).astype(float)
    unreadable = (years.isna() & labels.notna() & ~labels.isin(UNKNOWN)).to_numpy()
    found = Column(years, unit="years")
    if unreadable.any():
        example = labels[unreadable].iloc[0][:20]
        found.faults[f"where {header!r} is not a date (such as {example!r})"] = unreadable
    if any(
        is_number(x) and best[x] == float(x)
        for x in table.codes(position)
        if re.fullmatch(r"[\d.]+", x)
    ):
        found.notes.append(f"The numbers in {header!r} were read as times in years.")
    return found


def _never(text: str, read: dict[str, dict[str, float]]) -> bool:
    return all(np.isnan(years[text]) for years in read.values())


def _years(text: str, order: str) -> float:
    """
    >>> [round(_years(x, "dmy"), 2) for x in ("2020-07-01", "1/7/20", "1 jul 2020", "44013")]
    [2020.5, 2020.5, 2020.5, 2020.5]
    """
    try:
        if re.fullmatch(r"\d+([.,]\d+)?", text) and not re.fullmatch(r"\d{8}", text):
            number = float(text.replace(",", "."))
            if not _SPREADSHEET_DAYS[0] <= number <= _SPREADSHEET_DAYS[1]:
                return number if number < 3000 else np.nan
            day = date(1899, 12, 30) + timedelta(number)
        else:
            day = _day(_TIME.sub("", text), order)
    except (ValueError, OverflowError):
        return np.nan
    return 1970 + (day - date(1970, 1, 1)).days / 365.25


def _day(text: str, order: str) -> date:
    parts = re.findall(r"\d+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
    named = [i for i, month in enumerate(_MONTHS, 1) if month in text]
    if named:
        (month,), (day, year) = (
            named,
            map(int, parts[::-1] if len("".join(parts[:1])) == 4 else parts),
        )
    elif len("".join(parts[:1])) == 4:
        year, month, day = map(int, parts)
    else:
        first, second, year = map(int, parts)
        day, month = (first, second) if order == "dmy" else (second, first)
    if year < 100:
        year += 2000 if 2000 + year <= pd.Timestamp.now().year else 1900
    return date(year, month, day)
