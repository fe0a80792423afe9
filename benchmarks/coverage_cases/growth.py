"""`growth`: fish of ages 0 to 44 about one von Bertalanffy curve."""

from functools import partial

import numpy as np

from coverage_cases import REPLICATES, between, case, covers, rejects, says
from dogfish.growth import compare_groups, compare_models, fit_growth, length_at_age

TRUTH = {"linf": 100, "k": 0.08, "l0": 26}
curve = partial(length_at_age, **TRUTH)


def lengths(generator, age, sd=0, cv=0):
    mean = curve(age)
    return np.maximum(generator.normal(mean, sd + cv * mean), 1)


def fish(generator, n=200, **scatter):
    age = generator.integers(0, 45, n).astype(float)
    return age, lengths(generator, age, **scatter)


def limits(generator, options=None, **sample):
    result = compare_models(*fish(generator, **sample), "vb", bootstrap=REPLICATES, **options or {})
    fit, scatter = result.best, {x: sample.get(x, 0) for x in ("sd", "cv")}
    return {name: covers(fit, name, truth) for name, truth in TRUTH.items()} | {
        "mean at 40": between(fit.band(40), curve(40)),
        "one fish at 40": between(fit.prediction_band(40), lengths(generator, 40, **scatter)),
        "warned": says(result, "The scatter", "too narrow"),
    }


def averaged(generator):
    result = compare_models(*fish(generator, sd=4), bootstrap=REPLICATES)
    found = {x: covers(result, x, TRUTH[x], model="averaged") for x in ("linf", "l0")}
    return found | {"mean at 40": between(result.band(40), curve(40))}


def tests(generator, first, second, variance="separate"):
    fits = {"a": fit_growth(*fish(generator, **first)), "b": fit_growth(*fish(generator, **second))}
    table = compare_groups(fits, variance).tests
    warned = variance == "pooled" or any(fit.scatter_trend() for fit in fits.values())
    return dict(zip(table["shared"], map(rejects, table["p"]), strict=True)) | {"warned": warned}


UNEQUAL = {"first": {"n": 60, "sd": 7}, "second": {"n": 240, "sd": 4}}
BY_CV = {"n": 150, "cv": 0.08}
CASES = [
    case("growth", "200 fish, SD 4 cm", limits, 600, sd=4),
    case("growth", "CV 8%, `--error lognormal`", limits, cv=0.08, options={"error": "lognormal"}),
    case("growth", "CV 8%, normal error", limits, 600, True, cv=0.08),
    case(
        "growth",
        "the same, `--resample residuals`",
        limits,
        300,
        True,
        cv=0.08,
        options={"resample": "residuals"},
    ),
    case("growth-averaged", "The average of the three default curves", averaged, 300),
    case("growth-tests", "60 fish of SD 7, 240 of SD 4", tests, 600, **UNEQUAL),
    case(
        "growth-tests",
        "the same, `--variance pooled`",
        tests,
        200,
        True,
        **UNEQUAL,
        variance="pooled",
    ),
    case("growth-tests", "150 fish each, CV 8%", tests, 400, True, first=BY_CV, second=BY_CV),
]
