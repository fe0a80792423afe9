"""What the residuals of a growth curve say: stray fish, and scatter that the error misses."""

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.stats.arrays import Floats

OUTLIER_DEVIATIONS = 4.0


@np.errstate(all="ignore")
def outliers(length: Floats, expected: Floats) -> np.ndarray:
    """Positions of fish over four robust standard deviations from the curve, worst first.

    A fish counts if it is that far either in length or in log length, since a wrong age on a small
    fish shows only in the second. Small samples are allowed more, as in a t test.
    """
    distance = np.zeros(len(length))
    for residual in (length - expected, np.log(length / expected)):
        scale = stats.median_abs_deviation(residual, scale="normal", nan_policy="omit")
        if scale > 1e-6:
            distance = np.fmax(distance, np.abs(residual - np.nanmedian(residual)) / scale)
    # The median absolute deviation is 37% as efficient as the standard deviation.
    limit = stats.t.isf(stats.norm.sf(OUTLIER_DEVIATIONS), max(0.37 * len(distance), 4))
    far = np.flatnonzero(distance > limit)
    return far[np.argsort(-distance[far], kind="stable")]


@np.errstate(all="ignore")
def scatter_trend(length: Floats, expected: Floats, error: str) -> int:
    """1 if the scatter grows with length more than `error` allows, -1 if less, or else 0."""
    size = np.abs(length - expected if error == "normal" else np.log(length / expected))
    if not min(np.ptp(size), np.ptp(expected)) > 1e-6:
        return 0
    trend = stats.linregress(expected, size)
    return int(np.sign(trend.slope)) * int(trend.pvalue < 0.01 and abs(trend.rvalue) > 0.1)


def scatter_fault(trend: int, error: str) -> tuple[str, str]:
    """A `scatter_trend` in words, and what to try."""
    fault, remedy = {
        (True, 1): ("grows with length", "Try --error lognormal."),
        (True, -1): ("falls with length", "Look at the ages of the small fish."),
        (False, 1): ("grows faster than length", "Look at the residuals."),
        (False, -1): ("grows more slowly than length", "Try --error normal."),
    }[error == "normal", trend]
    return f"The scatter {fault}, against the {error} error", remedy
