"""Spines: Tribuzio (2010, ch. 3), Passerotti and McCandless (2022), Taylor (2008, app. B)."""

from dogfish.studies.ageing.claims import claims
from dogfish.studies.ageing.figures import FIGURES
from dogfish.studies.ageing.printed import corrections, double_reads
from dogfish.studies.ageing.samples import (
    simulated_bands,
    simulated_diameters,
    simulated_gears,
    simulated_reads,
    simulated_spines,
)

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
