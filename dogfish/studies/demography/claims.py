"""The printed results on demography."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogfish.stats.arrays import Floats
from dogfish.studies.claims import Claim, Estimate, Results, monte_carlo, rounded
from dogfish.studies.demography import grids
from dogfish.studies.demography.models import SOURCE, AgeDraws, Draws, Outcomes, StageDraws, inputs

AGE = "fecundity ÷ 4, M drawn for each age, and growth model 1."
STAGE = "fecundity ÷ 2, and M drawn for each stage."
# The claims that our readings miss by more than 10%.
DIFFERENT = {
    *("age_r0", "age_r0_upper", "age_doubling_time_upper", "limit_at_40"),
    *("fecundity_age", "stage_parent_age", "stage_parent_age_upper", "stage_limit"),
    *(f"stage_{x}{end}" for x in ("r", "r0", "doubling_time") for end in ("", "_lower", "_upper")),
    "abstract_harvest",
}


def claims() -> Iterator[Claim]:
    text, count = Results(SOURCE, "results-4"), int(inputs()["draws"])
    age, stage = AgeDraws(count=count), StageDraws(count=count)
    quartered = _rates(StageDraws(4, count=count))
    found = {f"age_{name}": value for name, value in _rates(age).items()} | _ages(age)
    for name, value in found.items():
        yield text.check(name, value, _expected(name), reading=AGE)
    found = {f"stage_{name}": value for name, value in _rates(stage).items()} | _stages(stage)
    for name, value in found.items():
        other = quartered.get(name.removeprefix("stage_"))
        note = f"With ÷ 4 it is {other.value:.3g}." if other else ""
        if name.startswith("stage_doubling_time_"):
            note = "Where r spans 0, the doubling time has no interval: it runs through infinity."
        yield text.check(name, value, _expected(name), reading=STAGE, note=note)
    yield from _arithmetic(text)


def _expected(name: str) -> Any:
    return "differs" if name in DIFFERENT else "approximate"


def _mean(values: Floats) -> Estimate:
    return monte_carlo(values.mean(), values.std() / np.sqrt(len(values)))


def _percentile(values: Floats, share: float) -> Estimate:
    """With the order statistics three standard errors to either side."""
    reach = 3 * np.sqrt(share * (1 - share) / len(values))
    return Estimate(*map(float, np.quantile(values, [share, share - reach, share + reach])))


def _rates(draws: Draws) -> dict[str, Estimate]:
    found = {}
    for name, kept in draws.outcomes().rates.items():
        found[name] = _mean(kept)
        found |= {
            f"{name}_lower": _percentile(kept, 0.025),
            f"{name}_upper": _percentile(kept, 0.975),
        }
    r = found["r"]
    found["doubling_time"] = Estimate(*(float(np.log(2) / x) for x in (r.value, r.high, r.low)))
    return found


def _of_class(outcomes: Outcomes, quantity: str, place: int, scale: float = 100) -> Estimate:
    return monte_carlo(
        *(scale * x.at[place, quantity] for x in (outcomes.by_class, outcomes.errors))
    )


def _ages(draws: AgeDraws) -> dict[str, Any]:
    outcomes = draws.outcomes()
    _, peak, _, fertile = outcomes.by_class.idxmax()
    return {
        "age_limit": draws.limit(),
        "limit_at_40": draws.limit(40),
        "safe_at_50": draws.mean_r(1, 50) > 0,
        "young_majority": outcomes.by_class["stable"][:20].sum() > 0.5,
        "age_0_share": _of_class(outcomes, "stable", 0),
        "peak_age": peak,
        "peak_value": _of_class(outcomes, "reproductive_value", peak, scale=1),
        "young_elasticity": _of_class(outcomes, "survival_elasticity", 0),
        "old_elasticity": _of_class(outcomes, "survival_elasticity", 54),
        "fecundity_elasticity": _of_class(outcomes, "fecundity_elasticity", fertile),
        "fecundity_age": fertile,
        "riskiest_ages": "juveniles"
        if _sweep(grids.age_risk(), 1) > _sweep(grids.age_risk(), 0)
        else "adults",
    }


def _sweep(risk: Floats, axis: int) -> float:
    """How far the risk rises across one F of a grid, on average over the others."""
    return float((risk.take(-1, axis) - risk.take(0, axis)).mean())


def _stages(draws: StageDraws) -> dict[str, Any]:
    outcomes = draws.outcomes()
    sweeps = [_sweep(grids.stage_risk(), axis) for axis in range(3)]
    return {
        "stage_limit": (limit := draws.limit()),
        "abstract_harvest": -100 * np.expm1(-limit),
        "adult_limit": draws.limit("Pregnant"),
        "floor": draws.mean_r(1),
        "neonate_share": _of_class(outcomes, "stable", 0),
        "juvenile_share": _of_class(outcomes, "stable", 1),
        "subadult_share": _of_class(outcomes, "stable", 2),
        "pregnant_value": _of_class(outcomes, "reproductive_value", 3, scale=1),
        "subadult_elasticity": _of_class(outcomes, "survival_elasticity", 2),
        "pregnant_elasticity": _of_class(outcomes, "survival_elasticity", 3),
        "stage_fecundity_elasticity": _of_class(outcomes, "fecundity_elasticity", 3),
        "riskiest_stage": ("sub-adults", "adults", "juveniles")[int(np.argmax(sweeps))],
    }


def _arithmetic(text: Results) -> Iterator[Claim]:
    note = (
        "The printed r of the age model, as a percentage. The abstract gives r itself, "
        "with a % sign."
    )
    yield text.check("abstract_r", 100 * text["age_r"], "differs", note=note)
    note = "Within the rounding of the printed biomass."
    for name, part in (("msy_share", "biomass_msy"), ("catch_share", "possible_catch")):
        share = rounded(lambda a, b: 100 * a / b, inputs()[part], inputs()["biomass"])
        yield text.check(name, share, note=note)
