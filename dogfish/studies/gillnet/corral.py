"""The printed results of the corral (chapter 2)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Place, Results, rounded
from dogfish.studies.gillnet import printed, recoveries
from dogfish.studies.gillnet.printed import SOURCE, values, weighted_mean

HAULS, FISH = "The catches by haul are not printed.", "The fish are not printed."
LAST_DIGIT: dict[str, Any] = {"expected": "differs", "cause": "last_digit"}


def claims(text: Results) -> Iterator[Claim]:
    for part in (_efficiency, _length_tests, _mean_lengths, _density):
        yield from part(text)


def _efficiency(text: Results) -> Iterator[Claim]:
    for name in ("maximum", "minimum", "tagged_percent", "untagged_percent"):
        for key, found in ({name: recoveries.efficiency(name)} | recoveries.limits(name)).items():
            yield from text.needs_data(key, note=HAULS, recovery=found)
    for name in ("trend_2", "trend_3"):
        yield from text.needs_data(name, note=HAULS, recovery=recoveries.trend(text[name]))
    yield from text.needs_data("best_haul", note=HAULS, observed=True)

    def p(first: float, second: float, *ends: float) -> float:
        error = np.hypot(recoveries.haul_error(*ends[:2]), recoveries.haul_error(*ends[2:]))
        return 2 * stats.t.sf(abs(first - second) / error, 2 * recoveries.hauls_made() - 2)

    kinds = ("tagged_percent", "untagged_percent")
    ends = [text[f"{kind}_{end}"] for kind in kinds for end in ("lower", "upper")]
    yield text.check(
        "tagged_catch_p",
        rounded(p, *(text[kind] for kind in kinds), *ends),
        "approximate",
        reading="Student's t over 30 hauls, from the two printed intervals.",
        note="A weak check: the rounding of the means leaves p a wide range.",
    )


def _length_tests(text: Results) -> Iterator[Claim]:
    given, rows = values(), printed_rows(SOURCE, "table-3")
    p = rounded(lambda t: 2 * stats.t.sf(-t, given["length_df"]), given["length_t"])
    note = "From the printed t, which was perhaps cut short and not rounded."
    yield text.check("length_p", p, note=note, **LAST_DIGIT)
    yield from text.needs_data("recaptured_mean", note=FISH, observed=True)
    ranked = {"length_rank_p": given["length_df"] + 1}
    for tagged, other in zip(rows[:4], rows[4:], strict=True):
        trial = getattr(tagged["trial"], "text", "Total")
        t = (other["mean"] - tagged["mean"]) / other["sd"] * np.sqrt(other["n"])
        yield text.check(
            f"tagged_p_{trial}",
            2 * stats.t.sf(abs(t), other["n"] - 1),
            "approximate",
            reading="a one-sample t of the untagged fish against the mean of the tagged, found by "
            "comparison with the result.",
        )
        ranked[f"tagged_rank_p_{trial}".removesuffix("_Total")] = other["n"]
    for name, fish in ranked.items():
        yield from text.needs_data(
            name, note=FISH, recovery=recoveries.rank_test(text[name], int(fish))
        )


def _mean_lengths(text: Results) -> Iterator[Claim]:
    trials, rows = printed_rows(SOURCE, "table-1"), printed_rows(SOURCE, "table-3")

    def mean(parts: list[dict], note: str, slip: bool) -> dict[str, Any]:
        computed = weighted_mean([row["mean"] for row in parts], [row["n"] for row in parts])
        return {"computed": computed, "note": note, "kind": "bookkeeping"} | (
            LAST_DIGIT if slip else {}
        )

    yield text.check("released_mean", **mean(trials, "From Table 1.", slip=True))
    for i, row in enumerate(trials):
        yield Place(SOURCE, "Table 1").check(
            f"{i + 1}",
            f"Mean length, trial {i + 1} (mm)",
            row["mean"],
            **mean([rows[i], rows[i + 4]], "From Table 3.", slip=i == 0),
        )
    table = Place(SOURCE, "Table 3")
    for name, (*parts, total) in {"tagged": rows[:4], "untagged": rows[4:]}.items():
        details = mean(parts, "From the three trials.", slip=name == "untagged")
        yield table.check(name, f"Mean length of {name} fish (mm)", total["mean"], **details)
    first = rows[0]
    yield table.check(
        "sd",
        "SD of the tagged fish, trial 1",
        first["sd"],
        (first["mean"] - first["min"]) * np.sqrt(first["n"]) / (first["n"] - 1),
        "differs",
        note="The least SD that its shortest fish allows. That fish probably belongs with the "
        "untagged.",
        cause="text_against_table",
        kind="bookkeeping",
    )


def _density(text: Results) -> Iterator[Claim]:
    for term, found in recoveries.density_line().items():
        what, place = f"{term.title()} of density on catch", Place(SOURCE, "Chapter 2", text.prefix)
        yield place.needs_data(term, what, values()[term], HAULS, found)
    rows = printed_rows(SOURCE, "table-2")
    for row in rows:
        line = printed.density_line(row["catch"])
        for name, kind in (("density", "bookkeeping"), ("number", "result")):
            what = f"{name.title()} of fish at a catch of {row['catch']:g}"
            yield Place(SOURCE, "Table 2").check(
                f"{row['catch']:g} {name}", what, row[name], line.value(name), kind=kind
            )
    largest = values()["survey_largest"]
    yield text.check("needed_line", printed.density_line(largest).value("number"))
    yield text.check("needed_efficiency", rounded(lambda e: 100 * largest / e, text["maximum"]))
    for row in rows[:2]:
        share = 100 * row["catch"] / row["number"]
        yield text.check(f"rate_{row['catch']:g}", share, kind="bookkeeping")
