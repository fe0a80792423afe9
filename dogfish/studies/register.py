"""The figure register: each figure of the studies, what it rests on, and what draws it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.registers import read_register
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.studies import CHAPTERS, drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BASES = ("printed", "public", "simulated", "none")


@dataclass(frozen=True)
class Entry:
    """A row of `data/figures.csv`. `note` says how ours departs, or why there can be none."""

    id: str
    chapter: str
    basis: str
    title: str
    note: str

    def __post_init__(self) -> None:
        require_choice("chapter", self.chapter, CHAPTERS)
        require_choice("basis", self.basis, BASES)

    @property
    def draw(self) -> Callable[[], Figure] | None:
        """What runs the figure's cell of the book, if it has one."""
        return None if self.basis == "none" else partial(figure, self.id)


def entries(chapter: str | None = None) -> tuple[Entry, ...]:
    """The figures of one chapter, or of all."""
    found = read_register(
        "figures", [field.name for field in fields(Entry)], lambda row: Entry(**row)
    )
    return tuple(entry for entry in found if chapter in (None, entry.chapter))


def figures() -> pd.DataFrame:
    """The register: `id`, `chapter`, `title`, `basis` and `note` of each figure."""
    return pd.DataFrame(entries())[["id", "chapter", "title", "basis", "note"]]


def figure(identifier: str) -> Figure:
    """Draw a figure of the register, such as "tribuzio2010-3.7"."""
    entry = _drawable(identifier)
    drawn, _ = drawing.run(drawing.code(identifier))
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


def _drawable(identifier: str) -> Entry:
    entry = next((entry for entry in entries() if entry.id == identifier), None)
    if entry is None:
        raise InputError(f"There is no figure {identifier!r}. `dogfish figure --list` names them.")
    if entry.basis == "none":
        raise InputError(f"{identifier} cannot be drawn. {entry.note}")
    return entry
