"""Demography from published parameters, by the Euler–Lotka equation in continuous time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.demography.harvest import ANY_HARVEST, NO_HARVEST
from dogfish.demography.life_cycle import STEPS, LifeCycle, Schedule
from dogfish.errors import InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import FEWEST_FOR_INTERVAL, interval, replicate
from dogfish.stats.display import listing
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_ITERATIONS = 100
NO_LIMIT = 1e6


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Renewal(Result):
    """How fast a stock can grow, and how hard it can be fished.

    Attributes
    ----------
    summary
        `lambda`, `r`, `r0`, `generation_time`, the natural mortality `m`, `z_limit` (the total
        mortality, at every age, at which r = 0), `f_limit` (the F from first capture at which
        r = 0), `rmax` and `p_decline`. Values are at the estimates; errors and limits are of draws.
    draws
        Those rates for each draw.
    by_age
        `daughters` a year and `survivorship`, at the estimates.
    """

    draws: pd.DataFrame
    by_age: pd.DataFrame

    @property
    def correlation(self) -> pd.DataFrame:
        return self.draws.loc[:, self.draws.nunique() > 1].corr()

    def plot(self, ax: Axes | None = None) -> Axes:
        """The draws of r around the estimate; without draws, the schedule."""
        if self.draws.empty:
            return self.plot_schedule(ax)
        ax = style.axes_or_new(ax)
        ax.hist(self.draws["r"].round(9), 40, color=style.BLUE, alpha=0.7)
        ax.axvline(0, color=style.GREY, linestyle="--", linewidth=1)
        ax.axvline(self.value("r"), color=style.INK)
        ax.set(xlabel="Rate of increase r (per year); the line is the estimate", ylabel="Draws")
        return ax

    def plot_schedule(self, ax: Axes | None = None) -> Axes:
        """The daughters that a newborn female can expect at each age. The area is R₀."""
        ax = style.axes_or_new(ax)
        expected = self.by_age["daughters"] * self.by_age["survivorship"]
        ax.fill_between(self.by_age["age"], expected, color=style.BLUE, alpha=0.7, linewidth=0)
        ax.set(xlabel="Age (years)", ylabel="Daughters a year, per newborn", ylim=(0, None))
        return ax


def from_parameters(
    parameters: Mapping[str, Any], *, first_capture: float = 0, draws: int = 0, seed: int = 0
) -> Renewal:
    """Find the r at which the integral of daughters × exp(−(M + r) age) is 1.

    Checked against the blacktip shark of Harry et al. (2019), and knife-edge maturity.

    Parameters
    ----------
    parameters
        The tables `longevity`, `growth`, `maturity`, `litter`, `breeding` and `mortality`, as in
        ``chapters/examples/parameters.toml``, which explains each entry.
    first_capture
        The age from which fish are caught, for `f_limit`.

    Examples
    --------
    >>> tables = {"longevity": {"max_age": 30}, "maturity": {"a50": 8, "a95": 10}}
    >>> tables |= {"litter": {"mean": 6}, "breeding": {"cycle": 2}, "mortality": {"m": 0.1}}
    >>> round(from_parameters(tables).value("r"), 2)
    0.1
    """
    life = LifeCycle(parameters)
    if not 0 <= first_capture < life.centres["longevity"]["max_age"]:
        raise InputError("The age at first capture must be from 0 to below max_age.")
    endless, schedule = not life.settings["truncate"], life.schedule()
    values = {name: x.item() for name, x in rates_of(schedule, first_capture, endless).items()}

    def draw(generator: np.random.Generator, size: int) -> Floats:
        drawn = life.schedule(generator, size)
        rates = np.hstack(list(rates_of(drawn, first_capture, endless).values()))
        return np.where(drawn.possible[:, None], rates, np.nan)

    uncertain = life.cv > 0 or any(section.uncertain for section in life.sections.values())
    kept, _ = replicate(draw, count=draws, seed=seed, rows=4 * STEPS, width=len(values))
    notes = assumptions(life)
    if not uncertain:
        kept = kept[:0]
        notes.append("No estimate has an error, so there are no limits. Add each one's se.")
    elif lost := draws - len(kept):
        notes.append(
            f"{lost} of {draws} draws were impossible, as a negative litter is, and are left out."
        )
    table = pd.DataFrame(kept, columns=list(values))
    limits = {name: interval(table[name].to_numpy()) for name in table}
    limits["f_limit"] = np.where(limits["f_limit"] < 100, limits["f_limit"], np.nan)
    table["f_limit"] = table["f_limit"].where(table["f_limit"] < NO_LIMIT)
    errors = table.std(skipna=False).to_dict() if len(table) >= FEWEST_FOR_INTERVAL else {}
    if errors:
        values["p_decline"] = (table["r"] < 0).mean()
    if values["r"] <= 0:
        values["f_limit"] = np.nan
        notes.append(NO_HARVEST)
    elif values["f_limit"] >= NO_LIMIT:
        values["f_limit"] = np.nan
        notes.append(ANY_HARVEST)
    age, daughters = schedule.age[0], schedule.daughters[0]
    by_age = {"age": age, "daughters": daughters, "survivorship": np.exp(-values["m"] * age)}
    return Renewal(
        summary=estimates(values, limits, errors),
        notes=tuple(notes),
        draws=table,
        by_age=pd.DataFrame(by_age),
    )


@np.errstate(all="ignore")
def rmax(maturity: ArrayLike, max_age: ArrayLike, daughters: ArrayLike) -> Floats:
    """The greatest rate of increase per year, from the age at `maturity` and `daughters` a year.

    With A that age, b the daughters and M = 2 / (A + max_age), it solves
    b exp(−M A) = exp(r A) − exp(−M) exp(r (A − 1)). The form is that ascribed to Pardo et al.
    (2016), whose text we have not seen.

    Checked against the Leslie matrix that has this characteristic equation.

    >>> round(float(rmax(14, 28, 2.5)), 4)
    0.1429
    """
    age, m = np.asarray(maturity, dtype=float), 2 / np.add(maturity, max_age)
    # In z = M + r, the equation is ln b = z A + ln(1 − exp(−z)), whose right side rises.
    low = np.zeros(np.broadcast(m, daughters).shape)
    high = low + 50
    for _ in range(60):
        z = (low + high) / 2
        over = z * age + np.log(-np.expm1(-z)) > np.log(daughters)
        low, high = np.where(over, low, z), np.where(over, z, high)
    return low - m


@np.errstate(all="ignore")
def rates_of(life: Schedule, first_capture: float, endless: bool) -> dict[str, Floats]:
    r0, mean_age = _births(life, 0 * life.m, 0, endless)
    r = _break_even(life, 0, endless)
    f = _break_even(life, first_capture, endless) if first_capture else r
    return {
        "lambda": np.exp(r),
        "r": r,
        "r0": r0,
        "generation_time": np.where(np.abs(r) < 1e-9, mean_age, np.log(r0) / r),
        "m": life.m,
        "z_limit": life.m + r,
        "f_limit": np.clip(f, 0, NO_LIMIT),
        "rmax": rmax(life.maturity, life.max_age, life.adult_daughters),
    }


def _births(life: Schedule, f: Floats, first: float, endless: bool) -> tuple[Floats, Floats]:
    """R₀ under a further mortality `f` from the age `first`, and the mean years exposed to it."""
    step, exposed = 2 * life.age[:, :1], np.maximum(life.age - first, 0)
    births = life.daughters * np.exp(-life.m * life.age - f * exposed)
    total, years = (step * x.sum(axis=1, keepdims=True) for x in (births, births * exposed))
    if endless:
        z = life.m + f
        beyond = births[:, -1:] * np.exp(-z * step / 2) / z
        total, years = total + beyond, years + beyond * (exposed[:, -1:] + step / 2 + 1 / z)
    return total, years / total


def _break_even(life: Schedule, first: float, endless: bool) -> Floats:
    """Newton's method on ln R₀, which is convex in the mortality."""
    young = life.daughters * np.exp(-life.m * life.age) * (life.age <= first)
    spared = 2 * life.age[:, :1] * young.sum(axis=1, keepdims=True) >= 1
    f, solvable = np.zeros_like(life.m), life.possible[:, None] & ~spared
    for _ in range(MOST_ITERATIONS):
        total, exposed = _births(life, f, first, endless)
        step = np.where(solvable, np.log(total) / exposed, 0)
        # With no oldest age, the total mortality must stay above 0.
        f = np.maximum(f + step, (f - life.m) / 2) if endless else f + step
        if not (np.abs(step) > 1e-10).any():
            break
    return np.where(spared, np.inf, f)


def assumptions(life: LifeCycle) -> list[str]:
    notes = []
    if life.estimators:
        uses_linf = {"then_growth", "pauly_length"} & set(life.estimators)
        unit = f", with linf in {life.settings['linf_unit']}" if uses_linf else ""
        notes.append(f"M is from {listing(life.estimators)}{unit}, and has a CV of {life.cv:g}.")
        if "then_growth" in life.estimators:
            notes.append(
                "Papers differ on the unit of linf in Then's rule: FSA takes cm, and mm gives 47% "
                "of that M. Choose with linf_unit in [mortality]."
            )
    if "gestation" not in life.centres["breeding"]:
        notes.append("With no gestation given, the first litter comes one cycle after maturity.")
    if not life.settings["truncate"]:
        notes.append("Fish may outlive max_age. To end life there, set truncate in [longevity].")
    for name, section in life.sections.items():
        if section.correlated:
            notes.append(f"[{name}] has correlations in the order {listing(section.normal)}.")
        elif len(section.normal) > 1:
            notes.append(f"[{name}] has no correlations, so its errors are drawn independently.")
    return notes
