"""Simulated spines and reads. They test our methods, and say nothing about the studies' fish."""

import numpy as np
import pandas as pd

from dogfish.ageing import BandCurve
from dogfish.io.published import printed_values
from dogfish.studies.ageing.printed import band_curve, readability_weights
from dogfish.studies.growth import alaska_curve, simulated_fish

# None of these is printed: they are our assumptions.
DIAMETERS = (2.5, 6.0)
BAND_CV = 0.15
READER_CV = 0.10
CALIPER_SD = 0.05


def simulated_spines(
    curve: BandCurve, size: int, *, logs: bool = True, seed: int = 0
) -> pd.DataFrame:
    """Unworn spines around `curve`, with scatter in the logarithm of the count or in the count.

    A spine's variance is the inverse of its readability weight, as the weighted fits assume.
    """
    generator = np.random.default_rng(seed)
    diameter = generator.uniform(*DIAMETERS, size)
    weight = generator.choice(list(readability_weights().values()), size)
    error = BAND_CV * generator.standard_normal(size) / np.sqrt(weight)
    expected = curve(diameter)
    bands = expected * np.exp(error) if logs else expected + error * expected.min()
    return pd.DataFrame({"diameter": diameter, "bands": bands, "weight": weight})


def simulated_reads(*, bias: float = 0.0, seed: int = 0, cv: float = READER_CV) -> pd.DataFrame:
    """Three readers' counts of as many spines as Tribuzio aged; the third adds a share `bias`."""
    text, generator = printed_values("tribuzio2010", "results-3"), np.random.default_rng(seed)
    age = generator.integers(text["youngest"], text["oldest"], int(text["aged"]), endpoint=True)
    counts = np.outer(age, [1, 1, 1 + bias]) * generator.normal(1, cv, (len(age), 3))
    return pd.DataFrame(counts.round().clip(0), columns=["Reader 1", "Reader 2", "Reader 3"])


def simulated_gears(excess: float = 0.0, seed: int = 0) -> pd.DataFrame:
    """Alaskan females from two gears by turns; longline fish are `excess` cm longer at any age."""
    fish = simulated_fish("female", seed=seed)
    longline = fish.index % 2 == 1
    return fish.assign(
        length=fish["length"] + excess * longline, gear=np.where(longline, "longline", "trawl")
    )


def simulated_diameters(seed: int = 0) -> pd.DataFrame:
    """Two unbiased measurements (mm) of as many spines as Passerotti measured twice."""
    size = int(printed_values("passerotti2022", "inputs")["measured_twice"])
    generator = np.random.default_rng(seed)
    true = generator.uniform(*DIAMETERS, (size, 1))
    measured = true + generator.normal(0, CALIPER_SD, (size, 2))
    return pd.DataFrame(measured.round(2), columns=["first", "second"])


def simulated_bands(seed: int = 0) -> pd.DataFrame:
    """One row per band of each unworn spine, with the fish's `true_length` when it formed.

    Females follow the printed model 2, and spines the chosen band curve from their size at birth.
    """
    inputs, generator = printed_values("tribuzio2010", "inputs-3"), np.random.default_rng(seed)
    curve, youngest = band_curve("band_diameter", "wols"), 8
    females, parts = alaska_curve("female", "2"), []
    for fish in range(int(inputs["unworn_spines"])):
        age = np.arange(1, generator.integers(youngest, 20) + 1)
        length = females(age, linf=females.parameters["linf"] * generator.normal(1, 0.08))
        diameter = ((age + curve(inputs["birth_diameter"])) / curve.b0) ** (1 / curve.b1)
        at_capture = {"age_at_capture": age[-1], "length": length[-1], "diameter": diameter[-1]}
        bands = {"fish": fish, "age": age, "band_diameter": diameter, "true_length": length}
        parts.append(pd.DataFrame(bands | at_capture))
    return pd.concat(parts, ignore_index=True)
