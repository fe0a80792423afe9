"""`dogfish stock`: sheets of 400 fish read twice, each from a stock with its own life history."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from coverage_cases import case, covers
from dogfish import read_stock
from dogfish.analyses.stock.example import Shark
from dogfish.demography import from_parameters
from dogfish.life_history.mortality import MORTALITY_ERROR


def truth(shark, m):
    """Births come half a year after a female is scored as maternal."""
    a50 = shark.a50 + shark.lag
    return from_parameters(
        {
            "longevity": {"max_age": shark.max_age},
            "growth": {"linf": shark.linf, "k": shark.k, "l0": shark.l0},
            "maturity": {"a50": a50, "a95": a50 + shark.delta},
            "litter": {"intercept": -0.7 * shark.pups, "slope": 2 * shark.pups / shark.linf},
            "breeding": {"pmax": shark.pmax, "gestation": 0.5},
            "mortality": {"m": m},
        }
    )


def trial(generator):
    """With M known, r is z_limit less a constant, so that row judges the resampling alone."""
    shark = Shark.at_random(generator)
    error = generator.lognormal(-(MORTALITY_ERROR**2) / 2, MORTALITY_ERROR)
    true = truth(shark, float(5.4 / shark.max_age * error))
    with TemporaryDirectory() as folder:
        shark.sheet(400, generator).to_csv(path := Path(folder) / "fish.csv", index=False)
        stock = read_stock(path, bootstrap=300, seed=int(generator.integers(10**6)))
    report = stock.analyse("demography")
    if report.summary.empty or np.isnan(report.value("r")):
        return {"r": ("covers", False), "r with M known": ("covers", False)}
    return {
        "r": covers(report, "r", true.value("r")),
        "r with M known": covers(report, "z_limit", true.value("z_limit")),
    }


CASES = [case("stock", "400 fish; true M off the rule by an SD of 0.31", trial, 200)]
