"""`dogfish diet`: what the stomachs hold, overall and by group."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Unpack

import pandas as pd

from dogfish import diet
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.commands.ecology import DIET
from dogfish.diet.indices import LABELS
from dogfish.errors import FitError
from dogfish.io.records import Reading, Records, name_rows
from dogfish.io.stomachs import read_stomachs
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.diet.printed import reference_diet

MOST_COMPARED = 20
FEWEST_HAULS = 8


def analyse_diet(
    source: Source,
    *,
    amounts: str | None = None,
    resample: str = "hauls",
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """The diet in rows of `stomach`, `prey`, and `count` or `weight`: of all fish, and by group.

    The quantities are those of `dogfish.diet.Diet`. Where several columns name a stomach, join
    their headers with +. The prey "empty", or none, marks an empty stomach, and "everted" or
    "blown" one that is left out. Groups are compared by the models "empty", "multiple" and
    "permutation", and by their `overlap`. The tables are "diet", "prey_curve" and "published".

    A table may instead have a column for each prey, which holds `amounts` of the kind "count",
    "weight" or "presence" if its header does not say.

    Where a column names the `haul` (or several, joined with +), intervals and tests `resample`
    whole "hauls". With "stomachs", or with no such column, they take each stomach as independent.
    """
    require_choice("way to resample", resample, ("hauls", "stomachs"))
    records = _with_hauls(read_stomachs(source, DIET.columns, amounts, reading), resample)
    results = {
        name: diet.diet_composition(rows.reset_index(drop=True), bootstrap=bootstrap, seed=seed)
        for name, rows in records.pooled_and_groups()
    }
    parts = [result.summary.assign(group=name) for name, result in results.items()]
    notes = [note for name, result in results.items() for note in about(name, result.notes)]
    pooled = results.pop("all")
    if not len(pooled.stomachs.prey):
        return Report.of(records, parts, notes, {}, {})
    notes.append(f"Diversity is that of {LABELS[pooled.main]}.")
    if results:
        fish = records.frame.groupby("stomach").first().dropna(subset="group")
        stomachs, (fish, remarks) = pooled.stomachs, _for_tests(fish)
        stomachs = stomachs if "haul" in fish else replace(stomachs, hauls=None)
        parts += _shares(fish, stomachs, seed) + _overlaps(results, pooled.main)
        notes += remarks
        try:
            test = diet.permutation_test(stomachs, fish["group"], seed=seed)
            parts.append(estimates(test, model="permutation"))
        except FitError as error:
            notes.append(str(error))
    curve = diet.prey_curve(pooled.stomachs)
    whole = {"study": "These stomachs"} | {
        x: pooled.value(x) for x in ("n_stomachs", "percent_empty", "shannon")
    }
    leading = {"leading prey": ", ".join(pooled.table()["prey"].head(3))}
    tables = {
        "diet": pooled.table(),
        "prey_curve": curve,
        "published": pd.DataFrame([whole | leading, reference_diet()]),
    }
    return Report.of(
        records,
        parts,
        notes,
        tables,
        {"diet": pooled.plot, "prey_curve": partial(_plot_curve, curve)},
    )


def _with_hauls(records: Records, resample: str) -> Records:
    """With `haul` only if hauls are to be resampled."""
    frame = records.frame
    if resample != "hauls" or "haul" not in frame or frame["haul"].isna().all():
        return replace(records, frame=frame.drop(columns="haul", errors="ignore")).noting(
            "Each stomach counts as independent. Fish of one haul have eaten alike, which makes "
            "limits too narrow and p too small. Name the hauls with --column haul=HEADER."
        )
    hauls = frame["haul"]
    notes = [f"Limits and tests resample whole hauls, of which there are {hauls.nunique():,}."]
    if hauls.hasnans:
        blank = name_rows(hauls.index[hauls.isna()])
        notes.append(f"A stomach with no haul counts as a haul of its own: {blank}.")
    return records.noting(*notes)


def _for_tests(fish: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The stomachs, without their hauls if those are the very groups, and notes."""
    if "haul" not in fish:
        return fish, []
    if mixed := int((fish.groupby("haul")["group"].nunique() > 1).sum()):
        return fish, [
            f"{mixed:,} hauls hold several groups, which are compared within the haul. If the "
            "names of hauls recur between cruises, join the columns: --column haul=CRUISE+HAUL."
        ]
    hauls = fish.groupby("group")["haul"].nunique().sum() + fish["haul"].isna().sum()
    if hauls == fish["group"].nunique():
        note = "Each group is one haul, so the tests compare these hauls and nothing wider."
        return fish.drop(columns="haul"), [note]
    return fish, [f"With {hauls} hauls, the tests can hardly show a difference."] * int(
        hauls < FEWEST_HAULS
    )


def _shares(fish: pd.DataFrame, stomachs: diet.Stomachs, seed: int) -> list[pd.DataFrame]:
    kinds = pd.Series(stomachs.present.sum(axis=1), stomachs.names).reindex(fish.index)
    parts = []
    for name, case in {"empty": kinds.isna(), "multiple": kinds.dropna() > 1}.items():
        among = fish.loc[case.index]
        if "haul" in fish:
            test = diet.proportion_test_by_haul(case, among["group"], among["haul"], seed=seed)
        else:
            by_group = case.groupby(among["group"])
            test = diet.proportion_test(by_group.sum(), by_group.size())
        parts.append(estimates(test, model=name))
    return parts


def _overlaps(results: Mapping[str, diet.Diet], index: str) -> list[pd.DataFrame]:
    shares = {
        name: x.table().set_index("prey")[index]
        for name, x in results.items()
        if len(x.stomachs.prey)
    }
    diets = pd.DataFrame(shares).dropna(axis="columns", how="all").fillna(0).T
    if not 2 <= len(diets) <= MOST_COMPARED:
        return []
    overlap = diet.morisita_overlap(diets)
    return [
        estimates({"overlap": overlap.at[a, b]}, group=a, model="morisita", item=b)
        for a, b in combinations(diets.index, 2)
    ]


def _plot_curve(curve: pd.DataFrame, ax: Axes) -> None:
    size, mean, sd = curve.to_numpy().T
    ax.fill_between(size, mean - sd, mean + sd, color=style.BLUE, alpha=0.25, linewidth=0)
    ax.plot(size, mean, color=style.BLUE)
    ax.set(xlabel="Stomachs with food", ylabel="Kinds of prey, mean ± SD", ylim=(0, None))
