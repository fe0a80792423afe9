"""Demography and risk: Tribuzio (2010, ch. 4)."""

from dogfish.studies.demography.claims import claims
from dogfish.studies.demography.explorer import explorer
from dogfish.studies.demography.models import STAGES, AgeDraws, StageDraws, readings
from dogfish.studies.demography.stocks import STOCKS, stock
from dogfish.studies.demography.tables import (
    by_class,
    by_first_capture,
    drawn_inputs,
    risks,
    under_fishing,
)
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "STAGES",
    "STOCKS",
    "AgeDraws",
    "StageDraws",
    "by_class",
    "by_first_capture",
    "claims",
    "drawn_inputs",
    "explorer",
    "readings",
    "risks",
    "stock",
    "under_fishing",
]

FIGURES = entries("demography")
