"""Our side of the printed results on diet."""

from functools import partial

import numpy as np

from dogfish import diet
from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.claims import rounded, rounded_sum
from dogfish.studies.diet import comparisons, printed, recoveries
from dogfish.studies.diet.printed import PREY_LEVELS, SOURCE, TEXT
from dogfish.studies.rows import Claims, Found, Quoting

INDICES = ("fo", "w", "n")

claims = Claims("diet", comparisons.part)


@claims.under("tribuzio2010-table-5.1")
def _samples() -> Found:
    _, *rows = printed_rows(SOURCE, "table-5.1")
    for factor in printed.factors():
        yield f"n {factor}", sum(row["n"] for row in rows if row["factor"] == factor)
    places = [row for row in rows if row["factor"] == "location"]
    mean = partial(np.average, weights=[row["n"] for row in places])
    for column in ("empty", "multiple"):
        yield f"all {column}", rounded(lambda *x: mean(x), *(place[column] for place in places))
    # A group that has a diet cannot be all empty.
    yield from ((f"{row['group'].text} empty", "below 100") for row in rows if row["empty"] == 100)


@claims.under(TEXT)
def _tests() -> Found:
    rows, given = published_table(SOURCE, "table-5.1")[1:], printed_values(SOURCE, "inputs-5")
    factors = printed.factors()

    def chi2(share: str, factor: str) -> float:
        n, percent = rows.loc[rows["factor"] == factor, ["n", share]].to_numpy().T
        return diet.proportion_test(n * percent / 100, n)["chi2"]

    for share, apart in (("empty", ["weight"]), ("multiple", ["weight", "sex"])):
        yield f"{share}_chi2", min(chi2(share, x) for x in factors if x not in apart)
        for factor in apart:
            test, df = f"{share}_{factor}", len(factors[factor]) - 1
            yield f"{test}_chi2", chi2(share, factor)
            yield f"{test}_p", rounded(stats.chi2.sf, given[f"{test}_chi2"], df)
    level = published_table(SOURCE, "table-5.3")[1:].set_index("group")["level"]
    outside = level.index[(level - level.mean()).abs() > level.sem()]
    yield "level_error", level.sem()
    yield "level_apart", ", ".join(outside.astype(str))


@claims.under("tribuzio2010-table-5.2")
def _overall() -> Found:
    rows, simulated = printed_rows(SOURCE, "table-5.2"), recoveries.indices()
    for row in rows:
        prey = row["prey"]
        for index in INDICES:
            if prey == "fish":
                yield f"fish {index}", rounded_sum(*(r[index] for r in rows if r["part_of"]))
            else:
                yield f"{prey} {index}", simulated[prey, index]
        # "fish" is printed on the eleven categories, and the rest with its five parts in its place.
        among = [r for r in rows if (not r["part_of"] if prey == "fish" else r["prey"] != "fish")]
        inputs = [r[index] for index in INDICES for r in among]
        share = rounded(partial(_percent_iri, among.index(row)), *inputs)
        yield f"{prey} iri", Quoting(share, categories=len(among))


def _percent_iri(place: int, *indices: float) -> float:
    return diet.relative_importance(*np.reshape(indices, (3, -1)))[1][place]


@claims.under("tribuzio2010-table-5.3")
def _groups() -> Found:
    sizes = {row["group"].text: int(row["n"]) for row in printed_rows(SOURCE, "table-5.1")}
    for row in printed_rows(SOURCE, "table-5.3"):
        group, shares = row["group"].text, [row[prey] for prey in PREY_LEVELS]
        yield f"{group} level", recoveries.level(group, shares, sizes[group])
        if group == "ALL":
            inputs, place = printed.overall()[[*INDICES]], list(PREY_LEVELS).index("other fish")
            shares[place] = _percent_iri(place, *inputs.to_numpy().T.ravel())
            yield "all other fish", shares[place]
        else:
            lead = max(PREY_LEVELS, key=row.__getitem__)
            others = (row[prey] for prey in PREY_LEVELS if prey != lead)
            yield f"{group} iri", rounded(lambda *x: 100 - sum(x), *others)
        yield f"{group} diversity", rounded(lambda *x: diet.shannon(np.abs(x)), *shares)
        yield f"{group} e", rounded(lambda *x: printed.printed_e(np.abs(x)), *shares)


@claims.under(TEXT)
def _unprinted() -> Found:
    text = printed_values(SOURCE, "results-5")
    for name in ("size_length", "size_weight"):
        yield name, recoveries.rank_correlation(text[name])
    yield "ratio_p", recoveries.ratio_slope()
    for name, groups in printed.named("heavier"):
        yield name, recoveries.weight_gap(groups)


@claims.under(TEXT)
def _counts() -> Found:
    given, text = printed_values(SOURCE, "inputs-5"), printed_values(SOURCE, "results-5")
    yield "stomachs", given["laboratory"] + given["field"]
    yield "human_percent", 100 * text["human"] / given["noted"]
    yield "sport_percent", 100 * given["sport_bait"] / given["sport"]
    yield "longline_percent", 100 * given["longline_bait"] / given["longline"]
    yield "net_percent", 100 * given["net_salmon"] / given["net"]


@claims.under(TEXT)
def _from_tables() -> Found:
    rows = {row["group"]: row for row in printed_rows(SOURCE, "table-5.1")}
    empties = [row["empty"] for row in rows.values() if row["empty"] < 100]
    yield "with_prey", 100 - rows["ALL"]["empty"]
    yield "least_empty", min(empties)
    yield "most_empty", max(empties)
    yield "most_multiple", max(row["multiple"] for row in rows.values())
    yield "spring_multiple", rows["spring"]["multiple"]
    yield "cv_most", max(row["cv"] for row in rows.values())
    yield "fo_total", 100 + rows["ALL"]["multiple"]

    prey = {row["prey"]: row for row in printed_rows(SOURCE, "table-5.2")}
    for name in ("shrimp", "cephalopod", "forage fish", "salmon", "rockfish"):
        yield name, prey[name]["iri"]
    yield "forage_weight", prey["forage fish"]["w"]

    diets, levels = printed.diets(), [row["level"] for row in printed_rows(SOURCE, "table-5.3")[1:]]
    yield "jelly_mean", diets["jelly or salp"].mean()
    yield "jelly_2004", diets.at["2004", "jelly or salp"]
    for name, count in diets.idxmax(axis="columns").value_counts().items():
        yield f"top {name}", count
    yield "level_mean", np.mean(levels)
    yield "level_low", rounded(float, min(levels))
    yield "level_high", rounded(float, max(levels))
