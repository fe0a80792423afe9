"""Life history: Tribuzio (2010, ch. 2)."""

from dogfish.studies.life_history.claims import claims
from dogfish.studies.life_history.printed import (
    convert_length,
    maturity_curves,
    mortality_table,
    size_table,
    weight,
)
from dogfish.studies.life_history.samples import (
    embryo_modes,
    simulated_claspers,
    simulated_embryos,
    simulated_lengths,
    simulated_litters,
    simulated_maternity,
    simulated_maturity,
    simulated_mothers,
    simulated_ovaries,
    simulated_sexing,
)
from dogfish.studies.register import entries

__all__ = [
    "FIGURES",
    "claims",
    "convert_length",
    "embryo_modes",
    "maturity_curves",
    "mortality_table",
    "simulated_claspers",
    "simulated_embryos",
    "simulated_lengths",
    "simulated_litters",
    "simulated_maternity",
    "simulated_maturity",
    "simulated_mothers",
    "simulated_ovaries",
    "simulated_sexing",
    "size_table",
    "weight",
]

FIGURES = entries("life_history")
