"""Simulated fish. They test our methods, and say nothing about the studies' fish."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from dogfish.errors import FitError
from dogfish.growth import fit_growth
from dogfish.growth.models import specification
from dogfish.io.published import printed_values
from dogfish.studies.claims import Recovery
from dogfish.studies.growth.printed import Curve, alaska_curve, alaska_fits

# At the printed sample sizes, an estimate of 0 would pass for many a t₀ and h.
MULTIPLE = 100


def implied_scatter(sex: str) -> float:
    """The residual SD (cm) that model 1's AIC implies, if that is ln(RSS/n) + 1 + 2p/n.

    It is solved backwards from a result, and serves only to scatter simulated fish.
    """
    n = printed_values("tribuzio2010", "inputs-3")[f"n_{sex}_observed"]
    return float(np.exp((alaska_fits(sex, "observed")["1"]["aic"]["value"] - 1 - 2 * 3 / n) / 2))


def scattered(curve: Curve, age: np.ndarray, scatter: float, seed: Sequence[int]) -> pd.DataFrame:
    """Fish of these ages, with normal error. The rare length below 1 cm is raised to it."""
    length = curve(age) + np.random.default_rng([*seed, 1]).normal(0, scatter, len(age))
    return pd.DataFrame({"age": age, "length": np.maximum(length, 1)})


def simulated_fish(
    sex: str, number: str = "1", data: str = "observed", seed: int = 0, *, multiple: int = 1
) -> pd.DataFrame:
    """`age` and `length` around a printed Gulf of Alaska curve, at the printed sample size.

    Ages are uniform over the printed range. Back-calculated lengths are spread over ages 1 to 25.
    `multiple` gives so many fish in place of each.
    """
    inputs, text = (printed_values("tribuzio2010", name) for name in ("inputs-3", "results-3"))
    observed = int(inputs[f"n_{sex}_observed"])
    stream = (seed, *f"{sex} {number} {data}".encode())
    ages = np.random.default_rng(stream).integers(text["youngest"], text["oldest"] + 1, observed)
    earlier = np.resize(np.arange(1, 26), int(inputs[f"n_{sex}_{data}"]) - observed)
    curve = alaska_curve(sex, number, data)
    return scattered(
        curve, np.tile(np.append(ages, earlier), multiple), implied_scatter(sex), stream
    )


def recoveries(curve: Curve, fish: pd.DataFrame) -> dict[str, Recovery]:
    """Each estimated parameter of a curve, against our fit to `fish` simulated from it."""
    held = specification(curve.model).birth != "free"
    truths = {name: x for name, x in curve.parameters.items() if not (held and name == "l0")}
    try:
        birth = curve.parameters["l0"] if held else None
        fit = fit_growth(fish["age"], fish["length"], curve.model, birth_length=birth)
    except FitError:
        return {name: Recovery(x, np.nan, np.nan, len(fish)) for name, x in truths.items()}
    return {
        name: Recovery(x, fit.value(name), fit.standard_error(name), len(fish))
        for name, x in truths.items()
    }
