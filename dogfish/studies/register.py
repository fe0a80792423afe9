"""The figure register: each figure of the studies, what it rests on, and what draws it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal

import pandas as pd

from dogfish.errors import InputError
from dogfish.stats import style
from dogfish.studies import CHAPTERS, drawing, study

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Entry:
    """`note` says how our version departs from the original, or why there can be none.

    `draw` runs the figure's cell of the book, unless another function is given.
    """

    id: str
    title: str
    basis: Literal["printed", "public", "simulated", "none"]
    draw: Callable[[], Figure] | None = None
    note: str = ""

    def __post_init__(self) -> None:
        if self.draw is None and self.basis != "none":
            object.__setattr__(self, "draw", partial(_drawn, self.id))


def figures() -> pd.DataFrame:
    """The register: `id`, `chapter`, `title`, `basis` and `note` of each figure."""
    return pd.DataFrame(
        {"id": e.id, "chapter": chapter, "title": e.title, "basis": e.basis, "note": e.note}
        for chapter in CHAPTERS
        for e in study(chapter).FIGURES
    )


def figure(identifier: str) -> Figure:
    """Draw a figure of the register, such as "tribuzio2010-3.7"."""
    entry = _drawable(identifier)
    assert entry.draw
    drawn = entry.draw()
    if entry.basis == "simulated":
        style.mark_simulated(drawn)
    return drawn


def figure_data(identifier: str) -> pd.DataFrame:
    """The table behind a figure. Its column `basis` says if the data are simulated."""
    import matplotlib.pyplot as plt

    entry = _drawable(identifier)
    drawn, table = drawing.run(drawing.code(identifier))
    plt.close(drawn)
    table = pd.DataFrame(table)
    labelled = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    table = table.reset_index(drop=not labelled, allow_duplicates=True)
    if entry.basis == "simulated":
        table.insert(0, "basis", "simulated", allow_duplicates=True)
    return table


def figure_script(identifier: str) -> str:
    """A Python script that recomputes a figure, and saves it as ID.png where it is run."""
    entry = _drawable(identifier)
    heading = f'"""{entry.title} ({identifier}), from {entry.basis} data."""'
    saving = f'drawn.savefig("{identifier}.png", dpi=200)'
    return f"{heading}\n\n{drawing.code(identifier)}{saving}\n"


def _drawn(identifier: str) -> Figure:
    return drawing.run(drawing.code(identifier))[0]


def _drawable(identifier: str) -> Entry:
    entries = (entry for chapter in CHAPTERS for entry in study(chapter).FIGURES)
    entry = next((entry for entry in entries if entry.id == identifier), None)
    if entry is None:
        raise InputError(f"There is no figure {identifier!r}. `dogfish figure --list` names them.")
    if entry.basis == "none":
        raise InputError(f"{identifier} cannot be drawn. {entry.note}")
    return entry
