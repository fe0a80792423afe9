"""Reading and writing a metapopulation model's folder."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import MISSING, fields
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from dogfish import metapop
from dogfish.errors import InputError
from dogfish.io import table
from dogfish.io.model_folder import find_file, other_tables, read_settings, settings_bytes
from dogfish.io.model_tables import read_model_tables, respelled
from dogfish.io.output import csv_bytes, write_files
from dogfish.io.records import Reading, Records
from dogfish.metapop.model import COLUMNS, NUMBERS
from dogfish.metapop.reference import check_targets
from dogfish.metapop.search import check_start
from dogfish.stats.display import listing
from dogfish.studies.assessment import from_ss3
from dogfish.studies.metapopulation.fits import simulated_model

SIMULATED = "SIMULATED from Case A of Taylor (2008), with the catch after 1961 partly assumed."


class Folder(NamedTuple):
    model: metapop.Model
    tables: dict[str, Records]
    notes: list[str]
    initial: list[dict[str, float]]
    estimates: dict[str, float] | None
    targets: dict[str, float]


def write_metapop(
    folder: str | PathLike[str], model: metapop.Model | None = None, force: bool = False
) -> list[Path]:
    """Write a model as a folder, or else the simulated example. Only `force` overwrites."""
    if model:
        return _write(Path(folder), model, {}, force)
    return _write(Path(folder), simulated_model(), {"note": SIMULATED}, force, f"# {SIMULATED}\n")


def import_ss3(
    folder: str | PathLike[str], source: str | PathLike[str], force: bool = False
) -> list[Path]:
    """Write the Stock Synthesis model in `source` as a folder, with its estimates.

    It reads starter.ss, the data and control files named there, forecast.ss and ss.par. A feature
    that the engine lacks is refused, with its file and line. Only `force` overwrites.
    """
    found, folder = from_ss3(Path(source)), Path(folder)
    for name in COLUMNS if folder.is_dir() else ():
        path = find_file(folder, name)
        if path and (path.name != f"{name}.csv" or not len(getattr(found.model, name))):
            raise InputError(f"{path} would be read as part of this model. Use another folder.")
    extras = {"note": ["Read from Stock Synthesis.", *found.notes], **found.targets}
    return _write(folder, found.model, extras | {"estimates": found.estimates}, force)


def _write(
    folder: Path, model: metapop.Model, extras: Mapping[str, Any], force: bool, label: str = ""
) -> list[Path]:
    files = {"model.toml": settings_bytes({**extras, **vars(model.settings)})}
    for name in COLUMNS:
        if len(rows := getattr(model, name)):
            whole = [x for x in rows if x in NUMBERS and rows[x].dropna().mod(1).eq(0).all()]
            rows = rows.astype(dict.fromkeys(whole, "Int64"))
            files[f"{name}.csv"] = label.encode() + csv_bytes(rows)
    return write_files({folder / name: content for name, content in files.items()}, force)


def read_folder(folder: Path, reading: Reading) -> Folder:
    toml = find_file(folder, None, (".toml",))
    paths = {name: path for name in COLUMNS if (path := find_file(folder, name))}
    if toml is None or "catch" not in paths:
        raise InputError(
            f"{folder} needs a TOML file and catch.csv. `dogfish metapop DIR --example` "
            "writes both."
        )
    given = read_settings(toml)
    note, initial = given.pop("note", ""), given.pop("initial", [])
    estimates = given.pop("estimates", None)
    targets: dict[str, float] = {x: given.pop(x) for x in ("target", "target_spr") if x in given}
    if not (isinstance(initial, list) and all(isinstance(x, dict) for x in initial)):
        raise InputError(
            f'{toml}: initial must be a list of tables, as in [{{ "reporting" = 0.1 }}].'
        )
    if not isinstance(estimates, dict | None):
        raise InputError(f"{toml}: estimates must be a table of names and values.")
    check_targets(**{f"{toml}: {name}": value for name, value in targets.items()})
    _check_names(toml, given)
    tables = read_model_tables(paths, reading)
    try:
        settings = metapop.Settings(**given)
        model = metapop.Model(settings, **_in_one_spelling(tables, settings))
        _check_lengths(model)
        for values in [*initial, estimates or {}]:
            check_start(model, values)
    except InputError as error:
        files = {"settings": toml, "initial": toml, **paths}
        raise InputError(
            re.sub(r"^\w+", lambda name: str(files.get(name[0], name[0])), str(error))
        ) from error
    notes = [str(x) for x in (note if isinstance(note, list) else [note]) if x]
    notes += [f"{name}: {x}" for name in tables for x in tables[name].notes if x != table.SIMULATED]
    if absent := [name for name in COLUMNS if name not in (*tables, "mean_weights")]:
        notes.append(f"The folder has no table of {listing(absent)}.")
        if others := other_tables(folder, COLUMNS):
            notes.append(f"Not used, since a table is known by its name: {listing(others)}.")
    return Folder(model, tables, notes, initial, estimates, targets)


def _check_names(toml: Path, given: Mapping[str, Any]) -> None:
    known = {x.name: x.default is x.default_factory is MISSING for x in fields(metapop.Settings)}
    if unknown := sorted(set(given) - set(known)):
        raise InputError(
            f"{toml}: {unknown[0]!r} is no setting. The settings are {listing(known, 50)}."
        )
    if lacking := [name for name, required in known.items() if required and name not in given]:
        raise InputError(f"{toml} also needs {listing(lacking)}.")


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
