"""One growth model fitted to one group of fish."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.growth import models, residuals
from dogfish.growth.likelihood import ERRORS, Sample, maximise
from dogfish.growth.search import L0, Optimum, plausible, search
from dogfish.stats import information, style
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.bootstrap import interval, replicate, spread
from dogfish.stats.least_squares import Predict, delta_errors
from dogfish.stats.result import Result, correlations, estimates
from dogfish.stats.style import Axes

RESAMPLING = ("fish", "residuals")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GrowthFit(Result):
    """A fitted growth curve, with the `age` and `length` that it was fitted to.

    `summary` holds `linf`, `k`, `l0`, the curve's other parameters, `omega` (linf × k, von
    Bertalanffy only), `sigma` (by maximum likelihood), `n`, `log_likelihood`, `aic` and `aicc`.
    Its `se` is that of least squares, as R's `nls` gives it.
    """

    model: str
    error: str
    age: Floats
    length: Floats
    _optimum: Optimum
    _draws: Floats

    def predict(self, age: ArrayLike) -> Floats:
        """Mean length at each age."""
        return self._curves(age, self._optimum.parameters[None])[0]

    def band(self, age: ArrayLike) -> Floats:
        """Lower and upper 95% bootstrap limits of the mean length, with shape (2, ages)."""
        return interval(self._curves(age, self._draws))

    @np.errstate(all="ignore")
    def prediction_band(self, age: ArrayLike) -> Floats:
        """The lengths between which 95% of fish lie at each age, with shape (2, ages)."""
        spare = len(self.age) - len(self._optimum.free)
        variance = self._optimum.variance * len(self.age) / spare
        mean, error = self.predict(age), self.curve_error(age)
        reach = stats.t.ppf([[0.025], [0.975]], spare)
        if self.error == "lognormal":
            return mean * np.exp(reach * np.sqrt((error / mean) ** 2 + variance) - variance / 2)
        return mean + reach * np.sqrt(error**2 + variance)

    def curve_error(self, age: ArrayLike) -> Floats:
        """The standard error of the mean length at each age, by the delta method."""
        curves: Predict = partial(self._curves, age)
        return delta_errors(curves, self._optimum.parameters, self._optimum.covariance)

    def standard_error(self, quantity: str) -> float:
        """The asymptotic standard error of a parameter or of `omega`, by the delta method."""
        errors = _standard_errors(self.model, self._optimum)
        require_choice("quantity", quantity, tuple(errors))
        return errors[quantity]

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the estimated parameters."""
        family = models.specification(self.model).family
        return correlations(self._optimum.covariance, family.parameters)

    def scatter_trend(self) -> int:
        """1 if the scatter grows with length more than `error` allows, -1 if less, or else 0."""
        return residuals.scatter_trend(self.length, self.predict(self.age), self.error)

    def outliers(self) -> np.ndarray:
        """Positions of fish over four robust standard deviations from the curve, worst first."""
        return residuals.outliers(self.length, self.predict(self.age))

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The fish, the curve and its band."""
        ax = style.axes_or_new(ax)
        ages = np.linspace(0, self.age.max(), 200)
        style.scatter(ax, self.age, self.length, colour)
        style.curve(ax, self, ages, colour)
        ax.set(xlabel="Age (years)", ylabel="Length")
        return ax

    def _curves(self, age: ArrayLike, parameters: Floats) -> Floats:
        family = models.specification(self.model).family
        return family.predict(np.atleast_1d(np.asarray(age, dtype=float)), parameters)


def fit_growth(
    age: ArrayLike,
    length: ArrayLike,
    model: str = "vb",
    *,
    error: str = "normal",
    birth_length: float | None = None,
    slope: float = models.DEFAULT_SLOPE,
    bootstrap: int = 0,
    resample: str = "fish",
    seed: int = 0,
) -> GrowthFit:
    """Fit one of `MODELS` by maximum likelihood, from automatic starts.

    Checked against AquaticLifeHistory's blacktip shark fits, the Canadian dogfish assessment's
    lognormal fits, and NIST's certified values.

    Parameters
    ----------
    age, length
        One value per fish: years, and any unit of length.
    error
        "normal", or "lognormal", under which the curve is still the mean length.
    birth_length
        Holds `l0` at this value. The `_fixed` models need it.
    slope
        How fast the two-phase model changes pace, per year. It is not estimated.
    bootstrap, resample, seed
        The number of replicates for 95% percentile intervals, and what they draw: whole "fish", or
        "residuals", whose intervals hold only if the scatter is the same at every age.

    Raises
    ------
    FitError
        If the fish cannot support the curve. The message says what to try.
    """
    ages, lengths = vectors({"age": age, "length": length})
    spec = models.specification(model)
    require_choice("error", error, ERRORS)
    require_choice("way to resample", resample, RESAMPLING)
    check_curve(model, lengths, birth_length, slope)
    sample = Sample.of(ages, lengths, error == "lognormal")

    parent = None
    if spec.birth == "from_vb" and birth_length is None:
        parent = search(models.VON_BERTALANFFY, sample.means, None, slope)
        birth_length = float(parent.parameters[L0])
        if birth_length <= 0:
            raise FitError("The vb fit has no positive birth length to lend. Use --birth-length.")
    optimum = search(spec.family, sample.means, birth_length, slope)

    draws, notes = replicate(
        partial(_refit, spec.family, sample, optimum, parent, resample),
        count=bootstrap,
        seed=seed,
        # A batch holds means by age, and their slopes, but never all of its fish at once.
        rows=len(optimum.parameters) * len(sample.means.ages),
        width=len(optimum.parameters),
    )
    values = {name: float(x[0]) for name, x in _quantities(model, optimum.parameters[None]).items()}
    limits = {name: interval(x) for name, x in _quantities(model, draws).items()}
    # The asymptotic errors would treat a borrowed birth length as known.
    errors = (
        {name: spread(x) for name, x in _quantities(model, draws).items()}
        if parent
        else _standard_errors(model, optimum)
    )
    for held in ["slope", *["l0"] * (birth_length is not None and parent is None)]:
        limits.pop(held, None)
        errors.pop(held, None)

    # The Jacobian puts both errors on the scale of length, so that their AICs compare.
    log_likelihood = optimum.log_likelihood - (np.log(lengths).sum() if error == "lognormal" else 0)
    # Besides the variance, a birth length borrowed from vb is also estimated from these fish.
    count = len(optimum.free) + 1 + (parent is not None)
    values |= {
        "sigma": np.sqrt(optimum.variance),
        "n": len(ages),
        "log_likelihood": log_likelihood,
        "aic": information.aic(log_likelihood, count),
        "aicc": information.aicc(log_likelihood, count, len(ages)),
    }
    return GrowthFit(
        summary=estimates(values, limits, errors),
        notes=(*_cautions(values, optimum, lengths), *notes),
        model=model,
        error=error,
        age=ages,
        length=lengths,
        _optimum=optimum,
        _draws=draws,
    )


def check_curve(model: str, lengths: Floats, birth_length: float | None, slope: float) -> None:
    if not 0 < slope < np.inf:
        raise InputError(f"--slope must be above 0, not {slope:g}.")
    if not len(lengths) or lengths.min() == 0:
        raise InputError("Growth needs fish, each with a length above 0.")
    if birth_length is None:
        if models.specification(model).birth == "fixed":
            raise InputError(f"The model {model} needs a birth length. Give --birth-length.")
    elif not 0 <= birth_length < lengths.max():
        raise InputError(
            f"--birth-length {birth_length:g} must lie between 0 and the largest fish, "
            f"{lengths.max():g}. Give it in the unit of the results."
        )


def _quantities(model: str, parameters: Floats) -> dict[str, Floats]:
    family = models.specification(model).family
    values = family.named(parameters)
    if family is models.VON_BERTALANFFY:
        values["omega"] = values["linf"] * values["k"]
    return values


def _standard_errors(model: str, optimum: Optimum) -> dict[str, float]:
    names = _quantities(model, optimum.parameters[None])
    errors = delta_errors(
        lambda sets: np.column_stack(list(_quantities(model, sets).values())),
        optimum.parameters,
        optimum.covariance,
    )
    return dict(zip(names, errors.tolist(), strict=True))


def _refit(
    family: models.Family,
    sample: Sample,
    optimum: Optimum,
    parent: Optimum | None,
    resample: str,
    generator: np.random.Generator,
    size: int,
) -> Floats:
    """A batch of bootstrap estimates, each started from the fit itself."""
    ages = sample.means.ages
    if resample == "fish":
        means = sample.resample_fish(generator, size)
    else:
        expected = family.predict(ages, optimum.parameters[None])[0]
        if sample.means.lognormal:
            expected = np.log(expected) - optimum.variance / 2
        means = sample.resample_residuals(generator, size, expected, len(optimum.free))

    # About a thousandth of a standard error: far below the bootstrap's own noise.
    refit = partial(maximise, means=means, tolerance=1e-6 / len(ages))
    start = np.tile(optimum.parameters, (size, 1))
    if parent:
        vb = models.VON_BERTALANFFY
        lender = refit(vb, start=np.tile(parent.parameters, (size, 1)), free=parent.free)
        start[:, L0] = np.where(plausible(vb, lender, ages), lender.parameters[:, L0], np.nan)
    found = refit(family, start=start, free=optimum.free)
    return np.where(plausible(family, found, ages)[:, None], found.parameters, np.nan)


def _cautions(values: dict[str, float], optimum: Optimum, lengths: Floats) -> list[str]:
    notes = []
    if values["l0"] < 0:
        notes.append(
            f"The curve is negative at age 0 ({values['l0']:.3g}). Do not use it for young fish; "
            "a fixed birth length (--birth-length) prevents this."
        )
    if values["linf"] > 1.25 * lengths.max():
        notes.append(
            f"The asymptote lies far beyond the largest fish ({lengths.max():g}): it is an "
            "extrapolation, which a fixed birth length or older fish would steady."
        )
    if optimum.local_optima > 1:
        notes.append("The starts ended in more than one local optimum; this is the best of them.")
    if np.isnan(values["aicc"]):
        notes.append("The fish are too few for AICc.")
    return notes
