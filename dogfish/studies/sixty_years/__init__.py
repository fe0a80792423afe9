"""Sixty years of change in Puget Sound: Taylor (2008, ch. 4 and app. A)."""

from dogfish.studies.register import entries
from dogfish.studies.sixty_years.claims import claims, difference_p
from dogfish.studies.sixty_years.climate import (
    annual_temperature,
    decadal_oscillation,
    loess,
    monthly_temperature,
    trend,
)
from dogfish.studies.sixty_years.periods import leslie, simulated_females, simulated_litters

__all__ = [
    "FIGURES",
    "annual_temperature",
    "claims",
    "decadal_oscillation",
    "difference_p",
    "leslie",
    "loess",
    "monthly_temperature",
    "simulated_females",
    "simulated_litters",
    "trend",
]

FIGURES = entries("sixty_years")
