"""A Stock Synthesis model in our engine, and the 2011 US west coast assessment in particular."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dogfish import metapop
from dogfish.errors import InputError
from dogfish.io.public import public_file
from dogfish.io.ss3 import AREA, Assessment, read_ss3
from dogfish.metapop.stock import schedules, unfished

FILES = tuple(
    f"ss3-us-dogfish-2011/{name}"
    for name in ("starter.ss", "Spiny_Dogfish.DAT", "Spiny_Dogfish.CTL", "forecast.ss", "ss.par")
)


class Imported(NamedTuple):
    model: metapop.Model
    estimates: dict[str, float]
    targets: dict[str, float]
    notes: list[str]


def from_ss3(folder: Path) -> Imported:
    found = read_ss3(folder)
    try:
        return Imported(*_model(found), found.targets, found.notes)
    except InputError as error:
        raise InputError(f"{folder} gives a model that cannot be run: {error}") from error


def _model(found: Assessment) -> tuple[metapop.Model, dict[str, float]]:
    settings, year = metapop.Settings(**found.settings), found.settings["growth"][0]["year"]
    # Unfished biomass is recruits times a constant, so its logarithm is theirs, shifted.
    weight = schedules(settings, np.array([year]))[0][0]
    shift, size = np.log((unfished(settings, year)[1] * weight).sum()), found.log_recruits
    prior = {x: value + shift * (x != "sd") for x, value in size.prior.items()}
    prior |= {end: np.exp(prior[end]) for end in ("low", "high")}
    b0 = size._replace(value=np.exp(size.value + shift), prior=prior)
    parameters = {f"b0 {AREA}": b0, **found.parameters}
    fixed = {name: float(x.value) for name, x in parameters.items() if not x.estimated}
    estimates = {name: float(x.value) for name, x in parameters.items() if x.estimated}
    priors = {name: {k: float(x) for k, x in parameters[name].prior.items()} for name in estimates}
    # Stock Synthesis does not hold a fixed parameter within bounds, and we do.
    unusual = {name: x for name, x in fixed.items() if abs(x) > 15 and name != f"b0 {AREA}"}
    priors |= {name: {"low": min(2 * x, 0), "high": max(2 * x, 0)} for name, x in unusual.items()}
    settings = replace(settings, fixed=fixed | {"reporting": 1.0}, priors=priors)
    return metapop.Model(settings, **found.tables), estimates


def folder() -> Path:
    """Where `dogfish download` keeps the 2011 assessment (Gertseva and Taylor 2011)."""
    return min(public_file(name) for name in FILES).parent


def model() -> metapop.Model:
    return _imported().model


def projection() -> metapop.Projection:
    """The 2011 assessment at its authors' estimates. It is cheaper than `fit`."""
    return metapop.project(model(), _imported().estimates)


@cache
def fit() -> metapop.Fit:
    """The same, with intervals from our Hessian there."""
    return metapop.fit_at(model(), _imported().estimates)


@cache
def _imported() -> Imported:
    return from_ss3(folder())
