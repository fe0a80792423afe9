"""`growth --prior` and `growth --reads`."""

import numpy as np

from coverage_cases import between, case, covers, rejects, says
from coverage_cases.growth import TRUTH, curve, lengths
from dogfish import FitError
from dogfish.growth import fit_joint_growth


def judged(fit, truth, group="all"):
    if group not in fit.curves:
        raise FitError(fit.notes[-1])
    return {name: covers(fit, name, value, group=group) for name, value in truth.items()}


def with_prior(generator, off=0):
    """Ages 5 to 20 alone. The prior's mean misses the truth by its own SD, and by `off` more."""
    age = generator.integers(5, 21, 100)
    priors = {"linf": (generator.normal(100 + 5 * off, 5), 5), "l0": (generator.normal(26, 2), 2)}
    fit = fit_joint_growth(age, lengths(generator, age, sd=4), priors=priors, draws=1024)
    return judged(fit, TRUTH | {"sigma": 4}) | {
        "mean at 30": between(fit.curves["all"].band(30), curve(30)),
        "warned": says(fit, "disagree", "only if the prior"),
    }


def with_reads(generator, spread="even", bias=0, cv=0.1, **options):
    age = generator.uniform(1, 45, 200) if spread == "even" else 1 + generator.gamma(3, 5, 200)
    reads = age[:, None] * generator.normal([1, 1 - bias], cv, (200, 2)).clip(0.05)
    fit = fit_joint_growth(reads, lengths(generator, age, cv=0.05), error="cv", **options)
    return judged(fit, TRUTH | {"cv": 0.05}) | {
        "mean at 30": between(fit.curves["all"].band(30), curve(30)),
        "one fish": between(fit.curves["all"].prediction_band(30), lengths(generator, 30, cv=0.05)),
        "warned": says(fit, "runs higher", "flat"),
    }


def with_newborns(generator):
    age, sex = generator.integers(3, 45, 160), np.tile(["female", "male"], 80)
    newborns = lengths(generator, np.zeros(40), cv=0.06)
    fit = fit_joint_growth(
        age, lengths(generator, age, cv=0.06), groups=sex, error="cv", newborns=newborns
    )
    return judged(fit, TRUTH | {"cv": 0.06}, "female") | {
        "test of sexes": rejects(fit.value("lrt_p"))
    }


CASES = [
    case("growth-prior", "100 fish of ages 5 to 20; priors on L∞ and L₀", with_prior, 300),
    case("growth-prior", "the prior on L∞ is 3 SD too high", with_prior, 200, True, off=3),
    case("growth-reads", "200 fish of ages 1 to 45, two reads of CV 10%", with_reads, 300),
    case("growth-reads", "most fish young, CV 20%", with_reads, 300, spread="peaked", cv=0.2),
    case(
        "growth-reads",
        "the same, `--true-ages flat`",
        with_reads,
        200,
        True,
        spread="peaked",
        cv=0.2,
        ages="flat",
    ),
    case("growth-reads", "one reader counts 10% too few", with_reads, 100, True, bias=0.1),
    case("growth-shared", "80 fish a sex and 40 newborns, `--error cv`", with_newborns, 300),
]
