"""Size, maturity, litters and natural mortality."""

from dogfish.life_history.age_length import AgeLengthKey, age_length_key
from dogfish.life_history.catch_curves import CatchCurve, total_mortality
from dogfish.life_history.claspers import ClasperCurve, clasper_curve, clasper_length
from dogfish.life_history.differences import compare_lines, compare_ogives
from dogfish.life_history.gonads import gonad_mortality
from dogfish.life_history.litters import ancova, embryo_classes, mean_litter
from dogfish.life_history.maternity import Maternity, maternity_ogive
from dogfish.life_history.maturity import Ogive, fraction_mature, maturity_ogive, randomisation_test
from dogfish.life_history.medians import compare_medians
from dogfish.life_history.mortality import MORTALITY_ESTIMATORS, natural_mortality
from dogfish.life_history.shares import ogive_from_shares, sex_ratio_by_length
from dogfish.life_history.size import compare_means, weight_at_length
from dogfish.life_history.weight import WeightCurve, weight_curve
from dogfish.stats.regression import Line, fit_line

__all__ = [
    "AgeLengthKey",
    "age_length_key",
    "CatchCurve",
    "total_mortality",
    "compare_lines",
    "compare_ogives",
    "WeightCurve",
    "weight_curve",
    "MORTALITY_ESTIMATORS",
    "ClasperCurve",
    "Line",
    "Maternity",
    "Ogive",
    "ancova",
    "clasper_curve",
    "clasper_length",
    "compare_means",
    "compare_medians",
    "embryo_classes",
    "fit_line",
    "fraction_mature",
    "gonad_mortality",
    "maternity_ogive",
    "maturity_ogive",
    "mean_litter",
    "natural_mortality",
    "ogive_from_shares",
    "randomisation_test",
    "sex_ratio_by_length",
    "weight_at_length",
]
