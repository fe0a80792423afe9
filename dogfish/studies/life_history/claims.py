"""The printed results on life history."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from dogfish import life_history
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.life_history import litters, mortality, printed, samples
from dogfish.studies.life_history.printed import SOURCE

FISH = "The fish are not printed."
SEXES = ("male", "female")
VERSIONS = "Table 2.1 has another value; text and table may count different fish."
COPY: dict[str, Any] = {"kind": "bookkeeping"}
AGAINST_TABLE: dict[str, Any] = {"expected": "differs", "cause": "text_against_table"}
# The size of a simulated sample where the study's own would tell too little from zero.
MANY = 20_000


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-2")
    yield from _sizes(text)
    yield from _size_tests(text)
    yield from _medians(text)
    yield from _conversions(text)
    yield from _maturity(text)
    yield from litters.claims(text)
    yield from mortality.claims(text)


def _sizes(text: Results) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 2.1")
    yield text.check("sampled", sum(printed.sizes(sex)["all"]["n"] for sex in SEXES), **COPY)
    for sex in SEXES:
        rows = printed.sizes(sex)
        yield text.check(f"mean_{sex}", rows["all"]["mean"], note="From Table 2.1.", **COPY)
        for group, row in rows.items():
            rest = "Its n is {n:.0f}, SD {sd}, range {min} to {max}, and {mature:.0f}% are mature."
            what = f"Mean length of {sex}s, {group} (cm)"
            yield table.needs_data(
                f"{sex} {group}", what, row["mean"], f"{FISH} {rest.format(**row)}", observed=True
            )
        for factor in ("region", "gear", "season"):
            n = sum(row["n"] for row in rows.values() if row["factor"] == factor)
            note = (
                "The source prints no such sum, and does not say that every fish has every factor."
            )
            what = f"{sex.title()}s, summed by {factor}"
            yield table.check(
                f"{sex} n {factor}",
                what,
                rows["all"]["n"],
                n,
                "differs",
                note=note,
                cause="our_reading",
                retired=True,
                **COPY,
            )
    for name in (name for name in text.rows if name.startswith("mature_")):
        _, sex, group = (*name.split("_"), "all")[:3]
        share = printed.sizes(sex)[group]["mature"]
        details: dict[str, Any] = {} if group == "autumn" else AGAINST_TABLE | {"note": VERSIONS}
        yield text.check(name, share, **COPY, **details)
    yield from text.needs_data(
        "immature_male", "immature_female", "unsure", "pregnant", note=FISH, observed=True
    )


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
            details = AGAINST_TABLE | {
                "note": f"From Table 2.1. {verdict} The text may have tested medians."
            }
        what, p = f"p, length of {sex}s, {first} against {second}", _p(rows[first], rows[second])
        yield place.check(f"{sex} {first} {second}", what, test["p"], p, **details)


def _medians(text: Results) -> Iterator[Claim]:
    pairs = {
        "median_sexes": (("female", "all"), ("male", "all")),
        "median_seasons_male": (("male", "autumn"), ("male", "summer")),
        "median_seasons_female": (("female", "autumn"), ("female", "summer")),
        "median_set_sport": (("female", "SET"), ("female", "SPT")),
    }
    note = "The medians are not printed. The simulation tests the difference between two."
    for name, (first, second) in pairs.items():
        lengths = [samples.simulated_lengths(*group, MANY) for group in (first, second)]
        found = life_history.compare_medians(np.ravel(lengths), np.repeat([0, 1], MANY)).iloc[0]
        laws = [samples.length_law(*group) for group in (first, second)]
        error = np.hypot(*(0.5 / law.pdf(law.median()) for law in laws)) / np.sqrt(MANY)
        truth = laws[0].median() - laws[1].median()
        recovery = Recovery(truth, found["difference"], error, 2 * MANY)
        yield from text.needs_data(name, note=note, recovery=recovery)


def _conversions(text: Results) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 2.3"), printed_rows(SOURCE, "table-2.3")
    for number, row in enumerate(rows, 1):
        line = life_history.fit_line(*samples.simulated_conversion(row, MANY))
        found = {"a": line.value("intercept"), "b": line.value("slope")}
        errors = {"a": line.standard_error("intercept"), "b": line.standard_error("slope")}
        if row["sex"] != "both":
            found["a"], errors["a"] = np.exp(found["a"]), np.exp(found["a"]) * errors["a"]
        name = f"{row['y']} on {row['x']}, {row['sex']} sexes".replace("male sexes", "males")
        for term in "ab":
            note = f"{FISH} Its interval is {row[f'{term}_lower']:g} to {row[f'{term}_upper']:g}."
            recovery = Recovery(row[term], found[term], errors[term], len(line.x))
            yield table.needs_data(f"{number} {term}", f"{term}, {name}", row[term], note, recovery)
        yield _r2(table, number, name, row, line)
    note = f"{FISH} Such a p would show a difference, so the sign may be reversed."
    x, y = samples.simulated_conversion(rows[0], int(rows[0]["n"]))
    note += " In the simulation, one sex is 1 cm longer."
    yield from text.needs_data("pooled_p", note=note, recovery=litters.planted_shift(x, y, 1.0))


def _r2(table: Place, number: int, name: str, row: dict, line: life_history.Line) -> Claim:
    """R² follows from the slope's t value, and that from the width of its interval."""
    claim = f"{number} r2", f"R², {name}", row["r2"]
    if min(row["b_lower"].decimals, row["b_upper"].decimals) < 2:
        error = 2 * np.sqrt(row["r2"] / MANY) * (1 - row["r2"])
        note = f"{FISH} The limits of the slope have too few digits to give it."
        return table.needs_data(*claim, note, Recovery(row["r2"], line.value("r2"), error, MANY))

    def r2(slope: float, lower: float, upper: float) -> float:
        return 1 / (1 + (row["n"] - 2) * ((upper - lower) / 3.92 / slope) ** 2)

    details: dict[str, Any] = {"expected": "approximate"}
    if number in (8, 9, 10):
        note = "The limits may be from a bootstrap, or the R² on the scale of kilograms."
        details = {"expected": "differs", "cause": "our_reading", "note": note}
    reading = "the limits are the slope ± 1.96 SE. Only their rounding is allowed for."
    value = rounded(r2, row["b"], row["b_lower"], row["b_upper"])
    return table.check(*claim, value, reading=reading, within=0.0, **details)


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
            details: dict[str, Any] = {"expected": "differs", "cause": "last_digit"} if off else {}
            yield table.check(key, what, row["value"], x50, note=note, **details)
            limits = f"{row['lower'].text} to {row['upper'].text}"
            note = f"{FISH} The simulation's SE is from resampled residuals, as these limits are."
            yield table.needs_data(
                f"{key} limits", f"Limits of {what}", limits, note, recoveries[key]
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
                f"{name}_{sex}", printed.maturity(curve, sex)["x50"], note="From Table 2.4.", **COPY
            )
    note = "Table 2.4 and its parameters agree with each other, and not with the text."
    yield text.check(
        "clasper50", printed.maturity("clasper", "male")["x50"], note=note, **COPY, **AGAINST_TABLE
    )


def _maturity_recoveries() -> dict[str, Recovery]:
    found = {}
    for row in printed_rows(SOURCE, "table-2.4"):
        curve, sex, name = row["curve"], row["sex"], row["quantity"]
        if name == "x50":
            fish, values = samples.simulated_maturity(sex, curve), printed.maturity(curve, sex)
            width = 0.25 if curve == "clasper" else 1
            fit = life_history.ogive_from_shares(
                fish["x"], fish["mature"], width=width, bootstrap=200
            ).iloc[0]
            truth, error = -values["intercept"] / values["slope"], (fit.upper - fit.lower) / 3.92
            found[f"{curve} {sex} {name}"] = Recovery(truth, fit.value, error, len(fish))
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
