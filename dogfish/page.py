"""What the book's notebooks use to show things: quoted numbers, tables, figures and the ledger."""

from html import escape
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import HTML, display
from myst_nb import glue

from dogfish.analyses.report import Report
from dogfish.book.sources import find_book
from dogfish.errors import DogfishError
from dogfish.io import ROOT
from dogfish.io.published import Printed
from dogfish.stats import style
from dogfish.stats.display import html_notes, html_table, listing
from dogfish.stats.result import Result
from dogfish.studies import register
from dogfish.studies.claims import STATUSES
from dogfish.studies.ledger import Ledger, check

__all__ = [
    "PALETTE",
    "SEX",
    "beside_published",
    "data_file",
    "example",
    "figure",
    "filtered",
    "label_lines",
    "ledger",
    "notes",
    "quote",
    "quote_claims",
    "show",
    "subplots",
    "table",
]

subplots, label_lines, PALETTE, SEX = style.subplots, style.label_lines, style.PALETTE, style.SEX
FOLDED_ABOVE = 12


def quote(digits: int = 0, /, **values: float | str) -> None:
    """Offer values to the prose's `glue:text` role by name, numbers to `digits` decimals."""
    for name, value in values.items():
        text = value if isinstance(value, str) else f"{value:z,.{digits}f}".replace("-", "−")
        glue(name, text, display=False)


def quote_claims(ledger: Ledger, /, **identifiers: str) -> None:
    """Offer each claim's two sides as `name` and `name_printed`, both to the printed digits."""
    for name, identifier in identifiers.items():
        claim = ledger[identifier]
        digits = claim.printed.decimals if isinstance(claim.printed, Printed) else 3
        sides = {name: claim.value, f"{name}_printed": claim.printed}
        quote(digits, **{key: side for key, side in sides.items() if side is not None})


def table(frame: pd.DataFrame, digits: int = 4) -> None:
    """Show a whole table, without its index, to `digits` significant figures."""
    display(HTML(html_table(frame, digits)))


def filtered(frame: pd.DataFrame, *menus: str) -> None:
    """Show a table that the reader can search, with a menu for each of these columns."""
    controls = "".join(
        f'<select aria-label="{escape(name)}" data-column="{list(frame).index(name)}">'
        f'<option value="">any {escape(name)}</option>'
        + "".join(f"<option>{escape(value)}</option>" for value in frame[name].unique())
        + "</select>"
        for name in menus
    )
    search = (
        '<input type="search" aria-label="Search the table" placeholder="search"><output></output>'
    )
    display(HTML(f'<div class="dogfish-filter"><p>{controls}{search}</p>{html_table(frame)}</div>'))


def notes(result: Result) -> None:
    """Show the notes of a result whose table is shown in part, or not at all."""
    display(HTML(html_notes(result.notes)))


def figure(identifier: str) -> None:
    """Show a figure of the register."""
    register.figure(identifier)
    plt.show()


def show(*, simulated: bool = False) -> None:
    """Show the figure just drawn, with a label inside it if its data are `simulated`."""
    if simulated:
        style.mark_simulated(plt.gcf())
    plt.show()


def beside_published(report: Report) -> None:
    """Show a report beside the values of the studies, or say that it cannot be."""
    if "published" in report.tables:
        table(report.tables["published"])
    else:
        display(HTML("<p>There is nothing to set beside the published values; see the notes.</p>"))
    if "published" in report.figures:
        report.plot(name="published")
        plt.show()


def data_file(path: str) -> Path:
    """A file named from the book's folder, wherever the notebook runs."""
    return (find_book() or Path()) / path


def example(name: str) -> Path:
    """One of the small, simulated files that ship with the book."""
    return ROOT / "chapters" / "examples" / name


def ledger(chapter: str) -> None:
    """Show a chapter's claims by status, and its figures. Fails if anything has changed."""
    result = check(chapter)
    if changes := result.changes():
        raise DogfishError(f"The ledger has changed: {listing(changes)}")
    claims = result.table()
    for status in ("differs", *(status for status in STATUSES if status != "differs")):
        rows = claims.loc[claims["status"] == status]
        rows = rows.assign(what=rows["what"] + " (" + rows["source"] + ", " + rows["where"] + ")")
        shown = rows[["what", "printed", "computed", "note"]].replace("", None)
        _fold(status.replace("_", " ").capitalize(), shown)
    figures = register.figures().query("chapter == @chapter")
    _fold("Figures of the sources", figures.drop(columns="chapter"))


def _fold(title: str, rows: pd.DataFrame) -> None:
    if len(rows):
        state = " open" if title == "Differs" and len(rows) <= FOLDED_ABOVE else ""
        summary = f"<summary>{escape(title)}: {len(rows)}</summary>"
        display(HTML(f'<details class="dogfish-fold"{state}>{summary}{html_table(rows)}</details>'))
