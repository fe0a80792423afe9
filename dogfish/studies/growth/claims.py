"""Our side of the printed results on growth."""

from itertools import product
from typing import Any

from dogfish.growth import length_at_age
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Estimate, rounded
from dogfish.studies.growth import atlantic, printed, samples
from dogfish.studies.growth.printed import DATA, NUMBERED, TABLES, alaska_fits, best_model
from dogfish.studies.rows import Claims, Found, Quoting

claims = Claims("growth", atlantic.part)


def _birth_length(model: str, linf: float, k: float, t0: float) -> Estimate:
    return rounded(lambda a, b, c: length_at_age(0, model, linf=a, k=b, t0=c), linf, k, t0)


@claims.under("tribuzio2010-table")
def _alaska_tables() -> Found:
    for sex, data in product(TABLES, DATA):
        for name, value in _alaska_table(sex, data):
            yield f"{TABLES[sex]} {data} {name}", value


def _alaska_table(sex: str, data: str) -> Found:
    fits = alaska_fits(sex, data)
    for number, rows in fits.items():
        # Model 5a is model 4 in another form.
        curve = printed.alaska_curve(sex, "4" if number == "5a" else number, data)
        found: dict[str, Any]
        if number == "5a":
            found = {x: rounded(float, row["value"]) for x, row in fits["4"].items()}
        else:
            fish = samples.simulated_fish(sex, number, data, multiple=samples.MULTIPLE)
            found = {**samples.recoveries(curve, fish)}
        if number in ("1", "5a"):
            found["l0"] = _birth_length(curve.model, **curve.parameters)
        yield from ((f"{number} {name}", found.get(name)) for name in rows)


@claims.under("tribuzio2010-text-3")
def _alaska_best_models() -> Found:
    def best(lowest: list[str]) -> Quoting:
        return Quoting(lowest[-1], tied=" and ".join(lowest))

    for sex, data in product(TABLES, DATA):
        yield f"best_{sex}_{data}", best(best_model(sex, data))
    yield "discussion_best_male", best(best_model("male", "observed"))
    one_phase = tuple(number for number in NUMBERED if not number.startswith("3"))
    for sex in TABLES:
        yield f"best_simple_{sex}", best(best_model(sex, "observed", one_phase))


@claims.under("tribuzio2010-text-3")
def _alaska_quoted_values() -> Found:
    changes = []
    for sex in TABLES:
        fits = alaska_fits(sex, "observed")
        best = fits[best_model(sex, "observed")[-1]]
        changes.append(best["th"]["value"])
        for name, part in product(("linf", "k"), ("value", "lower", "upper")):
            yield f"{sex}_{name}_{part}".removesuffix("_value"), best[name][part]
        yield f"vb_{sex}_linf", fits["1"]["linf"]["value"]
    yield "transition", min(changes)


@claims.under("tribuzio2010-table-3.6")
def _regions() -> Found:
    for number, row in enumerate(printed_rows("tribuzio2010", "table-3.6"), 1):
        yield f"row {number}", _birth_length("vb", row["linf"], row["k"], row["t0"])
