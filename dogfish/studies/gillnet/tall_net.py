"""Our side of the printed results of the tall net (chapter 3)."""

import numpy as np

from dogfish import gillnet
from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Estimate, rounded
from dogfish.studies.gillnet import printed, recoveries
from dogfish.studies.gillnet.printed import SOURCE, TEXT, values, weighted_mean
from dogfish.studies.rows import Found, Part, Quoting

PERIODS = ("0001-0600", "0601-1200", "1201-1800", "1801-2400")
PLACES = ("inshore", "offshore")
SUMS = {"7-33": ("7-17", "17-33"), "0-17": ("0-7", "7-17")}
COMPLEMENTS = {"0-17": "17-33", "7-33": "0-7"}

part = Part()


def _sets() -> dict[str, dict]:
    return {row["period"]: row for row in printed_rows(SOURCE, "table-5")}


def _shares() -> dict[tuple[str, str], dict]:
    return {(row["location"], row["height"]): row for row in printed_rows(SOURCE, "table-6")}


@part.under(TEXT)
def _text() -> Found:
    given = values()
    yield "sink_30", gillnet.sink_time(30, given["sink_rate"])
    for (place, height), row in _shares().items():
        if f"{place} {height}" in given:
            yield f"{place} {height}", rounded(lambda x: 100 * x, row["Total"])
    yield "top_sd", recoveries.top_sd()
    yield "top_variance", rounded(lambda sd: sd**2 / 100, given["top_sd"])


@part.under("wright2013-table-4")
def _sinking() -> Found:
    rate, soak = values()["sink_rate"], values()["soak"]
    for feet in (row["feet"] for row in printed_rows(SOURCE, "table-4")):
        seconds = gillnet.sink_time(feet, 1 / rate)
        yield f"{feet:g} seconds", Quoting(seconds, band=2 * rate.rounding * feet)
        yield f"{feet:g} set_minutes", soak + gillnet.sink_time(feet, 1) / 60


@part.under("wright2013-table-5")
def _totals() -> Found:
    for period, row in _sets().items():
        yield period, row["inshore"] + row["offshore"]


def _share(place: str, height: str, period: str) -> Estimate | None:
    """A cell of Table 6 from the others, where they fix it."""
    sets, rows = _sets(), _shares()
    if height in SUMS:
        return rounded(np.add, *(rows[place, x][period] for x in SUMS[height]))
    if period == "Total":
        weights = [sets[x][place] for x in PERIODS]
        return weighted_mean([rows[place, height][x] for x in PERIODS], weights)
    if place == "total":
        weights = [sets[period][x] for x in PLACES]
        return weighted_mean([rows[x, height][period] for x in PLACES], weights)
    if height == "0-7":
        return rounded(lambda a, b: 1 - a - b, *(rows[place, x][period] for x in SUMS["7-33"]))
    return None


@part.under("wright2013-table-6")
def _heights() -> Found:
    for place, height in _shares():
        for period in (*PERIODS, "Total"):
            yield f"{place} {height} {period}", _share(place, height, period)


def _f_of_top_panel(sd: float, *means: float) -> float:
    n = np.array([_sets()[period]["total"] for period in PERIODS])
    between = n @ (means - np.average(means, weights=n)) ** 2
    inside = (n.sum() - 1) * (sd / 100) ** 2 - between
    return between / (len(n) - 1) / (inside / (n.sum() - len(n)))


@part.under("wright2013-table-7")
def _anova() -> Found:
    sets, rows = _sets()["Total"], {row["height"]: row for row in printed_rows(SOURCE, "table-7")}
    for place in (*PLACES, "total"):
        for height, row in rows.items():
            key, f = f"{place} {height}", row[f"{place} f"]
            if height in COMPLEMENTS:
                yield f"{key} f", rows[COMPLEMENTS[height]][f"{place} f"]
            elif (place, height) == ("total", "17-33"):
                means = (_shares()[place, height][period] for period in PERIODS)
                yield f"{key} f", rounded(_f_of_top_panel, values()["top_sd"], *means)
            else:
                yield f"{key} f", recoveries.anova(f, place, height)
            yield f"{key} p", rounded(stats.f.sf, f, len(PERIODS) - 1, sets[place] - len(PERIODS))


@part.under("wright2013-table-8")
def _missed() -> Found:
    for row in printed_rows(SOURCE, "table-8"):
        for rope in (printed.NEW, printed.OLD):
            yield f"{row['depth']:g} {rope}", printed.missed(row["depth"], rope)
