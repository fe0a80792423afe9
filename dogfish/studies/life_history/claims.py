"""Our side of the printed results on life history."""

import numpy as np
import pandas as pd

from dogfish import life_history
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import Estimate, Recovery, rounded
from dogfish.studies.life_history import litters, mortality, printed, samples
from dogfish.studies.life_history.printed import SOURCE, TEXT
from dogfish.studies.life_history.samples import MANY
from dogfish.studies.rows import Claims, Found

SEXES = ("male", "female")

claims = Claims("life_history", litters.part, mortality.part)


@claims.under(TEXT)
def _from_tables() -> Found:
    sizes = {sex: printed.sizes(sex) for sex in SEXES}
    yield "sampled", sum(sizes[sex]["all"]["n"] for sex in SEXES)
    yield "sexes_p", _p(*(sizes[sex]["all"] for sex in SEXES))
    for sex in SEXES:
        yield f"mean_{sex}", sizes[sex]["all"]["mean"]
        yield f"l50_{sex}", printed.maturity("length", sex)["x50"]
        yield f"a50_{sex}", printed.maturity("age", sex)["x50"]
    yield "clasper50", printed.maturity("clasper", "male")["x50"]
    for name in printed_values(SOURCE, "results-2"):
        if name.startswith("mature_"):
            _, sex, group = (*name.split("_"), "all")[:3]
            yield name, sizes[sex][group]["mature"]
    for test in printed_rows(SOURCE, "tests-2"):
        sex, first, second = test["sex"], test["first"], test["second"]
        yield f"p {sex} {first} {second}", _p(sizes[sex][first], sizes[sex][second])


def _p(first: dict, second: dict) -> Estimate:
    def test(*values: float) -> float:
        pair = pd.DataFrame(np.reshape(values, (2, 2)), columns=["mean", "sd"])
        return life_history.compare_means(pair.assign(n=[first["n"], second["n"]]))["p"].item()

    return rounded(test, first["mean"], first["sd"], second["mean"], second["sd"])


@claims.under("tribuzio2010-table-2.1")
def _sample_sizes() -> Found:
    for sex in SEXES:
        rows = printed.sizes(sex).values()
        for factor in ("region", "gear", "season"):
            yield f"{sex} n {factor}", sum(row["n"] for row in rows if row["factor"] == factor)


@claims.under(TEXT)
def _medians() -> Found:
    pairs = {
        "median_sexes": (("female", "all"), ("male", "all")),
        "median_seasons_male": (("male", "autumn"), ("male", "summer")),
        "median_seasons_female": (("female", "autumn"), ("female", "summer")),
        "median_set_sport": (("female", "SET"), ("female", "SPT")),
    }
    for name, (first, second) in pairs.items():
        lengths = [samples.simulated_lengths(*group, MANY) for group in (first, second)]
        found = life_history.compare_medians(np.ravel(lengths), np.repeat([0, 1], MANY)).iloc[0]
        laws = [samples.length_law(*group) for group in (first, second)]
        error = np.hypot(*(0.5 / law.pdf(law.median()) for law in laws)) / np.sqrt(MANY)
        truth = laws[0].median() - laws[1].median()
        yield name, Recovery(truth, found["difference"], error, 2 * MANY)


@claims.under("tribuzio2010-table-2.3")
def _conversions() -> Found:
    for number, row in enumerate(printed_rows(SOURCE, "table-2.3"), 1):
        line = life_history.fit_line(*samples.simulated_conversion(row, MANY))
        a, error = line.value("intercept"), line.standard_error("intercept")
        if row["sex"] != "both":
            a, error = np.exp(a), np.exp(a) * error
        yield f"{number} a", Recovery(row["a"], a, error, len(line.x))
        yield f"{number} b", Recovery.of(row["b"], line, "slope", len(line.x))
        yield f"{number} r2", _r2(row, line)


def _r2(row: dict, line: life_history.Line) -> Estimate | Recovery:
    """R² follows from the slope's t value, and that from the width of its interval."""
    if min(row["b_lower"].decimals, row["b_upper"].decimals) < 2:
        error = 2 * np.sqrt(row["r2"] / MANY) * (1 - row["r2"])
        return Recovery(row["r2"], line.value("r2"), error, MANY)

    def r2(slope: float, lower: float, upper: float) -> float:
        return 1 / (1 + (row["n"] - 2) * ((upper - lower) / 3.92 / slope) ** 2)

    return rounded(r2, row["b"], row["b_lower"], row["b_upper"])


@claims.under(TEXT)
def _pooling() -> Found:
    row = printed_rows(SOURCE, "table-2.3")[0]
    yield "pooled_p", litters.planted_shift(*samples.simulated_conversion(row, int(row["n"])), 1.0)


@claims.under("tribuzio2010-table-2.4")
def _ogives() -> Found:
    rows = printed_rows(SOURCE, "table-2.4")
    for curve, sex in ((row["curve"], row["sex"]) for row in rows if row["quantity"] == "x50"):
        fish, values = samples.simulated_maturity(sex, curve), printed.maturity(curve, sex)
        x50 = rounded(lambda f, g: -f / g, values["intercept"], values["slope"])
        yield f"{curve} {sex} x50", x50
        width = 0.25 if curve == "clasper" else 1
        fit = life_history.ogive_from_shares(
            fish["x"], fish["mature"], width=width, bootstrap=200
        ).iloc[0]
        error = (fit.upper - fit.lower) / 3.92
        yield f"{curve} {sex} x50 limits", Recovery(x50.value, fit.value, error, len(fish))
        ogive = life_history.maturity_ogive(fish["x"], fish["mature"])
        for name in ("intercept", "slope"):
            yield f"{curve} {sex} {name}", Recovery.of(values[name], ogive, name, len(fish))


@claims.under("tribuzio2010-table-2.4-spurt-male")
def _clasper_spurt() -> Found:
    values, males = printed.maturity("spurt", "male"), samples.simulated_claspers()
    yield "l50", rounded(lambda j, k: -j / k, values["j"], values["k"])
    yield "clasper50", rounded(lambda h, i: h + i / 2, values["h"], values["i"])
    spurt = life_history.clasper_curve(males["length"], males["clasper"], bootstrap=200)
    for name in "hijk":
        fit = spurt.summary.set_index("quantity").loc[name]
        yield name, Recovery(values[name], fit.value, (fit.upper - fit.lower) / 3.92, len(males))
