"""`dogfish diet`: what the stomachs hold, overall and by group."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Unpack

import numpy as np
import pandas as pd

from dogfish import diet
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.diet.indices import LABELS
from dogfish.errors import FitError, InputError
from dogfish.io.fields import Field, optional
from dogfish.io.records import Reading, Records, name_rows, open_table, select
from dogfish.io.table import Source
from dogfish.stats import style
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
EMPTY = r"(stomach )?empty( stomach)?|nothing|no (prey|food|contents?)|water( only)?"
EVERTED = r"(stomach )?(everted|blown|regurgitated|inverted)( stomach)?"
GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0}
MOST_COMPARED = 20


def analyse_diet(
    source: Source, *, bootstrap: int = BOOTSTRAP, seed: int = 0, **reading: Unpack[Reading]
) -> Report:
    """The diet in rows of `stomach`, `prey`, and `count` or `weight`: of all fish, and by group.

    The quantities are those of `dogfish.diet.Diet`. Where several columns name a stomach, join
    their headers with +. The prey "empty", or none, marks an empty stomach, and "everted" or
    "blown" one that is left out. Groups are compared by the models "empty", "multiple" and
    "permutation", and by their `overlap`. The tables are "diet", "prey_curve" and "published".
    """
    records = _read(source, reading)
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
        parts += _shares(results) + _overlaps(results, pooled.main)
        try:
            groups = records.frame.groupby("stomach")["group"].first()
            test = diet.permutation_test(pooled.stomachs, groups, seed=seed)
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


def _read(source: Source, reading: Reading) -> Records:
    columns = dict(reading.get("columns", {}))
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


def _shares(results: Mapping[str, diet.Diet]) -> list[pd.DataFrame]:
    counts = [
        (x.stomachs.empty, len(x.stomachs.names), x.stomachs.with_several_prey)
        for x in results.values()
    ]
    empty, fed, several = np.transpose(counts)
    tests = {"empty": (empty, empty + fed), "multiple": (several, fed)}
    return [estimates(diet.proportion_test(*cases), model=name) for name, cases in tests.items()]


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
