"""The printed results on life history."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from dogfish import life_history
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.life_history import mortality, printed, samples
from dogfish.studies.life_history.printed import SOURCE

FISH = "The fish are not printed."
SEXES = ("male", "female")
VERSIONS = "Table 2.1 has another value; text and table may be of different drafts."


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-2")
    yield from _sizes(text)
    yield from _size_tests(text)
    yield from _conversions(text)
    yield from _maturity(text)
    yield from _litters(text)
    yield from _embryos(text)
    yield from mortality.claims(text)


def _sizes(text: Results) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 2.1")
    yield text.check("sampled", sum(printed.sizes(sex)["all"]["n"] for sex in SEXES))
    for sex in SEXES:
        rows = printed.sizes(sex)
        yield text.check(f"mean_{sex}", rows["all"]["mean"], note="From Table 2.1.")
        for group, row in rows.items():
            rest = "Its n is {n:.0f}, SD {sd}, range {min} to {max}, and {mature:.0f}% are mature."
            what = f"Mean length of {sex}s, {group} (cm)"
            yield table.needs_data(
                f"{sex} {group}", what, row["mean"], f"{FISH} {rest.format(**row)}"
            )
        for factor in ("region", "gear", "season"):
            n = sum(row["n"] for row in rows.values() if row["factor"] == factor)
            note = f"The rest of the fish have no {factor} in the table."
            what = f"{sex.title()}s, summed by {factor}"
            yield table.check(f"{sex} n {factor}", what, rows["all"]["n"], n, "differs", note=note)
    for name in (name for name in text.rows if name.startswith("mature_")):
        _, sex, group = (*name.split("_"), "all")[:3]
        share = printed.sizes(sex)[group]["mature"]
        agrees = group == "autumn"
        yield (
            text.check(name, share) if agrees else text.check(name, share, "differs", note=VERSIONS)
        )
    yield from text.needs_data("immature_male", "immature_female", "unsure", "pregnant", note=FISH)


def _p(first: dict, second: dict) -> Estimate:
    def test(*values: float) -> float:
        pair = pd.DataFrame(np.reshape(values, (2, 2)), columns=["mean", "sd"])
        return life_history.compare_means(pair.assign(n=[first["n"], second["n"]]))["p"].item()

    return rounded(test, first["mean"], first["sd"], second["mean"], second["sd"])


def _size_tests(text: Results) -> Iterator[Claim]:
    yield text.check("sexes_p", _p(*(printed.sizes(sex)["all"] for sex in SEXES)))
    place = Place(SOURCE, "§2.4", "text-2 p")
    for test in printed_rows(SOURCE, "tests-2"):
        sex, first, second = test["sex"], test["first"], test["second"]
        rows, details = printed.sizes(sex), dict[str, Any]()
        if not isinstance(test["p"], str):
            verdict = "The conclusion reverses." if first == "PWS" else "The conclusion stands."
            details = {"expected": "differs", "note": f"From Table 2.1. {verdict}"}
        what, p = f"p, length of {sex}s, {first} against {second}", _p(rows[first], rows[second])
        yield place.check(f"{sex} {first} {second}", what, test["p"], p, **details)


def _conversions(text: Results) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 2.3")
    for number, row in enumerate(printed_rows(SOURCE, "table-2.3"), 1):
        line = life_history.fit_line(*samples.simulated_conversion(row))
        found = {"a": line.value("intercept"), "b": line.value("slope")}
        errors = {"a": line.standard_error("intercept"), "b": line.standard_error("slope")}
        if row["sex"] != "both":
            found["a"], errors["a"] = np.exp(found["a"]), np.exp(found["a"]) * errors["a"]
        name = f"{row['y']} on {row['x']}, {row['sex']} sexes".replace("male sexes", "males")
        for term in "ab":
            note = f"{FISH} Its interval is {row[f'{term}_lower']:g} to {row[f'{term}_upper']:g}."
            recovery = Recovery(row[term], found[term], errors[term], len(line.x))
            yield table.needs_data(f"{number} {term}", f"{term}, {name}", row[term], note, recovery)
        yield table.needs_data(f"{number} r2", f"R², {name}", row["r2"], FISH)
    note = f"{FISH} Such a p would show a difference, so the sign may be reversed."
    yield from text.needs_data("pooled_p", note=note)


def _maturity(text: Results) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 2.4")
    recoveries = _maturity_recoveries()
    for row in printed_rows(SOURCE, "table-2.4"):
        curve, sex, name = row["curve"], row["sex"], row["quantity"]
        values = printed.maturity(curve, sex)
        key = f"{curve} {sex} {name}"
        what = f"{name}, {'clasper spurt' if curve == 'spurt' else f'ogive by {curve}'}, {sex}s"
        if name == "x50":
            x50 = rounded(lambda f, g: -f / g, values["intercept"], values["slope"])
            off = (curve, sex) in (("length", "male"), ("age", "female"))
            note = "From −f/g." + " The printed value may summarise the bootstrap." * off
            yield table.check(
                key, what, row["value"], x50, "differs" if off else "reproduced", note=note
            )
        elif name == "l50":
            yield table.check(
                key, what, row["value"], rounded(lambda j, k: -j / k, values["j"], values["k"])
            )
        elif name == "clasper50":
            yield table.check(
                key, what, row["value"], rounded(lambda h, i: h + i / 2, values["h"], values["i"])
            )
        else:
            note = f"{FISH} Its interval is {row['lower']} to {row['upper']}."
            yield table.needs_data(key, what, row["value"], note, recoveries[key])
    for sex in SEXES:
        for name, curve in (("l50", "length"), ("a50", "age")):
            yield text.check(
                f"{name}_{sex}", printed.maturity(curve, sex)["x50"], note="From Table 2.4."
            )
    note = "Table 2.4 and its parameters agree with each other, and not with the text."
    yield text.check("clasper50", printed.maturity("clasper", "male")["x50"], "differs", note=note)


def _maturity_recoveries() -> dict[str, Recovery]:
    found = {}
    for row in printed_rows(SOURCE, "table-2.4"):
        curve, sex, name = row["curve"], row["sex"], row["quantity"]
        if name in ("intercept", "slope"):
            fish = samples.simulated_maturity(sex, curve)
            ogive = life_history.maturity_ogive(fish["x"], fish["mature"])
            estimate = ogive.value(name), ogive.standard_error(name)
            found[f"{curve} {sex} {name}"] = Recovery(row["value"], *estimate, len(fish))
    males = samples.simulated_claspers()
    spurt = life_history.clasper_curve(males["length"], males["clasper"], bootstrap=200)
    for fit in spurt.summary.itertuples():
        truth, error = (
            printed.maturity("spurt", "male")[fit.quantity],
            (fit.upper - fit.lower) / 3.92,
        )
        found[f"spurt male {fit.quantity}"] = Recovery(truth, fit.value, error, len(males))
    return found


def _litters(text: Results) -> Iterator[Claim]:
    mean, sd, (intercept, slope) = text["litter_mean"], text["litter_sd"], printed.alaska_litter()
    note = "The mean ± 1.96 SD: a range for single litters, not an interval of the mean."
    yield text.check("litter_lower", rounded(lambda m, s: m - 1.96 * s, mean, sd), note=note)
    yield text.check("litter_upper", rounded(lambda m, s: m + 1.96 * s, mean, sd), note=note)
    yield text.check("abstract_litter", text["litter_total"], note="The average with aborted pups.")
    yield text.check("pups_per_cm", slope, note="The slope that chapter 4 prints.")
    a, b = printed.weight_curve("female")
    per_kg = rounded(
        lambda m, i, s, a, b: s / (a * b * ((m - i) / s) ** (b - 1)), mean, intercept, slope, a, b
    )
    note = "Pups per cm over kg per cm, at the length of the mean litter. We found no cause."
    yield text.check("pups_per_kg", per_kg, "differs", note=note)

    fish = samples.simulated_litters()
    average = life_history.mean_litter(fish["litter"]).set_index("quantity")["value"]
    truth, error = intercept + slope * fish["length"].mean(), average["sd"] / np.sqrt(len(fish))
    recovery = Recovery(truth, average["mean_litter"], error, len(fish))
    yield from text.needs_data("litter_mean", "litter_total", note=FISH, recovery=recovery)
    terms = [text[f"quadratic_{power}"] for power in range(3)]
    pups = samples.stream("quadratic").poisson(np.polyval(terms[::-1], fish["length"]))
    parabola = life_history.fit_line(fish["length"], pups, quadratic=True)
    for power, name in enumerate(("intercept", "slope", "curvature")):
        recovery = Recovery(
            terms[power], parabola.value(name), parabola.standard_error(name), len(fish)
        )
        yield from text.needs_data(f"quadratic_{power}", note=FISH, recovery=recovery)
    names = ("litter_sd", "litter_range", "litter_size_p", "litter_age_p", "quadratic_p", "gear_p")
    yield from text.needs_data(*names, note=FISH)


def _embryos(text: Results) -> Iterator[Claim]:
    note = "The embryos are not printed."
    yield text.check("ratio_r2", rounded(np.square, text["ratio_r"]))
    yield from text.needs_data("ratio_r", "embryo_range", "near_term", note=note)
    for name in (name for name in text.rows if name.startswith(("small_", "large_"))):
        size, season = name.split("_")
        classes = life_history.embryo_classes(samples.simulated_embryos(season)["length"])
        n, mean, sd = classes.set_index("class").loc[size]
        recovery = Recovery(text[name], mean, sd / np.sqrt(n), int(n))
        yield from text.needs_data(name, note=note, recovery=recovery)
