"""Our side of the printed results on growth in the Atlantic."""

import numpy as np
import pandas as pd

from dogfish.io.published import printed_rows, printed_values
from dogfish.stats import information
from dogfish.stats.arrays import require_choice
from dogfish.studies.claims import rounded
from dogfish.studies.growth import printed, samples
from dogfish.studies.growth.printed import TABLES
from dogfish.studies.rows import Found, Part, Quoting

SOURCE = "passerotti2022"

part = Part()


def _fits() -> dict[tuple[str, str], dict]:
    return {(row["sex"], row["model"]): row for row in printed_rows(SOURCE, "table-2")}


def _curve_parameters(model: str) -> int:
    return 2 if model == "vb_fixed" else 3


def _variance(aic: float, model: str, n: float) -> float:
    """The residual variance of a normal fit to `n` fish that has this AIC."""
    return np.exp((aic - 2 * (_curve_parameters(model) + 1)) / n - 1) / (2 * np.pi)


def separate_aic(model: str, males: float | None = None) -> float:
    """The AIC of a curve for each sex with one variance, from the printed AIC of each sex.

    `males` is their number among the fish fitted; by default, the printed one.
    """
    inputs, fits = printed_values(SOURCE, "inputs"), _fits()
    total, males = inputs["n_male"] + inputs["n_female"], males or inputs["n_male"]
    counts = {"male": males, "female": total - males}
    rss = sum(n * _variance(fits[sex, model]["aic"], model, n) for sex, n in counts.items())
    likelihood = information.normal_log_likelihood(rss, total)
    return float(information.aic(likelihood, 2 * _curve_parameters(model) + 1))


def implied_males() -> float:
    """The number of males, solved backwards from the AIC of the sex-specific "vb" model."""
    from scipy.optimize import brentq

    target, start = _fits()["separate", "vb"]["aic"], printed_values(SOURCE, "inputs")["n_male"]
    return brentq(lambda males: separate_aic("vb", males) - target, start, 2 * start)


def simulated_atlantic(sex: str, model: str = "vb", *, multiple: int = 1) -> pd.DataFrame:
    """`age` and `length` around a curve of Table 2, at a `multiple` of its sample size.

    Ages are uniform up to the oldest fish, and the scatter is what the printed AIC implies.
    """
    require_choice("sex", sex, (*TABLES, "combined"))
    require_choice("model", model, ("vb", "vb_fixed", "gompertz"))
    inputs, row = printed_values(SOURCE, "inputs"), _fits()[sex, model]
    n = int(sum(inputs[f"n_{x}"] for x in TABLES if sex in (x, "combined")))
    stream = tuple(f"{sex} {model}".encode())
    ages = np.random.default_rng(stream).integers(0, inputs["oldest_female"] + 1, multiple * n)
    scatter = np.sqrt(_variance(row["aic"], model, n))
    return samples.scattered(printed.atlantic_curve(row), ages, scatter, stream)


@part.under("passerotti2022-table-2")
def _table() -> Found:
    fits, males, both = _fits(), implied_males(), ("separate", "combined")
    for (sex, model), row in fits.items():
        rivals = [r["aic"] for r in fits.values() if r["sex"] in (both if sex in both else (sex,))]
        gap = rounded(np.subtract, row["aic"], min(rivals)) if row["aic"] > min(rivals) else 0
        yield f"{sex} {model} delta", gap
        if sex == "separate":
            refitted = separate_aic(model, males)
            yield f"{sex} {model} aic", Quoting(separate_aic(model), males=males, refitted=refitted)
            continue
        fish = simulated_atlantic(sex, model, multiple=samples.MULTIPLE)
        for name, recovery in samples.recoveries(printed.atlantic_curve(row), fish).items():
            yield f"{sex} {model} {name}", recovery


@part.under("passerotti2022-table-3")
def _oldest() -> Found:
    for sex in TABLES:
        yield f"{sex} max_age", printed_values(SOURCE, "inputs")[f"oldest_{sex}"]


@part.under("passerotti2022-text")
def _text() -> Found:
    inputs, studies = printed_values(SOURCE, "inputs"), printed_rows(SOURCE, "table-3")
    aic = {sex: {m: r["aic"] for (s, m), r in _fits().items() if s == sex} for sex in TABLES}
    yield "fitted", inputs["n_male"] + inputs["n_female"]
    yield "best_female", min(aic["female"], key=aic["female"].__getitem__)
    yield "male_delta", aic["male"]["vb"] - min(aic["male"].values())
    for sex in TABLES:
        nammack, *others, own = (row for row in studies if row["sex"] == sex)
        yield f"older_{sex}", own["max_age"] - max(row["max_age"] for row in (nammack, *others))
        yield f"smaller_{sex}", own["linf"] < nammack["linf"]
        yield f"slower_{sex}", own["k"] < nammack["k"]
