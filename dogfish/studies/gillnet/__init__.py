"""Gillnet calibration: Wright (2013)."""

from dogfish.studies.gillnet.claims import claims
from dogfish.studies.gillnet.figures import FIGURES
from dogfish.studies.gillnet.printed import density_line, mature_biomass, missed
from dogfish.studies.gillnet.samples import (
    PANELS,
    simulated_corral,
    simulated_meshes,
    simulated_sets,
)

__all__ = [
    "FIGURES",
    "PANELS",
    "claims",
    "density_line",
    "mature_biomass",
    "missed",
    "simulated_corral",
    "simulated_meshes",
    "simulated_sets",
]
