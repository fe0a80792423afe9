"""`dogfish diet`: what the stomachs hold, overall and by group."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Unpack

import pandas as pd

from dogfish import diet
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.diet.indices import LABELS
from dogfish.errors import FitError, InputError
from dogfish.io.fields import Field, optional
from dogfish.io.records import Reading, Records, name_rows, open_table, select
from dogfish.io.table import Source, Table
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing
from dogfish.stats.result import estimates
from dogfish.studies.diet.printed import reference_diet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STOMACH = Field(
    "stomach",
    "text",
    (
        "stomach id",
        "stomach no",
        "stomach number",
        "fish",
        "fish id",
        "predator id",
        "specimen",
        "specimen id",
    ),
)
FIELDS = [
    Field(
        "prey",
        "text",
        ("prey name", "prey item", "prey taxon", "prey category", "taxon"),
        may_be_blank=True,
    ),
    optional(Field("count", aliases=("n", "number", "prey count", "prey number"))),
    optional(
        Field(
            "weight",
            aliases=tuple(
                f"{x} {unit}"
                for x in ("weight", "mass", "wt", "prey weight")
                for unit in ("", "g", "mg", "kg")
            ),
        )
    ),
    optional(Field("weight_unit", "text", ("unit wgt",))),
]
HAUL = optional(
    Field(
        "haul",
        "text",
        tuple(f"{x} {y}" for x in ("haul", "tow", "set") for y in ("", "id", "no", "number")),
    )
)
EMPTY = r"(stomach )?empty( stomach)?|nothing|no (prey|food|contents?)|water( only)?"
EVERTED = r"(stomach )?(everted|blown|regurgitated|inverted)( stomach)?"
GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0}
MOST_COMPARED = 20
FEWEST_HAULS = 8


def analyse_diet(
    source: Source,
    *,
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

    Where a column names the `haul` (or several, joined with +), intervals and tests `resample`
    whole "hauls". With "stomachs", or with no such column, they take each stomach as independent.
    """
    require_choice("way to resample", resample, ("hauls", "stomachs"))
    records = _read(source, reading, by_haul=resample == "hauls")
    results = {
        name: diet.diet_composition(rows, bootstrap=bootstrap, seed=seed)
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


def _read(source: Source, reading: Reading, by_haul: bool) -> Records:
    columns = dict(reading.get("columns", {}))
    haul_headers = columns.pop("haul", None)
    table = open_table(source, [STOMACH, *FIELDS], reading)
    keys = [STOMACH]
    if "+" in columns.get("stomach", "") and columns["stomach"] not in table.headers:
        columns |= {f"stomach{i or ''}": x for i, x in enumerate(columns["stomach"].split("+"))}
        keys = [Field(name, "text") for name in columns if name.startswith("stomach")]
    records = select(table, [*keys, *FIELDS], reading | {"columns": columns}, split=False)
    if not {"count", "weight"} & set(records.frame):
        raise InputError(f"{records.name} needs a count or a weight. Name one with --column.")
    frame, remarks = records.frame.copy(), []
    names = [key.name for key in keys]
    hauls = _hauls(table, haul_headers, frame.index) if by_haul else None
    if hauls is None:
        candidates = listing(map(repr, filter(HAUL.matches, table.headers)))
        remarks.append(
            "Each stomach counts as independent. Fish of one haul have eaten alike, which makes "
            "limits too narrow and p too small. Name the hauls with --column haul=HEADER"
            + (f" (perhaps {candidates})." if candidates and by_haul else ".")
        )
    else:
        frame["haul"] = hauls
        remarks.append(
            f"Limits and tests resample whole hauls, of which there are {hauls.nunique():,}."
        )
        if hauls.hasnans:
            blank = name_rows(hauls.index[hauls.isna()])
            remarks.append(f"A stomach with no haul counts as a haul of its own: {blank}.")
        if (frame.groupby(names)["haul"].nunique() > 1).any():
            names.append("haul")
            remarks.append(
                "Some stomach names recur in several hauls, and were taken as different stomachs."
            )
    if (frame.groupby(names)["group"].nunique() > 1).any():
        names.append("group")
        remarks.append(
            "Some stomach names recur in several groups, and were taken as different stomachs."
        )
    frame["stomach"] = frame.groupby(names, dropna=False).ngroup()
    frame["group"] = frame.groupby("stomach")["group"].transform("first")
    if "weight_unit" in frame and "weight" in frame:
        frame["weight"] = _in_grams(frame, records.name)

    plain = frame["prey"].fillna("").astype(str).str.lower()
    frame["prey"] = frame["prey"].mask(plain.str.fullmatch(EMPTY))
    amount = frame.filter(["count", "weight"]).max(axis="columns")
    if (unnamed := plain.eq("") & (amount > 0)).any():
        frame["prey"] = frame["prey"].astype(object).mask(unnamed, "unidentified")
        remarks.append(
            f'An amount without a prey counts as "unidentified": {name_rows(frame.index[unnamed])}.'
        )
    everted = frame["stomach"].isin(frame["stomach"][plain.str.fullmatch(EVERTED)])
    if (absent := frame["prey"].notna() & amount.eq(0) & ~everted).any():
        remarks.append(
            f"A prey whose amounts are 0 counts as absent: {name_rows(frame.index[absent])}."
        )
    stomachs = frame["stomach"].nunique()
    remarks.append(f"There are {stomachs:,} stomachs." if stomachs > 1 else "There is one stomach.")
    records = replace(records, frame=frame, remarks=(*records.remarks, *remarks))
    return records.without(everted, f"of {frame['stomach'][everted].nunique():,} everted stomachs")


def _in_grams(frame: pd.DataFrame, name: str) -> pd.Series:
    factor = frame["weight_unit"].fillna("g").astype(str).str.lower().map(GRAMS)
    if factor.hasnans:
        row = factor.index[factor.isna()][0]
        raise InputError(f"{name}, row {row}: the unit of weight must be mg, g or kg.")
    return frame["weight"] * factor


def _hauls(table: Table, headers: str | None, rows: pd.Index) -> pd.Series | None:
    """Read apart from the other columns, since a stomach's name may include its haul."""
    if headers is None:
        # Among several candidates none is guessed; the note on independence names them.
        if sum(map(HAUL.matches, table.headers)) != 1:
            return None
        keys, columns = [HAUL], {}
    else:
        parts = [headers] if headers in table.headers else headers.split("+")
        columns = {f"haul{i or ''}": header for i, header in enumerate(parts)}
        keys = [optional(Field(name, "text")) for name in columns]
    found = select(table, keys, {"columns": columns, "by": "none"}).frame.drop(columns="group")
    found = found.reindex(rows)
    if found.isna().all(axis=None):
        return None
    return found.groupby(list(found)).ngroup()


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
