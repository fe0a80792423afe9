"""`dogfish selectivity`: the lengths that each mesh of a gillnet holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.groups import nulls
from dogfish.analyses.report import Report, about, correlation_table, length_label
from dogfish.commands.papers import SELECTIVITY
from dogfish.errors import DogfishError, InputError
from dogfish.gillnet import Selectivity, mesh_selectivity
from dogfish.gillnet.selectivity import SHAPES
from dogfish.io.fields import Fit
from dogfish.io.layouts import gather_numbered
from dogfish.io.matching import candidates
from dogfish.io.net_lists import net_list
from dogfish.io.records import Reading, Records, open_table, select
from dogfish.io.table import Source
from dogfish.life_history.age_length import width_of_classes
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.display import listing
from dogfish.stats.style import Axes

MOST_LENGTHS, MOST_MESHES = 60, 50


def analyse_selectivity(
    source: Source,
    *,
    models: Iterable[str] = SHAPES,
    class_width: float | None = None,
    bootstrap: int = 0,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit selection curves to `length`, `mesh` and `catch`, or to a column for each mesh.

    Without a `catch`, each row is one fish. `effort` is the total of the row's mesh. Lengths go
    into classes of `class_width`, if that is given or there are over 60 of them. An R file may
    hold TropFishR's list.

    Each of the `models` has `k`, `spread`, `deviance` and `df`, and a `mode` for each mesh as the
    item. The limits allow for overdispersion, and need no `bootstrap`. The tables are "curves",
    "residuals" and "correlations"; the figures are of the model with the least deviance.
    """
    check_replicates(bootstrap, seed)
    shapes = list(dict.fromkeys([models] if isinstance(models, str) else models)) or list(SHAPES)
    for shape in shapes:
        require_choice("selectivity model", shape, SHAPES)
    records = _in_classes(_read(source, reading), class_width)
    parts, notes, figures = [], [], dict[str, Callable]()
    fits: dict[tuple[str, str], Selectivity] = {}
    for number, (group, rows) in enumerate(records.groups(), 1):
        catches = rows.groupby(["length", "mesh"])["catch"].sum().unstack(fill_value=0.0)
        effort, found, remarks = _effort(records, rows), {}, []
        for shape in shapes:
            try:
                fit = found[shape] = mesh_selectivity(catches, shape, effort=effort)
            except DogfishError as error:
                parts.append(nulls(("k", "spread", "deviance"), group=group, model=shape))
                parts += [nulls(["mode"], group=group, model=shape, item=f"{x:g}") for x in catches]
                remarks.append(str(error))
            else:
                parts += [x.assign(group=group, model=shape) for x in (fit.summary, fit.modes)]
                fits[group, shape] = fit
        if found:
            best = min(found.values(), key=lambda fit: fit.value("deviance"))
            remarks += [f"The {best.shape} curve has the least deviance."] * (len(found) > 1)
            remarks += best.notes
            title = best.shape if group == "all" else f"{group}, {best.shape}"
            for name, draw in (("curves", best.plot), ("residuals", best.plot_residuals)):
                label = name if number == 1 else f"{name}_{number}"
                figures[label] = partial(_plot, draw, f"{length_label(records)}; {title}")
        notes += about(group, remarks)
    if "effort" not in records.frame:
        notes.append("Every mesh is taken to have fished equally. If not, add a column effort.")
    return Report.of(records, parts, notes, _tables(fits) if fits else {}, figures)


def _read(source: Source, reading: Reading) -> Records:
    fields = _, mesh, catch, _ = SELECTIVITY.columns
    listed = net_list(source)
    table = open_table(source if listed is None else listed, fields, reading)
    if "mesh" not in reading.get("columns", {}) and not candidates(table, mesh, Fit.LOOSE):
        table = gather_numbered(table, mesh, catch)
    records = select(table, fields, reading)
    fish = records.frame
    if fish["mesh"].nunique() > MOST_MESHES:
        raise InputError(
            f"{records.name}: {records.columns['mesh']!r} holds over {MOST_MESHES} mesh sizes. "
            "Check the column, or name it with --column mesh=HEADER."
        )
    if "catch" not in fish:
        fish["catch"] = 1.0
        return records.noting("There is no column of catches, so each row is one fish.")
    unfished = fish["catch"].isna().groupby(fish["mesh"].to_numpy()).transform("all").to_numpy()
    if unfished.any() and not unfished.all():
        meshes = listing(f"{size:g}" for size in fish["mesh"][unfished].unique())
        records = replace(records, frame=(fish := fish[~unfished]))
        records = records.noting(f"The mesh {meshes} is blank throughout, and is left out.")
    given = len(fish.dropna(subset="catch").drop_duplicates(["length", "mesh"]))
    if gaps := fish["length"].nunique() * fish["mesh"].nunique() - given:
        return records.noting(
            f"{gaps:,} pairs of a length and a mesh have no catch, and count as 0."
        )
    return records


def _in_classes(records: Records, width: float | None) -> Records:
    length = records.frame["length"]
    if width is None and length.nunique() <= MOST_LENGTHS:
        return records
    width = width_of_classes(width, np.ptp(length), MOST_LENGTHS)
    # The mean length of a class is not shifted by how its fish were rounded, as its middle is.
    classes = np.floor(length.to_numpy() / width + 1e-9)
    records.frame["length"] = length.groupby(classes).transform("mean").to_numpy()
    return records.noting(f"Lengths are in classes of {width:g}. --class-width changes this.")


def _effort(records: Records, rows: pd.DataFrame) -> np.ndarray | float:
    if "effort" not in rows:
        return 1.0
    efforts = rows.groupby("mesh")["effort"]
    if (varies := efforts.nunique() > 1).any():
        raise InputError(
            f"{records.name}: {records.columns['effort']!r} varies within the mesh "
            f"{varies.idxmax():g}. Give each mesh's total effort on all its rows, or use --ignore "
            "if the meshes always fished together and equally."
        )
    return efforts.first().to_numpy()


def _tables(fits: Mapping[tuple[str, str], Selectivity]) -> dict[str, pd.DataFrame]:
    curves, residuals = [], []
    for (group, model), fit in fits.items():
        length = np.linspace(fit.catches.index.min(), fit.catches.index.max(), 51)
        for mesh in fit.catches:
            labels = {"group": group, "model": model, "mesh": mesh}
            lower, upper = fit.band(length, mesh)
            held = {"length": length, "retention": fit.predict(length, mesh)}
            curves.append(pd.DataFrame(labels | held | {"lower": lower, "upper": upper}))
            cells = {"catch": fit.catches[mesh], "residual": fit.residuals[mesh]}
            residuals.append(pd.DataFrame(labels | {"length": fit.catches.index} | cells))
    return {
        "curves": pd.concat(curves),
        "residuals": pd.concat(residuals),
        "correlations": correlation_table({key: fit.correlation for key, fit in fits.items()}),
    }


def _plot(draw: Callable[[Axes], Axes], label: str, ax: Axes) -> None:
    draw(ax).set(xlabel=style.plain(label))
