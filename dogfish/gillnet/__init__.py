"""Gillnet calibration: depletion, efficiency, the water column, abundance and mesh selectivity."""

from dogfish.gillnet.abundance import area_density, percent_error
from dogfish.gillnet.depletion import Depletion, delury, delury_corrected, leslie
from dogfish.gillnet.efficiency import Efficiency, FishPresent, catch_efficiency, fish_present
from dogfish.gillnet.removals import removal
from dogfish.gillnet.selectivity import Selectivity, mesh_selectivity
from dogfish.gillnet.trials import (
    against_mean,
    catch_ratio,
    compare_shares,
    density_on_catch,
    haul_trends,
    stock_variance,
)
from dogfish.gillnet.vertical import missed_above, panel_anova, panel_shares, sink_time

__all__ = [
    "against_mean",
    "catch_ratio",
    "compare_shares",
    "density_on_catch",
    "haul_trends",
    "stock_variance",
    "Depletion",
    "Efficiency",
    "FishPresent",
    "Selectivity",
    "area_density",
    "catch_efficiency",
    "delury",
    "delury_corrected",
    "fish_present",
    "leslie",
    "mesh_selectivity",
    "missed_above",
    "panel_anova",
    "panel_shares",
    "percent_error",
    "removal",
    "sink_time",
]
