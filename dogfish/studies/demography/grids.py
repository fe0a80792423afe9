"""The models over grids of fishing mortality, with the printed 1,000 draws in each cell."""

from functools import cache

import numpy as np

from dogfish.stats.arrays import Floats
from dogfish.studies.demography.models import AgeDraws, StageDraws, inputs, thresholds

RATES = np.linspace(0, 0.1, 11)


@cache
def both_models() -> tuple[AgeDraws, StageDraws]:
    count = int(inputs()["risk_draws"])
    return AgeDraws(count=count), StageDraws(count=count)


def _risks(remaining: Floats) -> list[float]:
    return [float((remaining < share).mean()) for share in thresholds().values()]


@cache
def age_risk() -> Floats:
    """Risk by F of adults, F of juveniles, and threshold. Juveniles are caught from age 4."""
    draws = both_models()[0]
    adult = draws.selectivity(draws.maturity)
    juvenile = draws.selectivity() * (1 - adult)
    return np.array(
        [[_risks(draws.remaining(a * adult + j * juvenile)) for j in RATES] for a in RATES]
    )


@cache
def stage_risk() -> Floats:
    """Risk by F of sub-adults (every other rate), F of adults, F of juveniles, and threshold."""
    draws = both_models()[1]
    return np.array(
        [
            [[_risks(draws.remaining([0, j, s, a, a])) for j in RATES] for a in RATES]
            for s in RATES[::2]
        ]
    )
