"""Mean sizes compared from their summaries, and weight at length."""

from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import InputError
from dogfish.stats.arrays import vectors
from dogfish.stats.regression import Line, fit_line


def compare_means(groups: pd.DataFrame, *, equal_variance: bool = True) -> pd.DataFrame:
    """Student's t, or else Welch's, for each pair of rows of `mean`, `sd` and `n`.

    The index names the groups. The columns are `first`, `second`, `difference`, `t` and `p`.

    Checked against `scipy.stats.ttest_ind` on whole samples.
    """
    rows = []
    for (first, a), (second, b) in combinations(groups[["mean", "sd", "n"]].iterrows(), 2):
        t, p = stats.ttest_ind_from_stats(*a, *b, equal_var=equal_variance)
        rows.append((first, second, a["mean"] - b["mean"], t, p))
    return pd.DataFrame(rows, columns=["first", "second", "difference", "t", "p"])


def weight_at_length(
    length: ArrayLike, weight: ArrayLike, *, bootstrap: int = 0, seed: int = 0
) -> Line:
    """The line of log weight on log length: weight = exp(`intercept`) × length ^ `slope`.

    That is the median weight. The mean is greater by the factor exp(sigma² / 2).

    >>> round(weight_at_length([1, 2, 4], [2, 16, 128]).value("slope"), 6)
    3.0
    """
    lengths, weights = vectors({"length": length, "weight": weight})
    if not (lengths.all() and weights.all()):
        raise InputError("Lengths and weights must be above 0. Leave the other rows out.")
    return fit_line(np.log(lengths), np.log(weights), bootstrap=bootstrap, seed=seed)
