"""A Stock Synthesis model, as the settings and tables of a metapopulation model of one area.

Every number in the five files is read in its turn. It is used, or refused with its line, or is
one that cannot change the stock, such as a setting of the printed output.
"""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.ss3.biology import read_biology, read_recruitment, read_structure
from dogfish.io.ss3.data import Data, read_data
from dogfish.io.ss3.fleets import Fleets, read_fleets
from dogfish.io.ss3.parameters import Parameter, Parameters
from dogfish.io.ss3.reader import Reader
from dogfish.io.ss3.run import read_forecast, read_starter

AREA = "stock"
# The weight that Stock Synthesis gives its soft bounds, and the least that a search can bear.
SOFT_BOUNDS, HARD_BOUNDS = 0.001, 0.0001


class Assessment(NamedTuple):
    """The stock's size is still `log_recruits`, since its biomass follows from the biology."""

    settings: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    parameters: dict[str, Parameter]
    log_recruits: Parameter
    targets: dict[str, float]
    notes: list[str]


def read_ss3(folder: Path) -> Assessment:
    start = Reader(_find(folder, "starter.ss"))
    starter = read_starter(start)
    data = read_data(observed := Reader(_find(folder, starter.data)))
    control = Reader(_find(folder, starter.control))
    lines = Parameters(control, _find(folder, "ss.par"), starter.uses_par, starter.last_phase)
    shares, autogen = read_structure(control)
    biology = read_biology(control, lines, data, shares)
    log_recruits, curve = read_recruitment(control, lines, data)
    fleets = read_fleets(control, lines, data, autogen)
    lines.end()
    targets = read_forecast(forecast := Reader(_find(folder, "forecast.ss")), data.years[-1])
    tables, weights = _tables(data, fleets)
    settings = {
        "areas": [AREA],
        "gears": data.fleets,
        "max_age": data.max_age,
        "continuous": True,
        "compensation": 0.0,
        "sample_divisor": 1.0,
        "selectivity": fleets.selectivity,
        "mirrors": fleets.mirrors,
        "weights": weights,
        "edge_weight": SOFT_BOUNDS if starter.soft_bounds else HARD_BOUNDS,
    }
    notes = [note for file in (observed, control, forecast) for note in file.notes]
    settings |= data.settings | biology | curve
    return Assessment(settings, tables, fleets.parameters, log_recruits, targets, notes)


def _find(folder: Path, name: str) -> Path:
    """In any case, since most models are written on Windows."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder.")
    found = [x for x in sorted(folder.iterdir()) if x.name.lower() == name.lower()]
    if not found:
        raise InputError(f"{folder} has no {name!r}, which a Stock Synthesis model needs.")
    return folder / name if folder / name in found else found[0]


def _tables(data: Data, fleets: Fleets) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    """A sample's counts add up to its stated size, which its data set's weight then multiplies."""
    adjustments, fish, weights = fleets.adjustments, [], {}
    for sample in data.samples:
        name = f"length {sample['gear']}"
        weights[name] = adjustments.get(name, 1.0)
        size = max(sample["size"], sample["least"] / weights[name])
        fish += [
            ("length", sample["year"], sample["gear"], sex, length, size * share)
            for sex, length, share in sample["shares"]
        ]
    rows: dict[str, list] = {"indices": [], "mean_weights": []}
    for table, kind in (("indices", "index"), ("mean_weights", "mean_weight")):
        for row in getattr(data, table):
            weights[name := f"{kind} {row['gear']}"] = 1.0
            rows[table].append(row | {"cv": row["cv"] + adjustments.get(name, 0)})
    tables = {
        "catch": pd.DataFrame(
            [(*key, tonnes) for key, tonnes in data.catch.items()], None, ["year", "gear", "catch"]
        ),
        "compositions": pd.DataFrame(
            fish, None, ["measure", "year", "gear", "sex", "value", "count"]
        ),
        **{name: pd.DataFrame(given) for name, given in rows.items()},
    }
    weights = {name: x * fleets.lambdas.get(name, 1) for name, x in weights.items()}
    changed = {name: x for name, x in weights.items() if x != 1}
    return {name: x.assign(area=AREA) for name, x in tables.items()}, changed
