"""`growth --prior` and `growth --reads`, against `growth --model vb` on the same file."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import fastest, peak_megabytes, verdict

from dogfish import analyse_growth
from dogfish.growth import length_at_age

RUNS = {
    "--model vb": {"models": "vb"},
    "--prior": {"priors": {"linf": (100, 5), "l0": (26, 2)}},
    "--reads": {"reads": ["read1", "read2"]},
}
TARGETS = {"--prior": 3, "--reads": 10}


def fish(n, decimals):
    """With whole ages the plain fit is at its fastest. With decimals, no two fish are alike."""
    generator = np.random.default_rng(0)
    age = generator.uniform(1, 45, n)
    first, second = age * generator.normal(1, 0.1, (2, n))
    length = length_at_age(age, linf=100, k=0.08, l0=26) * generator.normal(1, 0.05, n)
    ages = pd.DataFrame({"age": age, "read1": first, "read2": second}).round(decimals)
    return ages.assign(length=length.round(1))


def seconds(n, decimals, names, repeats):
    with TemporaryDirectory() as folder:
        fish(n, decimals).to_csv(file := Path(folder) / "fish.csv", index=False)
        return {x: fastest(partial(analyse_growth, file, **RUNS[x]), repeats)[0] for x in names}


targets = {}
for decimals in (0, 2):
    times = seconds(1000, decimals, RUNS, 3)
    for name, most in TARGETS.items():
        ratio = times[name] / times["--model vb"]
        text = (
            f"{name}, ages to {decimals} decimals: {ratio:.1f} times the plain fit; at most {most}"
        )
        targets[text] = ratio <= most
small, large = (seconds(n, 2, TARGETS, 1) for n in (10_000, 100_000))
for name in TARGETS:
    ratio = large[name] / small[name]
    targets[f"{name}: 100,000 fish take {large[name]:.1f} s, {ratio:.1f} times 10,000"] = (
        ratio <= 15
    )
targets[f"{peak_megabytes():.0f} MB at the peak; under 500"] = peak_megabytes() < 500
verdict(targets)
