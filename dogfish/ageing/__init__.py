"""From spines to ages: reader precision and bias, worn bands, and back-calculation."""

from dogfish.ageing.back_calculation import (
    dahl_lea,
    fraser_lee,
    linear_dahl_lea,
    with_back_calculated,
)
from dogfish.ageing.bias import age_bias, bias_tests, plot_age_bias, symmetry_tests
from dogfish.ageing.measurements import MeasurementAgreement, bland_altman
from dogfish.ageing.precision import ReadComparison, compare_reads
from dogfish.ageing.sampling import length_at_age_tests
from dogfish.ageing.worn import (
    BandCurve,
    BandFit,
    WearRule,
    fit_bands,
    inverse_variance_weights,
    worn_bands,
)

__all__ = [
    "BandCurve",
    "BandFit",
    "MeasurementAgreement",
    "ReadComparison",
    "WearRule",
    "age_bias",
    "bias_tests",
    "bland_altman",
    "compare_reads",
    "dahl_lea",
    "fit_bands",
    "fraser_lee",
    "inverse_variance_weights",
    "length_at_age_tests",
    "linear_dahl_lea",
    "plot_age_bias",
    "symmetry_tests",
    "with_back_calculated",
    "worn_bands",
]
