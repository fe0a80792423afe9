"""The printed results on diet."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from scipy import stats
from scipy.cluster.hierarchy import to_tree

from dogfish import diet
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded
from dogfish.studies.diet import printed, samples
from dogfish.studies.diet.printed import PREY_LEVELS, SOURCE

STOMACHS = "The stomachs are not printed."
LEVELS = "the prey levels of Cortés (1999), since the study's own are not printed."
DRAFT = "From the table; the text may be of another draft."
SWAPPED = "From the printed χ². The two p values seem to have changed places."
DIFFERENT = {
    "spring_multiple": "Table 5.1 has the printed value in the row of 2004.",
    "multiple_weight_p": SWAPPED,
    "multiple_sex_p": SWAPPED,
    "human": "The sum of the sport and longline stomachs.",
    "fo_total": "The %FO sum to 100, so they are shares of occurrences, and not of stomachs.",
    "forage_weight": DRAFT,
    "jelly_2004": DRAFT,
    **dict.fromkeys(
        ["top shrimp", "top forage fish", "top cephalopod"], "Two groups, CI and LL, are near ties."
    ),
    "low_overlaps": "From Table 5.3.",
    **dict.fromkeys(["tree year", "tree season"], "The two closest pairs are nearly tied."),
    "tree depth": "From Table 5.3.",
}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-5")
    yield from _samples()
    yield from _overall()
    yield from _groups()
    for name, value in (_counts() | _from_tables() | _comparisons()).items():
        note = DIFFERENT.get(name, "")
        yield text.check(name, value, "differs" if note else "reproduced", note=note)

    _, loadings, _ = diet.principal_components(printed.diets())
    main = loadings.loc[["bivalve", "cephalopod", "fish", "forage fish", "other fish", "shrimp"]]
    reading = "components of the covariances of the 27 groups, with shrimp positive."
    for name, expected in (("pc1", "approximate"), ("pc2", "differs")):
        axis = main[name.upper()] * np.sign(main.at["shrimp", name.upper()])
        # Loadings that round to 0 have no sign to speak of.
        yield text.check(name, ", ".join(axis.index[axis.round(2) < 0]), expected, reading=reading)  # type: ignore[arg-type]
    levels = diet.trophic_level(printed.diets(), list(PREY_LEVELS.values()))
    yield text.check("level_low", levels.min(), "approximate", reading=LEVELS)
    yield text.check("level_high", levels.max(), "approximate", reading=LEVELS)
    unprinted = (
        "empty_chi2",
        "multiple_chi2",
        "pandalids",
        "small_shrimp",
        "squid",
        "herring",
        "capelin",
    )
    yield from text.needs_data(*unprinted, "size_length", "size_weight", "ratio_p", note=STOMACHS)


def _samples() -> Iterator[Claim]:
    table, (whole, *rows) = Place(SOURCE, "Table 5.1"), printed_rows(SOURCE, "table-5.1")
    for factor in printed.factors():
        n = sum(row["n"] for row in rows if row["factor"] == factor)
        note = "Some stomachs may lack this factor."
        note += " The two sexes' counts seem swapped: Table 5.3 implies about 35% males." * (
            factor == "sex"
        )
        yield table.check(
            f"n {factor}", f"Stomachs, summed by {factor}", whole["n"], n, "differs", note=note
        )
    for row in (whole, *rows):
        group = getattr(row["group"], "text", row["group"])
        note = f"{STOMACHS} Its prey curve has a CV of {row['cv']:g}%."
        note += " It cannot be 100%, since the group has a diet." * (row["empty"] == 100)
        yield table.needs_data(f"{group} empty", f"Empty (%), {group}", row["empty"], note)
        yield table.needs_data(
            f"{group} multiple", f"With several prey (%), {group}", row["multiple"], STOMACHS
        )


def _overall() -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 5.2"), printed_rows(SOURCE, "table-5.2")
    found = diet.diet_composition(samples.simulated_stomachs(), bootstrap=1000)
    simulated = found.summary.set_index(["item", "quantity"])
    for row in rows:
        prey = row["prey"]
        for index in ("fo", "w", "n"):
            recovery = None
            if index != "fo" and not row["part_of"]:
                value, lower, upper = simulated.loc[(prey, f"percent_{index}")]
                recovery = Recovery(
                    row[index], value, (upper - lower) / 3.92, int(found.value("n_stomachs"))
                )
            yield table.needs_data(
                f"{prey} {index}", f"%{index.upper()}, {prey}", row[index], STOMACHS, recovery
            )
        # "fish" is printed on the eleven categories, and the rest with its five parts in its place.
        among = [r for r in rows if (not r["part_of"] if prey == "fish" else r["prey"] != "fish")]
        inputs = [r[index] for index in ("fo", "w", "n") for r in among]
        iri = rounded(partial(_percent_iri, among.index(row)), *inputs)
        reading = f"the share is of {len(among)} categories, which is inferred from the column."
        expected: Any = "differs" if prey == "cod" else "approximate"
        yield table.check(
            f"{prey} iri", f"%IRI, {prey}", row["iri"], iri, expected, reading=reading
        )


def _percent_iri(place: int, *indices: float) -> float:
    return diet.relative_importance(*np.reshape(indices, (3, -1)))[1][place]


def _groups() -> Iterator[Claim]:
    table = Place(SOURCE, "Table 5.3")
    reading = "E is H′ over its largest term, a form inferred from the table."
    for row in printed_rows(SOURCE, "table-5.3"):
        group, shares = (
            getattr(row["group"], "text", row["group"]),
            [row[prey] for prey in PREY_LEVELS],
        )
        level = diet.trophic_level(shares, list(PREY_LEVELS.values()))
        yield table.check(
            f"{group} level",
            f"Trophic level, {group}",
            row["level"],
            level,
            "approximate",
            reading=LEVELS,
        )
        diversity = rounded(lambda *x: diet.shannon(np.abs(x)), *shares)
        yield table.check(f"{group} diversity", f"H′, {group}", row["diversity"], diversity)
        yield table.check(
            f"{group} e",
            f"E, {group}",
            row["e"],
            printed.printed_e(shares),
            "approximate",
            reading=reading,
        )
        if group == "ALL":
            inputs = printed.overall()[["fo", "w", "n"]].to_numpy().T
            iri = diet.relative_importance(*inputs)[1][list(PREY_LEVELS).index("other fish")]
            note = (
                'From Table 5.2. The printed cell repeats that of "fish", and leaves the row '
                "short of 100."
            )
            yield table.check(
                "all other fish",
                "%IRI of other fish, ALL",
                row["other fish"],
                iri,
                "differs",
                note=note,
            )
        else:
            note = f"{STOMACHS} The chapter's comparisons take the row as printed."
            lead = max(PREY_LEVELS, key=row.__getitem__)
            yield table.needs_data(
                f"{group} iri", f"%IRI of the leading prey ({lead}), {group}", row[lead], note
            )


def _counts() -> dict[str, Any]:
    given, text = printed_values(SOURCE, "inputs-5"), printed_values(SOURCE, "results-5")
    found = {
        "stomachs": given["laboratory"] + given["field"],
        "human": given["sport_bait"] + given["longline_bait"],
        "human_percent": 100 * text["human"] / given["noted"],
        "sport_percent": 100 * given["sport_bait"] / given["sport"],
        "longline_percent": 100 * given["longline_bait"] / given["longline"],
        "net_percent": 100 * given["net_salmon"] / given["net"],
    }
    for test in ("empty_weight", "multiple_weight", "multiple_sex"):
        df = len(printed.factors()[test.split("_")[1]]) - 1
        found[f"{test}_p"] = rounded(stats.chi2.sf, given[f"{test}_chi2"], df)
    return found


def _from_tables() -> dict[str, Any]:
    rows = {row["group"]: row for row in printed_rows(SOURCE, "table-5.1")}
    prey = {row["prey"]: row for row in printed_rows(SOURCE, "table-5.2")}
    diets, levels = printed.diets(), [row["level"] for row in printed_rows(SOURCE, "table-5.3")[1:]]
    empties = [row["empty"] for row in rows.values() if row["empty"] < 100]
    leaders = diets.idxmax(axis="columns").value_counts()
    return {
        "with_prey": 100 - rows["ALL"]["empty"],
        **{
            name: prey[name]["iri"]
            for name in ("shrimp", "cephalopod", "forage fish", "salmon", "rockfish")
        },
        "least_empty": min(empties),
        "most_empty": max(empties),
        "most_multiple": max(row["multiple"] for row in rows.values()),
        "spring_multiple": rows["spring"]["multiple"],
        "fo_total": round(printed.overall()["fo"].sum() - 100, 6),
        "forage_weight": prey["forage fish"]["w"],
        "jelly_mean": diets["jelly or salp"].mean(),
        "jelly_2004": diets.at["2004", "jelly or salp"],
        **{f"top {name}": count for name, count in leaders.items()},
        "level_mean": np.mean(levels),
        "level_error": stats.sem(levels),
    }


def _comparisons() -> dict[str, Estimate | float | str]:
    diets, factors = printed.diets(), printed.factors()
    overlap, high = diet.morisita_overlap(diets), printed_values(SOURCE, "inputs-5")["overlap"]
    pairs = [pair for groups in factors.values() for pair in combinations(groups, 2)]

    def tree(node: Any, names: list[str]) -> str:
        if node.is_leaf():
            return names[node.id]
        return f"({', '.join(sorted(tree(branch, names) for branch in (node.left, node.right)))})"

    return {
        "wilcoxon": min(float(diet.paired_wilcoxon(diets.loc[a], diets.loc[b])) for a, b in pairs),
        "low_overlaps": sum(overlap.at[pair] < high for pair in pairs if "TRAWL" not in pair),
        "trawl_overlap": max(overlap.at[pair] for pair in pairs if "TRAWL" in pair),
        **{
            f"tree {name}": tree(to_tree(diet.cluster(diets.loc[groups])), groups)
            for name, groups in factors.items()
            if len(groups) > 2
        },
    }
