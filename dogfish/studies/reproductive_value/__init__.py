"""Harvests and reproductive value: Taylor (2008, ch. 2)."""

from dogfish.studies.register import entries
from dogfish.studies.reproductive_value.claims import claims
from dogfish.studies.reproductive_value.species import Species, species

__all__ = ["FIGURES", "Species", "claims", "species"]

FIGURES = entries("reproductive_value")
