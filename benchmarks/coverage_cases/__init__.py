"""What a case of `coverage.py` is made of. Each module here lists its own `CASES`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

REPLICATES = 500


class Case(NamedTuple):
    """`trial(generator)` simulates and analyses one sample.

    It returns `covers(...)` or `rejects(...)` by label, and perhaps "warned": whether the result
    said that its limits or tests may not hold. A `breach` breaks an assumption of the method.
    """

    name: str
    setting: str
    trial: Callable
    samples: int = 400
    breach: bool = False


def case(name, setting, trial, samples=400, breach=False, **options):
    """A `Case` whose trial takes `options`."""
    return Case(name, setting, partial(trial, **options), samples, breach)


def between(limits, truth):
    """One missing limit leaves that side open; with both missing there is no interval to judge."""
    lower, upper = np.ravel(limits)
    return "covers", None if np.isnan([lower, upper]).all() else not (
        truth < lower or truth > upper
    )


def covers(result, quantity, truth, **labels):
    rows = result.summary
    chosen = rows["quantity"].to_numpy() == quantity
    for column, label in labels.items():
        chosen &= rows[column].to_numpy() == label
    (at,) = np.flatnonzero(chosen)
    return between([rows["lower"].iloc[at], rows["upper"].iloc[at]], truth)


def rejects(p):
    return "rejects", None if np.isnan(p) else p <= 0.05


def says(result, *phrases):
    return any(phrase in note for note in result.notes for phrase in phrases)
