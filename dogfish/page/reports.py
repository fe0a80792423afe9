"""Showing the report of a user's own data. Whatever the report lacks is passed over."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from html import escape
from string import Formatter
from typing import TYPE_CHECKING

import pandas as pd
from IPython.display import HTML, display

from dogfish.commands import COMMANDS
from dogfish.commands.stock import COUNTED
from dogfish.page.figures import show
from dogfish.page.prose import quote
from dogfish.page.tables import beside_published, fold, table
from dogfish.stats.display import format_value, html_notes, listing

if TYPE_CHECKING:
    from dogfish.analyses.report import Report

MOST_SENTENCES = 6
GROUPS = {"all": "the fish", "female": "females", "male": "males"}
MODELS = {
    "vb": "von Bertalanffy",
    "gompertz": "Gompertz",
    "catch_curve": "the catch curve",
    "weighted_catch_curve": "the weighted catch curve",
    "chapman_robson": "Chapman and Robson",
    "firth": "Firth's penalty",
    "fabens": "Fabens",
    "francis": "Francis",
    "leslie": "Leslie",
    "delury": "DeLury",
    "delury_corrected": "DeLury, corrected",
}
_HEADERS = {
    "lower": "Lower 95% limit",
    "upper": "Upper 95% limit",
    "se": "Standard error",
    "basis": "Rests on",
    "share": "Share of the variance (%)",
    "narrowing": "Narrowing of r, were its error halved (%)",
    "from": "Length from",
    "to": "To below",
    **COUNTED,
}
_ERRORS = {"cv": "normal, with a constant CV", "normal": "normal", "lognormal": "lognormal"}


def points(lines: Iterable[str], otherwise: str = "") -> None:
    """Show a list, or else say that it is empty."""
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    if items or otherwise:
        inside = f"<ul>{items}</ul>" if items else f"<p>{escape(otherwise)}</p>"
        display(HTML(f'<div class="dogfish-points">{inside}</div>'))


def reading(report: Report) -> None:
    """Show what was read as what; or, if nothing could be estimated, why."""
    if report.summary["value"].notna().any():
        display(HTML(html_notes(report.reading())))
    else:
        points(["These data cannot support this analysis.", *report.notes])


def cautions(report: Report) -> None:
    """Show the report's own notes."""
    points(report.notes if report.summary["value"].notna().any() else ())


def with_limits(row: Mapping) -> str:
    """
    >>> with_limits({"value": 104.26, "lower": -0.01234, "upper": float("nan")})
    '104.3 (−0.0123 to ?)'
    """
    value, lower, upper = (_number(row[x]) for x in ("value", "lower", "upper"))
    return f"{value} ({lower or '?'} to {upper or '?'})" if lower or upper else value


def _number(value: float) -> str:
    text = f"{value:.2e}" if 0 < abs(value) < 1e-4 else format_value(value, 3 + (abs(value) >= 100))
    return text.replace("-", "−")


def quote_findings(
    report: Report, command: str, *sentences: str, otherwise: str = "There is no estimate."
) -> None:
    """Offer `say.findings`: each sentence, for each group that has the quantities in its braces.

    Braces may also hold `group`, `model`, or a field for its unit, as in "{linf}{length}".
    """
    from dogfish.analyses.headline import headline as chosen
    from dogfish.analyses.stock.productivity import ASSUMED

    said: list[str] = []
    known = replace(report, summary=report.summary.dropna(subset="value"))
    rows = chosen(known, COMMANDS[command]) if len(known.summary) else known.summary
    for sentence in sentences:
        names = {name for _, name, _, _ in Formatter().parse(sentence) if name}
        for (group, model), own in rows.groupby(["group", "model"], sort=False):
            words = {x: f" {report.units[x]}" if x in report.units else "" for x in names}
            words = {x: unit for x, unit in words.items() if x.endswith("length")}
            for row in own.drop_duplicates("quantity").to_dict("records"):
                words[row["quantity"]] = with_limits(row)
            words |= {"group": GROUPS.get(group, group), "model": MODELS.get(model, model)}
            said += [sentence.format_map(words)] if names <= set(words) else []
    assumed = [note for note in report.notes if note.startswith(ASSUMED)]
    text = " ".join([*said[:MOST_SENTENCES], *assumed])
    quote(findings=re.sub(r"\((?=\S+ to \S+\))", "(95% limits ", text, count=1) or otherwise)


def by_group(rows: pd.DataFrame) -> pd.DataFrame:
    """Headline rows as text, with a column for each group if they are few."""
    labels = rows["label"].to_numpy(object).copy()
    for name in ("model", "item"):
        kinds = rows[name].astype(object).fillna("").replace(MODELS if name == "model" else {})
        several = kinds.groupby(rows["label"].to_numpy()).transform("nunique") > 1
        shown = (kinds != "") & (several | (name == "item"))
        labels += (", " + kinds.astype(str).str.replace("_", " ")).where(shown, "").to_numpy(object)
    groups = [{"all": "All"}.get(x, GROUPS.get(x, x)) for x in rows["group"]]
    long = pd.DataFrame(
        {
            "Quantity": labels,
            "Group": [x.capitalize() if x in GROUPS.values() else x for x in groups],
            "Estimate": [
                with_limits(x).replace(" to ", "\xa0to\xa0") for x in rows.to_dict("records")
            ],
        }
    ).drop_duplicates(["Quantity", "Group"])
    if long["Group"].nunique() > 3 or "Quantity" in groups:
        return long
    wide = long.pivot(index="Quantity", columns="Group", values="Estimate")
    order = sorted(wide, key=lambda group: group == "All")
    return wide.loc[long["Quantity"].unique(), order].reset_index().rename_axis(columns=None)


def headline(report: Report, command: str, caption: str) -> None:
    """Show the estimates that a paper would quote."""
    from dogfish.analyses.headline import headline as chosen

    if len(known := report.summary.dropna(subset="value")):
        rows = chosen(replace(report, summary=known), COMMANDS[command])
        table(by_group(rows), caption=f"{caption} The 95% limits are in brackets.")


def part(
    report: Report, name: str, caption: str, otherwise: str = "", folded: bool = False
) -> None:
    """Show one of the report's tables."""
    rows = report.tables.get(name, pd.DataFrame()).replace("", None)
    rows = rows.round({"share": 1, "narrowing": 1}).rename(columns=_in_words)
    if rows.empty:
        points((), otherwise)
    elif folded:
        fold(caption.rstrip("."), rows)
    else:
        table(rows, caption=caption)


def estimates(report: Report) -> None:
    """Show every estimate, folded."""
    fold("Every estimate", report.summary.rename(columns=_in_words))


def _in_words(column: str) -> str:
    return _HEADERS.get(column, column.capitalize())


def draw(report: Report, *names: str) -> None:
    """Show these figures of the report, or else its first."""
    for name in names or list(report.figures)[:1]:
        if name in report.figures:
            report.plot(name=name)
            show(report.summary)


def comparison(report: Report) -> None:
    """Show the report beside the studies of the spiny dogfish, if it can be."""
    if "published" in report.tables:
        points(
            (),
            "The studies of the spiny dogfish sampled other places and years, with other gear, so "
            "a difference from them need not be a change in the stock.",
        )
        beside_published(report)


def as_fitted(report: Report, command: str, options: Mapping[str, object]) -> None:
    """Say which of the method's forms were used, from the report and the `options`."""
    rows = report.summary.dropna(subset="value")
    models = [MODELS.get(x, x).replace("_", " ") for x in rows["model"].dropna().unique()]
    lines = [f"Fitted here: {listing(models, 12)}."] * bool(models)
    if command == "growth" and len(rows):
        cv = rows.loc[rows["quantity"] == "ageing_cv", "value"].max()
        error = options.get("error") or ("cv" if "cv" in set(rows["quantity"]) else "normal")
        lines += [
            f"The scatter of length is {_ERRORS[str(error)]}.",
            f"Reads have a CV of {cv:.3f} about the true age."
            if cv > 0
            else "Ages count as exact.",
            *(note for note in report.notes if "newborns inform" in note or "posterior" in note),
        ]
    given = listing((f"{name} = {value}" for name, value in options.items()), 30)
    lines.append(f"Options: {given}; the rest are the defaults." if given else "Default options.")
    display(HTML(html_notes(lines if len(rows) else ["Not fitted to these data."])))
