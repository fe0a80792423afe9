"""`dogfish metapop`: the metapopulation model on a folder of tables."""

from __future__ import annotations

import re
from dataclasses import MISSING, fields
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
import pandas as pd

from dogfish import metapop
from dogfish.analyses.report import COLUMNS as SUMMARY
from dogfish.analyses.report import Report
from dogfish.errors import InputError
from dogfish.io import table
from dogfish.io.model_folder import find_file, other_tables, read_settings, settings_bytes
from dogfish.io.model_tables import read_model_tables, respelled
from dogfish.io.output import csv_bytes, write_files
from dogfish.io.records import Reading, Records
from dogfish.metapop.model import COLUMNS, NUMBERS
from dogfish.metapop.sampling import check_chains
from dogfish.metapop.search import given_start
from dogfish.stats import style
from dogfish.stats.display import listing
from dogfish.studies.metapopulation import printed
from dogfish.studies.metapopulation.fits import simulated_model

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SIMULATED = "SIMULATED from Case A of Taylor (2008), with the catch after 1961 partly assumed."


def analyse_metapop(
    source: str | PathLike[str],
    *,
    starts: int = 8,
    sample: bool = False,
    chains: int = 4,
    draws: int = 1000,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit the model in a folder, whose tables and settings are those of `dogfish.metapop.Model`.

    The estimates are those of `dogfish.metapop.Projection`: the posterior mode, or with `sample`
    the posterior median if the chains converge. Each distinct mode, numbered by `item`, adds its
    `mode_objective`, `mode_b0` and `mode_depletion`. The settings may list `initial` values.
    A `reading` option applies to each table that has its column.

    The tables are "biomass", "modes", "other_modes", "published", the fits to each kind of data,
    and with `sample`, "diagnostics" and the "draws" of chains that converged. The figures are
    "biomass", "modes" and "index_residuals".
    """
    check_chains(chains, draws)
    model, tables, note, initial = _read(Path(source), reading)
    found = metapop.fit(model, starts=starts, initial=initial, seed=seed)
    notes = [note] * bool(note) + [
        f"{name}: {remark}"
        for name, x in tables.items()
        for remark in x.notes
        if remark != table.SIMULATED
    ]
    if absent := [name for name in COLUMNS if name not in tables]:
        notes.append(f"The folder has no table of {listing(absent)}.")
        if others := other_tables(Path(source), COLUMNS):
            notes.append(f"Not used, since a table is known by its name: {listing(others)}.")
    modes = found.mode_table()
    if not found.rivals:
        notes.append(f"The search found one mode, from {len(found.modes)} start(s).")
    more = {
        "modes": modes,
        "fitted_indices": found.indices(),
        "fitted_compositions": found.compositions(),
        "fitted_recaptures": found.recaptures(),
    }
    if found.rivals:
        others = [x.summary.assign(mode=i) for i, x in enumerate(found.rivals, 2)]
        more["other_modes"] = pd.concat(others, ignore_index=True)
    if sample:
        found = metapop.sample(found, chains=chains, draws=draws, seed=seed)
        more |= {"diagnostics": found.diagnostics} | (
            {"draws": found.draws} if found.sampled else {}
        )
    else:
        notes.append("The intervals are a normal approximation at the mode; --sample runs MCMC.")
    cases = {
        f"Taylor (2008), Case {case}": (
            printed.parameters(case)["b0"],
            2006,
            printed.estimates(case, "5.8")["depletion"]["value"],
        )
        for case in printed.CASES
    }
    rows = {"This model": (found.value("b0"), model.years[-1], found.value("depletion"))} | cases
    published = (
        pd.DataFrame(rows, ["unfished biomass (t)", "year", "depletion"])
        .T.rename_axis("study")
        .reset_index()
    )
    figures: dict[str, Any] = {"biomass": found.plot}
    if found.rivals:
        figures["modes"] = partial(_plot_modes, found)
    if len(model.indices):
        figures["index_residuals"] = partial(_plot_residuals, found)
    each = modes.set_index(modes["mode"].astype(str).rename("item"))[
        ["objective", "b0", "depletion"]
    ]
    each = each.add_prefix("mode_").melt(var_name="quantity", ignore_index=False).reset_index()
    return Report(
        summary=pd.concat([found.summary, each], ignore_index=True)
        .assign(group="all")
        .reindex(columns=SUMMARY),
        notes=(*notes, *found.notes),
        rows_read=sum(x.rows_read for x in tables.values()),
        rows_used=sum(x.rows_used for x in tables.values()),
        columns={
            f"{name}.{field.removeprefix('tag_')}": header
            for name, x in tables.items()
            for field, header in x.columns.items()
        },
        units={f"{name}.{k}": unit for name, x in tables.items() for k, unit in x.units.items()},
        unused_columns=tuple(f"{name}: {h}" for name, x in tables.items() for h in x.unused),
        tables={"biomass": found.biomass.reset_index(), "published": published}
        | {k: x for k, x in more.items() if len(x)},
        figures=figures,
        simulated=note.startswith("SIMULATED"),
    )


def write_metapop(
    folder: str | PathLike[str], model: metapop.Model | None = None, force: bool = False
) -> list[Path]:
    """Write a model as a folder, or else the simulated example. Only `force` overwrites."""
    note, label = ({}, b"") if model else ({"note": SIMULATED}, f"# {SIMULATED}\n".encode())
    model = model or simulated_model()
    files = {"model.toml": settings_bytes(note | vars(model.settings))}
    for name in COLUMNS:
        if len(rows := getattr(model, name)):
            whole = [
                column
                for column in rows
                if column in NUMBERS and rows[column].dropna().mod(1).eq(0).all()
            ]
            files[f"{name}.csv"] = label + csv_bytes(rows.astype(dict.fromkeys(whole, "Int64")))
    return write_files({Path(folder) / name: content for name, content in files.items()}, force)


def _read(
    folder: Path, reading: Reading
) -> tuple[metapop.Model, dict[str, Records], str, list[dict]]:
    toml = find_file(folder, None, (".toml",))
    paths = {name: path for name in COLUMNS if (path := find_file(folder, name))}
    if toml is None or "catch" not in paths:
        raise InputError(
            f"{folder} needs a TOML file and catch.csv. `dogfish metapop DIR --example` "
            "writes both."
        )
    given = read_settings(toml)
    note, initial = str(given.pop("note", "")), given.pop("initial", [])
    if not (isinstance(initial, list) and all(isinstance(x, dict) for x in initial)):
        raise InputError(
            f'{toml}: initial must be a list of tables, as in [{{ "reporting" = 0.1 }}].'
        )
    known = {x.name: x.default is x.default_factory is MISSING for x in fields(metapop.Settings)}
    if unknown := sorted(set(given) - set(known)):
        raise InputError(
            f"{toml}: {unknown[0]!r} is no setting. The settings are {listing(known, 30)}."
        )
    if lacking := [name for name, required in known.items() if required and name not in given]:
        raise InputError(f"{toml} also needs {listing(lacking)}.")
    tables = read_model_tables(paths, reading)
    try:
        settings = metapop.Settings(**given)
        model = metapop.Model(settings, **_in_one_spelling(tables, settings))
        _check_lengths(model)
        for values in initial:
            given_start(model, values)
    except InputError as error:
        files = {"settings": toml, "initial": toml, **paths}
        raise InputError(
            re.sub(r"^\w+", lambda name: str(files.get(name[0], name[0])), str(error))
        ) from error
    return model, tables, note, initial


def _in_one_spelling(
    tables: dict[str, Records], settings: metapop.Settings
) -> dict[str, pd.DataFrame]:
    """The tables, with areas and gears spelled as in the settings, and groups as released."""
    frames = {name: records.frame for name, records in tables.items()}
    names = {"area": settings.areas, "gear": settings.gears}
    if "releases" in frames:
        names["group"] = list(frames["releases"]["group"].unique())
    return {
        name: frame.assign(**{x: respelled(frame[x], names[x]) for x in names if x in frame})
        for name, frame in frames.items()
    }


def _check_lengths(model: metapop.Model) -> None:
    """The last class is open, so lengths in mm would all be counted in it."""
    fish = model.compositions.query("measure == 'length'")
    last = model.settings.length_bins[1]
    if fish["count"][fish["value"] > 2 * last].sum() > fish["count"].sum() / 2:
        raise InputError(
            f"compositions: most lengths are over twice the last class, {last:g} cm. If they are "
            "in mm, say so with --unit length=mm; if not, widen length_bins."
        )


def _plot_modes(found: metapop.Fit, ax: Axes) -> None:
    for number, mode in enumerate((found, *found.rivals), 1):
        colour = style.PALETTE[(number - 1) % len(style.PALETTE)]
        ax.plot(mode.biomass.sum(axis="columns") / 1000, color=colour, label=f"mode {number}")
    ax.set(xlabel="Year", ylabel="Biomass of all areas (1,000 t)", ylim=(0, None))
    style.label_lines(ax)


def _plot_residuals(found: metapop.Fit, ax: Axes) -> None:
    rows = found.indices()
    rows["residual"] = np.log(rows["value"] / rows["expected"]) / rows["cv"]
    for area, colour in style.colours(found.model.settings.areas).items():
        ax.plot(
            "year",
            "residual",
            "o",
            data=rows[rows["area"] == area],
            color=colour,
            label=style.plain(area),
        )
    ax.axhline(0, color=style.INK, linewidth=1)
    ax.set(xlabel="Year", ylabel="Residual of the index (standard errors)")
    ax.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
