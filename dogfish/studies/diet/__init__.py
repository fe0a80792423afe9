"""Diet: Tribuzio (2010, ch. 5)."""

from dogfish.studies.diet.claims import claims
from dogfish.studies.diet.printed import PREY_LEVELS, diets, factors, pairs, printed_e
from dogfish.studies.diet.samples import simulated_stomachs
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "PREY_LEVELS",
    "claims",
    "diets",
    "factors",
    "pairs",
    "printed_e",
    "simulated_stomachs",
]

FIGURES = entries("diet")
