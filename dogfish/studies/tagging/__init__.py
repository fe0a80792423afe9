"""Tag returns: Taylor (2008, ch. 3)."""

from dogfish.studies.metapopulation.printed import recaptures, tag_groups
from dogfish.studies.register import entries
from dogfish.studies.tagging.claims import claims
from dogfish.studies.tagging.samples import BASINS, simulated_basin_returns, simulated_returns

__all__ = [
    "BASINS",
    "FIGURES",
    "claims",
    "recaptures",
    "simulated_basin_returns",
    "simulated_returns",
    "tag_groups",
]

FIGURES = entries("tagging")
