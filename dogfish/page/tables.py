"""Showing a table, and a chapter's part of the ledger."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import HTML, display

from dogfish.errors import DogfishError
from dogfish.stats.display import html_notes, html_table, listing
from dogfish.studies import study
from dogfish.studies.claims import CAUSES
from dogfish.studies.ledger import Ledger, check

if TYPE_CHECKING:
    from dogfish.analyses.report import Report
    from dogfish.stats.result import Result

FOLDED_ABOVE = 12
_RESULTS = {
    "differs": "Results that differ",
    "reproduced": "Results reproduced",
    "approximate": "Results that are approximate",
    "needs_data": "Results that need data",
}
_CLAIM_HEADERS = {
    "what": "Claim",
    "printed": "Printed",
    "computed": "Ours",
    "status": "Status",
    "cause": "Cause",
    "note": "Note",
}


def table(
    frame: pd.DataFrame,
    digits: int = 4,
    *,
    caption: str = "",
    headers: Mapping[str, str] | None = None,
) -> None:
    """Show a whole table, without its index, to `digits` significant figures.

    `headers` gives columns their names in words. The book numbers a table that has a `caption`.
    """
    display(HTML(html_table(frame.rename(columns=headers or {}), digits, caption)))


def beside(ledger: Ledger, source: str, name: str) -> pd.DataFrame:
    """A published table as text, with ours in brackets after each value that we recompute.

    A value that differs is marked ≠.
    """
    return ledger.beside(source, name)


def filtered(frame: pd.DataFrame, *menus: str, caption: str = "") -> None:
    """Show a table that the reader can search, with a menu for each of these columns."""
    controls = "".join(
        f'<select aria-label="{escape(name)}" data-column="{list(frame).index(name)}">'
        f'<option value="">any {escape(name.lower())}</option>'
        + "".join(f"<option>{escape(value)}</option>" for value in frame[name].dropna().unique())
        + "</select>"
        for name in menus
    )
    search = (
        '<input type="search" aria-label="Search the table" placeholder="search"><output></output>'
    )
    rows = html_table(frame, caption=caption)
    display(HTML(f'<div class="dogfish-filter"><p>{controls}{search}</p>{rows}</div>'))


def notes(result: Result) -> None:
    """Show the notes of a result whose table is shown in part, or not at all."""
    display(HTML(html_notes(result.notes)))


def beside_published(report: Report) -> None:
    """Show a report beside the values of the studies, or say that it cannot be."""
    if "published" in report.tables:
        table(report.tables["published"])
    else:
        display(HTML("<p>There is nothing to set beside the published values; see the notes.</p>"))
    if "published" in report.figures:
        report.plot(name="published")
        plt.show()


def ledger(chapter: str) -> None:
    """Show a chapter's claims by status, and its figures. Fails if anything has changed."""
    result = check(chapter)
    if changes := result.changes():
        raise DogfishError(f"The ledger has changed: {listing(changes)}")
    claims = result.table()
    claims = claims.assign(
        what=claims["what"] + " (" + claims["source"] + ", " + claims["where"] + ")",
        cause=claims["cause"].map(CAUSES),
        status=claims["status"].str.replace("_", " ").where(claims["kind"] != "result"),
        group=claims["status"].map(_RESULTS).where(claims["kind"] == "result"),
    )
    shown = claims[list(_CLAIM_HEADERS)].replace("", None).rename(columns=_CLAIM_HEADERS)
    for status, title in _RESULTS.items():
        rows = shown[claims["group"] == title]
        fold(title, rows, is_open=status == "differs" and len(rows) <= FOLDED_ABOVE)
    fold("Sums, shares, repeated numbers and observations", shown[claims["group"].isna()])
    figures = pd.DataFrame(
        {"Id": entry.id, "Figure": entry.title, "Rests on": entry.basis, "Note": entry.note}
        for entry in study(chapter).FIGURES
    )
    fold("Figures of the sources", figures)


def fold(title: str, rows: pd.DataFrame, is_open: bool = False) -> None:
    if len(rows):
        summary = f"<summary>{escape(title)}: {len(rows)}</summary>"
        state, inside = " open" if is_open else "", html_table(rows, caption=f"{title}.")
        display(HTML(f'<details class="dogfish-fold"{state}>{summary}{inside}</details>'))
