"""Growth in length with age: curves, fits, model comparison and tests between groups."""

from dogfish.growth.comparison import ModelComparison, compare_models
from dogfish.growth.fit import GrowthFit, fit_growth
from dogfish.growth.groups import GroupComparison, compare_groups
from dogfish.growth.joint import fit_joint_growth
from dogfish.growth.joint_result import JointGrowth
from dogfish.growth.models import MODELS, length_at_age

__all__ = [
    "MODELS",
    "GroupComparison",
    "GrowthFit",
    "JointGrowth",
    "ModelComparison",
    "compare_groups",
    "compare_models",
    "fit_growth",
    "fit_joint_growth",
    "length_at_age",
]
