"""The same fit for each group: what to report where it fails, and how to draw them together."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.records import Records, name_rows
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes

FAR = 4
# What an ogive may run along, and the letter of its points, as in l50.
PREFIXES = {"length": "l", "age": "a"}


def ogive_measures(records: Records) -> list[str]:
    if not (measures := [name for name in PREFIXES if name in records.frame]):
        raise InputError(f"{records.name} needs a length or an age. Name one with --column.")
    return measures


def nulls(quantities: Iterable[str], **labels: str | None) -> pd.DataFrame:
    return estimates(dict.fromkeys(quantities, np.nan), None, None, **labels)


def far_rows(rows: pd.Index, standardised: Floats) -> list[str]:
    """A note on the rows that lie far from the curve."""
    if not len(far := rows[np.abs(standardised) > FAR].unique()):
        return []
    return [
        f"Over {FAR} SD away, and far from the curve: {name_rows(far)}. Check them; they stay in "
        "the fit unless --drop-rows names them."
    ]


def plot_groups(fits: Mapping[str, Any], method: str, labels: Mapping[str, str], ax: Axes) -> None:
    """Call `method(ax, colour)` of each fit, and set the axes' `labels`."""
    from matplotlib.lines import Line2D

    colours = style.colours(fits)
    for group, colour in colours.items():
        getattr(fits[group], method)(ax, colour)
    ax.set(**labels)
    if 1 < len(fits) <= len(style.PALETTE):
        keys = [Line2D([], [], color=colour) for colour in colours.values()]
        ax.legend(keys, [style.plain(group) for group in colours], frameon=False)
