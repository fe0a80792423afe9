"""`dogfish maternity`: the share of females that give birth, and the breeding cycle."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from dogfish.analyses.groups import PREFIXES, nulls, ogive_measures, plot_groups
from dogfish.analyses.report import (
    BOOTSTRAP,
    Report,
    about,
    correlation_table,
    curve_table,
    length_label,
)
from dogfish.commands.papers import MATERNITY
from dogfish.errors import FitError
from dogfish.io.records import Reading, Records, read_records
from dogfish.io.states import Threshold, with_states
from dogfish.io.table import Source
from dogfish.life_history import Maternity, maternity_ogive
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates


def analyse_maternity(
    source: Source,
    *,
    pmax: float | None = None,
    maternal_from: Threshold = None,
    maternal_codes: Iterable[str] = (),
    unstaged: Iterable[str] = (),
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit maternity ogives of `maternal` on `length`, on `age` or on both, `by` any group.

    Every female counts, immature ones too. `pmax` fixes the asymptote. The options for stages are
    those of `analyse_maturity`. With no `bootstrap`, the limits are the profile likelihood's.

    The quantities are `l50`, `l95`, `a50`, `a95`, `pmax`, `cycle`, `delta`, `aic` and `n`. If both
    measures are fitted, those by age have the item "age". The table "cycles" compares a free
    asymptote with a litter every 1, 2 and 3 years, whose `aic` are also items.
    """
    check_replicates(bootstrap, seed)
    records = read_records(source, MATERNITY.columns, reading)
    measures = ogive_measures(records)
    records = with_states(_females(records), "maternal", maternal_from, unstaged, maternal_codes)
    records = records.without(records.frame["maternal"].isna(), "without a known maternity")
    records = records.with_any(measures)
    measures = [name for name in measures if records.frame[name].notna().any()]

    parts, notes, cycles, tables = [], [], {}, {}
    figures: dict[str, Any] = {}
    correlations = {}
    for name in measures:
        item, fits = None if name == measures[0] else name, {}
        for group, fish in records.groups():
            known = fish.dropna(subset=name)
            remarks = [f"{gap:,} fish have no {name}."] if (gap := len(fish) - len(known)) else []
            try:
                fit = fits[group] = maternity_ogive(
                    known[name], known["maternal"], pmax=pmax, bootstrap=bootstrap, seed=seed
                )
            except FitError as error:
                summary = nulls(("x50", "x95", "pmax", "cycle"))
                remarks.append(str(error))
            else:
                table = cycles[group, name] = fit.compare_cycles()
                summary, correlations[group, name] = fit.summary, fit.correlation
                remarks += [*fit.notes, _verdict(table)]
                for row in table.itertuples():
                    label = f"cycle {row.cycle}" + (f", {item}" if item else "")
                    parts.append(estimates({"aic": row.aic}, group=group, item=label))
            parts.append(_named(summary, name, item).assign(group=group))
            notes += about(group, (f"By {name}: {remark}" for remark in remarks))
        parts += _test(fits, pmax, name)
        if fits:
            tables[f"{name}_ogive"] = curve_table(fits, name, "maternal")
            axis = {"xlabel": length_label(records) if name == "length" else "Age (years)"}
            figures[name] = partial(plot_groups, fits, "plot", axis)
            figures[f"{name}_residuals"] = partial(plot_groups, fits, "plot_residuals", axis)
    if cycles:
        table = pd.concat(cycles, names=["group", "measure", None])
        tables["cycles"] = table.reset_index(["group", "measure"])
        tables["correlations"] = correlation_table(correlations)
    parts.sort(key=lambda part: len(part) == 1)
    return Report.of(records, parts, notes, tables, figures)


def _females(records: Records) -> Records:
    if "sex" not in records.frame or records.frame["sex"].isna().all():
        return records
    records = records.without(records.frame["sex"] == "male", "of males")
    return records.without(records.frame["sex"].isna(), "without a known sex")


def _named(summary: pd.DataFrame, measure: str, item: str | None) -> pd.DataFrame:
    names = {f"x{share}": f"{PREFIXES[measure]}{share}" for share in (50, 95)}
    items = [None if quantity in names else item for quantity in summary["quantity"]]
    return summary.assign(quantity=summary["quantity"].replace(names), item=items)


def _verdict(cycles: pd.DataFrame) -> str:
    fixed = cycles[cycles["cycle"] != "free"].sort_values("aic")
    names = {"1": "yearly", "2": "two-year", "3": "three-year"}
    gaps = [f"{names[row.cycle]} {row.delta_aic:.1f}" for row in fixed.itertuples()]
    return f"Against the best ogive, the AIC of each breeding cycle is: {', '.join(gaps)}."


def _test(fits: Mapping[str, Maternity], pmax: float | None, measure: str) -> list[pd.DataFrame]:
    """The likelihood ratio of an ogive for each group against one for all."""
    if len(fits) < 2:
        return []
    x, maternal = np.hstack([(fit.x, fit.maternal) for fit in fits.values()])
    df = (len(fits) - 1) * (3 if pmax is None else 2)
    try:
        shared = maternity_ogive(x, maternal, pmax=pmax).value("aic")
    except FitError:
        return []
    chi2 = max(shared - sum(fit.value("aic") for fit in fits.values()) + 2 * df, 0)
    return [estimates({"lrt_chi2": chi2, "lrt_df": df, "lrt_p": chdtrc(df, chi2)}, item=measure)]
