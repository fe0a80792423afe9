"""Showing a whole stock."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from dogfish.commands.stock import CHAPTERS
from dogfish.page.figures import show
from dogfish.page.reports import MODELS, by_group, points
from dogfish.page.tables import table
from dogfish.stats.style import subplots

if TYPE_CHECKING:
    from dogfish.analyses.report import Report
    from dogfish.analyses.stock import Stock

PANELS = ("growth", "maturity", "fecundity", "demography", "weight", "maternity", "ageing")
_SHORT = {"Rate of increase r": "Rate of increase r (per year)"}


def parameters(rows: pd.DataFrame, caption: str) -> None:
    """Show `Stock.parameters`, with a column for each sex."""
    if rows.empty:
        return
    sexed = rows["group"].isin(["female", "male"]).groupby(rows["label"]).transform("any")
    rows = rows[(rows["group"] != "all") | ~sexed]
    # Each curve has a k of its own kind, and a penalised ogive is an ogive like any other.
    curves = ", " + rows["model"].astype(str).replace(MODELS)
    is_k = (rows["analysis"] == "growth") & (rows["quantity"] == "k")
    rows = rows.assign(
        label=rows["label"].mask(is_k, rows["label"] + curves),
        model=rows["model"].mask(rows["analysis"].isin(["growth", "maturity"]), ""),
    )
    parts = [by_group(own) for _, own in rows.groupby("analysis", sort=False)]
    table(pd.concat(parts, ignore_index=True), caption=caption)


def overview(stock: Stock) -> None:
    """Show the first figure of up to four chapters."""
    reports = [(x, stock.analyse(x)) for x in PANELS if x in stock.chapters]
    if not (shown := [(name, x) for name, x in reports if x.figures][:4]):
        return
    rows = (len(shown) + 1) // 2
    axes = subplots(rows, min(len(shown), 2), height=2.6 * rows, squeeze=False)[1].ravel()
    for ax, (name, report) in zip(axes, shown, strict=False):
        report.plot(ax)
        label = ax.get_xlabel()
        ax.set_xlabel(next((y for x, y in _SHORT.items() if label.startswith(x)), label))
        ax.set_title(CHAPTERS[name].title.partition(" and the")[0], loc="left", size=11)
    for ax in axes[len(shown) :]:
        ax.remove()
    show(stock.parameters())


def missing(stock: Stock) -> None:
    """Show each chapter that has no estimates, and what would give it some."""
    lines = (f"{CHAPTERS[name].title}. {why}" for name, why in stock.missing().items())
    points(lines, otherwise="Nothing: these data support every chapter.")


def assumptions(demography: Report) -> None:
    """Show what a stock's demography takes for granted."""
    lines = demography.tables.get("assumed", {}).get("assumption", ())
    points(lines, otherwise="The fish are independent, and typical of their sex, size and age.")
