"""The metapopulation model: Taylor (2008, ch. 5 and app. C). JAX loads only when a model runs."""

from dogfish.studies.metapopulation import fits, printed, public
from dogfish.studies.metapopulation.claims import claims
from dogfish.studies.register import entries

__all__ = ["FIGURES", "claims", "fits", "printed", "public"]

FIGURES = entries("metapopulation")
