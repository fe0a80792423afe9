"""The printed results on diet."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from dogfish import diet
from dogfish import scipy_stats as stats
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.claims import Claim, Place, Results, rounded
from dogfish.studies.diet import comparisons, printed, recoveries
from dogfish.studies.diet.printed import PREY_LEVELS, SOURCE

STOMACHS = "The stomachs are not printed."
LEVELS = "The prey's levels are not printed; we simulate with those of Cortés (1999)."
COUNTED = "the shares of Table 5.1 are of its n stomachs."
DIGITS = "It is held to the rounding of the printed numbers."
SWAPPED = ("arithmetic", "From the printed χ². The two p values seem to have changed places.")
NEAR_TIES = ("text_against_table", "Two groups, CI and LL, are near ties.")
# The cause of each difference in the text, and its note.
DIFFERENT = {
    "spring_multiple": ("text_against_table", "Table 5.1 has this value in the row of 2004."),
    "multiple_weight_p": SWAPPED,
    "multiple_sex_p": SWAPPED,
    "fo_total": (
        "equation",
        "A stomach with several prey counts at least twice. These %FO are therefore shares of "
        "occurrences, and not of stomachs; %IRI is unaffected.",
    ),
    "forage_weight": ("last_digit", "From Table 5.2."),
    "jelly_2004": ("text_against_table", "From Table 5.3; the text has another value."),
    **dict.fromkeys(["top shrimp", "top forage fish", "top cephalopod"], NEAR_TIES),
}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-5")
    yield from _samples()
    yield from _overall()
    yield from _groups()
    for kind, found in (("result", _tests()), ("bookkeeping", _counts() | _from_tables())):
        for name, value in found.items():
            cause, note = DIFFERENT.get(name, ("", ""))
            status: Any = "differs" if cause else "reproduced"
            yield text.check(name, value, status, note=note, cause=cause, kind=kind)
    yield from _chi_squares(text)
    yield from comparisons.claims(text)
    yield from _unprinted(text)


def _name(row: dict) -> str:
    return getattr(row["group"], "text", row["group"])


def _samples() -> Iterator[Claim]:
    table, (whole, *rows) = Place(SOURCE, "Table 5.1"), printed_rows(SOURCE, "table-5.1")
    for factor in printed.factors():
        n = sum(row["n"] for row in rows if row["factor"] == factor)
        note, what = "Some stomachs may lack this factor.", f"Stomachs, summed by {factor}"
        yield table.check(f"n {factor}", what, whole["n"], n, "differs", note=note, retired=True)
    places = [row for row in rows if row["factor"] == "location"]
    mean = partial(np.average, weights=[row["n"] for row in places])
    columns = {"cv": "CV of the prey curve", "empty": "Empty", "multiple": "With several prey"}
    for row in (whole, *rows):
        for column, what in columns.items():
            claim = (f"{_name(row)} {column}", f"{what} (%), {_name(row)}", row[column])
            if row is whole and column != "cv":
                ours = rounded(lambda *x: mean(x), *(place[column] for place in places))
                note = "The mean of the four locations."
                yield table.check(*claim, ours, note=note, kind="bookkeeping")
            elif row[column] == 100:
                yield table.check(
                    *claim,
                    "below 100",
                    "differs",
                    note="The group has a diet, and the text gives 60% as the most empty.",
                    cause="text_against_table",
                    kind="bookkeeping",
                )
            else:
                yield table.needs_data(*claim, STOMACHS, observed=True)


def _chi_squares(text: Results) -> Iterator[Claim]:
    rows, given = published_table(SOURCE, "table-5.1")[1:], printed_values(SOURCE, "inputs-5")

    def chi2(share: str, factor: str) -> float:
        n, percent = rows.loc[rows["factor"] == factor, ["n", share]].to_numpy().T
        return diet.proportion_test(n * percent / 100, n)["chi2"]

    miss: dict[str, Any] = {
        "expected": "differs",
        "cause": "text_against_table",
        "note": "From Table 5.1. The study may have counted other stomachs.",
    }
    for share, apart, details in (
        ("empty", ["weight"], {"expected": "approximate"}),
        ("multiple", ["weight", "sex"], miss),
    ):
        least = min(chi2(share, factor) for factor in printed.factors() if factor not in apart)
        yield text.check(f"{share}_chi2", least, reading=COUNTED, **details)
        for factor in apart:
            name = f"{share}_{factor}_chi2"
            what = f"χ², {'empties' if share == 'empty' else 'several prey'} by {factor}"
            yield Place(SOURCE, "§5.4", text.prefix).check(
                name, what, given[name], chi2(share, factor), reading=COUNTED, **details
            )


def _overall() -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 5.2"), printed_rows(SOURCE, "table-5.2")
    simulated = recoveries.indices()
    for row in rows:
        prey = row["prey"]
        for index in ("fo", "w", "n"):
            claim = (f"{prey} {index}", f"%{index.upper()}, {prey}", row[index])
            if prey == "fish":
                parts = rounded(lambda *x: sum(x), *(r[index] for r in rows if r["part_of"]))
                note = "The sum of its five kinds."
                yield table.check(*claim, parts, note=note, kind="bookkeeping")
            else:
                yield table.needs_data(*claim, STOMACHS, simulated[prey, index])
        # "fish" is printed on the eleven categories, and the rest with its five parts in its place.
        among = [r for r in rows if (not r["part_of"] if prey == "fish" else r["prey"] != "fish")]
        inputs = [r[index] for index in ("fo", "w", "n") for r in among]
        slip = prey in ("cod", "cephalopod")
        yield table.check(
            f"{prey} iri",
            f"%IRI, {prey}",
            row["iri"],
            rounded(partial(_percent_iri, among.index(row)), *inputs),
            "differs" if slip else "approximate",
            reading=f"the share is of {len(among)} categories, as the column implies. {DIGITS}",
            within=0,
            cause="last_digit" * slip,
        )


def _percent_iri(place: int, *indices: float) -> float:
    return diet.relative_importance(*np.reshape(indices, (3, -1)))[1][place]


def _groups() -> Iterator[Claim]:
    table = Place(SOURCE, "Table 5.3")
    sizes = {_name(row): int(row["n"]) for row in printed_rows(SOURCE, "table-5.1")}
    for row in printed_rows(SOURCE, "table-5.3"):
        group, shares = _name(row), [row[prey] for prey in PREY_LEVELS]
        level = recoveries.level(group, shares, sizes[group])
        yield table.needs_data(
            f"{group} level", f"Trophic level, {group}", row["level"], LEVELS, level
        )
        note = ""
        if group == "ALL":
            inputs, place = (
                printed.overall()[["fo", "w", "n"]],
                list(PREY_LEVELS).index("other fish"),
            )
            shares[place] = other_fish = _percent_iri(place, *inputs.to_numpy().T.ravel())
            note = "With other fish from Table 5.2."
        diversity = rounded(lambda *x: diet.shannon(np.abs(x)), *shares)
        yield table.check(
            f"{group} diversity", f"H′, {group}", row["diversity"], diversity, note=note
        )
        yield table.check(
            f"{group} e",
            f"E, {group}",
            row["e"],
            rounded(lambda *x: printed.printed_e(np.abs(x)), *shares),
            "approximate",
            reading=f"E is H′ over its largest term, a form inferred from the table. {DIGITS}",
            within=0,
            note=note,
        )
        if group == "ALL":
            yield table.check(
                "all other fish",
                "%IRI of other fish, ALL",
                row["other fish"],
                other_fish,
                "differs",
                note='From Table 5.2. The printed cell repeats that of "fish", and leaves the row '
                "short of 100.",
                cause="arithmetic",
            )
        else:
            lead = max(PREY_LEVELS, key=row.__getitem__)
            yield table.check(
                f"{group} iri",
                f"%IRI of the leading prey ({lead}), {group}",
                row[lead],
                rounded(lambda *x: 100 - sum(x), *(row[x] for x in PREY_LEVELS if x != lead)),
                note="The whole, less the other prey.",
                kind="bookkeeping",
            )


def _unprinted(text: Results) -> Iterator[Claim]:
    parts = ("pandalids", "small_shrimp", "squid", "herring", "capelin")
    yield from text.needs_data(*parts, note=STOMACHS, observed=True)
    note = "The sport and longline stomachs alone give 117, but out of another total."
    yield from text.needs_data("human", note=note, observed=True)
    for name in ("size_length", "size_weight"):
        found = recoveries.rank_correlation(text[name])
        yield from text.needs_data(name, note=STOMACHS, recovery=found)
    note = f"{STOMACHS} We recover a slope of our own."
    yield from text.needs_data("ratio_p", note=note, recovery=recoveries.ratio_slope())
    note = f"{STOMACHS} We recover a difference of our own, in grams."
    for name in (name for name in text.rows if name.startswith("heavier")):
        found = recoveries.weight_gap(name.split()[1:])
        yield from text.needs_data(name, note=note, recovery=found)


def _tests() -> dict[str, Any]:
    given = printed_values(SOURCE, "inputs-5")
    found: dict[str, Any] = {}
    for test in ("empty_weight", "multiple_weight", "multiple_sex"):
        df = len(printed.factors()[test.split("_")[1]]) - 1
        found[f"{test}_p"] = rounded(stats.chi2.sf, given[f"{test}_chi2"], df)
    level = published_table(SOURCE, "table-5.3")[1:].set_index("group")["level"]
    apart = level.index[(level - level.mean()).abs() > level.sem()]
    return found | {"level_error": level.sem(), "level_apart": ", ".join(apart.astype(str))}


def _counts() -> dict[str, Any]:
    given, text = printed_values(SOURCE, "inputs-5"), printed_values(SOURCE, "results-5")
    return {
        "stomachs": given["laboratory"] + given["field"],
        "human_percent": 100 * text["human"] / given["noted"],
        "sport_percent": 100 * given["sport_bait"] / given["sport"],
        "longline_percent": 100 * given["longline_bait"] / given["longline"],
        "net_percent": 100 * given["net_salmon"] / given["net"],
    }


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
        "cv_most": max(row["cv"] for row in rows.values()),
        "fo_total": 100 + rows["ALL"]["multiple"],
        "forage_weight": prey["forage fish"]["w"],
        "jelly_mean": diets["jelly or salp"].mean(),
        "jelly_2004": diets.at["2004", "jelly or salp"],
        **{f"top {name}": count for name, count in leaders.items()},
        "level_mean": np.mean(levels),
        "level_low": rounded(float, min(levels)),
        "level_high": rounded(float, max(levels)),
    }
