"""`dogfish demography`: the rate of increase, from a life table or from specimens."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from dogfish.analyses.report import Report, about
from dogfish.analyses.specimens import OPTIONS, analyse_specimens
from dogfish.demography import LifeTable, life_table, selected_ages
from dogfish.errors import FitError, InputError
from dogfish.io.fields import AGE, Field
from dogfish.io.records import Records, read_records
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.studies.demography.stocks import reference_rates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FIELDS = [
    AGE,
    Field("survival", aliases=("s", "sx", "px", "survival rate", "annual survival")),
    Field("fecundity", aliases=("mx", "female pups", "pups")),
]


def analyse_demography(
    source: Source,
    *,
    specimens: bool = False,
    plus_group: bool = False,
    first_capture: float = 0,
    **options: Any,
) -> Report:
    """Growth rate, generation time and `f_limit`, the F from `first_capture` on at which r = 0.

    A life table has `age`, `survival` (the share that lives another year) and `fecundity` (female
    pups per female per year). The census is post-breeding. It has nothing to resample, so it gets
    no intervals. The table "by_age" holds stable ages, reproductive values and elasticities.

    With `specimens`, the source is a table of fish: `age`, `length`, `sex`, `mature` and `litter`,
    any of which may be blank. These options then apply.

    Parameters
    ----------
    growth, maturity, litter, max_age
        (linf, k, t0), (a50, a95), (intercept, slope) and the last age, in place of estimates.
    stock
        The published stock that lends whatever the fish cannot give.
    mortality
        Values of M, or names of `dogfish.life_history.MORTALITY_ESTIMATORS`. Each draw takes one.
    mortality_error
        The SD of log M in the draws. By default it is 0.31 for an estimator, and 0 for a value.
    cycle, birth_length, temperature, gsi
        Years between litters, a fixed length at birth, and inputs to some estimators of M.
    mature_from, unstaged
        As for `analyse_maturity`.
    """
    if not 0 <= first_capture < np.inf:
        raise InputError(f"--first-capture must be an age of 0 or more, not {first_capture:g}.")
    if specimens:
        return analyse_specimens(source, plus_group, first_capture, **options)
    if misplaced := [name for name in OPTIONS if name in options]:
        raise InputError(f"--{misplaced[0].replace('_', '-')} applies to --specimens only.")
    check_replicates(options.pop("bootstrap", 0), options.pop("seed", 0))
    records = read_records(source, FIELDS, options)  # type: ignore[arg-type]
    groups = {name: _in_order(records, rows) for name, rows in records.groups()}
    parts, notes, found = [], [], {}
    for name, rows in groups.items():
        first = int(rows["age"].iloc[0])
        try:
            table = life_table(
                rows["survival"], rows["fecundity"], plus_group=plus_group, first_age=first
            )
        except (InputError, FitError) as error:
            if isinstance(error, InputError) or len(groups) == 1:
                raise InputError(f"{records.name}: {about(name, [error])[0]}") from error
            nothing = dict.fromkeys(["lambda", "r", "r0", "generation_time"], np.nan)
            parts.append(estimates(nothing, group=name))
            notes += about(name, [error])
            continue
        found[name] = table
        limit, remarks = _limit(table, first_capture - first)
        remarks += ["The first row, age 1, was taken as the newborns."] * (first == 1)
        parts += [table.summary.assign(group=name), estimates({"f_limit": limit}, group=name)]
        notes += about(name, [*table.notes, *remarks])
    if not found:
        return Report.of(records, parts, notes, {}, {})
    by_age = pd.concat({name: t.by_age for name, t in found.items()}, names=["group", None])
    own = {f"This table, {name}": table for name, table in found.items()}
    tables = {"by_age": by_age.reset_index("group"), "published": reference_rates(own)}
    return Report.of(records, parts, notes, tables, {"ages": partial(_plot, found)})


def _in_order(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    """A life table with a row missing would give a wrong answer, so that is an error."""
    records.require_whole("Every age needs its values.")
    rows = rows.sort_values("age", kind="stable")
    due = min(np.floor(rows["age"].iloc[0]), 1) + np.arange(len(rows))
    if (wrong := rows["age"].to_numpy() != due).any():
        row = rows.index[wrong][0]
        raise InputError(
            f"{records.name}, row {row}: age {rows.at[row, 'age']:g} comes where age "
            f"{due[wrong][0]:g} is due. Give each whole age once, from birth; or groups, with --by."
        )
    return rows


def _limit(table: LifeTable, first_capture: float) -> tuple[float, list[str]]:
    if table.value("r") < -1e-12:
        return np.nan, ["The stock declines unfished, so no harvest is sustainable."]
    limit = max(float(table.model.break_even(selected_ages(table.model, first_capture))), 0)
    unlimited = "The ages below first capture replace the stock alone, so F has no limit."
    return limit, [unlimited] * bool(np.isinf(limit))


def _plot(tables: Mapping[str, LifeTable], ax: Axes) -> None:
    if len(tables) == 1:
        next(iter(tables.values())).plot(ax)
        return
    ends = {}
    for name, colour in style.colours(tables).items():
        ages = tables[name].by_age
        ax.plot(ages["age"], 100 * ages["reproductive_value"], color=colour)
        ends[name] = (100 * ages["reproductive_value"].iloc[-1], colour)
    ax.set(xlabel="Age (years)", ylabel="Reproductive value (% of the total)")
    style.label_ends(ax, ends)
