"""`dogfish fecundity`: litter size, and how it rises with the mother's length."""

from collections.abc import Mapping
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.report import (
    BOOTSTRAP,
    Report,
    about,
    correlation_table,
    curve_table,
    length_label,
    lengths_in_cm,
)
from dogfish.commands.life_history import FECUNDITY
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading, Records, read_records
from dogfish.io.table import Source
from dogfish.life_history import Line, ancova, fit_line, mean_litter
from dogfish.stats import style
from dogfish.stats.regression import TERMS
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.life_history.printed import reference_litters


def analyse_fecundity(
    source: Source,
    *,
    aborted: int = 0,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Average the `litter` of pregnant females, and fit it to their `length`, `by` any group.

    The models are "linear" and "quadratic". `aborted` pups, whose mothers are unknown, enter
    `total_mean_litter`. Several groups are compared by "ancova", under the group "all".
    """
    records = read_records(source, FECUNDITY.columns, reading)
    records = records.without(records.frame["group"] == "male", "of males")
    records = records.without(records.frame["litter"] == 0, "with no pups, as not pregnant")
    groups, parts, notes, lines = dict(records.groups()), [], [], dict[str, Line]()
    if aborted and len(groups) > 1:
        raise InputError("--aborted cannot be shared out between groups. Use it with --by none.")
    for group, fish in groups.items():
        averages = mean_litter(fish["litter"], aborted, bootstrap=bootstrap, seed=seed)
        parts.append(averages.assign(group=group))
        fit = partial(fit_line, fish["length"], fish["litter"], bootstrap=bootstrap, seed=seed)
        for model, terms in {"linear": TERMS[:2], "quadratic": TERMS}.items():
            try:
                line = fit(quadratic=model == "quadratic")
            except FitError as error:
                summary, remarks = estimates(dict.fromkeys(terms, np.nan)), [str(error)]
            else:
                summary, remarks = line.summary, [*line.notes, *_below_zero(line)]
                lines |= {group: line} if model == "linear" else {}
            parts.append(summary.assign(group=group, model=model))
            notes += about(group, (f"{model.title()}: {remark}" for remark in remarks))

    tables, figures = {}, {"fecundity": partial(_plot, records, lines)}
    if lines:
        tables["curves"] = curve_table(lines, "length", "litter")
        pairs = {(group, "linear"): line.correlation for group, line in lines.items()}
        tables["correlations"] = correlation_table(pairs)
    if len(groups) > 1:
        try:
            fish = records.frame.reset_index(drop=True)
            tables["ancova"] = ancova(fish["length"], fish["litter"], {"group": fish["group"]})
        except FitError as error:
            notes.append(str(error))
        else:
            for term in tables["ancova"].iloc[:-1].itertuples():
                parts.append(estimates({"f": term.f, "p": term.p}, model="ancova", item=term.term))
    in_cm, unit_notes = lengths_in_cm(records)
    if lines and in_cm:
        tables["published"] = _published(lines)
    records = records.noting(*unit_notes)
    return Report.of(records, parts, notes, tables, figures)


def _below_zero(line: Line) -> list[str]:
    if line.predict(line.x).min() >= 0:
        return []
    return ["The curve is below 0 for some of these mothers. Read that as no litter."]


def _published(lines: Mapping[str, Line]) -> pd.DataFrame:
    own = {
        f"These fish, {group}": (line.value("intercept"), line.value("slope"))
        for group, line in lines.items()
    }
    rows = [
        {"study": study, "intercept": a, "slope": b, "pups at 100 cm": max(a + 100 * b, 0)}
        for study, (a, b) in (own | reference_litters()).items()
    ]
    return pd.DataFrame(rows)


def _plot(records: Records, lines: Mapping[str, Line], ax: Axes) -> None:
    groups, ends = dict(records.groups()), {}
    for group, colour in style.colours(groups).items():
        length, litter = groups[group][["length", "litter"]].to_numpy().T
        if group in lines:
            lines[group].plot(ax, colour)
            ends[group] = (float(lines[group].predict(length.max())), colour)
        else:
            style.scatter(ax, length, litter, colour)
            ends[group] = (litter.mean(), colour)
    ax.set(xlabel=length_label(records), ylabel="Pups in the litter", ylim=(0, None))
    style.label_ends(ax, ends)
