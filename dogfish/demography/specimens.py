"""Growth, maturity and litters, refitted together to the same resamples of the fish."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from dogfish.growth import fit_growth
from dogfish.growth.models import VON_BERTALANFFY
from dogfish.life_history import fit_line, maturity_ogive
from dogfish.life_history.logistic import Tally, logistic_fits
from dogfish.life_history.maturity import LOG_19
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import replicate, resample_counts
from dogfish.stats.least_squares import least_squares
from dogfish.stats.regression import weighted_fits


@dataclass(frozen=True)
class Ingredient:
    """Estimates from the fish in `rows`. `refit` maps their weights (draws, fish) to new ones."""

    values: dict[str, float]
    rows: pd.Index
    refit: Callable[[Floats], Floats]
    notes: tuple[str, ...]


def growth_of(fish: pd.DataFrame, birth_length: float | None = None) -> Ingredient:
    aged = fish.dropna(subset=["age", "length"])
    fit = fit_growth(aged["age"], aged["length"], birth_length=birth_length)
    values = {name: fit.value(name) for name in VON_BERTALANFFY.parameters}
    ages, position = np.unique(fit.age, return_inverse=True)
    by_age = csr_array((np.ones(len(aged)), (np.arange(len(aged)), position)))

    def refit(weights: Floats) -> Floats:
        counts = weights @ by_age
        found = least_squares(
            partial(VON_BERTALANFFY.predict, ages),
            (weights * fit.length) @ by_age / np.maximum(counts, 1),
            np.tile(list(values.values()), (len(weights), 1)),
            weights=counts,
            free=range(3 if birth_length is None else 2),
            tolerance=1e-9,
        )
        usable = found.converged & (found.parameters[:, :2] > 0).all(axis=1)
        return np.where(usable[:, None], found.parameters, np.nan)

    return Ingredient(values, aged.index, refit, fit.notes)


def maturity_of(fish: pd.DataFrame, measure: str) -> Ingredient:
    staged = fish.dropna(subset=[measure, "mature"])
    ogive = maturity_ogive(staged[measure], staged["mature"])
    start = np.array([ogive.value("intercept"), ogive.value("slope")])

    def refit(weights: Floats) -> Floats:
        intercept, slope = logistic_fits(Tally.of(ogive.x, ogive.mature, weights), start).T
        return np.stack([-intercept / slope, LOG_19 / slope], axis=1)

    return Ingredient(
        {x: ogive.value(x) for x in ("x50", "delta")}, staged.index, refit, ogive.notes
    )


def litter_of(fish: pd.DataFrame) -> Ingredient:
    """From pregnant females alone: the cycle accounts for the years without pups."""
    mothers = fish[fish["litter"] > 0].dropna(subset="length")
    line = fit_line(mothers["length"], mothers["litter"])
    refit = partial(weighted_fits, np.stack([np.ones_like(line.x), line.x], axis=1), line.y)
    values = {name: line.value(name) for name in ("intercept", "slope")}
    return Ingredient(values, mothers.index, refit, ())


def joint_draws(
    fish: pd.Index, ingredients: list[Ingredient], count: int, seed: int
) -> tuple[dict[str, Floats], list[str]]:
    """Draws of every value of the ingredients, from `count` resamples of the `fish`, and notes."""
    names = [name for ingredient in ingredients for name in ingredient.values]
    positions = [fish.get_indexer(ingredient.rows) for ingredient in ingredients]

    def draw(generator: np.random.Generator, size: int) -> Floats:
        weights = resample_counts(generator, size, len(fish))
        refits = (x.refit(weights[:, rows]) for x, rows in zip(ingredients, positions, strict=True))
        return np.hstack(list(refits))

    draws, notes = replicate(draw, count=count, seed=seed, rows=len(fish), width=len(names))
    return dict(zip(names, draws.T, strict=True)), notes
