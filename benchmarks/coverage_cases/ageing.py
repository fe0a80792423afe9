"""`ageing` and `spines`."""

from functools import cache

import numpy as np

from coverage_cases import REPLICATES, between, case, covers, rejects, says
from dogfish.ageing import compare_reads, fit_bands


def reads(generator, n, wild):
    """Two unbiased readers with a CV of 10%; a share `wild` of the reads has thrice that error."""
    age = 2 + generator.gamma(3, 5, (n, 1))
    cv = np.where(generator.random((n, 2)) < wild, 0.3, 0.1)
    return dict(zip("ab", (age * generator.normal(1, cv)).round().clip(0).T, strict=True))


@cache
def population(wild):
    return compare_reads(reads(np.random.default_rng(10**6), 400_000, wild))


def precision(generator, n=200, wild=0):
    fit, truth = compare_reads(reads(generator, n, wild), bootstrap=REPLICATES), population(wild)
    found = {x: covers(fit, x, truth.value(x)) for x in ("ape", "acv", "agreement")}
    found |= {x: rejects(fit.value(f"{x}_p")) for x in ("mcnemar", "evans_hoenig", "bowker")}
    table, whole = (x.bias["a", "b"].set_index("age") for x in (fit, truth))
    limits = table.reindex([12])[["lower", "upper"]]
    return found | {
        "mean read at 12": between(limits, whole.at[12, "mean"]),
        "any age biased": rejects(table["p"].min()),
        "warned": says(fit, "Bowker") and (table["p"].min() > 0.05 or says(fit, "large sample")),
    }


def spines(generator, method, sd=0, cv=0):
    diameter = generator.uniform(2, 6, 100)
    mean = 0.8 * diameter**1.9
    bands = np.maximum(generator.normal(mean, sd), 0.1) * generator.lognormal(0, cv, 100)
    fit = fit_bands(diameter, bands, method, bootstrap=REPLICATES)
    return {"b0": covers(fit, "b0", 0.8), "b1": covers(fit, "b1", 1.9)}


CASES = [
    case("ageing", "200 fish, two unbiased reads of CV 10%", precision),
    case("ageing", "a tenth of the reads are wild", precision, 400, True, wild=0.1),
    case("ageing", "2,000 fish", precision, 400, n=2000),
    case("spines", "100 spines, lognormal counts", spines, 600, method="ols", cv=0.2),
    case("spines", "counts with an SD of 1", spines, 600, True, method="ols", sd=1),
    case("spines", "counts with an SD of 1, `--method nls`", spines, method="nls", sd=1),
]
