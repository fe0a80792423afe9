"""Demography and risk: Tribuzio (2010, ch. 4)."""

from dogfish.studies.demography.claims import claims
from dogfish.studies.demography.explorer import explorer
from dogfish.studies.demography.figures import FIGURES
from dogfish.studies.demography.models import AgeDraws, StageDraws, readings
from dogfish.studies.demography.stocks import STOCKS, stock

__all__ = [
    "FIGURES",
    "STOCKS",
    "AgeDraws",
    "StageDraws",
    "claims",
    "explorer",
    "readings",
    "stock",
]
