"""What specimens give to a life cycle, as tables of `LifeCycle` that can be refitted."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.demography.specimens import Ingredient, growth_of, litter_of, maturity_of
from dogfish.errors import FitError
from dogfish.growth.true_age import LARGEST_CV, TrueAges
from dogfish.life_history import maternity_ogive
from dogfish.stats.arrays import Floats

FEWEST_AGED, FEWEST_FOR_LINE = 30, 10


def ageing_error(reads: pd.DataFrame) -> Ingredient | None:
    """The CV of a read, as `growth.true_age.estimate_ageing_cv` has it."""
    twice = reads[(reads.count(axis="columns") > 1) & ~reads.eq(0).any(axis="columns")]
    squares = (twice.var(axis="columns") / twice.mean(axis="columns") ** 2).to_numpy(float)
    if not squares.any():
        return None

    def refit(weights: Floats) -> Floats:
        return np.sqrt(weights @ squares / weights.sum(axis=1))[:, None]

    return Ingredient({"cv": float(np.sqrt(squares.mean()))}, twice.index, refit, ())


def true_ages(reads: pd.DataFrame, cv: float) -> pd.Series:
    """Each fish's expected age, given its reads and the ages of the rest."""
    if cv > 1.25 * LARGEST_CV:
        raise FitError(f"The reads differ by a CV of {cv:.2f}. Check their columns.")
    ages = reads.mean(axis="columns")
    if (misread := ages.notna() & ~reads.eq(0).any(axis="columns")).any():
        found = TrueAges.of(reads[misread].to_numpy(float), np.ones(misread.sum()), cv, "estimated")
        ages[misread] = (found.weights * found.grid[found.nodes]).sum(axis=1)
    return ages


def estimate(
    fish: pd.DataFrame, wanted: Collection[str], has_growth: bool, pooled: bool
) -> tuple[dict[str, Ingredient], dict[str, str]]:
    """The `wanted` ingredients that the fish can give, and why they cannot give the others."""
    females = fish[fish["female"]]
    born = fish[fish["newborn"].eq(1) & fish["age"].isna()].assign(age=0.0)
    makers: Mapping[str, Callable[[], Ingredient]] = {
        "longevity": lambda: _longevity(females),
        "growth": lambda: growth_of(pd.concat([females.drop(born.index, errors="ignore"), born])),
        "maturity": lambda: _ogive(fish if pooled else females, "mature", has_growth),
        "maternity": lambda: _ogive(females, "maternal", has_growth),
        "litter": lambda: _litter(females, has_growth),
    }
    found, faults = {}, {}
    for name in wanted:
        try:
            found[name] = makers[name]()
        except FitError as error:
            faults[name] = str(error)
    return found, faults


def _longevity(females: pd.DataFrame) -> Ingredient:
    ages = females["age_as_read"].dropna()
    if not ages.max() > 0:
        raise FitError("No female has an age.")

    def refit(weights: Floats) -> Floats:
        return ((weights > 0) * ages.to_numpy()).max(axis=1, keepdims=True)

    return Ingredient({"max_age": float(ages.max())}, ages.index, refit, ())


def _ogive(fish: pd.DataFrame, state: str, has_growth: bool) -> Ingredient:
    """By age where enough fish were aged, since a mean growth curve leaves out their scatter."""
    staged = fish.dropna(subset=state)
    measures = ["age", "length"] if staged["age"].count() >= FEWEST_AGED else ["length", "age"]
    fault = FitError(
        f"No female has an age, or a length and a growth curve, beside {state!r}."
        if len(staged)
        else f"No female is scored as {state} or not."
    )
    for measure in measures:
        known = staged.dropna(subset=measure)
        if len(known) and (measure == "age" or has_growth):
            try:
                fit = (maturity_of if state == "mature" else _maternity)(known, measure)
            except FitError as error:
                fault = error
            else:
                return _as_points(fit, measure[0])
    raise fault


def _maternity(females: pd.DataFrame, measure: str) -> Ingredient:
    ogive = maternity_ogive(females[measure], females["maternal"])
    start = ogive.refit(np.ones((1, len(females))))[0]
    values = dict(zip(("x50", "delta", "pmax"), start, strict=True))
    return Ingredient(values, females.index, ogive.refit, ogive.notes)


def _as_points(ogive: Ingredient, prefix: str) -> Ingredient:
    """With the 95% point in place of its distance from the 50% point."""
    mixing = np.eye(len(ogive.values))
    mixing[0, 1] = 1
    names = [f"{prefix}50", f"{prefix}95", *list(ogive.values)[2:]]
    values = dict(zip(names, (list(ogive.values.values()) @ mixing).tolist(), strict=True))
    return replace(ogive, values=values, refit=lambda weights: ogive.refit(weights) @ mixing)


def _litter(females: pd.DataFrame, has_growth: bool) -> Ingredient:
    mothers = females[females["litter"] > 0]
    if mothers.empty:
        raise FitError("No female has a litter.")
    if has_growth and mothers["length"].nunique() >= FEWEST_FOR_LINE:
        return litter_of(mothers)
    pups = mothers["litter"].to_numpy(float)

    def refit(weights: Floats) -> Floats:
        return (weights @ pups / weights.sum(axis=1))[:, None]

    few = f"With only {len(pups)} litters, the doubt about litter size is understated."
    notes = (few,) * (len(pups) < FEWEST_FOR_LINE)
    return Ingredient({"mean": float(pups.mean())}, mothers.index, refit, notes)
