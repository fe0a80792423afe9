"""`dogfish metapop`: the metapopulation model on a folder of tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import pandas as pd

from dogfish import metapop
from dogfish.analyses.metapop_folder import Folder, read_folder
from dogfish.analyses.report import COLUMNS, Report
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading
from dogfish.metapop.plots import figures
from dogfish.metapop.reference import check_targets
from dogfish.metapop.sampling import check_chains
from dogfish.studies.metapopulation import printed

STATUS = ("spawning", "recruits", "spawning_depletion", "dynamic_depletion")


@dataclass
class _Parts:
    rows: list[pd.DataFrame] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)

    def add(self, name: str, result: Any, table: pd.DataFrame, prefix: str = "") -> None:
        self.rows.append(result.summary.assign(quantity=prefix + result.summary["quantity"]))
        self.notes += result.notes
        self.tables[name], self.figures[name] = table, result.plot


def analyse_metapop(
    source: str | PathLike[str],
    *,
    starts: int = 8,
    sample: bool = False,
    chains: int = 4,
    draws: int = 1000,
    seed: int = 0,
    refit: bool = False,
    target: float | None = None,
    target_spr: float | None = None,
    retrospective: int | None = None,
    forecast: int | None = None,
    catch: float | Sequence[float] | None = None,
    rate: float | None = None,
    rule: str | None = None,
    recent: int = 1,
    **reading: Unpack[Reading],
) -> Report:
    """Fit the model in a folder, whose tables and settings are those of `dogfish.metapop.Model`.

    The settings may list `initial` values, which are more starts. If they hold `estimates`, the
    model is run at those, unless you ask for a `refit`. A `reading` option applies to each table
    that has its column.

    The estimates are those of `dogfish.metapop.Projection`: the posterior mode, or with `sample`
    the posterior median if the chains converge. Each distinct mode, numbered by `item`, adds its
    `mode_objective`, `mode_b0` and `mode_depletion`. Then, at the mode, come the `misfit` of each
    part of the data; the `spawning` output, `recruits`, `spawning_depletion` and
    `dynamic_depletion` at the census after the last catch; the last `harvest_rate`; and the
    `dogfish.metapop.ReferencePoints` for a `target` (0.4) and a `target_spr` (0.45).

    A `retrospective` of that many peels adds `mohn_rho`. A `forecast` of that many years adds
    `forecast_` estimates, under a `catch`, a `rate` or a `rule`, and the shares of the `recent`
    years, as in `dogfish.metapop.forecast`; the rule's rate is by default that of the target SPR.
    Each has a table and a figure.

    The tables are "biomass", "series", "likelihoods", "yield", "modes", "other_modes", "published",
    the fits to each kind of data, and with `sample`, "diagnostics" and the "draws" of chains that
    converged. The figures show the series, the yield, and the fits with their residuals.
    """
    check_chains(chains, draws)
    targets = {k: x for k, x in (("target", target), ("target_spr", target_spr)) if x is not None}
    check_targets(**targets)
    if forecast is None and (recent != 1 or any(x is not None for x in (catch, rate, rule))):
        raise InputError("--catch, --rate, --rule and --recent need --forecast YEARS.")
    folder = read_folder(Path(source), reading)
    parts = _Parts(notes=list(folder.notes))
    found = _estimate(folder, refit, starts, seed, parts)
    if isinstance(found, metapop.Fit):
        _add_modes(found, parts)
    if sample:
        found = metapop.sample(_fitted(found, "--sample"), chains=chains, draws=draws, seed=seed)
        parts.tables["diagnostics"] = found.diagnostics
        if found.sampled:
            parts.tables["draws"] = found.draws
            parts.notes.append("The series, the misfit and the reference points stay at the mode.")
    elif isinstance(found, metapop.Fit):
        parts.notes.append(
            "The intervals are a normal approximation at the mode; --sample runs MCMC."
        )
    _add_history(found, parts)
    spr_rate = np.nan
    try:
        points = metapop.reference_points(found, **folder.targets | targets)
        parts.add("yield", points, points.curve)
        spr_rate = points.value("spr_rate")
    except FitError as error:
        parts.notes.append(str(error))
    if forecast is not None:
        rate = spr_rate if rule and rate is None and np.isfinite(spr_rate) else rate
        ahead = metapop.forecast(found, forecast, catch=catch, rate=rate, rule=rule, recent=recent)
        parts.add("forecast", ahead, ahead.table, "forecast_")
    if retrospective is not None:
        peeled = metapop.retrospective(_fitted(found, "--retrospective"), retrospective)
        parts.add("retrospective", peeled, peeled.table)
    tables = folder.tables.items()
    return Report(
        summary=pd.concat([found.summary, *parts.rows], ignore_index=True)
        .assign(group="all")
        .reindex(columns=COLUMNS),
        notes=tuple(parts.notes),
        rows_read=sum(x.rows_read for _, x in tables),
        rows_used=sum(x.rows_used for _, x in tables),
        columns={
            f"{name}.{column.removeprefix('tag_')}": header
            for name, x in tables
            for column, header in x.columns.items()
        },
        units={f"{name}.{k}": unit for name, x in tables for k, unit in x.units.items()},
        unused_columns=tuple(f"{name}: {header}" for name, x in tables for header in x.unused),
        tables=parts.tables,
        figures=parts.figures,
        simulated=any(note.startswith("SIMULATED") for note in folder.notes[:1]),
    )


def _estimate(
    folder: Folder, refit: bool, starts: int, seed: int, parts: _Parts
) -> metapop.Projection:
    model, given = folder.model, folder.estimates
    if given is None or refit:
        initial = folder.initial + ([given] if given else [])
        found = metapop.fit(model, starts=starts, initial=initial, seed=seed)
        if not found.rivals:
            parts.notes.append(f"The search found one mode, from {len(found.modes)} start(s).")
        return found
    try:
        found = metapop.fit_at(model, given, seed=seed)
    except FitError:
        parts.notes.append(
            "The folder's estimates do not fit its data and settings best, so the run at them "
            "cannot have intervals, and is no assessment. --refit searches anew."
        )
        return metapop.project(model, given)
    parts.notes.append("Run at the folder's estimates, which are a mode. --refit searches anew.")
    return found


def _fitted(found: metapop.Projection, flag: str) -> metapop.Fit:
    if not isinstance(found, metapop.Fit):
        raise InputError(f"{flag} needs a fit, and the folder's estimates are none. Add --refit.")
    return found


def _add_modes(found: metapop.Fit, parts: _Parts) -> None:
    modes = parts.tables["modes"] = found.mode_table()
    each = modes[["objective", "b0", "depletion"]].add_prefix("mode_")
    parts.rows.append(each.assign(item=modes["mode"].astype(str)).melt("item", var_name="quantity"))
    if others := [x.summary.assign(mode=i) for i, x in enumerate(found.rivals, 2)]:
        parts.tables["other_modes"] = pd.concat(others, ignore_index=True)


def _add_history(found: metapop.Projection, parts: _Parts) -> None:
    series, last = found.series(), found.model.years[-1]

    def row(name: str, year: int) -> Iterable:
        return name, *series.loc[year].reindex([name, f"{name}_lower", f"{name}_upper"])

    status = [*(row(name, last + 1) for name in STATUS), row("harvest_rate", last)]
    parts.rows += [
        pd.DataFrame(status, columns=["quantity", "value", "lower", "upper"]),
        found.misfit.rename_axis("item").reset_index(name="value").assign(quantity="misfit"),
    ]
    parts.notes += [
        *found.notes,
        f"Spawning output and recruits are of 1 January {last + 1}, and biomass of {last}.",
    ]
    parts.tables |= {
        "biomass": found.biomass.reset_index(),
        "series": series.reset_index(),
        "likelihoods": metapop.likelihoods(found),
        "published": _published(found),
        **{f"fitted_{name}": rows for name, rows in metapop.residuals(found).items()},
    }
    parts.figures |= figures(found)


def _published(found: metapop.Projection) -> pd.DataFrame:
    rows = {"This model": (found.value("b0"), found.model.years[-1], found.value("depletion"))}
    for case in printed.CASES:
        depletion = printed.estimates(case, "5.8")["depletion"]["value"]
        rows[f"Taylor (2008), Case {case}"] = printed.parameters(case)["b0"], 2006, depletion
    columns = ["unfished biomass (t)", "year", "depletion"]
    return pd.DataFrame(rows, columns).T.rename_axis("study").reset_index()
