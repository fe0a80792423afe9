"""The printed results on demography."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from dogfish.stats.arrays import Floats
from dogfish.studies.claims import Claim, Estimate, Results, monte_carlo, rounded
from dogfish.studies.demography import grids
from dogfish.studies.demography.models import SOURCE, AgeDraws, Outcomes, StageDraws, inputs

AGE = "the litter ÷ 4, M drawn for each age, and growth model 2, which comes nearest."
STAGE = "the litter ÷ 2, and M drawn for each stage."
STAGE_RATES = "the litter ÷ 4, and M drawn for each stage. The stage shares need ÷ 2."
ENDS = np.linspace(0, 0.1, 3)
_STEPS = f"{STAGE} F rises in steps of 0.01, and this is the first at which r is negative."
_ONE_FINDING = {"expected": "differs", "cause": "our_reading"}
DETAILS: dict[str, dict[str, Any]] = {
    "limit_at_40": {"reading": f"{AGE} The fish caught are those older than 40."},
    "old_elasticity": {"reading": f"{AGE} Near zero means under 0.5%."},
    "fecundity_age": {
        "expected": "differs",
        "cause": "unknown",
        "note": "Few females are mature at 18. It may be the peak of a single draw.",
    },
    "stage_limit": {"reading": _STEPS},
    "abstract_harvest": {"reading": _STEPS, "kind": "bookkeeping"},
    **dict.fromkeys(("stage_r", "stage_r_upper", "stage_parent_age_upper"), _ONE_FINDING),
}


def claims() -> Iterator[Claim]:
    text, count = Results(SOURCE, "results-4"), int(inputs()["draws"])
    age, stage = AgeDraws(count=count, growth="2"), StageDraws(count=count)

    def check(name: str, value: Any, **details: Any) -> Claim:
        details |= {"expected": "approximate", **DETAILS.get(name, {})}
        return text.check(name, value, **details)

    outcomes = age.outcomes()
    rates = {f"age_{name}": value for name, value in _rates(outcomes.rates).items()}
    for name, value in (rates | _ages(age, outcomes)).items():
        yield check(name, value, reading=AGE)
    halved = _rates(stage.rates())
    for name, value in _rates(replace(stage, divisor=4).rates()).items():
        note = f"With ÷ 2 it is {halved[name].value:.3g}."
        yield check(f"stage_{name}", value, reading=STAGE_RATES, note=note)
    for name, value in _stages(stage).items():
        yield check(name, value, reading=STAGE)
    yield from _from_r(text)
    yield from _arithmetic(text)


def _mean(values: Floats) -> Estimate:
    return monte_carlo(values.mean(), values.std() / np.sqrt(len(values)))


def _percentile(values: Floats, share: float) -> Estimate:
    """With the order statistics three standard errors to either side."""
    reach = 3 * np.sqrt(share * (1 - share) / len(values))
    return Estimate(*map(float, np.quantile(values, [share, share - reach, share + reach])))


def _rates(rates: pd.DataFrame) -> dict[str, Estimate]:
    found = {}
    for name, kept in rates.drop(columns=["lambda", "doubling_time"]).items():
        found[name] = _mean(kept)
        found |= {
            f"{name}_lower": _percentile(kept, 0.025),
            f"{name}_upper": _percentile(kept, 0.975),
        }
    return found


def _of_class(outcomes: Outcomes, quantity: str, place: int, scale: float = 100) -> Estimate:
    return monte_carlo(
        *(scale * x.at[place, quantity] for x in (outcomes.by_class, outcomes.errors))
    )


def _ages(draws: AgeDraws, outcomes: Outcomes) -> dict[str, Any]:
    risk = grids.age_risk(replace(draws, count=int(inputs()["risk_draws"])), ENDS)
    _, peak, _, fertile = outcomes.by_class.idxmax()
    return {
        "age_limit": draws.limit(),
        "limit_at_40": draws.limit(41),
        "safe_at_50": draws.mean_r(1, 50) > 0,
        "young_majority": outcomes.by_class["stable"][:20].sum() > 0.5,
        "age_0_share": _of_class(outcomes, "stable", 0),
        "peak_age": peak,
        "peak_value": _of_class(outcomes, "reproductive_value", peak, scale=1),
        "young_elasticity": _of_class(outcomes, "survival_elasticity", 0),
        "old_elasticity": _of_class(outcomes, "survival_elasticity", 54),
        "fecundity_elasticity": _of_class(outcomes, "fecundity_elasticity", fertile),
        "fecundity_age": fertile,
        "riskiest_ages": "juveniles" if _sweep(risk, 1) > _sweep(risk, 0) else "adults",
    }


def _sweep(risk: Floats, axis: int) -> float:
    """How far the risk rises across one F of a grid, on average over the others."""
    return float((risk.take(-1, axis) - risk.take(0, axis)).mean())


def _stages(draws: StageDraws) -> dict[str, Any]:
    outcomes = draws.outcomes()
    risk = grids.stage_risk(replace(draws, count=int(inputs()["risk_draws"])), ENDS, ENDS)
    sweeps = [_sweep(risk, axis) for axis in range(3)]
    limit = next(f for f in grids.RATES if draws.mean_r(f) < 0)
    return {
        "stage_limit": limit,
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


def _from_r(text: Results) -> Iterator[Claim]:
    """λ and the doubling time restate r, so they are checked against the printed r."""
    unbounded = "Where r spans 0, the doubling time runs through infinity."
    for model in ("age", "stage"):
        for end, opposite in {"": "", "_lower": "_upper", "_upper": "_lower"}.items():
            growth = rounded(np.exp, text[f"{model}_r{end}"])
            yield text.check(f"{model}_lambda{end}", growth, kind="bookkeeping", note="From r.")
            r = text[f"{model}_r{opposite}"]
            years = rounded(lambda r: np.log(2) / r, r) if r > 0 else "no limit"
            details: dict[str, Any] = {"kind": "bookkeeping", "note": "From r."}
            if model == "stage" and end:
                details |= {"expected": "differs", "cause": "equation", "note": unbounded}
            yield text.check(f"{model}_doubling_time{end}", years, **details)


def _arithmetic(text: Results) -> Iterator[Claim]:
    note = "The printed r of the age model, as a percentage. The abstract gives r with a % sign."
    yield text.check(
        "abstract_r",
        100 * text["age_r"],
        "differs",
        note=note,
        kind="bookkeeping",
        cause="arithmetic",
    )
    note = "Within the rounding of the printed biomass."
    for name, part in (("msy_share", "biomass_msy"), ("catch_share", "possible_catch")):
        share = rounded(lambda a, b: 100 * a / b, inputs()[part], inputs()["biomass"])
        yield text.check(name, share, note=note, kind="bookkeeping")
