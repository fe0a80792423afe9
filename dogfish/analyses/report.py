"""What every analysis returns: its estimates, an account of the rows, and figures and tables."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from dogfish.io.output import csv_bytes, image_bytes, write_files
from dogfish.io.records import Records
from dogfish.io.table import SIMULATED
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.display import html_notes, html_table, listing, text_table
from dogfish.stats.result import Result
from dogfish.stats.style import Axes

COLUMNS = ["group", "model", "item", "quantity", "value", "lower", "upper", "se"]
BOOTSTRAP = 1000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Report(Result):
    """An analysis of a table.

    Attributes
    ----------
    summary
        `group`, `model`, `item`, `quantity`, `value`, `lower`, `upper` and `se`; NaN where the
        data cannot tell, with the cause in `notes`.
    rows_read, rows_used
        The notes account for the difference.
    columns, units, unused_columns
        The header that each field was read from, the unit of its results, and the other headers.
    tables
        Further tables by name. "published" sets the estimates beside those of the studies.
    figures
        What `plot` can draw, by name; the first is the default.
    simulated
        Whether the data say that they are simulated. The figures then say so too.
    """

    rows_read: int
    rows_used: int
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    unused_columns: tuple[str, ...] = ()
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    figures: Mapping[str, Callable[[Axes], object]] = field(default_factory=dict)
    simulated: bool = False

    @classmethod
    def of(
        cls,
        records: Records,
        parts: Iterable[pd.DataFrame],
        notes: Iterable[str],
        tables: Mapping[str, pd.DataFrame],
        figures: Mapping[str, Callable[[Axes], object]],
    ) -> Self:
        summary = pd.concat(parts, ignore_index=True).reindex(columns=COLUMNS)
        summary = summary.astype({"model": object, "item": object}).fillna({"group": "all"})
        numbers = summary[["value", "lower", "upper", "se"]].astype(float)
        return cls(
            summary=summary.assign(**numbers.where(np.isfinite(numbers))),
            notes=tuple(dict.fromkeys([*records.notes, *notes])),
            rows_read=records.rows_read,
            rows_used=records.rows_used,
            columns=records.columns,
            units=records.units,
            unused_columns=records.unused,
            tables=tables,
            figures=figures,
            simulated=SIMULATED in records.remarks,
        )

    def plot(self, ax: Axes | None = None, name: str | None = None) -> Axes:
        """Draw one of `figures`."""
        name = name or next(iter(self.figures), "")
        require_choice("figure", name, tuple(self.figures))
        ax = style.axes_or_new(ax)
        self.figures[name](ax)
        if self.simulated:
            style.mark_simulated(ax.figure)
        return ax

    def to_dict(self) -> dict:
        """The report as `--json` prints it."""
        cells = self.summary.astype(object).where(self.summary.notna(), None)
        return {
            "rows_read": self.rows_read,
            "rows_used": self.rows_used,
            "columns": dict(self.columns),
            "units": dict(self.units),
            "unused_columns": list(self.unused_columns),
            "notes": list(self.notes),
            "estimates": cells.to_dict("records"),
        }

    def files(self, folder: str | PathLike[str]) -> dict[Path, bytes]:
        """The content of each file that `save` writes."""
        tables = {"estimates": self.summary, **self.tables}
        files = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
        files["notes.txt"] = "\n".join([*self.reading(), *self.notes, ""]).encode()
        for name in self.figures:
            figure, ax = style.subplots()
            self.plot(ax, name)
            files[f"{name}.png"] = image_bytes(figure)
        return {Path(folder) / name: content for name, content in files.items()}

    def save(self, folder: str | PathLike[str], force: bool = False) -> list[Path]:
        """Write the tables as CSV, the figures as PNG, and the notes. Only `force` overwrites."""
        return write_files(self.files(folder), force)

    def reading(self, most: int = 40) -> list[str]:
        """In words: what was read as what, in which unit, and what was left unused."""
        read = [
            f"{name} from {header!r}" + (f" (in {self.units[name]})" if name in self.units else "")
            for name, header in self.columns.items()
        ]
        lines = [f"{self.rows_read:,} rows read, {self.rows_used:,} used."]
        lines += [f"Read {listing(read, most + 2)}."] * bool(read)
        unused = listing(map(repr, self.unused_columns), most)
        return lines + [f"Not used: {unused}."] * bool(unused)

    def __repr__(self) -> str:
        notes = [f"Note: {note}" for note in self.notes]
        return "\n".join(
            [*self.reading(), "", text_table(self.summary), *[""] * bool(notes), *notes]
        )

    def _repr_html_(self) -> str:
        return html_notes(self.reading()) + html_table(self.summary) + html_notes(self.notes)


def about(group: str, notes: Iterable[object]) -> list[str]:
    """Notes that say which group they concern."""
    return [str(note) if group == "all" else f"{group}: {note}" for note in notes]


def correlation_table(matrices: Mapping[tuple[str, str], pd.DataFrame]) -> pd.DataFrame:
    """One row for each pair of estimates, from correlation matrices by group and model."""
    rows = [
        (*fit, first, second, matrix.at[first, second])
        for fit, matrix in matrices.items()
        for first, second in combinations(matrix, 2)
    ]
    return pd.DataFrame(rows, columns=["group", "model", "first", "second", "correlation"])


def curve_table(
    fits: Mapping[str, Any], x: str, y: str, grids: Mapping[str, Floats] | None = None
) -> pd.DataFrame:
    """Each group's curve, with the 95% limits of the mean and, if any, of one fish.

    Without `grids`, it spans the `x` of each fit.
    """
    parts = []
    for group, fit in fits.items():
        grid = grids[group] if grids else np.linspace(fit.x.min(), fit.x.max(), 51)
        lower, upper = fit.band(grid)
        columns = {"group": group, x: grid, y: fit.predict(grid), "lower": lower, "upper": upper}
        if hasattr(fit, "prediction_band"):
            columns["prediction_lower"], columns["prediction_upper"] = fit.prediction_band(grid)
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def length_label(records: Records) -> str:
    return "Length (cm)" if records.length_unit else "Length (unit of the file)"


def lengths_in_cm(records: Records) -> tuple[bool, list[str]]:
    """Whether lengths can be set beside published ones, with a note if not."""
    if records.length_kind not in (None, "total"):
        return False, [
            f"These are {records.length_kind} lengths and the published ones are total lengths, so "
            "they are not compared."
        ]
    lengths = records.frame["length"].dropna()
    if records.length_unit == "cm" or 15 <= lengths.median() <= 130:
        return True, []
    return False, [
        "The lengths have no stated unit and cannot be centimetres of dogfish, so the steps that "
        "need cm are left out. Name the unit with --length-unit."
    ]
