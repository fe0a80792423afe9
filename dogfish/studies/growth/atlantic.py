"""The printed results on growth in the Atlantic."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from dogfish.io.published import printed_rows, printed_values
from dogfish.stats import information
from dogfish.stats.arrays import require_choice
from dogfish.studies.claims import Claim, Place, Results, rounded
from dogfish.studies.growth import printed, samples
from dogfish.studies.growth.printed import SYMBOLS, TABLES
from dogfish.studies.growth.samples import FISH, MULTIPLE, NO_TRUE_AIC

SOURCE = "passerotti2022"


def claims() -> Iterator[Claim]:
    yield from _table()
    yield from _text()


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


def _table() -> Iterator[Claim]:
    table, fits, males = Place(SOURCE, "Table 2"), _fits(), implied_males()
    for (sex, model), row in fits.items():
        both = ("separate", "combined")
        rivals = [r["aic"] for r in fits.values() if r["sex"] in (both if sex in both else (sex,))]
        gap = rounded(np.subtract, row["aic"], min(rivals)) if row["aic"] > min(rivals) else 0
        key, what = f"{sex} {model}", f"AIC, {model}, {sex}"
        yield table.check(f"{key} delta", f"Δ{what}", row["delta_aic"], gap, kind="bookkeeping")
        if sex == "separate":
            note = (
                "From the AIC and the printed number of each sex, with their variances pooled. "
                f"With {males:.1f} males among the same total, a number solved backwards from the "
                f"first of these three rows, it is {separate_aic(model, males):,.0f}."
            )
            found = separate_aic(model)
            yield table.check(
                f"{key} aic", what, row["aic"], found, "differs", note=note, cause="unknown"
            )
            continue
        yield table.needs_data(f"{key} aic", what, row["aic"], f"{FISH} {NO_TRUE_AIC}")
        fish = simulated_atlantic(sex, model, multiple=MULTIPLE)
        for name, recovery in samples.recoveries(printed.atlantic_curve(row), fish).items():
            error = f" Its SE is {row[f'{name}_se']}." if row[f"{name}_se"] else ""
            what = f"{SYMBOLS.get(name, name)}, {model}, {sex}"
            yield table.needs_data(f"{key} {name}", what, row[name], FISH + error, recovery)


def _text() -> Iterator[Claim]:
    text, inputs = Results(SOURCE, "results"), printed_values(SOURCE, "inputs")
    aic = {sex: {m: r["aic"] for (s, m), r in _fits().items() if s == sex} for sex in TABLES}
    found = {
        "fitted": (inputs["n_male"] + inputs["n_female"], "Males and females."),
        "best_female": (min(aic["female"], key=aic["female"].__getitem__), "From Table 2."),
        "male_delta": (aic["male"]["vb"] - min(aic["male"].values()), "From Table 2."),
    }
    yield from text.needs_data("over_100", note=FISH, observed=True)

    table, studies = Place(SOURCE, "Table 3"), printed_rows(SOURCE, "table-3")
    for sex in TABLES:
        nammack, *others, own = (row for row in studies if row["sex"] == sex)
        oldest = max(row["max_age"] for row in (nammack, *others))
        found[f"older_{sex}"] = own["max_age"] - oldest, "From Table 3."
        found[f"smaller_{sex}"] = own["linf"] < nammack["linf"], "From Table 3."
        found[f"slower_{sex}"] = own["k"] < nammack["k"], "From Table 3."
        yield table.check(
            f"{sex} max_age",
            f"Oldest {sex}",
            own["max_age"],
            inputs[f"oldest_{sex}"],
            note="From the caption of Table 2.",
            kind="bookkeeping",
        )
        yield table.needs_data(
            f"{sex} max_length", f"Longest {sex}", own["max_length"], FISH, observed=True
        )
    for name, (value, note) in found.items():
        yield text.check(name, value, note=note, kind="bookkeeping")
