"""The published stocks, which can lend an ingredient to new fish."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.demography import VitalRates
from dogfish.io.published import printed_values
from dogfish.life_history.maturity import LOG_19
from dogfish.stats.arrays import require_choice
from dogfish.stats.result import Result
from dogfish.studies.growth import alaska_curve
from dogfish.studies.life_history import printed

PERIODS = {"puget_1940s": "1940s", "georgia": "1970s", "puget_2000s": "2000s"}
STOCKS = ("alaska", *PERIODS)


def stock(name: str) -> VitalRates:
    """The printed female life history of one of `STOCKS`, with lengths in cm.

    "alaska" is from Tribuzio (2010), with growth model 1. The others are Table 4.1 in Taylor
    (2008).
    """
    require_choice("stock", name, STOCKS)
    if name in PERIODS:
        mortality = printed_values("taylor2008", "results-4")["mortality"]
        return replace(period_rates(printed.period(PERIODS[name])), mortality=mortality)
    curve, ogive = alaska_curve("female"), printed.maturity("age", "female")
    intercept, slope = printed.alaska_litter()
    return VitalRates(
        linf=curve.parameters["linf"],
        k=curve.parameters["k"],
        l0=float(curve(0)),
        x50=ogive["x50"],
        delta=LOG_19 / ogive["slope"],
        intercept=intercept,
        slope=slope,
        mortality=printed_values("tribuzio2010", "inputs-4")["mortality_mode"],
        max_age=int(printed_values("tribuzio2010", "inputs-2")["max_age_low"]),
    )


def period_rates(values: Mapping[str, float]) -> VitalRates:
    """The rates of one period of Taylor's Table 4.1, with no mortality yet."""
    settings = printed_values("taylor2008", "inputs-4")
    return VitalRates(
        linf=values["linf"],
        k=values["k"],
        l0=-values["linf"] * np.expm1(values["k"] * values["t0"]),
        x50=values["a50"],
        delta=values["age_delta"],
        intercept=values["intercept"],
        slope=values["slope"],
        mortality=0.0,
        max_age=int(settings["plus_age"]),
        cycle=settings["divisor"] / 2,
        plus_group=True,
    )


def reference_rates(own: Mapping[str, Result]) -> pd.DataFrame:
    """New results above those that the studies print."""
    names = ("lambda", "r0", "generation_time")
    alaska, puget = (
        printed_values("tribuzio2010", "results-4"),
        printed_values("taylor2008", "results-4"),
    )
    rows = [(study, *(result.value(name) for name in names)) for study, result in own.items()]
    rows += [
        (
            f"Gulf of Alaska, {model} model, Tribuzio (2010)",
            *(alaska[f"{model}_{x}"] for x in names),
        )
        for model in ("age", "stage")
    ]
    rows += [
        (
            f"{printed.PERIODS[period]}, {period}, Taylor (2008)",
            puget[f"lambda_{period}"],
            np.nan,
            np.nan,
        )
        for period in ("1970s", "2000s")
    ]
    return pd.DataFrame(rows, columns=["study", *names]).round(3)
