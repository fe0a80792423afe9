"""Our side of the printed results on sixty years of change."""

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.claims import Estimate, rounded, rounded_sum
from dogfish.studies.demography.stocks import period_rates
from dogfish.studies.life_history.printed import PERIODS, period
from dogfish.studies.rows import Claims, Found, Outcome, Quoting
from dogfish.studies.sixty_years import climate, periods, recoveries
from dogfish.studies.sixty_years.periods import SOURCE, stationary_mortality

TEXT = "taylor2008-text-4"
# The columns of Table 2.2 that the 1970s of Table 4.1 repeat.
REPEATED = {x: x for x in ("a50", "linf", "k", "t0")} | {
    x: f"litter_{x}" for x in ("slope", "intercept")
}
# The last year of the early samples, the middle of the 1970s, and the last year of the late ones.
EARLY, MIDDLE, LATE = 1943, 1975, 2003

claims = Claims("sixty_years")


@claims.under("taylor2008-table-4.1")
def _parameters() -> Found:
    georgia = printed_rows(SOURCE, "table-2.2")[1]
    for name in PERIODS:
        values, found = period(name), dict[str, Outcome](recoveries.parameters(name))
        line, curve = (values["intercept"], values["slope"]), values
        if name == "1970s":
            # The study took this line as printed, and Table 2.2 has more digits of this curve.
            line, curve = (float(line[0]), float(line[1])), georgia
            found |= {quantity: georgia[column] for quantity, column in REPEATED.items()}
        found["litter_100"] = rounded(lambda a, b: a + 100 * b, *line)
        found["omega"] = rounded(np.multiply, curve["linf"], curve["k"])
        yield from ((f"{name} {quantity}", found[quantity]) for quantity in values)


def difference_p(first: str, second: str, quantity: str, *, by_overlap: bool = False) -> float:
    """The two-sided p of a difference between two periods, from the printed estimates and CVs.

    `by_overlap` gives the level at which the two intervals just touch, which is a stricter test.
    """
    values = np.array([period(name)[quantity] for name in (first, second)])
    errors = values * [period(name, "cv")[quantity] / 100 for name in (first, second)]
    error = errors.sum() if by_overlap else np.hypot(*errors)
    return float(2 * stats.norm.sf(np.ptp(values) / error))


@claims.under(TEXT)
def _changes() -> Found:
    old, new = period("1940s"), period("2000s")
    for name in PERIODS:
        yield f"litter_{name}", rounded(float, period(name)["litter_100"])
    yield "a50_1940s", old["a50"]
    yield "a50_2000s", new["a50"]
    for x in ("a50", "l50"):
        yield f"{x}_change", rounded(np.subtract, old[x], new[x])
    yield "a50_percent", rounded(lambda a, b: 100 * (1 - b / a), old["a50"], new["a50"])
    litters = old["litter_100"], new["litter_100"]
    yield "litter_percent", rounded(lambda a, b: 100 * (b / a - 1), *litters)
    directed = published_table(SOURCE, "table-c.1").filter(regex=" N?T$").sum(axis="columns")
    yield "peak_catch", directed.max()


@claims.under(TEXT)
def _tests() -> Found:
    for x in ("a50", "l50", "omega"):
        yield f"{x}_p", difference_p("1940s", "2000s", x)
    touching = difference_p("1970s", "2000s", "a50", by_overlap=True)
    yield "georgia_p", Quoting(touching, normal=difference_p("1970s", "2000s", "a50"))
    yield "curves_p", recoveries.one_curve()


@claims.under("taylor2008")
def _ancova() -> Found:
    rows = printed_rows(SOURCE, "table-4.2")
    full = {row["term"]: row["sum_sq"] for row in rows if row["model"] == "full"}
    recovered, p = recoveries.sums_of_squares(), {}
    for row in rows:
        model, term = row["model"], row["term"]
        key = f"table-4.2 {model} {term}"
        rest = next(r for r in rows if (r["model"], r["term"]) == (model, "residuals"))
        # The terms that the reduced model drops join its residuals.
        parts = [*full.values()][2:] if row is rest else [full[term]]
        yield f"{key} sum", recovered[term] if model == "full" else rounded_sum(*parts)
        if row is rest:
            yield f"{key} mean", rounded(np.divide, row["sum_sq"], float(row["df"]))
            continue
        sums = (row["sum_sq"], rest["sum_sq"], float(rest["df"]))
        p[model, term] = rounded(lambda a, b, df: stats.f.sf(a / b * df, 1, df), *sums)
        yield f"{key} f", rounded(lambda a, b, df: a / b * df, *sums)
        yield f"{key} p", p[model, term]
    yield "text-4 location_p", p["full", "location"]
    yield "text-4 period_p", p["reduced", "period"]


def _growth(name: str) -> Estimate:
    """λ of a period, over the rounding of its own values and of those of the 1940s."""
    keys = ("a50", "age_delta", "slope", "intercept", "linf", "k", "t0")

    def growth(*values: float) -> float:
        first, later = (dict(zip(keys, half, strict=True)) for half in np.reshape(values, (2, -1)))
        return float(np.exp(period_rates(later).leslie().r - stationary_mortality(first)))

    # The 1970s are from the literature. Half a digit of their k, 0.04, would let any λ pass.
    own = [float(period(name)[key]) if name == "1970s" else period(name)[key] for key in keys]
    return rounded(growth, *(period("1940s")[key] for key in keys), *own)


@claims.under(TEXT)
def _matrices() -> Found:
    first, late = period("1940s"), _growth("2000s")
    mortality = rounded(
        lambda *values: stationary_mortality(dict(zip(first, values, strict=True))), *first.values()
    )
    survival = np.exp(-np.array([mortality.value, mortality.high, mortality.low]))
    yield "survival", Estimate(*map(float, survival))
    yield "mortality", mortality
    exact = np.exp(periods.leslie("1970s", k=printed_rows(SOURCE, "table-2.2")[1]["k"]).r)
    yield "lambda_1970s", Quoting(_growth("1970s"), exact=exact)
    yield "lambda_2000s", late
    yield "growth_gain", 100 * (late.value - 1)


@claims.under(TEXT)
def _temperature() -> Found:
    text = printed_values(SOURCE, "results-4")
    yield "warming", rounded(np.subtract, text["temperature_2002"], text["temperature_1942"])
    if not is_downloaded(climate.RACE_ROCKS):
        return
    years = climate.annual_temperature(fewest_months=12).loc[:LATE]
    for year in (1942, 2002):
        yield f"temperature_{year}", years.loc[year : year + 1].mean()
    for year in (1923, 1983):
        yield f"trend_{year}", climate.trend(years, year, year + 19).value("slope")
    flat = climate.trend(years, EARLY, MIDDLE).value("p") > 0.05
    yield "flat_trend", Quoting(flat, early=EARLY, middle=MIDDLE)
    early, middle, late = climate.loess(years)[[EARLY, MIDDLE, LATE]]
    yield "later_warming", Quoting(late - middle > abs(middle - early), middle=MIDDLE)
