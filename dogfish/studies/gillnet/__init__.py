"""Gillnet calibration: Wright (2013)."""

from dogfish.studies.gillnet.claims import claims
from dogfish.studies.gillnet.printed import (
    density_line,
    mature_biomass,
    missed,
    recaptured_sd,
    released_sd,
    survey_catch,
    values,
)
from dogfish.studies.gillnet.samples import (
    PANELS,
    simulated_corral,
    simulated_lengths,
    simulated_meshes,
    simulated_sets,
    simulated_tags,
)
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "PANELS",
    "claims",
    "density_line",
    "mature_biomass",
    "missed",
    "recaptured_sd",
    "released_sd",
    "simulated_corral",
    "simulated_lengths",
    "simulated_meshes",
    "simulated_sets",
    "simulated_tags",
    "survey_catch",
    "values",
]

FIGURES = entries("gillnet")
