"""`dogfish weight`: weight on length, one length on another, and tests between groups."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.groups import far_rows, nulls, plot_groups
from dogfish.analyses.report import (
    BOOTSTRAP,
    Report,
    about,
    correlation_table,
    curve_table,
    length_label,
)
from dogfish.commands.papers import OTHER_LENGTHS, WEIGHT
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading, Records, open_table, select
from dogfish.io.table import Source
from dogfish.io.vocabulary import SIZES
from dogfish.life_history import Line, WeightCurve, compare_lines, fit_line, weight_curve
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.studies.life_history import printed

COMPARED_AT = 80


def analyse_weight(
    source: Source, *, bootstrap: int = BOOTSTRAP, seed: int = 0, **reading: Unpack[Reading]
) -> Report:
    """Fit `weight` = a × `length` ^ b, for each sex or group and for "all" the fish.

    `a` gives the median weight, in the units of the report; `mean_factor` turns it into the mean.
    Beside a `total_length`, `fork_length` or `precaudal_length`, the model "conversion" is the line
    of `length` on that item. `test_p` is of one line against a line for each group. With no
    `bootstrap`, the limits are Student's. The tables are "curves", "correlations" and "published".
    """
    check_replicates(bootstrap, seed)
    table = open_table(source, WEIGHT.columns, reading)
    records = select(table, WEIGHT.columns, reading, split=False)
    measures = [name for name in ("weight", *OTHER_LENGTHS) if name in records.frame]
    if not measures:
        raise InputError(
            f"{records.name} has no column for weight. Name it with --column weight=HEADER."
        )
    records = records.with_any(measures)
    parts, notes, curves = [], [], dict[str, WeightCurve]()
    figures: dict[str, Any] = {}
    for name in measures:
        samples, remarks = _samples(records, name)
        fits: dict[str, Any] = {}
        labels = {} if name == "weight" else {"model": "conversion", "item": name}
        for group, fish in samples.items():
            try:
                fit, standardised = _fit(name, fish, bootstrap, seed)
            except FitError as error:
                parts.append(
                    nulls(("intercept", "slope") if labels else "ab", group=group, **labels)
                )
                remarks += about(group, [error])
                continue
            fits[group] = fit
            parts.append(fit.summary.assign(group=group, **labels))
            remarks += about(group, fit.notes)
            remarks += far_rows(fish.index, standardised) if group == next(iter(samples)) else []
        apart = {group: fit for group, fit in fits.items() if group != "all"}
        if len(apart) > 1:
            try:
                test = compare_lines([_line(fit) for fit in apart.values()])
                parts.append(estimates({f"test_{x}": test[x] for x in test}).assign(**labels))
            except FitError as error:
                remarks.append(str(error))
        notes += [f"On {records.columns[name]!r}: {x}" if labels else x for x in remarks]
        curves = fits if name == "weight" else curves
        figures |= _figures(records, name, apart if len(apart) > 1 else fits)

    tables = {}
    if curves:
        grids = {g: np.linspace(x.length.min(), x.length.max(), 51) for g, x in curves.items()}
        tables["curves"] = curve_table(curves, "length", "weight", grids)
        tables["correlations"] = correlation_table(
            {(g, ""): x.correlation for g, x in curves.items()}
        )
        tables |= _published(records, curves)
    return Report.of(records, parts, notes, tables, figures)


def _samples(records: Records, name: str) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The fish that have the measure: all of them, and each group."""
    fish = records.frame.dropna(subset=name)
    groups = {str(group): rows for group, rows in fish.groupby("group")}
    notes = [f"Fish with no {name}: {gap:,}."] if (gap := len(records.frame) - len(fish)) else []
    if unsexed := int(fish["group"].isna().sum()):
        notes.append(f"Fish with no sex, which count only in the group 'all': {unsexed:,}.")
    if len(groups) > 1 and "all" in groups:
        raise InputError(f"{records.name}: 'all' names the pooled rows. Rename that group.")
    return (groups if len(groups) == 1 and not unsexed else {"all": fish} | groups), notes


def _fit(name: str, fish: pd.DataFrame, bootstrap: int, seed: int) -> tuple[Any, Any]:
    """The fit, and its standardised residuals."""
    fit: Line | WeightCurve
    if name == "weight":
        fit = weight_curve(fish["length"], fish[name], bootstrap=bootstrap, seed=seed)
        residuals = fit.residuals
    else:
        fit = fit_line(fish[name], fish["length"], bootstrap=bootstrap, seed=seed)
        residuals = fit.y - fit.predict(fit.x)
    return fit, residuals / max(fit.value("sigma"), 1e-9)


def _line(fit: Line | WeightCurve) -> Line:
    return fit if isinstance(fit, Line) else fit_line(np.log(fit.length), np.log(fit.weight))


def _figures(records: Records, name: str, fits: Mapping[str, Any]) -> dict[str, Any]:
    length = length_label(records)
    label = f"{name.replace('_', ' ').capitalize()} ({records.units.get(name, 'unit of the file')})"
    if not fits:
        return {}
    if name != "weight":
        return {name: partial(plot_groups, fits, "plot", {"xlabel": label, "ylabel": length})}
    return {
        "weight": partial(plot_groups, fits, "plot", {"xlabel": length, "ylabel": label}),
        "residuals": partial(plot_groups, fits, "plot_residuals", {"xlabel": length}),
    }


def _published(records: Records, curves: Mapping[str, WeightCurve]) -> dict[str, pd.DataFrame]:
    """Only total lengths and weights in known units can be compared."""
    unit = records.units.get("weight")
    if not (unit and records.length_unit and records.length_kind in (None, "total")):
        return {}
    to_kg = SIZES["weight"][unit] / SIZES["weight"]["kg"]
    rows = [("These fish", g, x.value("a") * to_kg, x.value("b")) for g, x in curves.items()]
    alaska = "Gulf of Alaska, Tribuzio (2010)"
    rows += [(alaska, sex, *printed.weight_curve(sex)) for sex in ("female", "male")]
    table = pd.DataFrame(rows, columns=["study", "group", "a", "b"])
    table[f"kg at {COMPARED_AT} cm"] = table.pop("a") * COMPARED_AT ** table["b"]
    return {"published": table}
