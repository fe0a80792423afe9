"""`demography --specimens`: 300 females of one stock, whose last age is given."""

from dataclasses import replace

import pandas as pd

from coverage_cases import case, covers, says
from dogfish import analyse_demography
from dogfish.demography import VitalRates, productivity
from dogfish.life_history import fraction_mature

STOCK = VitalRates(
    linf=110, k=0.06, l0=26, x50=25, delta=10, intercept=-14, slope=0.22, mortality=0.09, max_age=60
)


def trial(generator, error, **options):
    """The true M misses 5.4 / 60 by a lognormal `error`."""
    age = generator.integers(0, 61, 300)
    length = STOCK.length()[age] * generator.normal(1, 0.05, 300)
    mature = generator.random(300) < fraction_mature(age, STOCK.x50, STOCK.delta)
    litter = generator.normal(STOCK.intercept + STOCK.slope * length, 1.5).round().clip(1)
    fish = pd.DataFrame(
        {"age": age, "length": length, "mature": 1 * mature, "litter": litter * mature}
    )
    truth = productivity(replace(STOCK, mortality=STOCK.mortality * generator.lognormal(0, error)))
    seed = int(generator.integers(10**6))
    report = analyse_demography(
        fish, specimens=True, max_age=60, bootstrap=300, seed=seed, **options
    )
    found = {x: covers(report, x, truth.value(x)) for x in ("r", "r0", "generation_time")}
    return found | {"warned": says(report, "leave out the error")}


CASES = [
    case(
        "demography",
        "M by longevity, true M off by an SD of 0.31",
        trial,
        300,
        error=0.31,
        mortality="longevity",
    ),
    case("demography", "M given, and right", trial, 300, error=0, mortality=0.09),
    case(
        "demography",
        "M given, true M off by an SD of 0.31",
        trial,
        100,
        True,
        error=0.31,
        mortality=0.09,
    ),
]
