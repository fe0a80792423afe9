"""`scipy.stats`, which loads only when it must: `from dogfish import scipy_stats as stats`.

Loading it takes longer than a command's whole work on a small file. What the commands use of it is
here, from the functions of `scipy.special` that it calls itself. Any other name is SciPy's own.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special


def __getattr__(name: str) -> Any:
    # Python and its tools ask every module for names such as __path__.
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(scipy.stats, name)


class _Distribution:
    """Each of `methods` takes a value and the degrees of freedom, and no `loc` or `scale`."""

    def __init__(self, name: str, **methods: Callable[..., Any]) -> None:
        self._name = name
        vars(self).update({key: partial(_evaluate, method) for key, method in methods.items()})

    def __getattr__(self, method: str) -> Any:
        if method.startswith("_"):
            raise AttributeError(method)
        return getattr(getattr(scipy.stats, self._name), method)


def _evaluate(method: Callable[..., Any], x: ArrayLike, *freedom: ArrayLike) -> Any:
    values, *degrees = (np.asarray(given, dtype=float) for given in (x, *freedom))
    for df in degrees:
        values = np.where(df > 0, values, np.nan)
    return method(values, *(np.where(df > 0, df, np.nan) for df in degrees))


norm = _Distribution("norm", sf=lambda x: special.ndtr(-x), ppf=special.ndtri)
t = _Distribution(
    "t",
    sf=lambda x, df: special.stdtr(df, -x),
    ppf=lambda q, df: special.stdtrit(df, q),
    isf=lambda q, df: -special.stdtrit(df, q),
)
chi2 = _Distribution(
    "chi2",
    sf=lambda x, df: special.chdtrc(df, np.maximum(x, 0)),
    ppf=lambda q, df: 2 * special.gammaincinv(df / 2, q),
    isf=lambda q, df: special.chdtri(df, q),
)
f = _Distribution(
    "f",
    sf=lambda x, above, below: special.fdtrc(above, below, np.maximum(x, 0)),
    ppf=lambda q, above, below: special.fdtri(above, below, q),
)
beta = _Distribution("beta", ppf=lambda q, a, b: special.betaincinv(a, b, q))


class Regression(NamedTuple):
    slope: float
    intercept: float
    rvalue: float
    pvalue: float
    stderr: float


@np.errstate(all="ignore")
def linregress(x: ArrayLike, y: ArrayLike) -> Regression:
    """The least-squares line. With two points, `pvalue` and `stderr` are NaN."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    (xx, xy), (_, yy) = np.cov(xs, ys, bias=True)
    slope, r, spare = xy / xx, np.clip(xy / np.sqrt(xx * yy), -1, 1), len(xs) - 2
    error = np.sqrt((1 - r**2) * yy / xx / spare) if spare else np.nan
    p = 2 * t.sf(abs(slope) / error, spare)
    return Regression(slope, ys.mean() - slope * xs.mean(), r, p, error)


def median_abs_deviation(x: Any, *, scale: str, nan_policy: str) -> float:
    """Scaled to the standard deviation of a normal sample, and without the NaN."""
    if (scale, nan_policy) != ("normal", "omit"):
        return scipy.stats.median_abs_deviation(x, scale=scale, nan_policy=nan_policy)
    known = x[~np.isnan(x)]
    return np.median(np.abs(known - np.median(known))) / norm.ppf(0.75) if len(known) else np.nan
