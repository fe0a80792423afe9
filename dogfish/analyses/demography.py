"""`dogfish demography`: the rate of increase, from a life table or from specimens."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dogfish.analyses.projection import analyse_matrix, analyse_parameters, is_matrix
from dogfish.analyses.report import Report, about
from dogfish.analyses.specimens import OPTIONS, analyse_specimens
from dogfish.commands.demography import DEMOGRAPHY
from dogfish.demography import Leslie, LifeTable, life_table, selected_ages
from dogfish.demography.harvest import ANY_HARVEST, NO_HARVEST
from dogfish.errors import FitError, InputError
from dogfish.io.life_tables import check_columns, schedule
from dogfish.io.records import read_records
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.demography.stocks import reference_rates


def analyse_demography(
    source: Source,
    *,
    specimens: bool = False,
    parameters: bool = False,
    matrix: bool = False,
    plus_group: bool = False,
    first_capture: float = 0,
    census: str | None = None,
    fecundity_per: str | None = None,
    **options: Any,
) -> Report:
    """Growth rate, generation time and `f_limit`, the F from `first_capture` on at which r = 0.

    A life table has `age`, `survival` (the share that lives another year) and `fecundity` (female
    pups per female per year). The census is post-breeding. It has nothing to resample, so it gets
    no intervals. The table "by_age" holds stable ages, reproductive values and elasticities.

    The textbooks' `px`, `lx`, `qx` and `mx` may stand in, with their own meaning. A table that
    starts at age 1 has a "post" or "pre" breeding `census`. Beside a `share_mature`, the pups are
    per "female" or per "mature" female, as `fecundity_per` says.

    With `parameters`, the source is a TOML file of a paper's estimates, as for
    `dogfish.demography.from_parameters`. With `matrix`, it is a stage matrix, or holds its parts
    matU and matF; the stages are the items, and the tables "by_stage" and "elasticities".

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
    mature_from, mature_codes, unstaged
        As for `analyse_maturity`.
    """
    if not 0 <= first_capture < np.inf:
        raise InputError(f"--first-capture must be an age of 0 or more, not {first_capture:g}.")
    if parameters or matrix or (not specimens and is_matrix(source, options)):
        others = {"specimens": specimens, "plus_group": plus_group, "census": census}
        options |= others | {"fecundity_per": fecundity_per, "first_capture": first_capture}
        if parameters:
            return analyse_parameters(source, matrix=matrix, **options)
        return analyse_matrix(source, **options)
    require_choice("census", census or "post", ("post", "pre"))
    require_choice("--fecundity-per", fecundity_per or "female", ("female", "mature"))
    if specimens and (census or fecundity_per):
        raise InputError("--census and --fecundity-per apply to a life table only.")
    if specimens:
        return analyse_specimens(source, plus_group, first_capture, **options)
    if misplaced := [name for name in OPTIONS if name in options]:
        raise InputError(f"--{misplaced[0].replace('_', '-')} applies to --specimens only.")
    check_replicates(options.pop("bootstrap", 0), options.pop("seed", 0))
    records = read_records(source, DEMOGRAPHY.columns, options)  # type: ignore[arg-type]
    check_columns(records, fecundity_per)
    if records.plus_group and not plus_group:
        records, plus_group = records.noting("The last age has a +, so it is a plus group."), True
    groups = dict(records.groups())
    parts, notes, found = [], [], {}
    for name, rows in groups.items():
        rates = schedule(records, rows, plus_group, census, fecundity_per)
        first = rates.first_age
        try:
            table = life_table(
                rates.survival, rates.fecundity, plus_group=plus_group, first_age=first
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
        if first == 1 and census is None:
            before = schedule(records, rows, plus_group, "pre", fecundity_per)
            other = Leslie(before.survival, before.fecundity, plus_group).rates()["lambda"]
            remarks.append(
                "A table that starts at age 1 may mean two things. The first row, age 1, was taken "
                f"as the newborns, which gives λ = {table.value('lambda'):.4f}. If the pups are "
                f"counted at age 1, before breeding, λ = {other:.4f}. Say which with --census post "
                "or --census pre."
            )
        parts += [table.summary.assign(group=name), estimates({"f_limit": limit}, group=name)]
        notes += about(name, [*rates.notes, *table.notes, *remarks])
    if not found:
        return Report.of(records, parts, notes, {}, {})
    by_age = pd.concat({name: t.by_age for name, t in found.items()}, names=["group", None])
    own = {f"This table, {name}": table for name, table in found.items()}
    tables = {"by_age": by_age.reset_index("group"), "published": reference_rates(own)}
    return Report.of(records, parts, notes, tables, {"ages": partial(_plot, found)})


def _limit(table: LifeTable, first_capture: float) -> tuple[float, list[str]]:
    if table.value("r") < -1e-12:
        return np.nan, [NO_HARVEST]
    limit = max(float(table.model.break_even(selected_ages(table.model, first_capture))), 0)
    return limit, [ANY_HARVEST] * bool(np.isinf(limit))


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
