"""The printed results on tag returns."""

from collections.abc import Iterator

import numpy as np

from dogfish import tagging
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Place, Recovery, Results, rounded
from dogfish.studies.metapopulation.printed import SOURCE, recaptures, tag_groups
from dogfish.studies.tagging import samples
from dogfish.tagging.seasons import TURN, YEAR

RETURNS = "The returns are not printed."
COAST, CANADA = ("USC", "WCVI", "NBC"), ("SG", "WCVI", "NBC")
TAGS = {"1940s": ("SD",), "1970s": ("PD",), "combined": ("SD", "PD")}
NAMES = {"peak": "Day of the peak", "mean": "Mean distance north (km)", "range": "Range (km)"}
# At the implied sample sizes, an estimate of 0 would pass for most of Table 3.2.
MORE_RETURNS = 50


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-3")
    made = [*_totals(text), *_basins(text), *_cycles(text)]
    yield from made
    note = f"{RETURNS} Table 3.1, which counts them by basin, is absent from our text."
    counted = text.needs_data(*text.rows, note=note, observed=True)
    yield from (claim for claim in counted if claim.id not in {other.id for other in made})
    for name, row in zip(tag_groups().index, printed_rows(SOURCE, "table-5.3"), strict=True):
        yield Place(SOURCE, "Table 5.3").needs_data(
            name, f"Tags recovered, {name}", row["recovered"], RETURNS, observed=True
        )
    for period, wave in samples.waves().items():
        yield from _wave(period, wave)


def _totals(text: Results) -> Iterator[Claim]:
    groups = tag_groups()
    coastal = groups["release_area"].isin(COAST)
    stay = groups.apply(lambda group: group[group["release_area"]], axis="columns")
    found = {"inside_stay": stay[~coastal].min() > stay[coastal].max()}
    for tag, rows in groups.groupby("tag_type"):
        found[f"released {tag}"] = rows["released"].sum()
        if tag != "ED":
            found[f"coastal {tag}"] = rows["released"][coastal].sum()
            found[f"canada {tag}"] = rows.query("release_area == 'PS'")[list(CANADA)].sum().sum()
    for name, value in found.items():
        yield text.check(name, value, note="From Table 5.3.", kind="bookkeeping")


def _basins(text: Results) -> Iterator[Claim]:
    note = (
        f"{RETURNS} Table 3.1 is absent from our text, and the borders are printed only as a "
        "picture, so the simulation has basins of our own."
    )
    for name in ("basin_1940s", "basin_1970s", "basin_joined"):
        truth = text[name]
        start, end = (
            tagging.assign_basins(places, samples.BASINS)
            for places in samples.simulated_basin_returns(truth / 100)
        )
        error = np.sqrt(truth * (100 - truth) / len(start))
        recovery = Recovery(truth, 100 * (start == end).mean(), error, len(start))
        yield from text.needs_data(name, note=note, recovery=recovery)


def _cycles(text: Results) -> Iterator[Claim]:
    waves, days = samples.waves().values(), np.arange(1, YEAR + 1)
    longest = days[np.argmax(tagging.day_length(days, samples.BUOY_LATITUDE))]
    near = all(abs(wave["peak"] - longest) <= wave["peak_se"] for wave in waves)
    reading = "near means that each peak of Table 3.2 is within its error of the longest day."
    yield text.check("solstice", near, "approximate", reading=reading)

    wave, generator = samples.waves()["combined"], np.random.default_rng(0)
    day, scatter = generator.integers(YEAR, size=2000), samples.implied_scatter(wave)
    corners = wave["peak"], wave["peak"] + YEAR // 2
    heights = wave["mean"] + wave["range"] * np.array([0.5, -0.5])
    north = generator.normal(np.interp(day, corners, heights, period=YEAR), scatter)
    # Heights on two straight lines are uniform, with a variance of 1/12.
    error = scatter * np.sqrt(12 / len(day))
    found = tagging.piecewise_movement(day, north).value("range")
    note = f"{RETURNS} Nor is the model's formula. The simulation recovers the range of ours."
    recovery = Recovery(wave["range"], found, error, len(day))
    yield from text.needs_data("piecewise_worse", note=note, recovery=recovery)


def coastal_returns(period: str) -> int:
    """Fish of a period of Table 3.2 that Table 5.3 both releases and recaptures on the coast."""
    groups, returns = tag_groups(), recaptures()
    own = groups.index[groups["release_area"].isin(COAST) & groups["tag_type"].isin(TAGS[period])]
    return round(
        returns["recaptured"][returns["group"].isin(own) & returns["area"].isin(COAST)].sum()
    )


def _wave(period: str, wave: dict) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 3.2")
    fish = tagging.journeys(*samples.simulated_returns(period, multiple=MORE_RETURNS))
    fit = tagging.seasonal_movement(fish["day"], fish["north"]).summary.set_index("quantity")
    for name, label in NAMES.items():
        recovery = Recovery(wave[name], fit.at[name, "value"], fit.at[name, "se"], len(fish))
        note = f"{RETURNS} Its standard error is {wave[f'{name}_se']:g}."
        yield table.needs_data(f"{period} {name}", f"{label}, {period}", wave[name], note, recovery)

    n, misses = coastal_returns(period), period == "1940s"
    yield table.check(
        f"{period} r2",
        f"r², {period}",
        wave["r2"],
        rounded(lambda a, se: 1 / (1 + (n - 3) * (se / a) ** 2), wave["range"], wave["range_se"]),
        "differs" if misses else "approximate",
        reading=f"r² = t² / (t² + n − 3), with t the range over its error, and n the {n} coastal "
        "returns of coastal fish in Table 5.3.",
        note="That n includes fish at liberty for 60 days or fewer, so ours is a lower bound.",
        cause="lost_input" if misses else "",
    )
    yield table.check(
        f"{period} peak se",
        f"Error of the peak, {period}",
        wave["peak_se"],
        rounded(lambda se, span: se / span / TURN, wave["range_se"], wave["range"]),
        "approximate",
        reading="the returns are spread evenly over the year, so that this error follows from "
        "that of the range.",
    )
