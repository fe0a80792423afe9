"""The printed results on sixty years of change."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

from dogfish.growth import fit_growth
from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_rows, published_table
from dogfish.life_history import fit_line, maturity_ogive
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.demography.stocks import period_rates
from dogfish.studies.life_history.printed import PERIODS, period
from dogfish.studies.sixty_years import climate, periods
from dogfish.studies.sixty_years.periods import SOURCE, stationary_mortality

FISH = "The fish are not printed."
NAMES = {
    "a50": "Age at 50% maturity",
    "age_delta": "δ by age",
    "l50": "Length at 50% maturity",
    "length_delta": "δ by length",
    "slope": "Slope of the litter",
    "intercept": "Intercept of the litter",
    "litter_100": "Litter at 100 cm",
    "linf": "L∞",
    "k": "k",
    "t0": "t₀",
    "omega": "ω",
}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-4")
    yield from _parameters()
    yield from _changes(text)
    yield from _ancova(text)
    yield from _matrices(text)
    yield from _temperature(text)


def _recoveries(name: str) -> dict[str, Recovery]:
    aged, litters = periods.simulated_females(name), periods.simulated_litters(name)
    growth, line = (
        fit_growth(aged["age"], aged["length"]),
        fit_line(litters["length"], litters["litter"]),
    )
    fits: dict[str, tuple[Any, str]] = {x: (growth, x) for x in ("linf", "k", "t0")}
    fits |= {x: (line, x) for x in ("slope", "intercept")}
    for measure in ("age", "length"):
        fish = periods.simulated_females(name, measure)
        ogive = maturity_ogive(fish[measure], fish["mature"])
        fits |= {f"{measure[0]}50": (ogive, "x50"), f"{measure}_delta": (ogive, "delta")}
    return {
        key: Recovery(period(name)[key], fit.value(x), fit.standard_error(x), int(fit.value("n")))
        for key, (fit, x) in fits.items()
    }


def _parameters() -> Iterator[Claim]:
    table = Place(SOURCE, "Table 4.1")
    for name in PERIODS:
        values, found = period(name), _recoveries(name)
        derived = {
            "litter_100": rounded(lambda a, b: a + 100 * b, values["intercept"], values["slope"]),
            "omega": rounded(np.multiply, values["linf"], values["k"]),
        }
        for quantity, cv in period(name, "cv").items():
            claim = (f"{name} {quantity}", f"{NAMES[quantity]}, {name}", values[quantity])
            if (name, quantity) == ("1940s", "omega"):
                note = "L∞ × k, a little below the printed value. We found no cause."
                yield table.check(*claim, derived[quantity], "differs", note=note)
            elif quantity in derived:
                yield table.check(*claim, derived[quantity])
            else:
                yield table.needs_data(
                    *claim, FISH + f" Its CV is {cv}%." * bool(cv), found[quantity]
                )


def _z_test(first: str, second: str, quantity: str) -> float:
    """The two-sided p of a difference, from the printed estimates and CVs."""
    values = np.array([period(name)[quantity] for name in (first, second)])
    errors = values * [period(name, "cv")[quantity] / 100 for name in (first, second)]
    return float(2 * stats.norm.sf(np.ptp(values) / np.hypot(*errors)))


def _changes(text: Results) -> Iterator[Claim]:
    old, new = period("1940s"), period("2000s")
    for name in PERIODS:
        yield text.check(f"litter_{name}", rounded(float, period(name)["litter_100"]))
    for name in ("1940s", "2000s"):
        yield text.check(f"a50_{name}", period(name)["a50"], note="From Table 4.1.")
    reading = (
        "a normal test on the printed CVs stands in for the study's test, which needs the fish."
    )
    for x in ("a50", "l50"):
        yield text.check(f"{x}_change", rounded(np.subtract, old[x], new[x]))
        yield text.check(f"{x}_p", _z_test("1940s", "2000s", x), "approximate", reading=reading)
    yield text.check("omega_p", _z_test("1940s", "2000s", "omega"), note="From the printed CVs.")
    yield text.check("georgia_p", _z_test("1970s", "2000s", "a50"), "differs", reading=reading)
    yield text.check("a50_percent", rounded(lambda a, b: 100 * (1 - b / a), old["a50"], new["a50"]))
    rise = rounded(lambda a, b: 100 * (b / a - 1), old["litter_100"], new["litter_100"])
    note = "The printed 12% is the rise as a share of the later litter."
    yield text.check("litter_percent", rise, "differs", note=note)
    yield from text.needs_data("ages", "median_age", "coastal_old", "oldest", "curves_p", note=FISH)
    directed = published_table(SOURCE, "table-c.1").filter(regex=" N?T$").sum(axis="columns")
    yield text.check("peak_catch", directed.max(), note="The directed catch of 1944 in Table C.1.")
    yield from text.needs_data("least_catch", note="Our scan of Table C.1 stops in 1968.")


def _ancova(text: Results) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 4.2"), printed_rows(SOURCE, "table-4.2")
    found = {}
    for row in rows:
        rest = next(r for r in rows if (r["model"], r["term"]) == (row["model"], "residuals"))
        key = f"{row['model']} {row['term']}"
        label = f"{row['term']}, {row['model']} model"
        yield table.needs_data(f"{key} sum", f"Sum of squares, {label}", row["sum_sq"], FISH)
        if row is rest:
            mean = rounded(np.divide, row["sum_sq"], float(row["df"]))
            yield table.check(f"{key} mean", f"Mean square, {label}", row["mean_sq"], mean)
            continue
        sums = (row["sum_sq"], rest["sum_sq"], float(rest["df"]))
        found[key] = rounded(lambda a, b, df: stats.f.sf(a / b * df, 1, df), *sums)
        yield table.check(
            f"{key} f", f"F, {label}", row["f"], rounded(lambda a, b, df: a / b * df, *sums)
        )
        yield table.check(f"{key} p", f"p, {label}", row["p"], found[key])
    yield text.check("location_p", found["full location"])
    yield text.check("period_p", found["reduced period"])


def _growth(name: str) -> Estimate:
    """λ of a period, over the rounding of its own values and of those of the 1940s."""
    keys = ("a50", "age_delta", "slope", "intercept", "linf", "k", "t0")

    def growth(*values: float) -> float:
        first, later = (dict(zip(keys, half, strict=True)) for half in np.reshape(values, (2, -1)))
        return float(np.exp(period_rates(later).leslie().r - stationary_mortality(first)))

    return rounded(growth, *(period(x)[key] for x in ("1940s", name) for key in keys))


def _matrices(text: Results) -> Iterator[Claim]:
    first = period("1940s")
    mortality = rounded(
        lambda *values: stationary_mortality(dict(zip(first, values, strict=True))), *first.values()
    )
    survival = np.exp(-np.array([mortality.value, mortality.high, mortality.low]))
    yield text.check("survival", Estimate(*map(float, survival)))
    yield text.check(
        "mortality", mortality, note="The printed M is −ln 0.931, from the rounded survival."
    )
    exact = np.exp(periods.leslie("1970s", k=printed_rows(SOURCE, "table-2.2")[1]["k"]).r)
    note = (
        "With k as Table 4.1 rounds it. The same k in Table 2.2 has more digits, and gives "
        f"{exact:.4f}."
    )
    yield text.check("lambda_1970s", _growth("1970s"), note=note)
    yield text.check("lambda_2000s", _growth("2000s"))
    yield text.check("growth_gain", 100 * (_growth("2000s").value - 1))


def _temperature(text: Results) -> Iterator[Claim]:
    found = {}
    if is_downloaded(climate.RACE_ROCKS):
        years = climate.annual_temperature()
        found = {f"temperature_{year}": years.loc[year : year + 1].mean() for year in (1942, 2002)}
        found["warming"] = found["temperature_2002"] - found["temperature_1942"]
        found |= {
            f"trend_{y}": climate.trend(years, y, y + 19).value("slope") for y in (1923, 1983)
        }
    note = "From public monthly means, with gaps allowed for."
    for name in ("temperature_1942", "temperature_2002", "warming"):
        yield text.check(name, found.get(name), note=note, public=True)
    reading = "monthly means stand in for the daily records, with gaps allowed for."
    yield text.check(
        "trend_1983", found.get("trend_1983"), "approximate", reading=reading, public=True
    )
    note = (
        "One warm year, 1940, has gaps and much leverage. We found no reading that gives the "
        "printed trend."
    )
    yield text.check(
        "trend_1923", found.get("trend_1923"), "differs", reading=reading, note=note, public=True
    )
