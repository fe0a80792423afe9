"""One small simulated data set for each command, and the estimates that it gives when clean."""

from functools import cache

import numpy as np
import pandas as pd

import dogfish

_random = np.random.default_rng(3)
_age = np.tile(np.arange(2, 38, 3), 8)
_female = np.arange(96) < 48
_length = 5 * np.round(
    ((105 - 15 * ~_female) * (1 - 0.75 * np.exp(-0.08 * _age)) + _random.normal(0, 3, 96)) / 5
)
FISH = pd.DataFrame({"age": _age, "length": _length, "sex": np.where(_female, "F", "M")})
STAGED = pd.DataFrame({"length": _length, "mature": (_length + _random.normal(0, 9, 96) > 75) * 1})
LITTERS = pd.DataFrame(
    {"length": _length + 20, "litter": _random.integers(1, 4, 96) + _length // 20}
)
READS = pd.DataFrame({"read1": _age[:36], "read2": _age[:36] + _random.integers(-1, 3, 36)})
PASSES = pd.DataFrame({"pass": [1, 2, 3, 4], "catch": [66, 78, 23, 31], "effort": [1, 2, 1, 2]})
STOMACHS = pd.DataFrame(
    [
        (stomach, prey, _random.integers(1, 6), _random.integers(1, 400) / 4)
        for stomach in range(1, 13)
        for prey in ("herring", "squid", "krill")
        if _random.random() < 0.7 or prey == "squid"
    ],
    columns=["stomach", "prey", "count", "weight"],
)
SPINES = pd.DataFrame(
    {
        "bands": [4, 15, 12, 30, 8, 20, 25],
        "base_diameter": [2.9, 4.2, 4.5, 5.8, 3.5, 4.9, 6.4],
        "wear_diameter": [0, 0, 2.5, 0, 0, 0, 3.6],
    }
)
LIFE = pd.DataFrame(
    {"age": range(6), "px": [0.6, 0.75, 0.8, 0.85, 0.7, 0], "mx": [0, 0, 0.5, 1, 1.5, 2]}
)
CLEAN = {
    "growth": FISH,
    "maturity": STAGED,
    "fecundity": LITTERS,
    "ageing": READS,
    "depletion": PASSES,
    "diet": STOMACHS,
    "spines": SPINES,
    "demography": LIFE,
}
_QUOTED = ["linf", "k", "l50", "l95", "mean_litter", "slope", "ape", "bowker_chi2", "n0", "q"]
_QUOTED += ["percent_w", "percent_fo", "percent_n", "b0", "b1", "mean_age", "lambda", "r0"]


def estimates(command, source, **options):
    options |= {"models": "vb"} if command == "growth" else {}
    rows = getattr(dogfish, f"analyse_{command}")(source, bootstrap=0, **options).summary
    rows = rows[rows["quantity"].isin(_QUOTED)]
    labels = zip(
        *(rows[name].map(str).str.lower() for name in ("group", "model", "item", "quantity")),
        strict=True,
    )
    return dict(zip(labels, rows["value"], strict=True))


@cache
def clean(command):
    return estimates(command, CLEAN[command])
