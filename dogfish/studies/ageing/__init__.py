"""Spines: Tribuzio (2010, ch. 3), Passerotti and McCandless (2022), Taylor (2008, app. B)."""

from dogfish.studies.ageing.claims import claims
from dogfish.studies.ageing.printed import corrections, double_reads
from dogfish.studies.ageing.samples import (
    simulated_bands,
    simulated_diameters,
    simulated_gears,
    simulated_reads,
    simulated_spines,
)
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "claims",
    "corrections",
    "double_reads",
    "simulated_bands",
    "simulated_diameters",
    "simulated_gears",
    "simulated_reads",
    "simulated_spines",
]

FIGURES = entries("ageing")
