"""Which parameters a model has, and their bounds."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.metapop.settings import Settings
from dogfish.stats.display import listing

# The priors of Table 5.6 in Taylor (2008). That of the biomass is uniform in its logarithm.
LOG_BIOMASS, WIDEST_OGIVE = (4.6, 16.1), 30.0
CURVES = {
    "age": ("a50", "delta"),
    "length": ("l50", "width"),
    "dome": ("peak", "top", "rise", "fall", "first", "last"),
}
OPTIONAL = ("first", "last", "log_q", "extra_sd")


def bounds(settings: Settings, tags: Iterable[str], indices: Sequence[str]) -> pd.DataFrame:
    longest = settings.population_bins[1] if settings.population_bins else 0
    usual: dict[str, Any] = {
        "b0": np.exp(LOG_BIOMASS),
        "a50": (0, settings.max_age),
        "delta": (0, WIDEST_OGIVE),
        "log_q": (-30, 30),
        "extra_sd": (0, 2),
        **dict.fromkeys(("l50", "width", "peak"), (0, longest)),
        **dict.fromkeys(("top", "rise", "fall", "first", "last"), (-15, 15)),
    }

    def curves(*shapes: str) -> list[tuple[str, str]]:
        kinds = [(kind, shape) for shape in shapes for kind in CURVES[shape]]
        return [
            (k, gear) for k, shape in kinds for gear, x in settings.shapes.items() if x == shape
        ]

    possible = [
        *(("b0", area) for area in settings.areas),
        *(("movement", f"{a}-{b}") for a, b in settings.links),
        *curves("age"),
        *(("retention", tag) for tag in tags),
        ("reporting", None),
        *curves("length", "dome"),
        *((kind, index) for kind in ("log_q", "extra_sd") for index in indices),
    ]
    ends = {}
    for kind, item in possible:
        name = kind if item is None else f"{kind} {item}"
        if kind not in OPTIONAL or name in settings.priors or name in settings.fixed:
            ends[name] = _ends(name, settings.priors.get(name, {}), *usual.get(kind, (0, 1)))
    if unknown := [name for name in settings.priors if name not in ends]:
        raise InputError(
            f"settings: priors names {unknown[0]!r}. The parameters are {listing(ends, 99)}."
        )
    return pd.DataFrame(ends, ["low", "high"], dtype=float).T


def _ends(name: str, prior: Mapping[str, float], low: float, high: float) -> tuple[float, float]:
    kind = name.partition(" ")[0]
    numbers = all(isinstance(x, Real) and np.isfinite(x) for x in prior.values())
    if not numbers or set(prior) - {"low", "high"} not in (set(), {"mean", "sd"}):
        raise InputError(
            f"settings: the prior of {name!r} takes the numbers low, high, and mean with sd."
        )
    low, high = prior.get("low", low), prior.get("high", high)
    least = {"b0": 1e-9, "delta": 0, "width": 0, "extra_sd": 0}.get(kind, -np.inf)
    least, most = (0, 1) if kind in ("movement", "retention", "reporting") else (least, np.inf)
    if not (least <= low < high <= most and prior.get("sd", 1) > 0):
        raise InputError(
            f"settings: the prior of {name!r} needs {least:g} ≤ low < high ≤ {most:g}, and sd > 0."
        )
    return low, high
