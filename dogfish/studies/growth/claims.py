"""The printed results on growth."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from dogfish.errors import FitError
from dogfish.growth import fit_growth, length_at_age
from dogfish.growth.models import specification
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, Status, rounded
from dogfish.studies.growth import printed, samples
from dogfish.studies.growth.printed import DATA, NUMBERED, TABLES, Curve, alaska_fits, best_model

FISH = "The ages and lengths are not printed."
SYMBOLS = {"linf": "L∞", "l0": "L₀", "t0": "t₀", "aic": "AIC"}


def claims() -> Iterator[Claim]:
    for sex, data in product(TABLES, DATA):
        yield from _alaska_table(sex, data)
    yield from _alaska_best_models()
    yield from _alaska_quoted_values()
    yield from _regions()
    yield from _atlantic_table()
    yield from _atlantic_text()


def _birth_length(model: str, linf: float, k: float, t0: float) -> Estimate:
    return rounded(lambda a, b, c: length_at_age(0, model, linf=a, k=b, t0=c), linf, k, t0)


def _recoveries(curve: Curve, fish: pd.DataFrame) -> dict[str, Recovery]:
    held = specification(curve.model).birth != "free"
    truths = {name: x for name, x in curve.parameters.items() if not (held and name == "l0")}
    try:
        birth = curve.parameters["l0"] if held else None
        fit = fit_growth(fish["age"], fish["length"], curve.model, birth_length=birth)
    except FitError:
        return {name: Recovery(x, np.nan, np.nan, len(fish)) for name, x in truths.items()}
    return {
        name: Recovery(x, fit.value(name), fit.standard_error(name), len(fish))
        for name, x in truths.items()
    }


def _alaska_table(sex: str, data: str) -> Iterator[Claim]:
    table, fits = Place("tribuzio2010", f"Table {TABLES[sex]}"), alaska_fits(sex, data)
    for number, rows in fits.items():
        curve = printed.alaska_curve(sex, number, data)
        found = _recoveries(curve, samples.simulated_fish(sex, number, data))
        for name, row in rows.items():
            key = f"{data} {number} {name}"
            what = f"{SYMBOLS.get(name, name)}, model {number}, {sex}s, {data.replace('_', ' ')}"
            if name == "l0" and number in ("1", "5a"):
                # Models 4 and 5a are one curve in two forms.
                twin = printed.alaska_curve(sex, "1" if number == "1" else "4", data)
                birth = _birth_length(twin.model, **twin.parameters)
                note = f"From L∞, k and t₀ of model {'1' if number == '1' else '4'}."
                yield table.check(key, what, row["value"], birth, note=note)
            else:
                upper = "a limit of uncertain sign" if row["upper"] is None else row["upper"]
                limits = "" if name == "aic" else f" Its interval is {row['lower']} to {upper}."
                yield table.needs_data(key, what, row["value"], FISH + limits, found.get(name))


def _alaska_best_models() -> Iterator[Claim]:
    text = Results("tribuzio2010", "results-3")

    def best(name: str, lowest: list[str], expected: Status = "reproduced") -> Claim:
        note = "The lowest printed AIC" + (
            f", shared by {' and '.join(lowest)}." if lowest[1:] else "."
        )
        return text.check(name, lowest[-1], expected, note=note)

    for sex, data in product(TABLES, DATA):
        yield best(f"best_{sex}_{data}", best_model(sex, data))
    yield best("discussion_best_male", best_model("male", "observed"), "differs")
    one_phase = tuple(number for number in NUMBERED if not number.startswith("3"))
    for sex in TABLES:
        yield best(f"best_simple_{sex}", best_model(sex, "observed", one_phase))


def _alaska_quoted_values() -> Iterator[Claim]:
    text, changes = Results("tribuzio2010", "results-3"), []
    for sex in TABLES:
        fits = alaska_fits(sex, "observed")
        best = fits[best_model(sex, "observed")[-1]]
        changes.append(best["th"]["value"])
        for name, part in product(("linf", "k"), ("value", "lower", "upper")):
            key = f"{sex}_{name}_{part}".removesuffix("_value")
            note = f"The text agrees with Table {TABLES[sex]}; the fit itself needs the fish."
            if key in ("male_linf_lower", "male_linf_upper"):
                note = "The text gives the interval of model 3a. The journal has that of 3b."
                yield text.check(key, best[name][part], "differs", note=note)
            else:
                yield text.check(key, best[name][part], note=note)
        note = f"Table {TABLES[sex]} has another value for model 1, here and in the journal."
        yield text.check(f"vb_{sex}_linf", fits["1"]["linf"]["value"], "differs", note=note)
    yield text.check(
        "transition", min(changes), note="The lower of the two printed ages of change."
    )


def _regions() -> Iterator[Claim]:
    table = Place("tribuzio2010", "Table 3.6")
    for number, row in enumerate(printed_rows("tribuzio2010", "table-3.6"), 1):
        what = f"L₀, {row['location']}, {row['reference']}"
        birth = _birth_length("vb", row["linf"], row["k"], row["t0"])
        if row["location"] == "Black Sea":
            mended = _birth_length("vb", row["linf"], row["k"], -row["t0"]).value
            note = (
                f"The minus sign of t₀ seems lost. With it, as in the journal, L₀ is {mended:.1f}."
            )
            yield table.check(f"row {number}", what, row["l0"], birth, "differs", note=note)
        else:
            yield table.check(f"row {number}", what, row["l0"], birth)


def _atlantic_fish(row: dict) -> pd.DataFrame:
    """Uniform ages up to the oldest fish, with the scatter that the row's AIC implies."""
    inputs = printed_values("passerotti2022", "inputs")
    n = int(sum(inputs[f"n_{sex}"] for sex in TABLES if row["sex"] in (sex, "combined")))
    parameters = 3 if row["model"] == "vb_fixed" else 4
    scatter = np.sqrt(np.exp((row["aic"] - 2 * parameters) / n - 1) / (2 * np.pi))
    oldest = max(study["max_age"] for study in printed_rows("passerotti2022", "table-3"))
    stream = tuple(f"{row['sex']} {row['model']}".encode())
    ages = np.random.default_rng(stream).integers(0, oldest + 1, n)
    return samples.scattered(printed.atlantic_curve(row), ages, scatter, stream)


def _atlantic_table() -> Iterator[Claim]:
    table, rows = Place("passerotti2022", "Table 2"), printed_rows("passerotti2022", "table-2")
    for row in rows:
        sex, model = row["sex"], row["model"]
        both = ("separate", "combined")
        rivals = [r["aic"] for r in rows if r["sex"] in (both if sex in both else (sex,))]
        gap = rounded(np.subtract, row["aic"], min(rivals)) if row["aic"] > min(rivals) else 0
        yield table.check(f"{sex} {model} delta", f"ΔAIC, {model}, {sex}", row["delta_aic"], gap)
        key, what = f"{sex} {model} aic", f"AIC, {model}, {sex}"
        if sex == "separate":
            note = f"{FISH} The two sexes' own AICs sum to less, as they may with a variance each."
            yield table.needs_data(key, what, row["aic"], note)
            continue
        yield table.needs_data(key, what, row["aic"], FISH)
        for name, found in _recoveries(printed.atlantic_curve(row), _atlantic_fish(row)).items():
            error = f" Its SE is {row[f'{name}_se']}." if row[f"{name}_se"] else ""
            what = f"{SYMBOLS.get(name, name)}, {model}, {sex}"
            yield table.needs_data(f"{sex} {model} {name}", what, row[name], FISH + error, found)


def _atlantic_text() -> Iterator[Claim]:
    text, inputs = Results("passerotti2022", "results"), printed_values("passerotti2022", "inputs")
    fits = {(r["sex"], r["model"]): r for r in printed_rows("passerotti2022", "table-2")}
    aic = {sex: {m: r["aic"] for (s, m), r in fits.items() if s == sex} for sex in TABLES}
    yield text.check("fitted", inputs["n_male"] + inputs["n_female"], note="Males and females.")
    yield text.check("best_female", min(aic["female"], key=aic["female"].__getitem__))
    yield text.check("male_delta", aic["male"]["vb"] - min(aic["male"].values()))
    yield from text.needs_data("over_100", note=FISH)

    table, studies = Place("passerotti2022", "Table 3"), printed_rows("passerotti2022", "table-3")
    for sex in TABLES:
        nammack, *others, own = (row for row in studies if row["sex"] == sex)
        oldest = max(row["max_age"] for row in (nammack, *others))
        yield text.check(f"older_{sex}", own["max_age"] - oldest, note="From Table 3.")
        yield text.check(f"smaller_{sex}", own["linf"] < nammack["linf"], note="From Table 3.")
        yield text.check(f"slower_{sex}", own["k"] < nammack["k"], note="From Table 3.")
        for name, what in {"max_age": "Oldest", "max_length": "Longest"}.items():
            yield table.needs_data(f"{sex} {name}", f"{what} {sex}", own[name], FISH)
