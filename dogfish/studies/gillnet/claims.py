"""The printed results on gillnet calibration."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from dogfish import gillnet
from dogfish.io.published import printed_rows
from dogfish.life_history import compare_means
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.gillnet import printed, samples
from dogfish.studies.gillnet.printed import SOURCE, values

HAULS, SETS = "The catches by haul are not printed.", "The catches by set are not printed."
PERIODS = ("0001-0600", "0601-1200", "1201-1800", "1801-2400")
SUMS = {"7-33": ("7-17", "17-33"), "0-17": ("0-7", "7-17")}
UNDIVIDED = "The arithmetic of the table, which does not divide by the 200 sets."


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results")
    for part in (_efficiency, _lengths, _density, _sinking, _heights, _abundance):
        yield from part(text)
    yield from _anova()
    yield from _missed()


def _efficiency(text: Results) -> Iterator[Claim]:
    for name in ("maximum", "minimum"):
        hauls = samples.simulated_corral(escapes=name == "maximum")
        fit = gillnet.catch_efficiency(hauls["catch"], hauls["stayed"], hauls["trial"])
        recovery = Recovery(
            text[name], fit.value("efficiency"), fit.hauls["percent"].sem(), len(fit.hauls)
        )
        yield from text.needs_data(name, note=HAULS, recovery=recovery)
        yield from text.needs_data(f"{name}_lower", f"{name}_upper", note=HAULS)
    names = (
        "trend_2",
        "trend_3",
        "best_haul",
        "tagged_percent",
        "untagged_percent",
        "tagged_catch_p",
    )
    yield from text.needs_data(*names, note=HAULS)


def _mean(rows: list[dict], column: str = "mean", weight: str = "n") -> Estimate:
    return rounded(
        lambda *x: np.average(x, weights=[row[weight] for row in rows]),
        *(row[column] for row in rows),
    )


def _lengths(text: Results) -> Iterator[Claim]:
    trials, rows = printed_rows(SOURCE, "table-1"), printed_rows(SOURCE, "table-3")
    yield text.check(
        "released_mean", _mean(trials), "differs", note="The mean of Table 1, weighted by its fish."
    )
    p = rounded(
        lambda t, df: 2 * stats.t.sf(-t, df), values()["length_t"], float(values()["length_df"])
    )
    yield text.check("length_p", p, "differs", note="From the printed t. The conclusion stands.")
    yield from text.needs_data(
        "recaptured_mean", "length_rank_p", "tagged_rank_p", note="The fish are not printed."
    )
    for pair in zip(rows[:4], rows[4:], strict=True):
        trial = getattr(pair[0]["trial"], "text", "Total")
        note = (
            "Student's t from Table 3; the study may have used one-sample tests. The "
            "conclusion stands."
        )
        yield text.check(
            f"tagged_p_{trial}", compare_means(pd.DataFrame(pair))["p"].item(), "differs", note=note
        )
        if trial != "Total":
            row, what = trials[int(trial) - 1], f"Mean length, trial {trial} (mm)"
            expected: Any = "differs" if trial == "1" else "reproduced"
            yield Place(SOURCE, "Table 1").check(
                trial, what, row["mean"], _mean(list(pair)), expected, note="From Table 3."
            )
    for *parts, total in (rows[:4], rows[4:]):
        name = "tagged" if total["tagged"] == "yes" else "untagged"
        yield Place(SOURCE, "Table 3").check(
            name,
            f"Mean length of {name} fish (mm)",
            total["mean"],
            _mean(parts),
            "differs" if name == "untagged" else "reproduced",
            note="From the three trials.",
        )
    first = rows[0]
    least = (first["mean"] - first["min"]) * np.sqrt(first["n"]) / (first["n"] - 1)
    note = (
        "The least SD that its shortest fish allows. That fish probably belongs with the untagged."
    )
    yield Place(SOURCE, "Table 3").check(
        "sd", "SD of the tagged fish, trial 1", first["sd"], least, "differs", note=note
    )


def _density(text: Results) -> Iterator[Claim]:
    def present(catch: float, quantity: str = "number") -> float:
        return printed.density_line(catch).value(quantity)

    for row in printed_rows(SOURCE, "table-2"):
        for name in ("density", "number"):
            what = f"{name.title()} of fish at a catch of {row['catch']:g}"
            yield Place(SOURCE, "Table 2").check(
                f"{row['catch']:g} {name}", what, row[name], present(row["catch"], name)
            )
    largest = values()["survey_largest"]
    yield text.check("needed_line", present(largest))
    yield text.check("needed_efficiency", rounded(lambda e: 100 * largest / e, text["maximum"]))
    for row in printed_rows(SOURCE, "table-2")[:2]:
        yield text.check(f"rate_{row['catch']:g}", 100 * row["catch"] / row["number"])


def _sinking(text: Results) -> Iterator[Claim]:
    rate, table = values()["sink_rate"], Place(SOURCE, "Table 4")
    note = "The table multiplies the depth by the rate, so the rate must be in seconds per foot."
    yield text.check("sink_30", gillnet.sink_time(30, rate), "differs", note=note)
    for row in printed_rows(SOURCE, "table-4"):
        seconds = gillnet.sink_time(row["feet"], 1 / rate)
        for name, what, value in (
            ("seconds", "Seconds to sink", seconds),
            ("set_minutes", "Minutes to set at", values()["soak"] + seconds / 60),
        ):
            yield table.check(
                f"{row['feet']:g} {name}",
                f"{what} {row['feet']:g} feet",
                row[name],
                value,
                "approximate",
                reading="the rate is in seconds per foot.",
            )


def _heights(text: Results) -> Iterator[Claim]:
    table, sets = (
        Place(SOURCE, "Table 6"),
        {row["period"]: row for row in printed_rows(SOURCE, "table-5")},
    )
    rows = {(row["location"], row["height"]): row for row in printed_rows(SOURCE, "table-6")}
    for period, row in sets.items():
        yield Place(SOURCE, "Table 5").check(
            period, f"Sets, {period}", row["total"], row["inshore"] + row["offshore"]
        )
    for (place, height), row in rows.items():
        for period in (*PERIODS, "Total"):
            claim = (
                f"{place} {height} {period}",
                f"Share at {height} feet, {place}, {period}",
                row[period],
            )
            if height in SUMS:
                yield table.check(
                    *claim, rounded(np.add, *(rows[place, part][period] for part in SUMS[height]))
                )
            elif period == "Total":
                yield table.check(
                    *claim, _mean([{"mean": row[p], "n": sets[p][place]} for p in PERIODS])
                )
            elif place == "total":
                yield table.check(
                    *claim,
                    _mean(
                        [
                            {"mean": rows[x, height][period], "n": sets[period][x]}
                            for x in ("inshore", "offshore")
                        ]
                    ),
                )
            else:
                yield table.needs_data(*claim, SETS)
        if f"{place} {height}" in text.rows:
            yield text.check(
                f"{place} {height}", rounded(lambda x: 100 * x, row["Total"]), note="From Table 6."
            )
    simulated = samples.simulated_sets()
    top = 100 * simulated["17-33"] / simulated[samples.PANELS].sum(axis="columns")
    yield from text.needs_data(
        "top_sd",
        note=SETS,
        recovery=Recovery(text["top_sd"], top.std(), top.std() / np.sqrt(2 * len(top)), len(top)),
    )
    yield text.check("top_variance", rounded(lambda sd: sd**2 / 100, text["top_sd"]))


def _anova() -> Iterator[Claim]:
    table, sets = Place(SOURCE, "Table 7"), printed_rows(SOURCE, "table-5")[-1]
    rows = {row["height"]: row for row in printed_rows(SOURCE, "table-7")}
    complements = {"0-17": "17-33", "7-33": "0-7"}
    for place in ("inshore", "offshore", "total"):
        for height, row in rows.items():
            claim = (f"{place} {height} f", f"F at {height} feet, {place}", row[f"{place} f"])
            if height in complements:
                note = "A share and its complement have one F." + " The two rows seem swapped." * (
                    place == "total"
                )
                yield table.check(
                    *claim,
                    rows[complements[height]][f"{place} f"],
                    "differs" if place == "total" else "reproduced",
                    note=note,
                )
            else:
                yield table.needs_data(*claim, SETS)
            p = rounded(stats.f.sf, row[f"{place} f"], len(PERIODS) - 1, sets[place] - len(PERIODS))
            yield table.check(
                f"{place} {height} p", f"p at {height} feet, {place}", row[f"{place} p"], p
            )


def _missed() -> Iterator[Claim]:
    reading = "the formula, which our text lacks, is inferred from this table."
    for row in printed_rows(SOURCE, "table-8"):
        for rope in (printed.NEW, printed.OLD):
            what, share = (
                f"Missed above {rope} feet at a depth of {row['depth']:g} (%)",
                printed.missed(row["depth"], rope),
            )
            yield Place(SOURCE, "Table 8").check(
                f"{row['depth']:g} {rope}",
                what,
                row[f"above_{rope}"],
                share,
                "approximate",
                reading=reading,
            )


def _abundance(text: Results) -> Iterator[Claim]:
    given = values()

    def stock(fish: float, weight: float, row: int) -> float:
        return gillnet.area_density(fish, units=given["units"], sampled=1, weight=weight / 1000).at[
            row, "value"
        ]

    for method in ("line", "efficiency"):
        fish = text[f"{method}_fish"]
        yield from text.needs_data(f"{method}_fish", note="The survey's catches are not printed.")
        yield text.check(f"{method}_females", fish * given["mature"])
        for kind, caught, weight in (
            ("", fish, given["weight"]),
            ("female_", text[f"{method}_females"], given["mature_weight"]),
        ):
            for row, name in enumerate(("number", "biomass")):
                key = f"{method}_{kind}{name}"
                yield text.check(
                    key,
                    rounded(stock, caught, weight, row),
                    "differs" if key == "line_number" else "reproduced",
                    note=UNDIVIDED,
                )
        biomass = rounded(
            gillnet.percent_error, text[f"{method}_female_biomass"], given["accepted"]
        )
        yield text.check(f"error_{method}", biomass)
    yield from text.needs_data(
        *(name for name in text.rows if name.startswith("variance")),
        note="Our text lacks the formula.",
    )
    error = gillnet.percent_error(given["trawl"], given["accepted"])
    yield text.check("error_trawl", error)
    yield text.check(
        "error_trawl_text",
        error,
        "differs",
        note="The printed value takes the estimate by the line as the accepted one.",
    )
    yield text.check(
        "factor",
        rounded(lambda e: 100 / e, text["maximum"]),
        "differs",
        note="Table 10 uses our value.",
    )
    note = (
        "The printed area over that of the corral. Divided by the 200 sets it still does not match."
    )
    yield text.check(
        "survey_units", 1e6 * given["survey_area"] / given["area"], "differs", note=note
    )
