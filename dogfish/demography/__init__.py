"""Matrix population models: growth rates, elasticities, harvests and risk."""

from dogfish.demography.any_matrix import StageMatrix, stage_matrix
from dogfish.demography.harvest import (
    harvest,
    harvest_for_phi,
    selected_ages,
    stationary_harvest,
)
from dogfish.demography.leslie import Leslie
from dogfish.demography.lotka import Renewal, from_parameters, rmax
from dogfish.demography.risk import depletion_risk, relative_numbers
from dogfish.demography.stages import Stages, staged_life_cycle
from dogfish.demography.table import LifeTable, life_table
from dogfish.demography.vital_rates import Productivity, VitalRates, productivity
from dogfish.demography.yield_per_recruit import beverton_holt_yield

__all__ = [
    "StageMatrix",
    "stage_matrix",
    "Renewal",
    "from_parameters",
    "rmax",
    "Leslie",
    "LifeTable",
    "Productivity",
    "Stages",
    "VitalRates",
    "beverton_holt_yield",
    "depletion_risk",
    "harvest",
    "harvest_for_phi",
    "life_table",
    "productivity",
    "relative_numbers",
    "selected_ages",
    "staged_life_cycle",
    "stationary_harvest",
]
