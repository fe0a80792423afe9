"""`dogfish demography --parameters` and `--matrix`: demography with no specimens."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from dogfish.analyses.groups import nulls
from dogfish.analyses.report import BOOTSTRAP, Report, about, correlation_table
from dogfish.commands.demography import DEMOGRAPHY
from dogfish.demography import StageMatrix, from_parameters, stage_matrix
from dogfish.demography.any_matrix import RATES
from dogfish.errors import FitError, InputError
from dogfish.io.matrices import holds_matrix, read_matrices
from dogfish.io.model_folder import read_settings
from dogfish.io.records import Records
from dogfish.io.table import SIMULATED, Source, read_table
from dogfish.stats.bootstrap import check_replicates
from dogfish.studies.demography.stocks import reference_rates

# The parts of a matrix, as COMADRE names them: all, survival, births and clones.
PARTS = {"mata": "a", "matu": "u", "matf": "f", "matc": "c", "a": "a", "u": "u", "f": "f"}


def analyse_parameters(
    source: Source,
    first_capture: float = 0,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **others: Any,
) -> Report:
    _refuse(others, "--parameters")
    check_replicates(bootstrap, seed)
    if isinstance(source, pd.DataFrame):
        raise InputError("--parameters takes a TOML file. See chapters/examples/parameters.toml.")
    tables = read_settings(Path(source))
    try:
        fit = from_parameters(tables, first_capture=first_capture, draws=bootstrap, seed=seed)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    found = {"by_age": fit.by_age, "published": reference_rates({"These estimates": fit})}
    figures = {"schedule": fit.plot_schedule}
    if len(fit.draws):
        found["draws"] = fit.draws
        found["correlations"] = correlation_table({("all", ""): fit.correlation})
        figures = {"r": fit.plot} | figures
    records = _records(source, sum(map(len, tables.values())))
    return Report.of(records, [fit.summary.assign(group="all")], fit.notes, found, figures)


def analyse_matrix(
    source: Source,
    sheet: str | None = None,
    decimal: str | None = None,
    bootstrap: int = 0,
    seed: int = 0,
    **others: Any,
) -> Report:
    _refuse(others, "--matrix")
    check_replicates(bootstrap, seed)
    models = _models(read_matrices(source, sheet, decimal))
    records = _records(source, sum(len(next(iter(x.values()))) for x in models.values()))
    parts, notes, fits = [], [], dict[str, StageMatrix]()
    for group, matrices in models.items():
        try:
            fit = fits[group] = _fit(matrices)
        except FitError as error:
            parts.append(nulls(RATES, group=group))
            notes += about(group, [error])
        except InputError as error:
            raise InputError(f"{records.name}: {about(group, [error])[0]}") from error
        else:
            stages = fit.by_stage.rename(columns={"stage": "item"}).melt("item", None, "quantity")
            parts += [fit.summary.assign(group=group), stages.assign(group=group)]
            notes += about(group, fit.notes)
    if not fits:
        return Report.of(records, parts, notes, {}, {})
    entries = {
        group: fit.elasticities.rename_axis("to")
        .reset_index()
        .melt("to", None, "from", "elasticity")
        for group, fit in fits.items()
    }
    tables = {
        "by_stage": _stacked({group: fit.by_stage for group, fit in fits.items()}),
        "elasticities": _stacked(entries),
        "published": reference_rates({f"This matrix, {group}": x for group, x in fits.items()}),
    }
    drawn = [fit for fit in fits.values() if fit.by_stage["stable"].notna().all()]
    figures = {f"stages_{i + 1}" if i else "stages": fit.plot for i, fit in enumerate(drawn)}
    return Report.of(records, parts, notes, tables, figures)


def is_matrix(source: Source, options: Mapping[str, Any]) -> bool:
    """Whether a file that should be a life table is a matrix. A life table may be square too."""
    if options.get("columns") or not holds_matrix(source, sheet := options.get("sheet")):
        return False
    rates = [x for x in DEMOGRAPHY.columns if x.name not in ("age", "share_mature")]
    try:
        table = read_table(source, lambda cell: any(x.matches(cell) for x in rates), sheet)
    except InputError:
        return True
    return not any(x.fit(header) for x in rates for header in table.parsed)


def _refuse(options: Mapping[str, Any], mode: str) -> None:
    if given := [name for name, value in options.items() if value]:
        flag = {"columns": "column", "units": "unit"}.get(given[0], given[0].replace("_", "-"))
        raise InputError(f"--{flag} does not apply to {mode}. Leave it out.")


def _records(source: Source, rows: int) -> Records:
    frame = pd.DataFrame(index=range(rows))
    if isinstance(source, pd.DataFrame):
        return Records("the table", frame, rows)
    with Path(source).open("rb") as file:
        simulated = b"# SIMULATED" in file.read(20)
    return Records(str(source), frame, rows, (SIMULATED,) * simulated)


def _models(matrices: Mapping[str, pd.DataFrame]) -> dict[str, dict[str, pd.DataFrame]]:
    """The matrices by model and part. "mpm1$matU" is the part "u" of the model "mpm1"."""
    models: dict[str, dict[str, pd.DataFrame]] = {}
    for name, matrix in matrices.items():
        owner, _, last = name.rpartition("$")
        part = PARTS.get(last.strip().lower())
        models.setdefault(owner if part else name, {})[part or "a"] = matrix
    return {(name or "all") if len(models) > 1 else "all": x for name, x in models.items()}


def _fit(parts: Mapping[str, pd.DataFrame]) -> StageMatrix:
    first = next(iter(parts.values()))
    if any(not x.index.equals(first.index) for x in parts.values()):
        raise InputError("The parts of the matrix must have the same stages, in the same order.")
    a, u, f, c = (parts[x].to_numpy() if x in parts else None for x in "aufc")
    if a is None and (u is None or f is None):
        raise InputError("One part of the matrix is here alone. Give both matU and matF, or matA.")
    whole = sum(x for x in (u, f, c) if x is not None) if a is None else a
    births = whole - u if u is not None else f
    return stage_matrix(whole, births, list(first.index))


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["group", None]).reset_index("group")
