"""From growth, maturity, litters and mortality to a rate of increase and a sustainable harvest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogfish.demography.harvest import ANY_HARVEST, NO_HARVEST, selected_ages
from dogfish.demography.leslie import Leslie
from dogfish.errors import FitError
from dogfish.life_history import fraction_mature
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import FEWEST_FOR_INTERVAL, interval, spread
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

INGREDIENTS = {
    "growth": ("linf", "k", "l0"),
    "maturity": ("x50", "delta"),
    "litter": ("intercept", "slope"),
    "mortality": ("mortality",),
}
BATCH = 2000


@dataclass(frozen=True, kw_only=True)
class VitalRates:
    """A female's life history. The first eight values may be arrays of draws.

    Attributes
    ----------
    linf, k, l0
        Von Bertalanffy growth.
    x50, delta
        The ogive, by age, or else `by_length`.
    intercept, slope
        Pups of both sexes in a litter, on the mother's length.
    mortality
        M per year, at every age.
    max_age, plus_group
        The last age, and whether its survivors stay in it.
    cycle
        Years from one litter to the next. Half of the pups are female.
    """

    linf: Any
    k: Any
    l0: Any
    x50: Any
    delta: Any
    intercept: Any
    slope: Any
    mortality: Any
    max_age: int
    cycle: float = 2.0
    by_length: bool = False
    plus_group: bool = False

    def length(self) -> Floats:
        """Length at each age; 0 where the curve is negative."""
        linf, k, l0 = self._columns("growth")
        return np.maximum(linf - (linf - l0) * np.exp(-k * np.arange(self.max_age + 1)), 0)

    def leslie(self) -> Leslie:
        """The matrix of Eq. 4.4 in Taylor (2008). A negative litter counts as none."""
        length, (intercept, slope) = self.length(), self._columns("litter")
        measure = length if self.by_length else np.arange(self.max_age + 1)
        mature = fraction_mature(measure, *self._columns("maturity"))
        pups = np.maximum(intercept + slope * length, 0) * mature / (2 * self.cycle)
        return Leslie(np.exp(-self._columns("mortality")[0]), pups, self.plus_group)

    def _columns(self, ingredient: str) -> list[Floats]:
        return [np.asarray(getattr(self, x), float)[..., None] for x in INGREDIENTS[ingredient]]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Productivity(Result):
    """How fast a stock can grow, and how hard it can be fished.

    Attributes
    ----------
    summary
        `lambda`, `r`, `r0`, `generation_time`, `parent_age`, `doubling_time`, `f_limit` (the F at
        which r = 0), `p_decline`, and for each ingredient as an item, its `share_of_variance`.
    draws
        Those rates for each draw.
    """

    draws: pd.DataFrame
    rates: VitalRates

    def plot(self, ax: Axes | None = None) -> Axes:
        """The draws of r, around the estimate."""
        ax = style.axes_or_new(ax)
        ax.hist(self.draws["r"][np.isfinite(self.draws["r"])], 40, color=style.BLUE, alpha=0.7)
        ax.axvline(0, color=style.GREY, linestyle="--", linewidth=1)
        ax.axvline(self.value("r"), color=style.INK)
        ax.set(xlabel="Rate of increase r (per year); the line is the estimate", ylabel="Draws")
        return ax


def productivity(
    rates: VitalRates, draws: Mapping[str, Floats] | None = None, first_capture: float = 0
) -> Productivity:
    """The demography of `rates`, with intervals from joint `draws` of any of their values.

    Each ingredient's share of the variance in r comes from drawing it alone, with the others held
    at their estimates.

    Checked against Taylor's (2008) matrices, and the exact variance where M alone is drawn.
    """
    point = {name: float(x) for name, x in _outcomes(rates, first_capture).items()}
    if not np.isfinite(point["r"]):
        raise FitError(
            f"No age up to {rates.max_age} breeds. Check that the litter line, the ogive and the "
            "growth curve are in one unit of length, and check --max-age."
        )
    draws = {name: values for name, values in (draws or {}).items() if len(values)}
    drawn = _drawn(rates, draws, first_capture)
    # A draw with no sustainable harvest has a limit of 0, and one that no harvest depletes, none.
    bounded = drawn.assign(f_limit=drawn["f_limit"].clip(0, 1e9)).clip(-1e9, 1e9)
    limits = {name: interval(bounded[name].dropna().to_numpy()) for name in drawn}
    limits = {name: np.where(np.abs(x) < 1e6, x, np.nan) for name, x in limits.items()}
    del limits["doubling_time"]
    errors = {x: spread(bounded[x].dropna().to_numpy()) for x in limits}
    errors = {name: error for name, error in errors.items() if error < 1e3}

    notes = []
    if point["r"] <= 0:
        point |= {"f_limit": np.nan, "doubling_time": np.nan}
        notes.append(NO_HARVEST)
    elif np.isinf(point["f_limit"]):
        notes.append(ANY_HARVEST)
    parts = []
    if len(drawn) >= FEWEST_FOR_INTERVAL:
        point["p_decline"] = (drawn["r"] < 0).mean()
        shares = _spread(rates, draws)
        parts = [estimates({"share_of_variance": x}, item=name) for name, x in shares.items()]
        notes += (
            [f"{shares.idxmax().title()} contributes most of the spread in r."] if parts else []
        )
    summary = pd.concat([estimates(point, limits, errors, item=None), *parts], ignore_index=True)
    return Productivity(summary=summary, notes=tuple(notes), draws=drawn, rates=rates)


def _outcomes(rates: VitalRates, first_capture: float) -> dict[str, Floats]:
    model = rates.leslie()
    return model.rates() | {"f_limit": model.break_even(selected_ages(model, first_capture))}


def _drawn(rates: VitalRates, draws: Mapping[str, Floats], first_capture: float) -> pd.DataFrame:
    parts = [pd.DataFrame(columns=list(_outcomes(rates, first_capture)), dtype=float)]
    for first in range(0, max(map(len, draws.values()), default=0), BATCH):
        batch: dict[str, Any] = {
            name: values[first : first + BATCH] for name, values in draws.items()
        }
        parts.append(pd.DataFrame(_outcomes(replace(rates, **batch), first_capture)))
    return pd.concat(parts, ignore_index=True)


def _spread(rates: VitalRates, draws: Mapping[str, Floats]) -> pd.Series:
    variances = pd.Series(0.0, list(INGREDIENTS))
    for ingredient, names in INGREDIENTS.items():
        r = _drawn(rates, {name: draws[name] for name in names if name in draws}, 0)["r"]
        variances[ingredient] = r[np.isfinite(r)].var() if len(r) else 0
    return (variances / variances.sum()) if variances.sum() > 1e-20 else variances.iloc[:0]
