"""Size, maturity, litters and natural mortality."""

from dogfish.life_history.claspers import ClasperCurve, clasper_curve, clasper_length
from dogfish.life_history.litters import ancova, embryo_classes, mean_litter
from dogfish.life_history.maternity import Maternity, maternity_ogive
from dogfish.life_history.maturity import Ogive, fraction_mature, maturity_ogive, randomisation_test
from dogfish.life_history.mortality import MORTALITY_ESTIMATORS, natural_mortality
from dogfish.life_history.size import compare_means, weight_at_length
from dogfish.stats.regression import Line, fit_line

__all__ = [
    "MORTALITY_ESTIMATORS",
    "ClasperCurve",
    "Line",
    "Maternity",
    "Ogive",
    "ancova",
    "clasper_curve",
    "clasper_length",
    "compare_means",
    "embryo_classes",
    "fit_line",
    "fraction_mature",
    "maternity_ogive",
    "maturity_ogive",
    "mean_litter",
    "natural_mortality",
    "randomisation_test",
    "weight_at_length",
]
