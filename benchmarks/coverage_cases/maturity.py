"""`maturity` and `fecundity`."""

from types import SimpleNamespace

import numpy as np

from coverage_cases import REPLICATES, between, case, covers, rejects, says
from dogfish.life_history import ancova, fit_line, fraction_mature, maturity_ogive, mean_litter


def ogive(generator, n, delta=8, misstaged=0, separated=None, **options):
    while True:
        length = generator.integers(60, 121, n)
        mature = generator.random(n) < fraction_mature(length, 93, delta)
        mature ^= generator.random(n) < misstaged
        apart = length[~mature].max(initial=0) <= length[mature].min(initial=999)
        if separated in (None, apart):
            break
    fit = maturity_ogive(length, mature, bootstrap=REPLICATES, **options)
    return {
        "l50": covers(fit, "x50", 93),
        "l95": covers(fit, "x95", 93 + delta),
        "slope": covers(fit, "slope", np.log(19) / delta),
        "share at 98": between(fit.band(98), fraction_mature(98, 93, delta)),
        "warned": says(fit, "no 95% interval", "too narrow", "staged"),
    }


def litters(generator, n, counts=False):
    def pups(length):
        mean = -14 + 0.22 * length
        return generator.poisson(mean) if counts else np.abs(generator.normal(mean, 1.5))

    length = generator.uniform(85, 115, n)
    litter = pups(length)
    line = fit_line(length, litter, bootstrap=REPLICATES)
    average = SimpleNamespace(summary=mean_litter(litter, bootstrap=REPLICATES))
    terms = ancova(length, litter, {"group": np.arange(n) % 3 == 0})["p"]
    return {
        "mean litter": covers(average, "mean_litter", 8),
        "slope": covers(line, "slope", 0.22),
        "mean at 110": between(line.band(110), 10.2),
        "one litter at 110": between(line.prediction_band(110), pups(110)),
        "test of curvature": rejects(fit_line(length, litter, quadratic=True).value("p")),
        "of groups": rejects(terms[1]),
        "of their slopes": rejects(terms[2]),
    }


CASES = [
    case("maturity", "300 fish; L95 is 8 cm above L50", ogive, 1000, n=300),
    case("maturity", "60 fish", ogive, 600, n=60),
    case(
        "maturity", "the same, `--limits percentile`", ogive, 300, True, n=60, limits="percentile"
    ),
    case("maturity", "30 fish, separated samples", ogive, 600, n=30, separated=True),
    case(
        "maturity",
        "the same, `--separation bracket`",
        ogive,
        300,
        True,
        n=30,
        separated=True,
        separation="bracket",
    ),
    case("maturity", "300 fish, 2% staged wrongly", ogive, 400, True, n=300, misstaged=0.02),
    case("fecundity", "40 litters, SD 1.5", litters, 600, n=40),
    case(
        "fecundity", "Poisson litters, whose scatter grows", litters, 600, True, n=40, counts=True
    ),
]
