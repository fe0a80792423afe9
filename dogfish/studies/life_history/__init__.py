"""Life history: Tribuzio (2010, ch. 2)."""

from dogfish.studies.life_history.claims import claims
from dogfish.studies.life_history.figures import FIGURES
from dogfish.studies.life_history.printed import convert_length, mortality_table, weight
from dogfish.studies.life_history.samples import (
    simulated_claspers,
    simulated_embryos,
    simulated_litters,
    simulated_maturity,
)

__all__ = [
    "FIGURES",
    "claims",
    "convert_length",
    "mortality_table",
    "simulated_claspers",
    "simulated_embryos",
    "simulated_litters",
    "simulated_maturity",
    "weight",
]
