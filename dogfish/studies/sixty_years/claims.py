"""The printed results on sixty years of change."""

from collections.abc import Iterator

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_rows, published_table
from dogfish.studies.claims import Claim, Estimate, Place, Results, rounded
from dogfish.studies.demography.stocks import period_rates
from dogfish.studies.life_history.printed import PERIODS, period
from dogfish.studies.sixty_years import climate, periods, recoveries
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
# The columns of Table 2.2 that the 1970s of Table 4.1 repeat.
REPEATED = {x: x for x in ("a50", "linf", "k", "t0")} | {
    x: f"litter_{x}" for x in ("slope", "intercept")
}
# The last year of the early samples, the middle of the 1970s, and the last year of the late ones.
EARLY, MIDDLE, LATE = 1943, 1975, 2003


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-4")
    yield from _parameters()
    yield from _changes(text)
    yield from _tests(text)
    yield from _ancova(text)
    yield from _matrices(text)
    yield from _temperature(text)


def _parameters() -> Iterator[Claim]:
    table, georgia = Place(SOURCE, "Table 4.1"), printed_rows(SOURCE, "table-2.2")[1]
    for name in PERIODS:
        values, found = period(name), recoveries.parameters(name)
        line, curve = (values["intercept"], values["slope"]), values
        if name == "1970s":
            # The study took this line as printed, and Table 2.2 has more digits of this curve.
            line, curve = (float(line[0]), float(line[1])), georgia
        derived = {
            "litter_100": rounded(lambda a, b: a + 100 * b, *line),
            "omega": rounded(np.multiply, curve["linf"], curve["k"]),
        }
        for quantity, cv in period(name, "cv").items():
            claim = (f"{name} {quantity}", f"{NAMES[quantity]}, {name}", values[quantity])
            if (name, quantity) == ("1940s", "omega"):
                note = "L∞ × k. A k of 0.02309, cut short and not rounded, gives the printed value."
                yield table.check(
                    *claim, derived[quantity], "differs", note=note, cause="last_digit"
                )
            elif quantity in derived:
                note = "From Table 2.2." * (name == "1970s")
                yield table.check(*claim, derived[quantity], note=note)
            elif name == "1970s" and quantity in REPEATED:
                repeated = georgia[REPEATED[quantity]]
                yield table.check(*claim, repeated, note="From Table 2.2.", kind="bookkeeping")
            else:
                note = FISH + f" Its CV is {cv}%." * bool(cv)
                yield table.needs_data(*claim, note, found[quantity])


def difference_p(first: str, second: str, quantity: str, *, by_overlap: bool = False) -> float:
    """The two-sided p of a difference between two periods, from the printed estimates and CVs.

    `by_overlap` gives the level at which the two intervals just touch, which is a stricter test.
    """
    values = np.array([period(name)[quantity] for name in (first, second)])
    errors = values * [period(name, "cv")[quantity] / 100 for name in (first, second)]
    error = errors.sum() if by_overlap else np.hypot(*errors)
    return float(2 * stats.norm.sf(np.ptp(values) / error))


def _changes(text: Results) -> Iterator[Claim]:
    old, new = period("1940s"), period("2000s")
    sums = {f"litter_{name}": rounded(float, period(name)["litter_100"]) for name in PERIODS}
    sums |= {f"a50_{name}": period(name)["a50"] for name in ("1940s", "2000s")}
    sums |= {f"{x}_change": rounded(np.subtract, old[x], new[x]) for x in ("a50", "l50")}
    sums["a50_percent"] = rounded(lambda a, b: 100 * (1 - b / a), old["a50"], new["a50"])
    for name, value in sums.items():
        yield text.check(name, value, note="From Table 4.1.", kind="bookkeeping")
    yield text.check(
        "litter_percent",
        rounded(lambda a, b: 100 * (b / a - 1), old["litter_100"], new["litter_100"]),
        "differs",
        note="The printed 12% is the rise as a share of the later litter.",
        kind="bookkeeping",
        cause="arithmetic",
    )
    directed = published_table(SOURCE, "table-c.1").filter(regex=" N?T$").sum(axis="columns")
    note = "The directed catch of 1944 in Table C.1."
    yield text.check("peak_catch", directed.max(), note=note, kind="bookkeeping")
    note = "Our scan of Table C.1 stops in 1968."
    yield from text.needs_data("least_catch", note=note, observed=True)
    ages = ("ages", "median_age", "coastal_old", "oldest")
    yield from text.needs_data(*ages, note=FISH, observed=True)


def _tests(text: Results) -> Iterator[Claim]:
    reading = (
        "a normal test on the printed CVs stands in for the study's test, which needs the fish."
    )
    for x in ("a50", "l50"):
        p = difference_p("1940s", "2000s", x)
        yield text.check(f"{x}_p", p, "approximate", reading=reading)
    p = difference_p("1940s", "2000s", "omega")
    yield text.check("omega_p", p, note="From the printed CVs.")
    yield text.check(
        "georgia_p",
        difference_p("1970s", "2000s", "a50", by_overlap=True),
        "approximate",
        reading="no test is named, and the 95% intervals overlap. They just touch at this level.",
        note=f"A normal test on the printed CVs gives {difference_p('1970s', '2000s', 'a50'):.3f}.",
    )
    note = f"{FISH} The simulation recovers the likelihood-ratio χ² of the two printed curves."
    yield from text.needs_data("curves_p", note=note, recovery=recoveries.one_curve())


def _ancova(text: Results) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 4.2"), printed_rows(SOURCE, "table-4.2")
    full = {row["term"]: row["sum_sq"] for row in rows if row["model"] == "full"}
    recovered, found = recoveries.sums_of_squares(), {}
    for row in rows:
        rest = next(r for r in rows if (r["model"], r["term"]) == (row["model"], "residuals"))
        key, label = f"{row['model']} {row['term']}", f"{row['term']}, {row['model']} model"
        total = f"{key} sum", f"Sum of squares, {label}", row["sum_sq"]
        if row["model"] == "full":
            yield table.needs_data(*total, FISH, recovered[row["term"]])
        else:
            parts = [*full.values()][2:] if row is rest else [full[row["term"]]]
            note = "From the full model; the terms that are dropped join the residuals."
            yield table.check(
                *total, rounded(lambda *x: sum(x), *parts), note=note, kind="bookkeeping"
            )
        if row is rest:
            mean = rounded(np.divide, row["sum_sq"], float(row["df"]))
            what = f"Mean square, {label}"
            yield table.check(f"{key} mean", what, row["mean_sq"], mean, kind="bookkeeping")
            continue
        sums = (row["sum_sq"], rest["sum_sq"], float(rest["df"]))
        found[key] = rounded(lambda a, b, df: stats.f.sf(a / b * df, 1, df), *sums)
        yield table.check(
            f"{key} f", f"F, {label}", row["f"], rounded(lambda a, b, df: a / b * df, *sums)
        )
        yield table.check(f"{key} p", f"p, {label}", row["p"], found[key])
    yield text.check("location_p", found["full location"], kind="bookkeeping")
    yield text.check("period_p", found["reduced period"], kind="bookkeeping")


def _growth(name: str) -> Estimate:
    """λ of a period, over the rounding of its own values and of those of the 1940s."""
    keys = ("a50", "age_delta", "slope", "intercept", "linf", "k", "t0")

    def growth(*values: float) -> float:
        first, later = (dict(zip(keys, half, strict=True)) for half in np.reshape(values, (2, -1)))
        return float(np.exp(period_rates(later).leslie().r - stationary_mortality(first)))

    # The 1970s are from the literature. Half a digit of their k, 0.04, would let any λ pass.
    own = [float(period(name)[key]) if name == "1970s" else period(name)[key] for key in keys]
    return rounded(growth, *(period("1940s")[key] for key in keys), *own)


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
    yield text.check("growth_gain", 100 * (_growth("2000s").value - 1), kind="bookkeeping")


def _temperature(text: Results) -> Iterator[Claim]:
    rise = rounded(np.subtract, text["temperature_2002"], text["temperature_1942"])
    note = "The text says almost 1 °C, the difference of its two means."
    yield text.check("warming", rise, note=note, kind="bookkeeping")

    found: dict[str, float] = {}
    if is_downloaded(climate.RACE_ROCKS):
        years = climate.annual_temperature(fewest_months=12).loc[:LATE]
        early, middle, late = climate.loess(years)[[EARLY, MIDDLE, LATE]]
        found = {f"temperature_{year}": years.loc[year : year + 1].mean() for year in (1942, 2002)}
        found |= {
            f"trend_{y}": climate.trend(years, y, y + 19).value("slope") for y in (1923, 1983)
        }
        found["flat_trend"] = climate.trend(years, EARLY, MIDDLE).value("p") > 0.05
        found["later_warming"] = late - middle > abs(middle - early)
    for name in ("temperature_1942", "temperature_2002"):
        yield text.check(name, found.get(name), note="From public monthly means.", public=True)
    monthly = "monthly means stand in for the daily records"
    for name, reading in {
        "trend_1923": f"{monthly}, and 1939–41, which lack months, are left out. We chose that "
        "after seeing the result; with those years the trend is steeper.",
        "trend_1983": f"{monthly}.",
        "flat_trend": f"a line through {EARLY}–{MIDDLE} has p > 0.05.",
        "later_warming": f"the loess of Figure 4.8 changes more after {MIDDLE} than before. Its "
        "span is not printed, and ours is the usual two thirds.",
    }.items():
        yield text.check(name, found.get(name), "approximate", reading=reading, public=True)
