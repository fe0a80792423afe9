"""Our side of the printed results on demography."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.io.published import printed_values
from dogfish.stats.arrays import Floats
from dogfish.studies.claims import Estimate, monte_carlo, rounded
from dogfish.studies.demography import grids
from dogfish.studies.demography.models import SOURCE, AgeDraws, Outcomes, StageDraws, inputs
from dogfish.studies.rows import Claims, Found, Quoting

TEXT = "tribuzio2010-text-4"
ENDS = np.linspace(0, 0.1, 3)

claims = Claims("demography")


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


def _sweep(risk: Floats, axis: int) -> float:
    """How far the risk rises across one F of a grid, on average over the others."""
    return float((risk.take(-1, axis) - risk.take(0, axis)).mean())


@claims.under(TEXT)
def _ages() -> Found:
    draws = AgeDraws(count=int(inputs()["draws"]), growth="2")
    outcomes = draws.outcomes()
    for name, value in _rates(outcomes.rates).items():
        yield f"age_{name}", value
    yield "age_limit", draws.limit()
    yield "limit_at_40", draws.limit(41)
    yield "safe_at_50", draws.mean_r(1, 50) > 0
    _, peak, _, fertile = outcomes.by_class.idxmax()
    yield "young_majority", outcomes.by_class["stable"][:20].sum() > 0.5
    yield "age_0_share", _of_class(outcomes, "stable", 0)
    yield "peak_age", peak
    yield "peak_value", _of_class(outcomes, "reproductive_value", peak, scale=1)
    yield "young_elasticity", _of_class(outcomes, "survival_elasticity", 0)
    yield "old_elasticity", _of_class(outcomes, "survival_elasticity", 54)
    yield "fecundity_elasticity", _of_class(outcomes, "fecundity_elasticity", fertile)
    yield "fecundity_age", fertile
    risk = grids.age_risk(replace(draws, count=int(inputs()["risk_draws"])), ENDS)
    yield "riskiest_ages", "juveniles" if _sweep(risk, 1) > _sweep(risk, 0) else "adults"


@claims.under(TEXT)
def _stages() -> Found:
    draws = StageDraws(count=int(inputs()["draws"]))
    outcomes = draws.outcomes()
    halved = _rates(outcomes.rates)
    for name, value in _rates(replace(draws, divisor=4).rates()).items():
        yield f"stage_{name}", Quoting(value, halved=halved[name].value)
    limit = next(f for f in grids.RATES if draws.mean_r(f) < 0)
    yield "stage_limit", limit
    yield "abstract_harvest", -100 * np.expm1(-limit)
    yield "adult_limit", draws.limit("Pregnant")
    yield "floor", draws.mean_r(1)
    for place, stage in enumerate(("neonate", "juvenile", "subadult")):
        yield f"{stage}_share", _of_class(outcomes, "stable", place)
    yield "pregnant_value", _of_class(outcomes, "reproductive_value", 3, scale=1)
    yield "subadult_elasticity", _of_class(outcomes, "survival_elasticity", 2)
    yield "pregnant_elasticity", _of_class(outcomes, "survival_elasticity", 3)
    yield "stage_fecundity_elasticity", _of_class(outcomes, "fecundity_elasticity", 3)
    risk = grids.stage_risk(replace(draws, count=int(inputs()["risk_draws"])), ENDS, ENDS)
    sweeps = [_sweep(risk, axis) for axis in range(3)]
    yield "riskiest_stage", ("sub-adults", "adults", "juveniles")[int(np.argmax(sweeps))]


@claims.under(TEXT)
def _from_print() -> Found:
    """λ and the doubling time restate r, so they are checked against the printed r."""
    text = printed_values(SOURCE, "results-4")
    for model in ("age", "stage"):
        for end, opposite in {"": "", "_lower": "_upper", "_upper": "_lower"}.items():
            yield f"{model}_lambda{end}", rounded(np.exp, text[f"{model}_r{end}"])
            r = text[f"{model}_r{opposite}"]
            years = rounded(lambda r: np.log(2) / r, r) if r > 0 else "no limit"
            yield f"{model}_doubling_time{end}", years
    yield "abstract_r", 100 * text["age_r"]
    for name, part in (("msy_share", "biomass_msy"), ("catch_share", "possible_catch")):
        yield name, rounded(lambda a, b: 100 * a / b, inputs()[part], inputs()["biomass"])
