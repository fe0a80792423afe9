"""The printed results on growth."""

from collections.abc import Iterator
from itertools import product

from dogfish.growth import length_at_age
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Estimate, Place, Results, rounded
from dogfish.studies.growth import atlantic, printed, samples
from dogfish.studies.growth.printed import DATA, NUMBERED, SYMBOLS, TABLES, alaska_fits, best_model
from dogfish.studies.growth.samples import FISH, MULTIPLE, NO_TRUE_AIC

# Where model 5a is not model 4, though they are one curve: by sex, data and parameter, the cause.
UNLIKE_TWINS = {
    ("male", "observed", "linf"): "text_against_table",
    ("male", "observed", "aic"): "last_digit",
    ("male", "back_calculated", "aic"): "last_digit",
    ("female", "observed", "aic"): "last_digit",
}


def claims() -> Iterator[Claim]:
    for sex, data in product(TABLES, DATA):
        yield from _alaska_table(sex, data)
    yield from _alaska_best_models()
    yield from _alaska_quoted_values()
    yield from _regions()
    yield from atlantic.claims()


def _birth_length(model: str, linf: float, k: float, t0: float) -> Estimate:
    return rounded(lambda a, b, c: length_at_age(0, model, linf=a, k=b, t0=c), linf, k, t0)


def _repeated(note: str, cause: str = "") -> dict:
    """The details of a number that the source repeats; it differs if there is a `cause`."""
    expected = "differs" if cause else "reproduced"
    return {"expected": expected, "note": note, "cause": cause, "kind": "bookkeeping"}


def _alaska_table(sex: str, data: str) -> Iterator[Claim]:
    table, fits = Place("tribuzio2010", f"Table {TABLES[sex]}"), alaska_fits(sex, data)
    for number, rows in fits.items():
        found = {}
        if number != "5a":
            fish = samples.simulated_fish(sex, number, data, multiple=MULTIPLE)
            found = samples.recoveries(printed.alaska_curve(sex, number, data), fish)
        for name, row in rows.items():
            what = f"{SYMBOLS.get(name, name)}, model {number}, {sex}s, {data.replace('_', ' ')}"
            claim = f"{data} {number} {name}", what, row["value"]
            if name == "l0" and number in ("1", "5a"):
                twin = "1" if number == "1" else "4"
                curve = printed.alaska_curve(sex, twin, data)
                birth = _birth_length(curve.model, **curve.parameters)
                yield table.check(*claim, birth, note=f"From L∞, k and t₀ of model {twin}.")
            elif number == "5a":
                note = "From model 4, which is the same curve in another form."
                details = _repeated(note, UNLIKE_TWINS.get((sex, data, name), ""))
                yield table.check(*claim, rounded(float, fits["4"][name]["value"]), **details)
            else:
                upper = "a limit of uncertain sign" if row["upper"] is None else row["upper"]
                limits = f"Its interval is {row['lower']} to {upper}."
                note = f"{FISH} {NO_TRUE_AIC if name == 'aic' else limits}"
                yield table.needs_data(*claim, note, found.get(name))


def _alaska_best_models() -> Iterator[Claim]:
    text = Results("tribuzio2010", "results-3")

    def best(name: str, lowest: list[str], cause: str = "") -> Claim:
        shared = f", shared by {' and '.join(lowest)}" if lowest[1:] else ""
        return text.check(name, lowest[-1], **_repeated(f"The lowest printed AIC{shared}.", cause))

    for sex, data in product(TABLES, DATA):
        yield best(f"best_{sex}_{data}", best_model(sex, data))
    yield best("discussion_best_male", best_model("male", "observed"), "text_against_table")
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
            details = _repeated(f"From Table {TABLES[sex]}; the fit itself needs the fish.")
            if key in ("male_linf_lower", "male_linf_upper"):
                note = "The text gives the interval of model 3a. The journal has that of 3b."
                details = _repeated(note, "text_against_table")
            yield text.check(key, best[name][part], **details)
        note = f"Table {TABLES[sex]} has another value for model 1, here and in the journal."
        details = _repeated(note, "text_against_table")
        yield text.check(f"vb_{sex}_linf", fits["1"]["linf"]["value"], **details)
    details = _repeated("The lower of the two printed ages of change.")
    yield text.check("transition", min(changes), **details)


def _regions() -> Iterator[Claim]:
    table = Place("tribuzio2010", "Table 3.6")
    for number, row in enumerate(printed_rows("tribuzio2010", "table-3.6"), 1):
        what = f"L₀, {row['location']}, {row['reference']}"
        birth = _birth_length("vb", row["linf"], row["k"], row["t0"])
        note = "Our scan of t₀ lacks the minus sign that the journal has."
        note *= row["location"] == "Black Sea"
        yield table.check(f"row {number}", what, row["l0"], birth, note=note)
