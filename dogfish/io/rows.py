"""The account of the rows that are left out, by reason."""

from collections.abc import Iterable, Mapping

import pandas as pd

from dogfish.errors import InputError
from dogfish.stats.display import listing


def name_rows(rows: Iterable[int], most: int = 8) -> str:
    distinct = list(dict.fromkeys(rows))
    return f"row{'s' * (len(distinct) > 1)} {listing(distinct, most)}"


def with_rows(
    left_out: Mapping[str, pd.Index], reason: str, rows: pd.Index, members: pd.Series | None
) -> dict[str, pd.Index]:
    """The account with more `rows`, and the rows of the file that went into them."""
    rows = rows.unique() if members is None else members.index[members.isin(rows)]
    return {**left_out, reason: left_out[reason].union(rows) if reason in left_out else rows}


def account(left_out: Mapping[str, pd.Index]) -> list[str]:
    return [
        f"{len(rows):,} row{'s' * (len(rows) > 1)} left out, {reason}: {name_rows(rows)}."
        for reason, rows in left_out.items()
    ]


def no_usable_row(name: str, causes: Iterable[str]) -> InputError:
    return InputError(f"{name} has no usable row. {' '.join(causes)} Check it, and --column.")
