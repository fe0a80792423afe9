"""The printed life history, ready to compute with."""

from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.life_history import clasper_length, natural_mortality
from dogfish.stats.arrays import Floats, require_choice
from dogfish.studies.growth.printed import alaska_fits

SOURCE = "tribuzio2010"
TEXT = f"{SOURCE}-text-2"
LENGTHS = ("extended", "natural", "fork", "precaudal")
PERIODS = {"1940s": "Puget Sound", "1970s": "Strait of Georgia", "2000s": "Puget Sound"}


GROUPS = {
    "all": "All",
    "CI": "Cook Inlet",
    "GOA": "Open gulf",
    "PWS": "Prince William Sound",
    "YAK": "Yakutat Bay",
    "LL": "Longline",
    "SET": "Set net",
    "SPT": "Sport",
    "TWL": "Trawl",
    "spring": "Spring",
    "summer": "Summer",
    "autumn": "Autumn",
}


def size_table() -> pd.DataFrame:
    """Table 2.1, with the `name` of each group in words."""
    table = published_table(SOURCE, "table-2.1")
    return table.assign(name=table["group"].map(GROUPS))


def sizes(sex: str) -> dict[str, dict]:
    """The rows of Table 2.1 by group."""
    return {row["group"]: row for row in printed_rows(SOURCE, "table-2.1") if row["sex"] == sex}


def maturity(curve: str, sex: str, part: str = "value") -> dict:
    """The quantities of one curve of Table 2.4."""
    rows = printed_rows(SOURCE, "table-2.4")
    return {r["quantity"]: r[part] for r in rows if (r["curve"], r["sex"]) == (curve, sex)}


def maturity_curves() -> pd.DataFrame:
    """The curves of Table 2.4 as rows of `curve`, `sex`, `x` and `y`.

    `y` is the share mature, or for the curve "spurt" the clasper length.
    """
    spans = {"length": (50, 123), "age": (0, 70), "clasper": (2, 11), "spurt": (53, 99)}
    parts = []
    for (curve, span), sex in product(spans.items(), ("female", "male")):
        if fit := maturity(curve, sex):
            x = np.linspace(*span, 80)
            if curve == "spurt":
                y = clasper_length(x, *(fit[name] for name in "hijk"))
            else:
                y = expit(fit["intercept"] + fit["slope"] * x)
            parts.append(pd.DataFrame({"curve": curve, "sex": sex, "x": x, "y": y}))
    return pd.concat(parts, ignore_index=True)


def period(name: str, part: str = "value") -> dict:
    """The quantities of one period of Taylor's Table 4.1."""
    require_choice("period", name, tuple(PERIODS))
    rows = printed_rows("taylor2008", "table-4.1")
    return {row["quantity"]: row[part] for row in rows if row["period"] == name}


def convert_length(length: ArrayLike, given: str, wanted: str = "extended") -> Floats:
    """Between "extended" and "natural" total length, "fork" and "precaudal" length, in cm.

    The lines are those of Tribuzio's Table 2.3, inverted where need be.

    >>> round(float(convert_length(100, "natural")), 2)
    103.64
    """
    for name in (given, wanted):
        require_choice("length", name, LENGTHS)
    lines = {(r["x"], r["y"]): (r["a"], r["b"]) for r in printed_rows(SOURCE, "table-2.3")}
    lines |= {(y, x): (-a / b, 1 / b) for (x, y), (a, b) in lines.items()}
    a, b = lines.get((given, wanted), (0.0, 1.0))
    return a + b * np.asarray(length, dtype=float)


def weight_curve(sex: str, kind: str = "whole") -> tuple[float, float]:
    require_choice("sex", sex, ("female", "male"))
    require_choice("weight", kind, ("whole", "eviscerated"))
    rows = printed_rows(SOURCE, "table-2.3")
    return next((row["a"], row["b"]) for row in rows if (row["y"], row["sex"]) == (kind, sex))


def weight(length: ArrayLike, sex: str, kind: str = "whole") -> Floats:
    """The "whole" or "eviscerated" weight in kg at an extended total length in cm (Table 2.3)."""
    a, b = weight_curve(sex, kind)
    return a * np.asarray(length, dtype=float) ** b


def gonad_row(number: int) -> dict:
    """One of the four rows of Table 2.2 that rest on ovary weights."""
    rows = printed_rows(SOURCE, "table-2.2")
    return [row for row in rows if row["estimator"] == "gunderson_dygert"][number - 1]


def mortality_inputs(part: str = "value") -> dict:
    """Female growth by model 1, and maturity; `part` picks their "lower" or "upper" limits."""
    growth = alaska_fits("female", "observed")["1"]
    inputs = {name: growth[name][part] for name in ("linf", "k")}
    return inputs | {
        "t0": growth["t0"]["value"],
        "a50": maturity("age", "female", part)["x50"],
        "max_age": printed_values(SOURCE, "inputs-2")["max_age_low"],
        "winf": 1000 * float(weight(inputs["linf"], "female")),
    }


def implied_temperature() -> float:
    """The temperature, which is not printed, solved backwards from Pauly's estimate by length."""
    from scipy.optimize import brentq

    rows, inputs = printed_rows(SOURCE, "table-2.2"), mortality_inputs()
    target = next(row["value"] for row in rows if row["estimator"] == "pauly_length")
    return brentq(
        lambda t: natural_mortality("pauly_length", **inputs, temperature=t) - target, 1, 30
    )


def mortality_table(**changed: float) -> pd.DataFrame:
    """Each estimate of Table 2.2 as `printed` and `computed`, and our longevity rule.

    Those from ovary weights, which are not printed, cannot be computed. Any inputs of
    `natural_mortality` may be `changed`.
    """
    inputs = mortality_inputs() | {"temperature": implied_temperature()} | changed
    rows = [
        (row["name"], row["estimator"], row["value"] or row["upper"])
        for row in printed_rows(SOURCE, "table-2.2")
    ]
    return pd.DataFrame(
        {
            "estimator": name,
            "printed": float(value),
            "computed": np.nan if "Gunderson" in name else float(natural_mortality(key, **inputs)),
        }
        for name, key, value in [*rows, ("5.4 / maximum age (ours)", "longevity", np.nan)]
    )


def reference_maturity() -> pd.DataFrame:
    """The lengths and ages at maturity that new fish are set beside."""
    rows = [
        (
            "Gulf of Alaska, Tribuzio (2010)",
            sex,
            *(maturity(x, sex)["x50"] for x in ("length", "age")),
        )
        for sex in ("female", "male")
    ]
    rows += [
        (f"{place}, {name}, Taylor (2008)", "female", period(name)["l50"], period(name)["a50"])
        for name, place in PERIODS.items()
    ]
    return pd.DataFrame(rows, columns=["study", "group", "l50", "a50"])


def alaska_litter() -> tuple[float, float]:
    """The intercept and slope of litter on length, which only chapter 4 prints in full."""
    inputs = printed_values(SOURCE, "inputs-4")
    return inputs["litter_intercept"], inputs["litter_slope"]


def reference_litters() -> dict[str, tuple[float, float]]:
    return {"Gulf of Alaska, Tribuzio (2010)": alaska_litter()} | {
        f"{place}, {name}, Taylor (2008)": (period(name)["intercept"], period(name)["slope"])
        for name, place in PERIODS.items()
    }
