"""Our side of the printed results of the corral (chapter 2)."""

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Estimate, rounded
from dogfish.studies.gillnet import printed, recoveries
from dogfish.studies.gillnet.printed import SOURCE, TEXT, values, weighted_mean
from dogfish.studies.rows import Found, Part

part = Part()


@part.under(TEXT)
def _efficiency() -> Found:
    given, kinds = values(), ("tagged_percent", "untagged_percent")
    for name in ("maximum", "minimum", *kinds):
        yield name, recoveries.efficiency(name)
        yield from recoveries.limits(name).items()
    for name in ("trend_2", "trend_3"):
        yield name, recoveries.trend(given[name])

    def p(first: float, second: float, *ends: float) -> float:
        error = np.hypot(recoveries.haul_error(*ends[:2]), recoveries.haul_error(*ends[2:]))
        return 2 * stats.t.sf(abs(first - second) / error, 2 * recoveries.hauls_made() - 2)

    ends = [given[f"{kind}_{end}"] for kind in kinds for end in ("lower", "upper")]
    yield "tagged_catch_p", rounded(p, *(given[kind] for kind in kinds), *ends)


@part.under(TEXT)
def _length_tests() -> Found:
    given, rows = values(), printed_rows(SOURCE, "table-3")
    yield "length_p", rounded(lambda t: 2 * stats.t.sf(-t, given["length_df"]), given["length_t"])
    ranked = {"length_rank_p": given["length_df"] + 1}
    for tagged, other in zip(rows[:4], rows[4:], strict=True):
        trial = tagged["trial"].text
        t = (other["mean"] - tagged["mean"]) / other["sd"] * np.sqrt(other["n"])
        yield f"tagged_p_{trial}", 2 * stats.t.sf(abs(t), other["n"] - 1)
        ranked[f"tagged_rank_p_{trial}".removesuffix("_Total")] = other["n"]
    for name, fish in ranked.items():
        yield name, recoveries.rank_test(given[name], int(fish))


@part.under(SOURCE)
def _mean_lengths() -> Found:
    trials, rows = printed_rows(SOURCE, "table-1"), printed_rows(SOURCE, "table-3")

    def mean(groups: list[dict]) -> Estimate:
        return weighted_mean([row["mean"] for row in groups], [row["n"] for row in groups])

    yield "text released_mean", mean(trials)
    for i in range(len(trials)):
        yield f"table-1 {i + 1}", mean([rows[i], rows[i + 4]])
    yield "table-3 tagged", mean(rows[:3])
    yield "table-3 untagged", mean(rows[4:7])
    first = rows[0]
    yield "table-3 sd", (first["mean"] - first["min"]) * np.sqrt(first["n"]) / (first["n"] - 1)


@part.under("wright2013-table-2")
def _density_table() -> Found:
    for row in printed_rows(SOURCE, "table-2"):
        line = printed.density_line(row["catch"])
        for name in ("density", "number"):
            yield f"{row['catch']:g} {name}", line.value(name)


@part.under(TEXT)
def _density() -> Found:
    yield from recoveries.density_line().items()
    largest = values()["survey_largest"]
    yield "needed_line", printed.density_line(largest).value("number")
    yield "needed_efficiency", rounded(lambda e: 100 * largest / e, values()["maximum"])
    for row in printed_rows(SOURCE, "table-2")[:2]:
        yield f"rate_{row['catch']:g}", 100 * row["catch"] / row["number"]
