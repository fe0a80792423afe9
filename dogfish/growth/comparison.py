"""Several growth models on the same fish: AICc, Akaike weights and the averaged curve."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import FitError, InputError
from dogfish.growth.fit import GrowthFit, fit_growth
from dogfish.growth.models import MODELS, TWO_PHASE, specification
from dogfish.growth.residuals import scatter_fault
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import interval, spread
from dogfish.stats.display import html_notes, html_table
from dogfish.stats.information import akaike_weights
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

DEFAULT_MODELS = ("vb", "gompertz", "logistic")
COLUMNS = ["model", "quantity", "value", "lower", "upper", "se"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelComparison(Result):
    """The `fits` that succeeded and their Akaike `weights`, by model name.

    `summary` holds each model's estimates, NaN where it failed, and those of the model `averaged`.
    """

    fits: Mapping[str, GrowthFit]
    weights: Mapping[str, float]

    @property
    def best(self) -> GrowthFit:
        """The fit with the greatest weight."""
        if not self.fits:
            raise FitError(" ".join(self.notes))
        return self.fits[max(self.weights, key=self.weights.__getitem__)]

    @property
    def age(self) -> Floats:
        """Of each fish."""
        return self.best.age

    @property
    def residuals(self) -> Floats:
        """Each fish's length less that of the averaged curve."""
        return self.best.length - self.predict(self.age)

    def outliers(self) -> np.ndarray:
        """Those of the best fit."""
        return self.best.outliers()

    @property
    def ranking(self) -> pd.DataFrame:
        """One row per fitted model, the best first."""
        wide = self.summary.pivot(index="model", columns="quantity", values="value")
        shown = ["linf", "k", "l0", "sigma", "aicc", "delta_aicc", "weight"]
        wide = wide.reindex(index=list(self.fits), columns=shown).round(
            {"delta_aicc": 1, "weight": 3}
        )
        return wide.sort_values("delta_aicc", kind="stable").reset_index()

    def predict(self, age: ArrayLike) -> Floats:
        """The averaged curve: each model's mean length, weighted."""
        total = np.zeros_like(self.best.predict(age))
        return sum((w * self.fits[name].predict(age) for name, w in self.weights.items()), total)

    def band(self, age: ArrayLike) -> Floats:
        """95% limits of the averaged curve, from each model's replicates in share of its weight."""
        curves = [
            self.fits[name]._curves(age, draws)
            for name, draws in _mixed_draws(self.fits, self.weights).items()
        ]
        return interval(np.vstack(curves or [self.best._curves(age, self.best._draws)]))

    def prediction_band(self, age: ArrayLike) -> Floats:
        """The lengths between which 95% of fish lie: each model's limits, weighted."""
        total = np.zeros_like(self.best.prediction_band(age))
        return sum((w * self.fits[x].prediction_band(age) for x, w in self.weights.items()), total)

    def plot(self, ax: Axes | None = None, colour: str = style.BLUE) -> Axes:
        """The fish, each model's curve in grey, and the averaged curve with its band."""
        best, ax = self.best, style.axes_or_new(ax)
        ages = np.linspace(0, best.age.max(), 200)
        style.scatter(ax, best.age, best.length, colour)
        for fit in self.fits.values():
            ax.plot(ages, fit.predict(ages), color=style.INK, linewidth=0.5, alpha=0.5)
        ax.fill_between(ages, *self.band(ages), color=colour, alpha=0.3, linewidth=0)
        ax.plot(ages, self.predict(ages), color=colour, linewidth=2.2)
        ax.set(xlabel="Age (years)", ylabel="Length")
        return ax

    def _repr_html_(self) -> str:
        return html_table(self.ranking) + html_notes(self.notes)


def compare_models(
    age: ArrayLike,
    length: ArrayLike,
    models: str | Iterable[str] = DEFAULT_MODELS,
    *,
    birth_length: float | None = None,
    **options: Any,
) -> ModelComparison:
    """Fit several models and weigh them by AICc. A model that fails gets a note, not an error.

    `models` are names from `MODELS`, or "all": all ten with a birth length, and the seven that need
    none without. If `_fixed` models are among them, `birth_length` holds for those alone; otherwise
    it holds for every model. The other options are those of `fit_growth`.

    Checked against AquaticLifeHistory's AICc of the blacktip shark fits.
    """
    births = birth_lengths(models, birth_length)
    fits, notes = {}, []
    for name, birth in births.items():
        try:
            fits[name] = fit_growth(age, length, name, birth_length=birth, **options)
            notes += [f"{name}: {note}" for note in fits[name].notes]
        except FitError as failure:
            notes.append(f"{name}: {failure}")

    # One curve under two names must not collect its weight twice.
    distinct: dict[object, str] = {}
    for name in fits:
        spec = specification(name)
        twin = distinct.setdefault((spec.family, births[name] or spec.birth), name)
        if twin != name:
            notes.append(f"{name}: the same curve as {twin}, which carries the weight of both.")
    criterion = "aic" if any(np.isnan(fit.value("aicc")) for fit in fits.values()) else "aicc"
    scores = {name: fits[name].value(criterion) for name in distinct.values()}
    if criterion == "aic" and len(scores) > 1:
        notes.append("The weights rest on AIC, for want of AICc.")
    weights = dict(zip(scores, akaike_weights([*scores.values()]), strict=True)) if fits else {}

    parts = []
    for name in births:
        if name not in fits:
            parts.append(estimates(_unknown(name), model=name))
            continue
        ranks = {
            "delta_aicc": fits[name].value("aicc")
            - min(fit.value("aicc") for fit in fits.values()),
            "weight": weights.get(name, 0.0),
        }
        parts += [fits[name].summary.assign(model=name), estimates(ranks, model=name)]
    if len(weights) > 1:
        parts.append(_averaged(fits, weights))
    summary = pd.concat(parts, ignore_index=True).reindex(columns=COLUMNS)
    notes += (
        _scatter_notes(fits[max(weights, key=weights.__getitem__)], len(weights)) if fits else []
    )
    return ModelComparison(summary=summary, notes=tuple(notes), fits=fits, weights=weights)


def _scatter_notes(best: GrowthFit, rivals: int) -> list[str]:
    notes = []
    if trend := best.scatter_trend():
        fault, remedy = scatter_fault(trend, best.error)
        notes.append(
            f"{fault}. Limits from resampled fish allow for that; standard errors, prediction "
            f"bands, AICc and tests do not. {remedy}"
        )
    if specification(best.model).family is TWO_PHASE and rivals > 1:
        notes.append(
            "A two-phase curve has the best AICc. With its free age of change it also wins in "
            "some samples of one-phase fish, the more so if the scatter grows with length. "
            "Trust it only if it leads by several units"
            + (", under --error lognormal too." if best.error == "normal" else ".")
        )
    return notes


def birth_lengths(models: str | Iterable[str], birth: float | None) -> dict[str, float | None]:
    """The models asked for, each with the birth length that it is held to, if any."""
    names = [models] if isinstance(models, str) else list(models)
    if not names:
        raise InputError("Name at least one growth model.")
    if "all" in names:
        names = [m for m in MODELS if birth is not None or specification(m).birth != "fixed"]
    fixed = [name for name in names if specification(name).birth == "fixed"]
    return {name: birth if name in (fixed or names) else None for name in names}


def _unknown(model: str) -> dict[str, float]:
    family = specification(model).family
    names = [*family.parameters, family.location, "aic", "aicc"]
    return {name: np.nan for name in names if name}


def _mixed_draws(fits: Mapping[str, GrowthFit], weights: Mapping[str, float]) -> dict[str, Floats]:
    total = min((len(fits[name]._draws) / w for name, w in weights.items() if w > 1e-3), default=0)
    return {name: fits[name]._draws[: round(w * total)] for name, w in weights.items()}


def _averaged(fits: Mapping[str, GrowthFit], weights: Mapping[str, float]) -> pd.DataFrame:
    """Only the two lengths are averaged: k means something else in each family."""
    draws = np.vstack([draws[:, :3] for draws in _mixed_draws(fits, weights).values()])
    linf, _, l0 = interval(draws).T
    values = {
        quantity: sum(w * fits[name].value(quantity) for name, w in weights.items())
        for quantity in ("linf", "l0")
    }
    errors = dict(zip(("linf", "k", "l0"), spread(draws), strict=True))
    return estimates(values, {"linf": linf, "l0": l0}, errors, model="averaged")
