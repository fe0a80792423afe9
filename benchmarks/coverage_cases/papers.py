"""Maternity, weight, tag growth, catch curves, selectivity and published parameters."""

import numpy as np
import pandas as pd

from coverage_cases import between, case, covers, rejects, says
from dogfish import demography, gillnet, life_history, tagging

BOOTSTRAP = 300


def maternity(generator, n, pmax, high=120, bootstrap=0):
    length = generator.uniform(60, high, n).round()
    maternal = generator.random(n) < pmax * life_history.fraction_mature(length, 90, 10)
    fit = life_history.maternity_ogive(length, maternal, bootstrap=bootstrap)
    found = {x: covers(fit, x, truth) for x, truth in {"x50": 90, "x95": 100, "pmax": pmax}.items()}
    band = between(fit.band(92), pmax * life_history.fraction_mature(92, 90, 10))
    return found | {"band": band, "warned": says(fit, "too narrow")}


def weight(generator, n, bootstrap=0):
    length = generator.uniform(40, 120, n + 1)
    weights = 4e-6 * length**3 * generator.lognormal(0, 0.12, n + 1)
    fit = life_history.weight_curve(length[1:], weights[1:], bootstrap=bootstrap)
    halves = [life_history.weight_at_length(length[i::2], weights[i::2]) for i in (0, 1)]
    return {
        "a": covers(fit, "a", 4e-6),
        "b": covers(fit, "b", 3),
        "band": between(fit.band(100), 4),
        "one fish": between(fit.prediction_band(length[0]), weights[0]),
        "groups": rejects(life_history.compare_lines(halves)["p"]),
    }


def ogives(generator, n):
    length = generator.uniform(60, 120, (2, n))
    mature = generator.random((2, n)) < life_history.fraction_mature(length, 90, 10)
    fits = list(map(life_history.maturity_ogive, length, mature))
    return {"groups": rejects(life_history.compare_ogives(fits)["p"])}


def tags(generator, n, model, nu=0.3, bootstrap=0, mismeasured=0.0):
    release, years = generator.uniform(50, 105, n + 1), generator.exponential(2, n + 1)
    mean = (120 - release) * -np.expm1(-0.1 * years)
    recapture = release + generator.normal(mean, np.hypot(nu * mean, 1.5))
    release += generator.normal(0, mismeasured, n + 1)
    fit = tagging.tag_growth(
        release[1:], recapture[1:], years[1:], model=model, lengths=(60, 100), bootstrap=bootstrap
    )
    truths = {"linf": 120, "k": 0.1, "ga": -60 * np.expm1(-0.1)}
    # Error in the length at release is outside the model, so its scatter has no true value.
    truths |= {"nu": nu, "s": 1.5} if model == "francis" and not mismeasured else {}
    return {x: covers(fit, x, truth) for x, truth in truths.items()} | {
        "band": between(fit.band(80), -40 * np.expm1(-0.1)),
        "one fish": between(fit.prediction_band(release[0], years[0]), recapture[0] - release[0]),
        "warned": says(fit, "too narrow"),
    }


def catch_curves(generator, n, z, recruitment=0.0):
    age = np.arange(int(15 / z))
    share = np.exp(-z * age) * generator.lognormal(0, recruitment, len(age))
    catch = generator.poisson(n * share / share.sum())
    found, warned = {}, False
    for label, method in zip(("plain", "weighted", "Chapman–Robson"), METHODS, strict=True):
        fit = life_history.total_mortality(age, catch, method=method)
        found[label] = covers(fit, "z", z)
        warned |= says(fit, "a little narrow")
    if not recruitment:
        found["its band"] = between(fit.band(6), n * share[6] / share.sum())
    return found | {"warned": warned}


def key(generator, n, aged):
    age = generator.geometric(-np.expm1(-0.4), n) - 1.0
    length = (100 - 70 * np.exp(-0.2 * age)) * generator.lognormal(0, 0.07, n)
    shuffled = pd.Series(generator.random(n)).groupby(length // 5).rank()
    fit = life_history.age_length_key(length, np.where(shuffled <= aged, age, np.nan), width=5)
    z = life_history.total_mortality(fit.numbers.index, fit.numbers)
    truth = -np.expm1(-0.4) * np.exp(-0.8)
    found = {"age 2": covers(fit, "proportion", truth, item="2"), "z": covers(z, "z", 0.4)}
    return found | {"warned": says(z, "approximate")}


def meshes(generator, n, clumping=0.0):
    length, mesh = np.arange(50.0, 115, 4)[:, None], np.array([12.0, 14, 16, 18])
    expected = np.exp(-0.5 * (np.log(length / 5 / mesh) / 0.12) ** 2 - ((length - 80) / 25) ** 2)
    expected *= n / expected.sum()
    if clumping:
        expected = generator.gamma(expected / clumping, clumping)
    fit = gillnet.mesh_selectivity(pd.DataFrame(generator.poisson(expected), length[:, 0], mesh))
    return {
        "k": covers(fit, "k", 5),
        "spread": covers(fit, "spread", 0.12),
        "band": between(fit.band([80], 14), np.exp(-0.5 * (np.log(80 / 70) / 0.12) ** 2)),
        "warned": says(fit, "a little narrow"),
    }


def parameters(generator):
    def tables(noise, se):
        a50, litter, m = np.array([12, 8, 0.1]) + noise * np.array([0.5, 0.8, 0.015])
        return {
            "longevity": {"max_age": 40},
            "maturity": {"a50": {"value": a50, "se": 0.5 * se}},
            "litter": {"mean": {"value": litter, "se": 0.8 * se}},
            "breeding": {"cycle": 2},
            "mortality": {"m": {"value": m, "se": 0.015 * se}},
        }

    truth = demography.from_parameters(tables(0, 0), first_capture=5)
    paper = tables(generator.normal(size=3), 1)
    fit = demography.from_parameters(
        paper, first_capture=5, draws=BOOTSTRAP, seed=generator.integers(9999)
    )
    return {x: covers(fit, x, truth.value(x)) for x in ("r", "r0", "f_limit", "rmax")}


METHODS = ("catch_curve", "weighted_catch_curve", "chapman_robson")
CASES = [
    case("maternity", "500 females, a two-year cycle; profile", maternity, 200, n=500, pmax=0.5),
    case("maternity", "The same; bootstrap", maternity, 200, n=500, pmax=0.5, bootstrap=BOOTSTRAP),
    case("maternity", "150 females; profile", maternity, 200, n=150, pmax=0.5),
    case(
        "maternity", "150 females; bootstrap", maternity, 200, n=150, pmax=0.5, bootstrap=BOOTSTRAP
    ),
    case("weight", "30 fish; Student's", weight, n=30),
    case("weight", "30 fish; bootstrap", weight, n=30, bootstrap=BOOTSTRAP),
    case("ogives", "Two groups of 100 fish", ogives, n=100),
    case("tag-growth", "Francis; 120 fish", tags, 300, n=120, model="francis"),
    case("tag-growth", "Fabens; 120 fish that grow alike", tags, n=120, model="fabens", nu=0),
    case(
        "tag-growth",
        "Fabens; fish differ; bootstrap",
        tags,
        300,
        n=120,
        model="fabens",
        bootstrap=BOOTSTRAP,
    ),
    case(
        "tag-growth",
        "Francis; release lengths err by 2 cm",
        tags,
        200,
        True,
        n=120,
        model="francis",
        mismeasured=2,
    ),
    case("mortality", "500 fish, Z = 0.4", catch_curves, n=500, z=0.4),
    case("mortality", "500 fish, Z = 0.1", catch_curves, n=500, z=0.1),
    case(
        "mortality",
        "Cohorts vary (log SD 0.4), Z = 0.4",
        catch_curves,
        400,
        True,
        n=500,
        z=0.4,
        recruitment=0.4,
    ),
    case("mortality", "A key: 2,000 fish, 15 aged a class", key, n=2000, aged=15),
    case("selectivity", "600 fish in four meshes", meshes, n=600),
    case(
        "selectivity",
        "2,000 fish in clumps (variance 4 times the mean)",
        meshes,
        n=2000,
        clumping=3,
    ),
    case("parameters", "Maturity, litter and M with known errors", parameters, 200),
]
