"""Growth: Tribuzio (2010, ch. 3) and Passerotti and McCandless (2022)."""

from dogfish.studies.growth.atlantic import implied_males, separate_aic, simulated_atlantic
from dogfish.studies.growth.claims import claims
from dogfish.studies.growth.printed import (
    NUMBERED,
    Curve,
    alaska_curve,
    alaska_lengths,
    atlantic_curves,
    reference_curves,
    regional_curves,
)
from dogfish.studies.growth.samples import MULTIPLE, implied_scatter, recoveries, simulated_fish
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "MULTIPLE",
    "NUMBERED",
    "Curve",
    "alaska_curve",
    "alaska_lengths",
    "atlantic_curves",
    "claims",
    "implied_males",
    "implied_scatter",
    "recoveries",
    "reference_curves",
    "regional_curves",
    "separate_aic",
    "simulated_atlantic",
    "simulated_fish",
]

FIGURES = entries("growth")
