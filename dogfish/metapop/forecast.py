"""The stock carried forward under given catches, a constant rate of fishing, or the 40-10 rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.metapop.arrays import Arrays, arrays
from dogfish.metapop.backend import compiled, jax, jnp
from dogfish.metapop.dynamics import HARVEST_CAP, Setup, advance, population
from dogfish.metapop.mode import Fit
from dogfish.metapop.projection import Projection
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import interval
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_YEARS, MOST_DRAWS, HIGHEST_F = 200, 1000, 3.0
# The depletions at which a rule starts to cut the catch, and at which it stops the fishery.
RULES = {"40-10": (0.4, 0.1)}
QUANTITIES = ("spawning", "depletion", "biomass", "recruits", "catch")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Forecast(Result):
    """`summary` has the stock at the census after the last catch, and the `mean_catch`.

    Attributes
    ----------
    table
        By `year` and `quantity`, for all areas together: `spawning` output and `recruits`
        (thousands), `biomass` and dead `catch` (t), and `depletion`, the spawning output as a share
        of the first year's. Each has a `value` and the 95% limits `lower` and `upper`.
    past
        The depletion in each year before the forecast.
    """

    table: pd.DataFrame
    past: pd.Series

    def plot(self, ax: Axes | None = None) -> Axes:
        """The depletion, past and forecast, with its 95% band."""
        ax, rows = style.axes_or_new(ax), self.table.query("quantity == 'depletion'")
        ax.plot(self.past, color=style.INK, label="Estimated")
        ax.plot(rows["year"], rows["value"], color=style.BLUE, label="Forecast")
        ax.fill_between(rows["year"], rows["lower"], rows["upper"], fc=style.BLUE, alpha=0.2)
        ax.set(xlabel="Year", ylabel="Spawning output, as a share of the unfished", ylim=(0, None))
        ax.legend(frameon=False, loc="lower left")
        return ax


class _Plan(NamedTuple):
    """A year's removals are those given, plus the rule's share of the catch at the `rate`."""

    removals: Any  # years, areas, gears
    rate: Any
    recent: Any  # 1 in each past year that gives the pattern of fishing
    rule: Any
    steady: Any  # whether the rate itself is applied


def forecast(
    found: Projection,
    years: int = 10,
    *,
    catch: float | Sequence[float] | None = None,
    rate: float | None = None,
    rule: str | None = None,
    recent: int = 1,
) -> Forecast:
    """Run on for some `years`, with the last year's biology.

    Give the dead `catch` in tonnes, as one number or one a year; or a `rate`, the gears' summed F
    (or harvest rate) in the most fished area. With neither, the `recent` years' mean catch goes on.
    Those years also share the fishing among areas and gears. The `rule` "40-10" takes the catch at
    the `rate` down to a depletion of 0.4, and below it a share that leaves none at 0.1.

    A `Fit` gives limits from its draws. Checked against the forecast of Stock Synthesis.
    """
    plan, policy = _plan(found, years, catch, rate, rule, recent)
    data, first = arrays(found.model), found.model.years[-1] + 1
    rows = found.values.to_numpy()[None]
    if isinstance(found, Fit):
        step = -(-len(found.draws) // MOST_DRAWS) or 1
        rows = np.vstack([rows, found.draws[found.values.index].to_numpy()[::step]])
    runs = np.array([_run(row, data, plan) for row in rows])
    short, runs = runs[:, -1], runs[:, :-1]
    # The last census has no catch after it, so its place holds the mean.
    runs[:, -1, -1] = runs[:, -1, :-1].mean(axis=1)
    sampled = isinstance(found, Fit) and found.sampled
    value = np.median(runs[1:], axis=0) if sampled else runs[0]
    limits = np.array(interval(runs[1:])) if len(runs) > 1 else np.full((2, *value.shape), np.nan)
    index = pd.MultiIndex.from_product([QUANTITIES, range(first, first + years + 1)])
    columns = {"value": value.ravel(), "lower": limits[0].ravel(), "upper": limits[1].ravel()}
    table = pd.DataFrame(columns, index).rename_axis(["quantity", "year"]).swaplevel()
    names = [*QUANTITIES[:-1], "mean_catch"]
    summary = estimates(*(dict(zip(names, x, strict=True)) for x in (value.T[-1], limits.T[-1])))
    span = f"{first - recent}" + f"-{first - 1}" * (recent > 1)
    notes = [
        f"The forecast is for the start of {first + years}, after {policy} from {first}. It keeps "
        f"the shares of area and gear of {span}, and the biology of {first - 1}."
    ]
    if len(runs) > 1:
        notes.append(
            f"Its limits are from {'the posterior' if sampled else 'the normal approximation'} at "
            "one mode. They hold the doubt about the parameters, and none about future recruits "
            "or the model itself."
        )
    notes += _shortfall(short, first)
    spawning = found._found["spawning"].sum(axis=1)
    past = pd.Series(spawning / spawning[0], range(found.model.years[0], first + 1))
    table = table.iloc[:-1].reset_index()
    return Forecast(summary=summary, notes=tuple(notes), table=table, past=past)


def _plan(
    found: Projection, years: int, catch: Any, rate: Any, rule: str | None, recent: int
) -> tuple[_Plan, str]:
    past = np.asarray(arrays(found.model).stock.removals)
    for name, count, most in (("years", years, MOST_YEARS), ("recent", recent, len(past))):
        if not (isinstance(count, Integral) and 1 <= count <= most):
            raise InputError(f"A forecast's {name} must be from 1 to {most}, not {count!r}.")
    if rule is not None:
        require_choice("rule", rule, tuple(RULES))
        if rate is None:
            raise InputError(f"The {rule} rule needs the rate at which a healthy stock is fished.")
    usual = past[-recent:].mean(axis=0)
    if rate is None:
        tonnes = _tonnes(usual.sum() if catch is None else catch, years)
        policy = "the given catches" if np.ptp(tonnes) else f"a catch of {tonnes[0]:,.0f} t a year"
    elif catch is not None:
        raise InputError("A forecast takes a catch or a rate, not both.")
    else:
        highest = HIGHEST_F if found.model.settings.continuous else HARVEST_CAP[1]
        if not (isinstance(rate, Real) and 0 <= float(rate) <= highest):
            raise InputError(f"A forecast's rate must be from 0 to {highest:g}, not {rate!r}.")
        tonnes, policy = np.zeros(years), f"fishing at a rate of {rate:.3g}"
        policy += f" under the {rule} rule" if rule else ""
    if not usual.any() and (rate or tonnes.any()):
        raise InputError(
            "The recent years have no catch, so they cannot share a forecast's among areas and "
            "gears. Take more recent years."
        )
    plan = _Plan(
        removals=tonnes[:, None, None] * usual / (usual.sum() or 1),
        rate=np.float64(rate or 0),
        recent=1.0 * (np.arange(len(past)) >= len(past) - recent),
        rule=np.array(RULES[rule or "40-10"]),
        steady=np.bool_(rate is not None and rule is None),
    )
    return jax.device_put(plan), policy


def _tonnes(catch: Any, years: int) -> np.ndarray:
    try:
        tonnes = np.broadcast_to(np.asarray(catch, float), years)
    except (TypeError, ValueError):
        tonnes = np.array(np.nan)
    if not ((tonnes >= 0) & (tonnes <= 1e15)).all():
        raise InputError(
            f"A forecast's catch must be tonnes, from 0: one number, or one for each of its "
            f"{years} years."
        )
    return tonnes


@compiled
def _run(values: Any, data: Arrays, plan: _Plan) -> Any:
    """The `QUANTITIES` and the tonnes that could not be caught, by year."""
    setup, last = Setup.of(values, data), jax.tree.map(lambda x: x[-1], data.stock.years)
    final, history = population(setup)
    unfished = setup.parameters["b0"].sum() * data.stock.pups_per_tonne
    pattern = jnp.tensordot(plan.recent, history.rates, 1)
    rates, (upper, lower) = plan.rate * pattern / (pattern.sum(axis=1).max() + 1e-300), plan.rule

    def year(state: tuple, given: Any) -> tuple:
        numbers, spawning = state
        left, at_rate = spawning / unfished, advance(numbers, setup, last, rates)
        share = jnp.clip(upper / (upper - lower) * (1 - lower / (left + 1e-300)), 0, 1)
        wanted = given + share * at_rate[1].caught
        at_catch = advance(numbers, setup, last._replace(removals=wanted))
        after, record = jax.tree.map(lambda *x: jnp.where(plan.steady, *x), at_rate, at_catch)
        totals = (numbers * last.weight, numbers[..., 0], record.caught)
        short = (1 - record.taken) @ wanted.sum(axis=1)
        row = jnp.stack([spawning, left, *(x.sum() for x in totals), short])
        return (after, record.pups.sum()), row

    # One more year, without a catch, gives the last census.
    removals = jnp.concatenate([plan.removals, 0 * plan.removals[:1]])
    return jax.lax.scan(year, (final, history.pups[-1].sum()), removals)[1].T


def _shortfall(short: np.ndarray, first: int) -> list[str]:
    """`short` has the tonnes by year at the estimates, and then in each draw."""
    failed, notes = short[:, :-1] >= 0.5, []
    if failed[0].any():
        notes.append(
            f"The stock cannot supply {short[0, :-1].sum():,.0f} t of that catch, from "
            f"{first + failed[0].argmax()} on. The table has what could be taken."
        )
    if count := failed[1:].any(axis=1).sum():
        notes.append(f"The catch cannot all be taken in {count:,} of {len(short) - 1:,} draws.")
    return notes
