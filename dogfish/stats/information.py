"""Likelihoods and information criteria for least-squares fits."""

import numpy as np
from numpy.typing import ArrayLike

from dogfish.stats.arrays import Floats


def normal_log_likelihood(rss: float, n: int) -> float:
    """The log-likelihood of normal errors at their maximum-likelihood variance."""
    return float(-n / 2 * (np.log(2 * np.pi * rss / n) + 1))


def aic(log_likelihood: float, parameters: int) -> float:
    """Akaike's criterion. As in R, the error variance counts among the parameters."""
    return 2 * parameters - 2 * log_likelihood


def aicc(log_likelihood: float, parameters: int, n: int) -> float:
    """AIC corrected for a small sample; NaN where the sample is too small for the correction."""
    spare = n - parameters - 1
    if spare <= 0:
        return np.nan
    return aic(log_likelihood, parameters) + 2 * parameters * (parameters + 1) / spare


def akaike_weights(criteria: ArrayLike) -> Floats:
    """The weight of evidence for each model.

    >>> akaike_weights([10, 12]).round(3)
    array([0.731, 0.269])
    """
    values = np.asarray(criteria, dtype=float)
    support = np.exp(-(values - values.min()) / 2)
    return support / support.sum()
