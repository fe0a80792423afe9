"""`dogfish stock`: every analysis that one sheet of specimens supports."""

import re
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

import dogfish
from dogfish.analyses.headline import headline
from dogfish.analyses.report import BOOTSTRAP, COLUMNS, Report
from dogfish.analyses.stock import checks
from dogfish.analyses.stock.productivity import demography
from dogfish.analyses.stock.settings import FILE, FORMAT, Settings, is_settings, load, with_options
from dogfish.analyses.stock.sheet import READS, read_sheet
from dogfish.commands import COMMANDS
from dogfish.commands.papers import OTHER_LENGTHS
from dogfish.commands.stock import CHAPTERS, QUOTED
from dogfish.errors import DogfishError, FitError, InputError
from dogfish.io.table import SIMULATED
from dogfish.stats.arrays import require_choice

_TAKES = {
    "weight": ("length", "weight", *OTHER_LENGTHS),
    "ageing": (),
    "growth": ("length", "age"),
    "maturity": ("length", "age", "mature"),
    "maternity": ("length", "age", "maternal"),
    "fecundity": ("length", "litter"),
    "mortality": ("age",),
}
_ON_DOGFISH = re.compile("centimetres of dogfish|the published ones")
# A fish that lacks a chapter's measure is no fault, and the data chapter counts them.
_UNMEASURED = re.compile(
    r"left out, (where '.*' is missing|without (?!a known sex)|of males|with )"
)


class Stock:
    """A sheet of specimens and its stock.toml.

    Attributes
    ----------
    name, compare
        The stock's name, and whether the studies of the spiny dogfish are shown beside it.
    fish
        A row for each fish, indexed by its row in the sheet, with its sex as `group`.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings, self._done = settings, dict[str, Report]()
        self._records, self._corrections, self._faults = read_sheet(settings)
        self.name, self.compare = settings.name, settings.compare
        self.fish = self._records.frame.drop(columns="part_year")
        for name in self.fish.filter(regex=f"{READS}|^age$"):
            self.fish[name] = (
                self.fish[name].to_numpy() + self._records.frame["part_year"].to_numpy()
            )

    @property
    def chapters(self) -> list[str]:
        """The analyses whose columns or file are there. The fish may still be too few for one."""
        held = {*self.fish.dropna(axis="columns", how="all"), *self._faults}
        return [
            name
            for name, chapter in CHAPTERS.items()
            if name in self._settings.files
            or any(set(names.split()) <= held for names in chapter.needs)
            or (name == "demography" and self._settings.assumed)
        ]

    def options(self, name: str) -> dict[str, Any]:
        """What stock.toml sets for an analysis."""
        return self._settings.replicates | self._settings.options.get(name, {})

    def analyse(self, name: str, **options: Any) -> Report:
        """One chapter, with `options` laid over those of stock.toml.

        If the data cannot support it, the report has no estimates, and its notes say why.
        """
        require_choice("chapter", name, tuple(CHAPTERS))
        if options or name not in self._done:
            try:
                report = self._run(name, self.options(name) | options)
            except DogfishError as error:
                why = str(error).replace("the table", self._settings.file.name)
                empty = pd.DataFrame(columns=COLUMNS)
                report = replace(self.data, summary=empty, notes=(why,), tables={}, figures={})
            if options:
                return report
            self._done[name] = report
        return self._done[name]

    @cached_property
    def data(self) -> Report:
        """What was read. The tables are "sample", "classes", "suspects" and "corrections"."""
        sample, classes = checks.sample_sizes(self.fish), checks.size_classes(self.fish)
        counts = pd.DataFrame({"group": sample["Sex"], "quantity": "fish", "value": sample["Fish"]})
        suspects = checks.suspects(self._records.frame)
        tables = {"sample": sample, "classes": classes, "suspects": suspects}
        tables |= {"corrections": self._corrections}
        figures = {"lengths": lambda ax: checks.plot(classes, self._records, ax)}
        return Report.of(self._records, [counts], (), tables, figures if len(classes) else {})

    @property
    def gaps(self) -> list[str]:
        """The sizes of which too few fish were measured, aged or staged."""
        return checks.gaps(self.data.tables["classes"])

    def parameters(self) -> pd.DataFrame:
        """The estimates that a paper would quote, each with its `analysis` and `label`."""
        parts, chapters = [], [name for name in QUOTED if name in self.chapters]
        for name in tqdm(chapters, "analyses", disable=None, delay=1, leave=False):
            rows = self.analyse(name).summary.dropna(subset="value")
            usual = rows["model"].isin(["vb", "chapman_robson"])
            rows = rows[usual] if usual.any() else rows
            if name == "ageing":
                rows = rows[rows["group"] == "all"]
            if len(rows):
                labels = QUOTED[name] if set(rows["quantity"]) & set(QUOTED[name]) else None
                command = replace(COMMANDS[name], headline=labels or COMMANDS[name].headline)
                rows = headline(replace(self.analyse(name), summary=rows), command)
                parts += [rows.assign(analysis=name)] * bool(
                    rows["key"].isin(command.headline).any()
                )
        columns = ["analysis", "label", *COLUMNS]
        return pd.concat(parts or [pd.DataFrame(columns=columns)], ignore_index=True)[columns]

    def missing(self) -> dict[str, str]:
        """For each chapter that has no estimates, what it needs, or why its fit failed."""
        done, tried = set(self.parameters()["analysis"]), self.chapters
        return {
            name: " ".join(self.analyse(name).notes[-3:])
            if name in tried
            else f"It needs {chapter.unlock}."
            for name, chapter in CHAPTERS.items()
            if name not in done
        }

    def report(self) -> Report:
        """Every chapter together. The column `analysis` names each estimate's command."""
        if (quoted := self.parameters()).empty:
            why = [f"{CHAPTERS[x].title}: {self.missing()[x]}" for x in self.chapters]
            raise InputError(
                " ".join([f"{self._settings.file} supports no analysis.", *self.data.reading()[1:]])
                + " "
                + (" ".join(why) or "It needs a length, with a weight, age, maturity or litter.")
                + " Name any other column with --column NAME=HEADER."
            )
        reports = {name: self.analyse(name) for name in self.chapters}
        parts = [x.summary.assign(analysis=name) for name, x in reports.items() if len(x.summary)]
        summary = pd.concat(parts, ignore_index=True)
        # Its l50 and a50 are not those of maturity.
        summary.loc[summary["analysis"] == "maternity", "model"] = "maternity"
        notes = [*self.data.notes, *checks.in_words(self.data.tables["suspects"])]
        notes += [f"{CHAPTERS[name].title}: {x}" for name, y in reports.items() for x in y.notes]
        notes += [f"No {x} chapter. {why}" for x, why in self.missing().items() if x not in reports]
        tables = {**self.data.tables, "parameters": quoted}
        return replace(self.data, summary=summary, notes=tuple(notes), tables=tables)

    def _run(self, name: str, options: dict[str, Any]) -> Report:
        if name not in self.chapters:
            raise FitError(f"It needs {CHAPTERS[name].unlock}.")
        if faults := [why for x, why in self._faults.items() if x in _TAKES.get(name, ())]:
            raise FitError(faults[0])
        analyse = getattr(dogfish, COMMANDS[name].function)
        if name in self._settings.files:
            report = analyse(self._settings.files[name], **options)
        elif name == "demography":
            report = self._demography(**options)
        else:
            report = self._of_sheet(name, analyse, options)
        if self.compare:
            return report
        return replace(
            report,
            notes=tuple(x for x in report.notes if not _ON_DOGFISH.search(x)),
            tables={key: x for key, x in report.tables.items() if key != "published"},
            figures={key: x for key, x in report.figures.items() if key != "published"},
        )

    def _demography(self, bootstrap: int = BOOTSTRAP, **options: Any) -> Report:
        growth = self.options("growth")
        return demography(
            replace(
                self._records, remarks=(SIMULATED,) * self.data.simulated, left_out={}, unused=()
            ),
            self.fish,
            self.analyse("growth"),
            self._settings.assumed,
            resample_growth=not {"priors", "birth_length"} & set(growth),
            pooled=self.options("maturity").get("by", "").lower() == "none",
            ageing_cv=growth.get("ageing_cv"),
            draws=bootstrap,
            **options,
        )

    def _of_sheet(self, name: str, analyse: Any, options: dict[str, Any]) -> Report:
        """Precision and catch curves are of the counts as read, with no part of a year added."""
        records, own = self._records, dict[str, Any]()
        fish = (records.frame if name in ("ageing", "mortality") else self.fish).copy()
        reads = list(fish.filter(regex=READS)) if name in ("ageing", "growth") else []
        if name == "growth" and reads:
            fish["read1"] = fish["read1"].mask(fish[reads].isna().all(axis="columns"), fish["age"])
        if name == "growth" and (born := self._newborns()) is not None:
            own["newborns"] = born
        columns = [x for x in _TAKES[name] if x in fish and not (reads and x == "age")] + reads
        headers = {x: self._header(x) for x in columns}
        frame = fish[columns].rename(columns=headers)
        if not fish["group"].eq("all").all():
            frame["sex"] = fish["group"].to_numpy()
        # Blank rows keep each fish at its row of the sheet.
        if fish.index.is_unique:
            frame = frame.reindex(np.arange(1, frame.index.max() + 1))
        own |= {"reads": [headers[x] for x in reads]} if reads else {}
        measured = [x for x in columns if x not in (*reads, "mature", "maternal")]
        own |= {"columns": {x: headers[x] for x in columns if x not in reads}}
        own |= {"missing": dict.fromkeys([*measured, *["age"] * bool(reads)], "none")}
        report = analyse(frame, **own | options)
        notes = [x for x in report.notes if not _UNMEASURED.search(x)]
        notes += ["Rows here count the fish of the tally."] * (not fish.index.is_unique)
        return replace(
            report,
            notes=tuple(notes),
            rows_read=records.rows_read if fish.index.is_unique else len(fish),
            columns={x: records.columns[x] for x in (*columns, "sex") if x in records.columns},
            unused_columns=(),
            simulated=self.data.simulated,
        )

    def _newborns(self) -> pd.DataFrame | None:
        """Those with no age, since the others are in the fit already."""
        if "newborn" not in self.fish:
            return None
        born = self.fish["length"][self.fish["newborn"].eq(1) & self.fish["age"].isna()].dropna()
        return born.rename(self._header("length")).to_frame() if len(born) else None

    def _header(self, name: str) -> str:
        kind = self._records.length_kind if name == "length" else None
        words = f"{kind} length" if kind in ("total", "fork", "precaudal", "standard") else name
        if re.match(READS, name):
            return f"Read {name[4:]}"
        return f"{words} ({unit})" if (unit := self._records.units.get(name)) else words


def read_stock(source: str | PathLike[str], **options: Any) -> Stock:
    """Read a sheet of specimens, a stock.toml, or the folder that holds one.

    The `options` are those of `dogfish stock`, such as `name`, `columns`, `reads` and `bootstrap`.
    A `file` stands in for the sheet that a stock.toml names.
    """
    path = Path(source)
    if is_settings(path):
        path = path / FILE if path.is_dir() else path
        entries = load(path)
    else:
        entries = {"format": FORMAT, "specimens": {"file": path.name}}
    return Stock(Settings.of(with_options(entries, options), path.parent))


def analyse_stock(source: str | PathLike[str], **options: Any) -> Report:
    """Every estimate that the sheet supports, as `read_stock` reads it.

    The table "parameters" holds those that a paper would quote, and "suspects" the doubtful rows.
    """
    return read_stock(source, **options).report()
