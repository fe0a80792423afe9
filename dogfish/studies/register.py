"""The figure register: each figure of the studies, what it rests on, and what draws it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import pandas as pd

from dogfish.errors import InputError
from dogfish.stats import style
from dogfish.studies import CHAPTERS, study

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Entry:
    """`note` says how our version departs from the original, or why there can be none."""

    id: str
    title: str
    basis: Literal["printed", "public", "simulated", "none"]
    draw: Callable[[], Figure] | None = None
    note: str = ""


def figures() -> pd.DataFrame:
    """The register: `id`, `chapter`, `title`, `basis` and `note` of each figure."""
    return pd.DataFrame(
        {"id": e.id, "chapter": chapter, "title": e.title, "basis": e.basis, "note": e.note}
        for chapter in CHAPTERS
        for e in study(chapter).FIGURES
    )


def figure(identifier: str) -> Figure:
    """Draw a figure of the register, such as "tribuzio2010-3.7"."""
    entries = (entry for chapter in CHAPTERS for entry in study(chapter).FIGURES)
    entry = next((entry for entry in entries if entry.id == identifier), None)
    if entry is None:
        raise InputError(f"There is no figure {identifier!r}. `dogfish figure --list` names them.")
    if entry.draw is None:
        raise InputError(f"{identifier} cannot be drawn. {entry.note}")
    drawn = entry.draw()
    if entry.basis == "simulated":
        style.mark_simulated(drawn)
    return drawn
