"""`dogfish spines`: the band curve of the unworn spines, and an age for every spine."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from dogfish.ageing import BandCurve, WearRule, fit_bands, worn_bands
from dogfish.ageing.worn import METHODS, WEIGHTED
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.commands.age_and_growth import SPINES
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading, Records, name_rows, read_records
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.ageing.printed import corrections, readability_weights


def analyse_spines(
    source: Source,
    *,
    method: str = "ols",
    rule: str = "ketchen",
    curve: tuple[float, float] | None = None,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Age spines from their `bands`, `base_diameter` and `wear_diameter` (mm; 0 if unworn).

    The band curve is fitted by `method` to all unworn spines, or within each group `by` a column,
    unless a `curve` (b0, b1) is given. The weighted methods also read `readability`, 1 to 3. The
    `rule` is "ketchen", which adds the missing bands and no more, or a study's: "tribuzio2010",
    "taylor2008" or "passerotti2022". Each spine's `age` is in the summary, with its row as `item`.
    The tables are "ages" and "published"; the figure is "bands".
    """
    rules = {"ketchen": WearRule()} | {name: pair[1] for name, pair in corrections().items()}
    require_choice("rule", rule, tuple(rules))
    require_choice("method", method, METHODS)
    check_replicates(bootstrap, seed)
    if curve is not None and not (len(curve) == 2 and all(0 < b < np.inf for b in curve)):
        raise InputError("--curve needs two numbers above 0, as in --curve 0.212,2.856.")
    bands, base_diameter, wear_diameter, readability, tally = SPINES.columns
    fields = [bands, replace(base_diameter, required=curve is None), wear_diameter, tally]
    fields += [readability] if method in WEIGHTED and curve is None else []
    reading.setdefault("by", "none")
    records = _with_wear(read_records(source, fields, reading))
    if "base_diameter" in records.frame:
        base, wear = records.frame["base_diameter"], records.frame["wear_diameter"]
        records = records.without(
            (wear > base) & (base > 0), "with a wear point wider than the base"
        )

    parts, notes, curves, ages = [], [], {}, []
    for name, spines in records.groups():
        try:
            if curve is None:
                unworn, remarks = _unworn(spines, rules[rule])
                notes += about(name, remarks)
                counts, weights = unworn["bands"] + rules[rule].curve_offset, unworn.get("weight")
                fit = fit_bands(
                    unworn["base_diameter"],
                    counts,
                    method,
                    weights=weights,
                    bootstrap=bootstrap,
                    seed=seed,
                )
                parts.append(fit.summary.assign(group=name, model=method))
                notes += about(name, fit.notes)
            curves[name] = fit.curve if curve is None else BandCurve(*curve)
        except FitError as failure:
            parts.append(estimates({"b0": np.nan, "b1": np.nan}, group=name, model=method))
            notes += about(name, [failure])
        ages.append(_aged(spines, curves.get(name, BandCurve(np.nan, np.nan)), rules[rule]))
        parts.append(_summary(ages[-1], name, rules[rule]))

    aged = pd.concat(ages).sort_index()
    each = aged[["group", "age"]].rename(columns={"age": "value"})
    each = each[~each.index.duplicated()]
    parts.append(each.assign(item="row " + each.index.astype(str), quantity="age"))
    tables = {"ages": aged.rename_axis("row").reset_index(), "published": _published(aged)}
    figures = {"bands": partial(_plot, records, curves, rules[rule])}
    return Report.of(records, parts, notes + _cautions(aged, rules[rule]), tables, figures)


def _with_wear(records: Records) -> Records:
    """A sheet that has no zeros leaves the wear diameter of an unworn spine blank."""
    wear, header = records.frame["wear_diameter"], records.columns["wear_diameter"]
    if wear.eq(0).any() or not wear.hasnans:
        return records.without(wear.isna(), f"where {header!r} is missing")
    rows = name_rows(wear.index[wear.isna()])
    records = replace(records, frame=records.frame.fillna({"wear_diameter": 0}))
    return records.noting(f"No {header!r} is 0, so a blank was taken as an unworn spine: {rows}.")


def _unworn(spines: pd.DataFrame, rule: WearRule) -> tuple[pd.DataFrame, list[str]]:
    """The spines that can shape the curve, and a note on the unworn ones that cannot."""
    unworn = spines[~rule.is_worn(spines["wear_diameter"].to_numpy())]
    usable = (unworn["base_diameter"] > 0) & (unworn["bands"] + rule.curve_offset > 0)
    if "readability" in unworn:
        unworn = unworn.assign(weight=unworn["readability"].map(readability_weights()))
        usable &= unworn["weight"].notna()
    needs = "a base diameter, a band" + (", a readability of 1 to 3" * ("weight" in unworn))
    note = f"Aged, but not in the curve, which needs {needs}: {name_rows(unworn.index[~usable])}."
    return unworn[usable], [] if usable.all() else [note]


def _aged(spines: pd.DataFrame, curve: BandCurve, rule: WearRule) -> pd.DataFrame:
    ages = worn_bands(spines["bands"], spines["wear_diameter"], curve, rule)
    return spines.assign(**{name: ages[name].to_numpy() for name in ages})


def _summary(aged: pd.DataFrame, group: str, rule: WearRule) -> pd.DataFrame:
    worn = rule.is_worn(aged["wear_diameter"].to_numpy())
    values = {
        "n_worn": worn.sum(),
        "n_unworn": (~worn).sum(),
        "mean_missing_bands": aged["missing_bands"][worn].mean(),
        "mean_age": aged["age"].mean(skipna=False),
        "max_age": aged["age"].max(skipna=False),
    }
    return estimates(values, group=group)


def _cautions(aged: pd.DataFrame, rule: WearRule) -> list[str]:
    if "base_diameter" not in aged:
        return []
    widest = aged["base_diameter"][~rule.is_worn(aged["wear_diameter"].to_numpy())].max()
    beyond = aged.index[aged["wear_diameter"] > widest]
    note = (
        f"Worn beyond the widest unworn spine, so their ages are extrapolated: {name_rows(beyond)}."
    )
    return [note] if len(beyond) else []


def _published(aged: pd.DataFrame) -> pd.DataFrame:
    """The ages that these spines would get from each study's curve and rule."""
    ages = {"This analysis": aged["age"]} | {
        name: worn_bands(aged["bands"], aged["wear_diameter"], *pair)["age"]
        for name, pair in corrections().items()
    }
    rows = [(name, age.mean(skipna=False), age.max(skipna=False)) for name, age in ages.items()]
    return pd.DataFrame(rows, columns=["curve and rule", "mean age", "greatest age"]).round(1)


def _plot(records: Records, curves: Mapping[str, BandCurve], rule: WearRule, ax: Axes) -> None:
    groups, ends = dict(records.groups()), {}
    diameter = np.linspace(0, records.frame.filter(like="diameter").max().max() or 1, 100)
    for name, colour in style.colours(groups).items():
        if "base_diameter" in groups[name]:
            unworn = _unworn(groups[name], rule)[0]
            style.scatter(
                ax, unworn["base_diameter"].to_numpy(), unworn["bands"].to_numpy(), colour
            )
        if name in curves:
            bands = curves[name](diameter) - rule.curve_offset
            ax.plot(diameter, bands, color=colour, linewidth=2.2)
            ends["These spines" if name == "all" else name] = (bands[-1], colour)
    for line, (name, (curve, own)) in zip(("--", ":", "-."), corrections().items(), strict=True):
        bands = curve(diameter) - own.curve_offset
        ax.plot(diameter, bands, line, color=style.GREY, linewidth=1)
        ends[name] = (bands[-1], style.GREY)
    ax.set(xlabel="Spine diameter (mm)", ylabel="Bands", ylim=(0, None))
    style.label_ends(ax, ends, size=9)
