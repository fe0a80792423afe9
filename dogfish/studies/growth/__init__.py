"""Growth: Tribuzio (2010, ch. 3) and Passerotti and McCandless (2022)."""

from dogfish.studies.growth.claims import claims
from dogfish.studies.growth.figures import FIGURES
from dogfish.studies.growth.printed import (
    Curve,
    alaska_curve,
    atlantic_curves,
    reference_curves,
    regional_curves,
)
from dogfish.studies.growth.samples import implied_scatter, simulated_fish

__all__ = [
    "FIGURES",
    "Curve",
    "alaska_curve",
    "atlantic_curves",
    "claims",
    "implied_scatter",
    "reference_curves",
    "regional_curves",
    "simulated_fish",
]
