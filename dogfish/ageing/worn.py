"""Bands lost to wear: a power curve of bands on diameter, and the rules that turn it into ages."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats import information, style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.bootstrap import interval, replicate, resample_counts, spread
from dogfish.stats.least_squares import least_squares
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

METHODS = ("ols", "wols", "nls", "wnls")
WEIGHTED = ("wols", "wnls")
FEWEST_SPINES = 5


@dataclass(frozen=True)
class BandCurve:
    """Bands = `b0` × diameter ** `b1`, with the diameter in mm (Tribuzio 2010, Eq. 3.1).

    >>> BandCurve(0.5, 2)([2, 4])
    array([2., 8.])
    """

    b0: float
    b1: float

    def __call__(self, diameter: ArrayLike) -> Floats:
        return self.b0 * np.asarray(diameter, dtype=float) ** self.b1


@dataclass(frozen=True)
class WearRule:
    """How counted and missing bands become an age. The default simply adds them.

    Attributes
    ----------
    unworn_below
        A spine whose wear point is narrower than this (mm) has lost nothing since birth.
    curve_offset
        Years that are added to the count when the curve is fitted, and taken off its predictions.
    embryonic_bands
        Bands formed before birth, which are taken off every age.
    whole_years
        Whether ages are rounded.
    """

    unworn_below: float = 0.0
    curve_offset: float = 0.0
    embryonic_bands: float = 0.0
    whole_years: bool = False

    def is_worn(self, wear_diameter: Floats) -> np.ndarray:
        return (wear_diameter > 0) & (wear_diameter >= self.unworn_below)


def worn_bands(
    bands: ArrayLike, wear_diameter: ArrayLike, curve: BandCurve, rule: WearRule | None = None
) -> pd.DataFrame:
    """Each spine's `missing_bands` and `age`. A `wear_diameter` of 0 marks an unworn spine.

    Neither is ever below zero.

    Checked against the NWFSC's Ketchen ages of 594 dogfish.

    >>> worn_bands([10, 10], [0, 4], BandCurve(0.5, 2))["age"].tolist()
    [10.0, 18.0]
    """
    counted, wear = vectors({"bands": bands, "wear_diameter": wear_diameter})
    rule = rule or WearRule()
    missing = np.where(rule.is_worn(wear), np.maximum(curve(wear) - rule.curve_offset, 0), 0.0)
    age = np.maximum(counted + missing - rule.embryonic_bands, 0)
    return pd.DataFrame({"missing_bands": missing, "age": age.round() if rule.whole_years else age})


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BandFit(Result):
    """A `curve` fitted to the `diameter` and `bands` of unworn spines.

    `summary` holds `b0`, `b1`, `sigma` (of log bands for "ols" and "wols"), `n`, and `aic`. The
    AIC is on the scale of bands for all four methods, so that they compare.
    """

    curve: BandCurve
    diameter: Floats
    bands: Floats
    _draws: Floats = field(default_factory=lambda: np.empty((0, 2)))
    _on_logs: bool = True

    @property
    def correlation(self) -> pd.DataFrame:
        """Between `b0` and `b1`, over the bootstrap's replicates."""
        return pd.DataFrame(self._draws, columns=["b0", "b1"]).corr()

    def band(self, diameter: ArrayLike) -> Floats:
        """Lower and upper 95% bootstrap limits of the curve, with shape (2, diameters)."""
        return interval(self._curves(diameter))

    def prediction_band(self, diameter: ArrayLike) -> Floats:
        """The bands of 95% of unworn spines; under a weighted method, of those of weight 1."""
        n, fitted = len(self.bands), self.curve(np.atleast_1d(diameter))
        scatter = self.value("sigma") * np.sqrt(n / (n - 2))
        reach, curves = stats.t.ppf([[0.025], [0.975]], n - 2), self._curves(diameter)
        if self._on_logs:
            return fitted * np.exp(reach * np.hypot(spread(np.log(curves)), scatter))
        return fitted + reach * np.hypot(spread(curves), scatter)

    def _curves(self, diameter: ArrayLike) -> Floats:
        return self._draws[:, :1] * np.atleast_1d(diameter) ** self._draws[:, 1:]

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The unworn spines and the curve."""
        ax = style.axes_or_new(ax)
        grid = np.linspace(0, self.diameter.max(), 200)
        style.scatter(ax, self.diameter, self.bands, colour)
        ax.plot(grid, self.curve(grid), color=colour, linewidth=2)
        ax.set(xlabel="Spine diameter (mm)", ylabel="Bands")
        return ax


def fit_bands(
    diameter: ArrayLike,
    bands: ArrayLike,
    method: str = "ols",
    *,
    weights: ArrayLike | None = None,
    bootstrap: int = 0,
    seed: int = 0,
) -> BandFit:
    """Fit the band curve to the base diameters and band counts of unworn spines.

    "ols" is a straight line on logarithms, without a correction for back-transforming; "nls" is
    least squares on the counts. "wols" and "wnls" multiply each squared residual by its `weights`.
    The bootstrap resamples spines.

    Checked against the NWFSC's curve for 2010, statsmodels' `WLS`, and SciPy's `curve_fit`.
    """
    require_choice("method", method, METHODS)
    if (weights is not None) != (method in WEIGHTED):
        raise InputError(
            "The methods wols and wnls need readability weights; the others take none."
        )
    given = np.ones(np.shape(bands)) if weights is None else weights
    x, y, weight = vectors({"diameter": diameter, "bands": bands, "weights": given})
    if not (x * y * weight).all():
        raise InputError("The band curve needs diameters, counts and weights above 0.")
    n, on_logs = len(x), method.endswith("ols")
    if n < FEWEST_SPINES or len(np.unique(x)) < 3:
        raise FitError(
            f"{n} unworn spines are too few for the band curve: it needs {FEWEST_SPINES}, of at "
            "least three diameters. Add unworn spines, or give a known curve (--curve)."
        )

    def fit(weights: Floats) -> Floats:
        return _coefficients(np.log(x), y, weights, on_logs)

    curve = BandCurve(*map(float, fit(weight[None])[0]))
    if not curve.b1 > 1e-6:
        raise FitError("Band counts do not rise with diameter. Check which column is which.")
    draws, notes = replicate(
        lambda generator, size: fit(weight * resample_counts(generator, size, n)),
        count=bootstrap,
        seed=seed,
        rows=n,
        width=2,
    )

    residuals = np.log(y / curve(x)) if on_logs else y - curve(x)
    rss = max((weight * residuals**2).sum(), 1e-24)
    jacobians = np.log(weight).sum() / 2 - on_logs * np.log(y).sum()
    aic = information.aic(information.normal_log_likelihood(rss, n) + jacobians, parameters=3)
    values = {"b0": curve.b0, "b1": curve.b1, "sigma": np.sqrt(rss / n), "n": n, "aic": aic}
    limits, errors = (
        dict(zip(("b0", "b1"), x, strict=True)) for x in (interval(draws).T, spread(draws))
    )
    summary = estimates(values, limits, errors)
    return BandFit(
        summary=summary,
        notes=tuple(notes),
        curve=curve,
        diameter=x,
        bands=y,
        _draws=draws,
        _on_logs=on_logs,
    )


def inverse_variance_weights(ages: ArrayLike, readability: ArrayLike) -> Floats:
    """Weights for `fit_bands`: one over the variance of the ages in each spine's `readability`.

    With one age a spine, that is the variance among the grade's spines, as section 3.3.2 of
    Tribuzio (2010) has it. With one column a reader, it is the grade's mean variance between
    readers, which measures how hard the spines are to read and not how old they are.

    >>> inverse_variance_weights([1, 3, 10, 14], ["easy", "easy", "hard", "hard"])
    array([0.5  , 0.5  , 0.125, 0.125])
    """
    columns = np.atleast_2d(np.asarray(ages).T)
    reads = np.array(vectors({f"read {i}": column for i, column in enumerate(columns, 1)}))
    grades = np.asarray(readability)
    if grades.shape != reads.shape[1:] or pd.isna(grades).any():
        raise InputError("Every spine needs one readability.")
    if len(reads) == 1:
        variance = pd.Series(reads[0]).groupby(grades).transform("var")
    else:
        variance = pd.Series(reads.var(axis=0, ddof=1)).groupby(grades).transform("mean")
    if (flat := ~(variance > 0)).any():
        raise FitError(
            f"The ages of readability {grades[flat][0]} do not vary, so they give no weight. "
            "Join that grade to another."
        )
    return 1 / variance.to_numpy()


@np.errstate(all="ignore")
def _coefficients(log_diameter: Floats, bands: Floats, weights: Floats, on_logs: bool) -> Floats:
    """b0 and b1 for each row of `weights`; NaN where they cannot be found."""
    share = weights / weights.sum(axis=1, keepdims=True)
    centre = share @ log_diameter
    centred = log_diameter - centre[:, None]
    variance = (share * centred**2).sum(axis=1)
    b1 = (share * centred) @ np.log(bands) / np.where(variance > 1e-20, variance, np.nan)
    line = np.column_stack([share @ np.log(bands) - b1 * centre, b1])
    if not on_logs:
        line, _, converged = least_squares(
            lambda p: np.exp(p[:, :1] + p[:, 1:] * log_diameter), bands, line, weights=weights
        )
        line[~converged] = np.nan
    return np.column_stack([np.exp(line[:, 0]), line[:, 1]])
