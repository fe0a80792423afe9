"""Our side of the printed results on tag returns."""

import numpy as np

from dogfish import tagging
from dogfish.io.published import printed_values
from dogfish.studies.claims import Recovery, rounded
from dogfish.studies.metapopulation.printed import SOURCE, recaptures, tag_groups
from dogfish.studies.rows import Claims, Found, Quoting
from dogfish.studies.tagging import samples
from dogfish.tagging.seasons import TURN, YEAR

COAST, CANADA = ("USC", "WCVI", "NBC"), ("SG", "WCVI", "NBC")
TAGS = {"1940s": ("SD",), "1970s": ("PD",), "combined": ("SD", "PD")}
# At the implied sample sizes, an estimate of 0 would pass for most of Table 3.2.
MORE_RETURNS = 50

claims = Claims("tagging")


@claims.under("taylor2008-text-3")
def _totals() -> Found:
    groups = tag_groups()
    coastal = groups["release_area"].isin(COAST)
    stay = groups.apply(lambda group: group[group["release_area"]], axis="columns")
    yield "inside_stay", stay[~coastal].min() > stay[coastal].max()
    for tag, rows in groups.groupby("tag_type"):
        yield f"released {tag}", rows["released"].sum()
        if tag != "ED":
            yield f"coastal {tag}", rows["released"][coastal].sum()
            yield f"canada {tag}", rows.query("release_area == 'PS'")[list(CANADA)].sum().sum()


@claims.under("taylor2008-text-3")
def _basins() -> Found:
    for name in ("basin_1940s", "basin_1970s", "basin_joined"):
        truth = printed_values(SOURCE, "results-3")[name]
        start, end = (
            tagging.assign_basins(places, samples.BASINS)
            for places in samples.simulated_basin_returns(truth / 100)
        )
        error = np.sqrt(truth * (100 - truth) / len(start))
        yield name, Recovery(truth, 100 * (start == end).mean(), error, len(start))


@claims.under("taylor2008-text-3")
def _cycles() -> Found:
    waves, days = samples.waves().values(), np.arange(1, YEAR + 1)
    longest = days[np.argmax(tagging.day_length(days, samples.BUOY_LATITUDE))]
    yield "solstice", all(abs(wave["peak"] - longest) <= wave["peak_se"] for wave in waves)

    wave, generator = samples.waves()["combined"], np.random.default_rng(0)
    day, scatter = generator.integers(YEAR, size=2000), samples.implied_scatter(wave)
    corners = wave["peak"], wave["peak"] + YEAR // 2
    heights = wave["mean"] + wave["range"] * np.array([0.5, -0.5])
    north = generator.normal(np.interp(day, corners, heights, period=YEAR), scatter)
    # Heights on two straight lines are uniform, with a variance of 1/12.
    error = scatter * np.sqrt(12 / len(day))
    found = tagging.piecewise_movement(day, north).value("range")
    yield "piecewise_worse", Recovery(wave["range"], found, error, len(day))


@claims.under("taylor2008-table-3.2")
def _waves() -> Found:
    for period, wave in samples.waves().items():
        fish = tagging.journeys(*samples.simulated_returns(period, multiple=MORE_RETURNS))
        fit = tagging.seasonal_movement(fish["day"], fish["north"]).summary.set_index("quantity")
        for name in ("peak", "mean", "range"):
            found = fit.at[name, "value"], fit.at[name, "se"]
            yield f"{period} {name}", Recovery(wave[name], *found, len(fish))
        n, span = _coastal_returns(period), (wave["range"], wave["range_se"])
        r2 = rounded(lambda a, se, n: 1 / (1 + (n - 3) * (se / a) ** 2), *span, n)
        yield f"{period} r2", Quoting(r2, n=n)
        yield f"{period} peak se", rounded(lambda a, se: se / a / TURN, *span)


def _coastal_returns(period: str) -> int:
    """Fish of a period of Table 3.2 that Table 5.3 both releases and recaptures on the coast."""
    groups, returns = tag_groups(), recaptures()
    own = groups.index[groups["release_area"].isin(COAST) & groups["tag_type"].isin(TAGS[period])]
    return round(
        returns["recaptured"][returns["group"].isin(own) & returns["area"].isin(COAST)].sum()
    )
