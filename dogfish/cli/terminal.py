"""A report on one screen: what was read, what a paper would quote, and the worst news first."""

import re

import pandas as pd
from rich.console import Console
from rich.table import Table
from rich.text import Text

from dogfish.analyses.headline import headline
from dogfish.analyses.report import Report
from dogfish.commands.declaration import Command
from dogfish.stats.display import format_value

FEWEST_LINES, MOST_LINES = 24, 40
# How a note begins on the screen, and the words that earn it that place.
GRAVITY = {
    "bold red": re.compile(
        r"(?i)not identified|converge|\bno (estimate|curve|depletion|50%|harvest|diet)|cannot|"
        r"does not rise|may be reversed|overwhelm|on (its|a) bound|declines|may mean"
    ),
    "yellow": re.compile(
        r"(?i)left out|too (narrow|sure|few|small|sparse)|extrapolat|far from|separated|failed|"
        r"biased|not used|, use --column|none was used|understates|negative|below 0|check "
    ),
    "dim": re.compile(""),
}


def show(report: Report, command: Command, console: Console | None = None) -> None:
    console = console or Console(highlight=False)
    room = min(max(console.height, FEWEST_LINES), MOST_LINES) - 2

    def lines(*parts: Text | Table) -> int:
        return sum(len(console.render_lines(part, pad=False)) for part in parts)

    head = [_text(line) for line in report.reading(most=6)]
    notes = [_note(note) for note in sorted(report.notes, key=_gravity)]
    rows = headline(report, command)
    # The estimates leave room for the first notes, however many groups there are.
    spare = room - lines(*head) - min(lines(*notes), room // 3) - 2
    shown = max(3, min(len(rows), spare - 1))
    while lines(table := _table(rows.head(shown))) > spare and shown > 3:
        shown -= 1
    kept = len(notes)
    while kept > 1 and lines(*head, table, *notes[:kept]) + 2 > room:
        kept -= 1
    for part in (*head, Text(), table, Text(), *notes[:kept]):
        console.print(part)
    more = f", and {len(notes) - kept} more note{'s' * (len(notes) - kept > 1)}" * (
        kept < len(notes)
    )
    console.print(Text(f"--long gives all {len(report.summary):,} estimates{more}.", "dim"))


def _table(rows: pd.DataFrame) -> Table:
    parts = [name for name in ("group", "model", "item") if set(rows[name].dropna()) - {"all", ""}]
    table = Table(box=None, pad_edge=False, header_style="bold")
    for name in ("", *parts):
        table.add_column(name.capitalize(), overflow="fold")
    table.add_column("Estimate", justify="right", style="bold", no_wrap=True)
    table.add_column("95% limits" if rows["lower"].notna().any() else "", no_wrap=True)
    for row in rows.to_dict("records"):
        lower, upper = format_value(row["lower"]), format_value(row["upper"])
        limits = f"{lower or '?'} to {upper or '?'}" if lower or upper else ""
        cells = (row["label"], *(format_value(row[name])[:30] for name in parts))
        table.add_row(*map(_text, (*cells, format_value(row["value"]) or "none", limits)))
    return table


def _gravity(note: str) -> int:
    return next(i for i, words in enumerate(GRAVITY.values()) if words.search(note))


def _note(note: str) -> Text:
    level = _gravity(note)
    return Text.assemble(("! " if level < 2 else "- ", list(GRAVITY)[level]), _text(note))


def _text(text: str) -> Text:
    """A user's text is neither markup nor a command to the terminal."""
    return Text("".join(x if x.isprintable() else " " for x in text))
