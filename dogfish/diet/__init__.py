"""Stomach contents: indices, prey curves, and comparisons between diets."""

from dogfish.diet.community import (
    cluster,
    morisita_overlap,
    pielou,
    principal_components,
    shannon,
    trophic_level,
)
from dogfish.diet.comparisons import (
    paired_wilcoxon,
    permutation_test,
    prey_size,
    proportion_test,
    proportion_test_by_haul,
)
from dogfish.diet.curves import prey_curve
from dogfish.diet.groups import last_stomach_cv, prey_ranges, prey_weights, wilcoxon_floor
from dogfish.diet.indices import Diet, diet_composition, relative_importance
from dogfish.diet.stomachs import Stomachs

__all__ = [
    "last_stomach_cv",
    "prey_ranges",
    "prey_weights",
    "wilcoxon_floor",
    "Diet",
    "Stomachs",
    "cluster",
    "diet_composition",
    "morisita_overlap",
    "paired_wilcoxon",
    "permutation_test",
    "pielou",
    "prey_curve",
    "prey_size",
    "principal_components",
    "proportion_test",
    "proportion_test_by_haul",
    "relative_importance",
    "shannon",
    "trophic_level",
]
