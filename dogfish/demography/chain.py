"""From specimens to r and F as one analysis: each resample of the fish runs through every step."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogfish.demography.chain_inputs import ageing_error, estimate, true_ages
from dogfish.demography.harvest import ANY_HARVEST, NO_HARVEST
from dogfish.demography.life_cycle import SETTINGS, LifeCycle
from dogfish.demography.lotka import NO_LIMIT, Renewal, rates_of
from dogfish.demography.parameters import Section
from dogfish.demography.specimens import Ingredient, joint_draws
from dogfish.errors import FitError, InputError
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import FEWEST_FOR_INTERVAL, interval, spread
from dogfish.stats.result import estimates

Tables = dict[str, dict[str, Any]]
# Years from the scoring of a maternal female to her litter, on average.
UNTIL_BIRTH = 0.5
NUDGE, BATCH, MOST_FOR_SHARES = 1.2, 500, 400


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Chain(Renewal):
    """A `Renewal`, and what it rests on.

    Attributes
    ----------
    inputs
        Each `item` with its estimates, and the number of `fish` behind it: 0 where it is assumed.
    shares
        By item, its part of the variance of r, from draws in which it alone varies.
    """

    inputs: pd.DataFrame
    shares: pd.Series


def is_given(assumed: Mapping[str, Any], name: str) -> bool:
    """Whether a table holds estimates, and not only settings."""
    return bool(set(assumed.get(name, ())) - {*SETTINGS.get(name, ()), "gestation", "cv"})


@np.errstate(all="ignore")
def run_chain(
    fish: pd.DataFrame,
    assumed: Mapping[str, Any],
    *,
    growth: Mapping[str, Any] | None = None,
    resample_growth: bool = True,
    pooled: bool = False,
    ageing_cv: float | None = None,
    first_capture: float = 0,
    draws: int = 0,
    seed: int = 0,
) -> Chain:
    """Solve the Euler–Lotka equation for the fish, and for `draws` resamples of them.

    Checked against `from_parameters`, and by the coverage of simulated stocks.

    Parameters
    ----------
    fish
        `female`, and with NaN where unknown `length`, `age`, `mature`, `maternal`, `litter`,
        `newborn` and any of `read1`, `read2` and so on.
    assumed
        Tables of `from_parameters`, which stand in for estimates.
    growth, resample_growth
        The females' curve, as such a table. Its error is that of least squares on each resample,
        or else its own.
    pooled
        Whether males inform the maturity ogive too.
    """
    fish = fish.reset_index(drop=True).assign(age_as_read=fish["age"].to_numpy())
    fitted, slopes, growth_drawn = _fit(fish, assumed, growth, resample_growth, pooled, ageing_cv)
    tables: Tables = {name: dict(table) for name, table in assumed.items()}
    tables["mortality"] = tables.get("mortality", {}) | (
        {}
        if {"m", "estimators"} & set(tables.get("mortality", ()))
        else {"estimators": "longevity"}
    )
    if growth_drawn:
        tables["growth"] = dict(growth or {})
    own = {name: dict(part.values) for name, part in fitted.items()}
    life = _life_cycle(tables, own)
    if not 0 <= first_capture < life.centres["longevity"]["max_age"]:
        raise InputError("The age at first capture must be from 0 to below the greatest age.")
    centres = life.centres | own

    def rates(values: Tables, size: int, error_of_m: bool) -> pd.DataFrame:
        generator = np.random.default_rng([seed, 2]) if error_of_m else None
        columns = {
            name: {key: np.resize(x, (size, 1)) for key, x in table.items()}
            for name, table in values.items()
        }
        parts = [
            _rates(life, _rows(columns, slice(at, at + BATCH)), generator, first_capture)
            for at in range(0, size, BATCH)
        ]
        return pd.concat(parts, ignore_index=True).dropna(subset="r")

    point = rates(centres, 1, False)
    if point.empty:
        raise FitError("The estimates describe no life cycle: the adults have no litters.")
    moves, draws, notes = _moves(fish.index, fitted, slopes, life, draws, seed)
    varied = _moved(centres, *moves.values())
    table = rates(varied, draws, True) if draws else point.iloc[:0]
    if lost := draws - len(table):
        notes.append(f"{lost} of {draws} draws described no life cycle, and are left out.")
    alone = {
        name: rates(_moved(centres, move), min(draws, MOST_FOR_SHARES), name == "mortality")["r"]
        for name, move in (moves.items() if len(table) >= FEWEST_FOR_INTERVAL else ())
    }
    variances = pd.Series({name: r.var() for name, r in alone.items()}, dtype=float)
    variances = variances[variances > 1e-20]

    schedule = _schedule(life, _rows(centres, None), None)
    age, counts = schedule.age[0], {name: len(x.rows) for name, x in fitted.items()}
    counts |= {"growth": int(fish["age"][fish["female"]].count())} if growth_drawn else {}
    summary, remarks = _summary(point.iloc[0].to_dict(), table)
    notes += [f"{name.title()}: {x}" for name, part in fitted.items() for x in part.notes]
    if "maternity" in own and "gestation" in assumed.get("breeding", ()):
        notes.append("The gestation is not used, since births follow the maternity ogive.")
    by_age = {"daughters": schedule.daughters[0], "survivorship": np.exp(-schedule.m[0] * age)}
    inputs = [
        estimates(
            values,
            {key: interval(x) for key, x in varied[name].items() if draws and np.ptp(x)},
            item=name,
        ).assign(fish=counts.get(name, 0))
        for name, values in centres.items()
        if values and (name in counts or is_given(assumed, name) or name == "mortality")
    ]
    if "m" not in centres["mortality"]:
        m = summary[summary["quantity"] == "m"].drop(columns="se")
        inputs.append(m.assign(item="mortality", fish=0))
    return Chain(
        summary=summary,
        notes=(*remarks, *notes),
        draws=table,
        by_age=pd.DataFrame({"age": age} | by_age),
        inputs=pd.concat(inputs, ignore_index=True),
        shares=(variances / variances.sum()).sort_values(ascending=False),
    )


def _fit(
    fish: pd.DataFrame,
    assumed: Mapping[str, Any],
    growth: Mapping[str, Any] | None,
    resample_growth: bool,
    pooled: bool,
    ageing_cv: float | None,
) -> tuple[dict[str, Ingredient], Tables, bool]:
    """The ingredients, their slopes on the ageing CV, and whether growth brings its own error."""
    has_growth = bool(growth) or is_given(assumed, "growth")
    wanted = [x for x in ("longevity", "maturity", "litter") if not is_given(assumed, x)]
    wanted += ["maternity"] * (not is_given(assumed, "breeding"))
    own_growth = bool(growth) and not is_given(assumed, "growth")
    wanted += ["growth"] * (own_growth and resample_growth)
    reads = fish.filter(regex=r"^read\d+$").assign(only=fish["age"])
    reads["only"] = reads["only"].where(reads.count(axis="columns") == 1)
    error = ageing_error(reads) if ageing_cv is None else None
    cv = error.values["cv"] if error else ageing_cv

    def at(cv: float | None) -> tuple[dict[str, Ingredient], dict[str, str]]:
        aged = fish.assign(age=true_ages(reads, cv)) if cv else fish
        return estimate(aged, wanted, has_growth, pooled)

    fitted, faults = at(cv)
    if "maternity" in fitted:
        faults.pop("maturity", None)
    if lacking := {name: why for name, why in faults.items() if name != "growth"}:
        raise FitError(" ".join(f"{why} {_REMEDIES[name]}" for name, why in lacking.items()))
    slopes: Tables = {}
    if error and cv:
        for name, part in at(NUDGE * cv)[0].items():
            if name in fitted and set(part.values) == set(before := fitted[name].values):
                step = (NUDGE - 1) * cv
                slopes[name] = {key: (x - before[key]) / step for key, x in part.values.items()}
        fitted["ageing"] = error
    if "growth" in fitted and growth:
        fitted["growth"] = _centred(fitted["growth"], Section.of("growth", growth).centres)
    return fitted, slopes, own_growth and "growth" not in fitted


_REMEDIES = {
    "longevity": "Add ages, or give max_age under [assumed.longevity] in stock.toml.",
    "maturity": "Add the column mature, or give a50 and a95 under [assumed.maturity].",
    "maternity": "Add the column maternal, or give the cycle under [assumed.breeding].",
    "litter": "Add the column litter, or give its mean under [assumed.litter].",
}


def _centred(part: Ingredient, values: dict[str, float]) -> Ingredient:
    """About other values, with the same relative error in linf and k, and the same error in l0."""
    (linf, k, l0), new = part.values.values(), [values[name] for name in part.values]
    scale, shift = np.array([new[0] / linf, new[1] / k, 1]), np.array([0, 0, new[2] - l0])
    centred = dict(zip(part.values, new, strict=True))
    return replace(part, values=centred, refit=lambda w: part.refit(w) * scale + shift, notes=())


def _life_cycle(tables: Tables, own: Tables) -> LifeCycle:
    tables = tables | {
        x: tables.get(x, {}) | own[x] for x in own if x not in ("ageing", "maternity")
    }
    if "maternity" in own:
        points = {key: x for key, x in own["maternity"].items() if key != "pmax"}
        tables["maturity"] = tables.get("maturity") or points
        tables["breeding"] = {"pmax": own["maternity"]["pmax"]}
    if "growth" in own:
        # A curve may be negative at birth, where no fish breeds.
        tables["growth"]["l0"] = max(own["growth"]["l0"], 0)
    return LifeCycle(tables)


def _moves(
    fish: pd.Index,
    fitted: dict[str, Ingredient],
    slopes: Tables,
    life: LifeCycle,
    count: int,
    seed: int,
) -> tuple[dict[str, Tables], int, list[str]]:
    """For each source of doubt, how far each draw moves each estimate; and how many draws held."""
    named = [
        replace(part, values={f"{name}.{key}": x for key, x in part.values.items()})
        for name, part in fitted.items()
    ]
    found, notes = joint_draws(fish, named, count, seed) if named else ({}, [])
    size = len(next(iter(found.values()))) if found else count
    moves: dict[str, Tables] = {
        name: {name: {key: found[f"{name}.{key}"] - x for key, x in part.values.items()}}
        for name, part in fitted.items()
    }
    for name, table in slopes.items():
        change = moves["ageing"]["ageing"]["cv"]
        moves["ageing"][name] = {key: slope * change for key, slope in table.items()}
    generator = np.random.default_rng([seed, 1])
    for name, section in life.sections.items():
        drawn = section.draw(generator, size)
        given = {key: drawn[key][:, 0] - x for key, x in section.centres.items()}
        moves.setdefault(name, {name: given})
    return moves, size, notes


def _moved(centres: Tables, *moves: Tables) -> Tables:
    return {
        name: {key: x + sum(m.get(name, {}).get(key, 0) for m in moves) for key, x in table.items()}
        for name, table in centres.items()
    }


def _rows(tables: Tables, rows: slice | None) -> Tables:
    """Some of the draws; or with no `rows`, single values as columns."""
    return {
        name: {key: x[rows] if rows else np.full((1, 1), x) for key, x in table.items()}
        for name, table in tables.items()
    }


def _schedule(life: LifeCycle, drawn: Tables, generator: np.random.Generator | None) -> Any:
    """Births follow the maternity ogive where there is one, and M follows maturity."""
    own = {name: drawn[name] for name in life.sections}
    if "maternity" not in drawn:
        return life.schedule_of(own, generator)
    ogive = dict(drawn["maternity"])
    pmax = np.minimum(ogive.pop("pmax"), 1)
    own["breeding"] = {"pmax": pmax, "gestation": np.full_like(pmax, UNTIL_BIRTH)}
    adults, births = life.schedule_of(own, generator), life.schedule_of(own | {"maturity": ogive})
    return adults._replace(daughters=births.daughters, possible=adults.possible & births.possible)


def _rates(
    life: LifeCycle, drawn: Tables, generator: np.random.Generator | None, first_capture: float
) -> pd.DataFrame:
    schedule = _schedule(life, drawn, generator)
    found = rates_of(schedule, first_capture, not life.settings["truncate"])
    return pd.DataFrame({name: x[:, 0] for name, x in found.items()})[schedule.possible]


def _summary(values: dict[str, float], table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    draws: dict[str, Floats] = {name: table[name].to_numpy() for name in table}
    limits = {name: interval(x) for name, x in draws.items()}
    limits["f_limit"] = np.where(limits["f_limit"] < 100, limits["f_limit"], np.nan)
    errors = {name: spread(x) for name, x in draws.items() if (x < NO_LIMIT).all()}
    if len(table) >= FEWEST_FOR_INTERVAL:
        values["p_decline"] = (draws["r"] < 0).mean()
    notes = []
    if values["r"] <= 0:
        notes.append(NO_HARVEST)
    elif values["f_limit"] >= NO_LIMIT:
        notes.append(ANY_HARVEST)
    return estimates(values | ({"f_limit": np.nan} if notes else {}), limits, errors), notes
