"""Curves through the shares of size classes: of mature fish, and of male embryos."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish.errors import FitError, InputError
from dogfish.life_history.maturity import maturity_ogive
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval, replicate
from dogfish.stats.least_squares import least_squares
from dogfish.stats.result import estimates

FEWEST_CLASSES = 5


def ogive_from_shares(
    x: ArrayLike, mature: ArrayLike, *, width: float = 1.0, bootstrap: int = 0, seed: int = 0
) -> pd.DataFrame:
    """An ogive by least squares on the share mature in classes of this `width`.

    The rows are `x50`, `intercept` and `slope`, with limits from resampled residuals, as in
    Tribuzio (2010, section 2.3). Every class counts alike and is given the same scatter, though
    shares near a half vary most, so the limits run narrow. For new fish use `maturity_ogive`.

    Checked against `scipy.optimize.curve_fit`.
    """
    start = maturity_ogive(x, mature)
    classes = _classes(start.x, start.mature, width)
    if len(classes) < FEWEST_CLASSES:
        raise FitError(f"The fit needs {FEWEST_CLASSES} classes or more. Make them narrower.")
    middle, share = classes["x"].to_numpy(), classes["share"].to_numpy()

    def predict(parameters: Floats) -> Floats:
        return expit(parameters[:, 1:] * (middle - parameters[:, :1]))

    def fit(observed: Floats, first: Floats) -> Floats:
        found = least_squares(predict, observed, np.repeat(first, len(observed), axis=0))
        rising = found.converged & (found.parameters[:, 1] > 0)
        return np.where(rising[:, None], found.parameters, np.nan)

    best = fit(share[None], np.array([[start.value("x50"), start.value("slope")]]))
    if start.penalised or np.isnan(best).any():
        raise FitError("The shares mature do not fix a rising curve. Use `maturity_ogive`.")
    fitted = predict(best)[0]

    def refit(generator: np.random.Generator, size: int) -> Floats:
        return fit(fitted + generator.choice(share - fitted, (size, len(share))), best)

    draws, _ = replicate(refit, count=bootstrap, seed=seed, rows=len(share), width=2)
    values = {name: value[0] for name, value in _quantities(best).items()}
    table = estimates(values, {name: interval(v) for name, v in _quantities(draws).items()})
    return table.assign(failed=bootstrap - len(draws))


def sex_ratio_by_length(length: ArrayLike, male: ArrayLike, width: float = 1.0) -> pd.DataFrame:
    """The mean `length`, `n` and `ratio` of males to females in each class of this `width`.

    A class without a female has no ratio.

    >>> sex_ratio_by_length([3, 3, 3, 20, 20, 20], [1, 0, 0, 1, 1, 0])["ratio"].round(2).tolist()
    [0.5, 2.0]
    """
    lengths, males = vectors({"length": length, "male": male})
    if not np.isin(males, (0, 1)).all():
        raise InputError("male must be 0 or 1 for each embryo.")
    classes = _classes(lengths, males, width).rename(columns={"x": "length"})
    share = classes.pop("share")
    return classes.assign(ratio=share / (1 - share).where(share < 1))


def _classes(x: Floats, event: Floats, width: float) -> pd.DataFrame:
    if not width > 0:
        raise InputError(f"The width of a class must be above 0, not {width:g}.")
    grouped = pd.DataFrame({"x": x, "event": event}).groupby(np.floor(x / width))
    classes = grouped.agg(x=("x", "mean"), n=("x", "size"), share=("event", "mean"))
    return classes.reset_index(drop=True)


def _quantities(parameters: Floats) -> dict[str, Floats]:
    x50, slope = parameters.T
    return {"x50": x50, "intercept": -slope * x50, "slope": slope}
