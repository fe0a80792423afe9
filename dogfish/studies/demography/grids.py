"""The models over grids of fishing mortality."""

import numpy as np

from dogfish.stats.arrays import Floats
from dogfish.studies.demography.models import AgeDraws, StageDraws, thresholds

RATES = np.linspace(0, 0.1, 11)


def _risks(remaining: Floats) -> list[float]:
    return [float((remaining < share).mean()) for share in thresholds().values()]


def age_risk(draws: AgeDraws, rates: Floats = RATES) -> Floats:
    """Risk by F of adults, F of juveniles, and threshold."""
    caught, adult = draws.selectivity(), draws.selectivity(draws.maturity)
    return np.array(
        [[_risks(draws.remaining(caught * np.where(adult, a, j))) for j in rates] for a in rates]
    )


def stage_risk(draws: StageDraws, rates: Floats = RATES, subadult: Floats = RATES[::2]) -> Floats:
    """Risk by F of sub-adults, F of adults, F of juveniles, and threshold."""
    return np.array(
        [
            [[_risks(draws.remaining([0, j, s, a, a])) for j in rates] for a in rates]
            for s in subadult
        ]
    )
