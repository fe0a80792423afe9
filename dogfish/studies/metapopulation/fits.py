"""Taylor's fits, sensitivities and profiles, on data **simulated** from his Case A."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import dogfish
from dogfish.studies.areas import AREAS
from dogfish.studies.metapopulation import printed

if TYPE_CHECKING:
    from dogfish.metapop import Fit, Model, Projection

__all__ = [
    "biomass_profile",
    "mode",
    "posterior",
    "profile",
    "sensitivities",
    "simulated_model",
    "truth",
    "variants",
]

CHAIN = {"chains": 2, "warmup": 40, "draws": 40}
PROFILES = {
    "reporting": (0.05, 0.1, 0.15, 0.25, 0.5, 1.0),
    "overdispersion": (1.0, 1.5, 2.0, 3.0, 5.0),
}


def truth() -> Projection:
    return dogfish.metapop.project(printed.design(), printed.parameters("A"))


@cache
def simulated_model(seed: int = 0) -> Model:
    """12 indices, 20 compositions and 8 tag groups, drawn from the printed Case A."""
    return dogfish.metapop.simulate(printed.design(), printed.parameters("A"), seed)


@cache
def mode(case: str = "A") -> Fit:
    """The cases fit the same data, and differ only in τ."""
    if case == "A":
        return dogfish.metapop.fit(simulated_model(), starts=2)
    model = simulated_model().changed(
        overdispersion=float(printed.parameters(case)["overdispersion"])
    )
    return dogfish.metapop.fit(model, starts=2, near=mode("A"))


@cache
def recovered(case: str) -> Fit:
    """The fit to data that were simulated from this case."""
    if case == "A":
        return mode("A")
    model = dogfish.metapop.simulate(printed.design(case), printed.parameters(case))
    return dogfish.metapop.fit(model, starts=2)


@cache
def posterior(case: str = "A") -> Fit:
    """The mode, with the diagnostics of chains too short to replace its normal approximation.

    For the posterior itself, give `mode(case)` to `dogfish.metapop.sample`.
    """
    return dogfish.metapop.sample(mode(case), **CHAIN)


def _without_movement(model: Model) -> Model:
    return model.changed(fixed={x: 0 for x in model.bounds.index if x.startswith("movement")})


def variants(model: Model) -> dict[str, Model]:
    """The models of Table 5.9, by its names."""
    settings = model.settings

    def without(tag: str | None = None) -> Model:
        tags = model.recaptures["group"].map(model.groups["tag"])
        return replace(model, recaptures=model.recaptures[tags != (tag or tags)])

    def demography_of(row: int) -> Model:
        females, males = ([x for x in settings.growth if x["sex"] == sex] for sex in settings.sexes)
        return model.changed(
            growth=[females[row], *males],
            maturity=[settings.maturity[row]],
            litter=[settings.litter[row]],
        )

    return {
        "Case A": model,
        "RRhigh": model.changed(fixed={"reporting": 0.5}),
        "Case B": model.changed(overdispersion=1),
        "ODhigh": model.changed(overdispersion=3),
        "NoTags": without(),
        "No1940sTags": without("SD"),
        "No1970sTags": without("PD"),
        "No1980sTags": without("ED"),
        "TLlow": model.changed(fixed={"retention SD": 0.85, "retention PD": 0.9}),
        "TLhigh": model.changed(fixed={"retention SD": 0.5, "retention PD": 0.5}),
        "NoMovement": _without_movement(model),
        # An index with a vast error says nothing, and keeps the model's shape, so nothing
        # recompiles.
        "NoIndices": replace(model, indices=model.indices.assign(cv=1e6)),
        "DDlow": model.changed(compensation=0),
        "DDhigh": model.changed(compensation=1),
        "1940sDemog": demography_of(0),
        "2000sDemog": demography_of(-1),
        "CompNlow": model.changed(sample_divisor=100),
        "CompNhigh": model.changed(sample_divisor=1),
    }


@cache
def sensitivities() -> dict[str, Fit]:
    return dogfish.metapop.fit_each(variants(simulated_model()), starts=1, near=mode("A"), draws=0)


@cache
def profile(name: str) -> dict[float, Fit]:
    """Refits at fixed values of "reporting" or "overdispersion"."""
    model = simulated_model()
    models = {
        x: model.changed(**({"fixed": {name: x}} if name == "reporting" else {name: x}))
        for x in PROFILES[name]
    }
    return dogfish.metapop.fit_each(models, starts=1, near=mode("A"), draws=0)


def biomass_profile(fit: Fit | None = None) -> pd.DataFrame:
    """The misfit to the indices as each area's B₀ changes, with no movement and the others vast.

    It is NaN where the area could not supply its catch.
    """
    fit = fit or mode("A")
    model = _without_movement(fit.model)
    vast = {**fit.values, **{f"b0 {area}": 1e7 for area in AREAS}}

    def misfit(area: str, b0: float) -> float:
        run = dogfish.metapop.project(model, vast | {f"b0 {area}": b0})
        return np.nan if run.notes else run.misfit["indices"]

    sizes = np.linspace(2e4, 3e5, 57)
    return pd.DataFrame({area: [misfit(area, b0) for b0 in sizes] for area in AREAS}, sizes)
