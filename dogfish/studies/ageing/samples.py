"""Simulated spines and reads. They test our methods, and say nothing about the studies' fish."""

import numpy as np
import pandas as pd

from dogfish.ageing import BandCurve
from dogfish.growth import length_at_age
from dogfish.io.published import printed_values, published_table
from dogfish.studies.ageing.printed import band_curve, readability_weights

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


def simulated_reads(*, bias: float = 0.0, seed: int = 0) -> pd.DataFrame:
    """Three readers' counts of as many spines as Tribuzio aged; the third adds a share `bias`."""
    text, generator = printed_values("tribuzio2010", "results-3"), np.random.default_rng(seed)
    age = generator.integers(text["youngest"], text["oldest"], int(text["aged"]), endpoint=True)
    counts = np.outer(age, [1, 1, 1 + bias]) * generator.normal(1, READER_CV, (len(age), 3))
    return pd.DataFrame(counts.round(), columns=["Reader 1", "Reader 2", "Reader 3"])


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
    table = published_table("tribuzio2010", "table-3.5").query("data == 'observed'")
    linf, k = table[table["model"].astype(str) == "2"].set_index("parameter")["value"][
        ["linf", "k"]
    ]
    curve, youngest = band_curve("band_diameter", "wols"), 8
    parts = []
    for fish in range(int(inputs["unworn_spines"])):
        age = np.arange(1, generator.integers(youngest, 20) + 1)
        own_linf = linf * generator.normal(1, 0.08)
        length = length_at_age(age, linf=own_linf, k=k, l0=inputs["birth_length"])
        diameter = ((age + curve(inputs["birth_diameter"])) / curve.b0) ** (1 / curve.b1)
        at_capture = {"age_at_capture": age[-1], "length": length[-1], "diameter": diameter[-1]}
        bands = {"fish": fish, "age": age, "band_diameter": diameter, "true_length": length}
        parts.append(pd.DataFrame(bands | at_capture))
    return pd.concat(parts, ignore_index=True)
