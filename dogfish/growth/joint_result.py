"""The curves and the estimates that `fit_joint_growth` returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.growth import residuals
from dogfish.growth.joint_model import Form
from dogfish.growth.joint_search import Solution
from dogfish.growth.models import VON_BERTALANFFY
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.likelihood import Z95, Likelihood, Model
from dogfish.stats.posterior import Posterior
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes


@dataclass(frozen=True, eq=False, repr=False)
class GroupCurve:
    """One group's curve, with its fish: their `length`, and as `age` the mean of their reads."""

    age: Floats
    length: Floats
    _group: str
    _form: Form
    _solution: Solution

    def predict(self, age: ArrayLike) -> Floats:
        """Mean length at each true age."""
        return self._by_age(self._fit.delta, age)[0]

    def curve_error(self, age: ArrayLike) -> Floats:
        """The standard error, or posterior SD, of the mean length."""
        return self._by_age(self._fit.delta, age)[1]

    def band(self, age: ArrayLike) -> Floats:
        """Lower and upper 95% limits of the mean length, with shape (2, ages)."""
        return self._by_age(self._fit.band, age)

    @np.errstate(all="ignore")
    def prediction_band(self, age: ArrayLike) -> Floats:
        """The lengths between which 95% of fish lie at each true age, with shape (2, ages)."""
        mean, error = self._by_age(self._fit.delta, age)
        key, reach = self._form.keys(self._group)[self._form.scatter], np.array([[-Z95], [Z95]])
        (scatter,), _ = self._fit.delta(lambda **values: values[key])
        if self._form.error == "lognormal":
            return mean * np.exp(reach * np.hypot(error / mean, scatter) - scatter**2 / 2)
        return mean + reach * np.hypot(error, scatter * (mean if self._form.error == "cv" else 1))

    @property
    def residuals(self) -> Floats:
        """Each fish's length less that of the curve at its mean read."""
        return self.length - self.at_mode(self.age)

    def outliers(self) -> np.ndarray:
        """Positions of fish over four robust standard deviations from the curve, worst first."""
        return residuals.outliers(self.length, self.at_mode(self.age))

    def at_mode(self, age: ArrayLike) -> Floats:
        """The curve of the `mode`, which unlike a posterior's mean is cheap at every fish's age."""
        values = {key: np.array([[x]]) for key, x in self._solution.mode.values.items()}
        return self._curve(age)(**values)[0]

    @property
    def correlation(self) -> pd.DataFrame:
        """Between the estimated parameters."""
        names = {key: name for name, key in self._form.keys(self._group).items()}
        return self._fit.correlation.loc[list(names), list(names)].rename(
            index=names, columns=names
        )

    @property
    def mode(self) -> dict[str, float]:
        """The parameters at the maximum of the likelihood, or of the posterior."""
        keys = self._form.keys(self._group)
        return {name: self._solution.mode.values[key] for name, key in keys.items()}

    @np.errstate(all="ignore")
    def estimates(self) -> pd.DataFrame:
        """The parameters, and what follows from them, as rows of a summary."""
        form, keys = self._form, self._form.keys(self._group)
        names = list(self._quantities({key: np.ones((1, 1)) for key in keys.values()}))

        def derive(**values: Floats) -> Floats:
            return np.hstack(list(self._quantities(values).values()))

        value, error = (dict(zip(names, x, strict=True)) for x in self._fit.delta(derive))
        limits = dict(zip(names, self._fit.band(derive).T, strict=True))
        limits |= {
            name: x for name in keys if (x := self._solution.limits.get(keys[name])) is not None
        }
        for name in form.fixed:
            del error[name], limits[name]
        return estimates(value | {"n": len(self.age)}, limits, error, group=self._group)

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The fish, the curve with its band, and the limits of single fish as dots."""
        ax = style.axes_or_new(ax)
        ages = np.linspace(0, self.age.max(), 100)
        style.scatter(ax, self.age, self.length, colour)
        style.curve(ax, self, ages, colour)
        ax.plot(ages, self.prediction_band(ages).T, ":", color=colour, linewidth=1)
        ax.set(xlabel="Age (years)", ylabel="Length")
        return ax

    @property
    def _fit(self) -> Likelihood | Posterior:
        return self._solution.posterior or self._solution.mode

    def _by_age(self, measure: Callable[[Model], ArrayLike], age: ArrayLike) -> Floats:
        """In pieces, since a posterior holds thousands of curves."""
        ages = np.atleast_1d(np.asarray(age, dtype=float))
        return np.hstack(
            [measure(self._curve(x)) for x in np.array_split(ages, 1 + len(ages) // 200)]
        )

    def _curve(self, age: ArrayLike) -> Model:
        ages = np.atleast_1d(np.asarray(age, dtype=float))
        return lambda **values: self._form.mean(ages, self._form.of_group(self._group, values))

    def _quantities(self, values: Mapping[str, Floats]) -> dict[str, Floats]:
        family, own = self._form.family, self._form.of_group(self._group, values)
        named = family.named(np.hstack([own[name] for name in family.parameters]))
        if family is VON_BERTALANFFY:
            named["omega"] = named["linf"] * named["k"]
        return {name: x[:, None] for name, x in named.items()} | {
            self._form.scatter: own[self._form.scatter]
        }


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class JointGrowth(Result):
    """The `curves` of the groups that could be fitted, by name.

    `summary` holds, for each `group`, the curve's parameters, `sigma` or `cv`, and `n`. With
    priors, `value`, `se` and the limits are the posterior's mean, SD and central 95%. The group
    "all" has `ageing_cv`, and without priors `log_likelihood`, `aic`, `aicc`, and the test that
    the groups share one curve: `lrt_chi2`, `lrt_df` and `lrt_p`.
    """

    curves: Mapping[str, GroupCurve]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Each group's fish and curve."""
        ax, ends = style.axes_or_new(ax), {}
        for name, colour in style.colours(self.curves).items():
            curve = self.curves[name]
            curve.plot(ax, colour)
            ends[name] = (float(curve.predict(curve.age.max())[0]), colour)
        style.label_ends(ax, ends)
        return ax
