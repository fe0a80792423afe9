"""The printed results of the tall net (chapter 3)."""

from collections.abc import Iterator

import numpy as np

from dogfish import gillnet
from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Estimate, Place, Results, rounded
from dogfish.studies.gillnet import printed, recoveries
from dogfish.studies.gillnet.printed import SOURCE, values, weighted_mean

SETS = "The catches by set are not printed."
PERIODS = ("0001-0600", "0601-1200", "1201-1800", "1801-2400")
PLACES = ("inshore", "offshore")
SUMS = {"7-33": ("7-17", "17-33"), "0-17": ("0-7", "7-17")}
COMPLEMENTS = {"0-17": "17-33", "7-33": "0-7"}


def claims(text: Results) -> Iterator[Claim]:
    yield from _sinking(text)
    yield from _heights(text)
    yield from _anova(text)
    yield from _missed()


def _sets() -> dict[str, dict]:
    return {row["period"]: row for row in printed_rows(SOURCE, "table-5")}


def _shares() -> dict[tuple[str, str], dict]:
    return {(row["location"], row["height"]): row for row in printed_rows(SOURCE, "table-6")}


def _sinking(text: Results) -> Iterator[Claim]:
    rate, table = values()["sink_rate"], Place(SOURCE, "Table 4")
    note = "The table multiplies the depth by the rate, so the rate must be in seconds per foot."
    seconds = gillnet.sink_time(30, rate)
    yield text.check("sink_30", seconds, "differs", note=note, cause="arithmetic")
    for row in printed_rows(SOURCE, "table-4"):
        feet = row["feet"]
        yield table.check(
            f"{feet:g} seconds",
            f"Seconds to sink {feet:g} feet",
            row["seconds"],
            gillnet.sink_time(feet, 1 / rate),
            "approximate",
            reading="the rate is in seconds per foot, and good to one unit of its last digit.",
            within=2 * rate.rounding * feet,
            kind="bookkeeping",
        )
        yield table.check(
            f"{feet:g} set_minutes",
            f"Minutes to set at {feet:g} feet",
            row["set_minutes"],
            values()["soak"] + gillnet.sink_time(feet, 1) / 60,
            "approximate",
            reading="the minutes take the rate as a second a foot; held to the printed digits.",
            within=0,
            kind="bookkeeping",
        )


def _share(place: str, height: str, period: str) -> Estimate | None:
    """A cell of Table 6 from the others, where they fix it."""
    sets, rows = _sets(), _shares()
    if height in SUMS:
        return rounded(np.add, *(rows[place, part][period] for part in SUMS[height]))
    if period == "Total":
        weights = [sets[part][place] for part in PERIODS]
        return weighted_mean([rows[place, height][part] for part in PERIODS], weights)
    if place == "total":
        weights = [sets[period][part] for part in PLACES]
        return weighted_mean([rows[part, height][period] for part in PLACES], weights)
    if height == "0-7":
        return rounded(lambda a, b: 1 - a - b, *(rows[place, x][period] for x in SUMS["7-33"]))
    return None


def _heights(text: Results) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 6")
    for period, row in _sets().items():
        total = row["inshore"] + row["offshore"]
        yield Place(SOURCE, "Table 5").check(
            period, f"Sets, {period}", row["total"], total, kind="bookkeeping"
        )
    for (place, height), row in _shares().items():
        for period in (*PERIODS, "Total"):
            key, what = f"{place} {height} {period}", f"Share at {height} feet, {place}, {period}"
            if share := _share(place, height, period):
                yield table.check(key, what, row[period], share, kind="bookkeeping")
            else:
                yield table.needs_data(key, what, row[period], SETS, observed=True)
        if f"{place} {height}" in text.rows:
            percent = rounded(lambda x: 100 * x, row["Total"])
            yield text.check(f"{place} {height}", percent, note="From Table 6.", kind="bookkeeping")
    yield from text.needs_data("top_sd", note=SETS, recovery=recoveries.top_sd())
    variance = rounded(lambda sd: sd**2 / 100, text["top_sd"])
    yield text.check("top_variance", variance, kind="bookkeeping")


def _f_of_top_panel(sd: float, *means: float) -> float:
    n = np.array([_sets()[period]["total"] for period in PERIODS])
    between = n @ (means - np.average(means, weights=n)) ** 2
    inside = (n.sum() - 1) * (sd / 100) ** 2 - between
    return between / (len(n) - 1) / (inside / (n.sum() - len(n)))


def _anova(text: Results) -> Iterator[Claim]:
    table, sets = Place(SOURCE, "Table 7"), _sets()["Total"]
    rows = {row["height"]: row for row in printed_rows(SOURCE, "table-7")}
    for place in (*PLACES, "total"):
        for height, row in rows.items():
            f = row[f"{place} f"]
            claim = (f"{place} {height} f", f"F at {height} feet, {place}", f)
            if height in COMPLEMENTS:
                swapped = place == "total"
                yield table.check(
                    *claim,
                    rows[COMPLEMENTS[height]][f"{place} f"],
                    "differs" if swapped else "reproduced",
                    note="A share and its complement have one F."
                    + " The last two rows seem swapped." * swapped,
                    cause="arithmetic" * swapped,
                    kind="bookkeeping",
                )
            elif (place, height) == ("total", "17-33"):
                means = (_shares()[place, height][period] for period in PERIODS)
                ours = rounded(_f_of_top_panel, text["top_sd"], *means)
                yield table.check(*claim, ours, note="From Tables 5 and 6, and the printed SD.")
            else:
                yield table.needs_data(*claim, SETS, recoveries.anova(f, place, height))
            yield table.check(
                f"{place} {height} p",
                f"p at {height} feet, {place}",
                row[f"{place} p"],
                rounded(stats.f.sf, f, len(PERIODS) - 1, sets[place] - len(PERIODS)),
                kind="bookkeeping" if height in COMPLEMENTS else "result",
            )


def _missed() -> Iterator[Claim]:
    for row in printed_rows(SOURCE, "table-8"):
        for rope in (printed.NEW, printed.OLD):
            yield Place(SOURCE, "Table 8").check(
                f"{row['depth']:g} {rope}",
                f"Missed above {rope} feet at a depth of {row['depth']:g} (%)",
                row[f"above_{rope}"],
                printed.missed(row["depth"], rope),
                "approximate",
                reading="the formula, which our scan has lost, is inferred from this table, and "
                "so is held to its printed digits.",
                within=0,
                # The share above the old trawl is that above the new one, plus the middle panel.
                kind="result" if rope == printed.NEW else "bookkeeping",
            )
