"""`dogfish mortality`: total mortality from the ages of a catch, through a key if need be."""

from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.groups import nulls, plot_groups
from dogfish.analyses.report import Report, about
from dogfish.commands.papers import MORTALITY
from dogfish.errors import FitError
from dogfish.io.records import Reading, Records, read_records
from dogfish.io.table import Source
from dogfish.life_history import AgeLengthKey, CatchCurve, age_length_key, total_mortality
from dogfish.life_history.catch_curves import METHODS, STEADY
from dogfish.stats.bootstrap import check_replicates


def analyse_mortality(
    source: Source,
    *,
    ages: tuple[float, float] | None = None,
    class_width: float | None = None,
    bootstrap: int = 0,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Estimate `z` from each fish's `age`, or a `count` at each age, by sex or `by` a column.

    The models are "catch_curve", "weighted_catch_curve" and "chapman_robson", over the first and
    last of `ages`. If some fish have a `length` and no age, all go through a key with classes of
    `class_width`, and the model "key" gives the `proportion` at each age. The limits need no
    `bootstrap`. The tables are "catch_at_age" and "key".
    """
    check_replicates(bootstrap, seed)
    records = _read(source, reading)
    fish = records.frame
    keyed = "length" in fish and (fish["age"].isna() & fish["length"].notna()).any()
    needed = "length" if keyed else "age"
    records = records.without(fish[needed].isna(), f"without {'a length' if keyed else 'an age'}")
    notes, parts = [], []
    if (records.frame["age"] % 1 > 0).any():
        notes.append("Ages count in whole years: a part of a year is dropped.")
    if records.plus_group:
        notes.append("The oldest age has a +, so it holds older fish too, and is not used.")
    keys: dict[str, AgeLengthKey] = {}
    fits: dict[str, dict[str, CatchCurve]] = {method: {} for method in METHODS}
    for group, fish in records.groups():
        age, count, remarks = fish["age"], fish["count"], []
        try:
            if keyed:
                key = keys[group] = age_length_key(fish["length"], age, count, width=class_width)
                parts.append(key.summary.assign(group=group, model="key"))
                age, count = key.numbers.index.to_series(), key.numbers
                remarks += [f"The key has length classes of {key.width:g}.", *key.notes]
        except FitError as error:
            parts += [nulls(["z"], group=group, model=method) for method in METHODS]
            notes += about(group, [error])
            continue
        closed = ~(records.plus_group & (age == np.floor(records.frame["age"].max())))
        for method in METHODS:
            try:
                fit = total_mortality(age[closed], count[closed], method=method, ages=ages)
            except FitError as error:
                parts.append(nulls(["z"], group=group, model=method))
                remarks.append(str(error))
            else:
                fits[method][group] = fit
                parts.append(fit.summary.assign(group=group, model=method))
                remarks += [note for note in fit.notes if note != STEADY]
        if ages is None and (drawn := fits["catch_curve"].get(group)):
            first, last = drawn.value("first_age"), drawn.value("last_age")
            remarks.append(
                f"The curves start at the most numerous age, {first:g}, and the unweighted one "
                f"ends at {last:g}. --ages changes this."
            )
        notes += about(group, remarks)
    parts.sort(key=lambda part: part["model"].iloc[0] == "key")
    return Report.of(records, parts, [*notes, STEADY], _tables(fits, keys), _figures(fits, keys))


def _read(source: Source, reading: Reading) -> Records:
    """The records, with a `count` for each row."""
    records, count = read_records(source, MORTALITY.columns, reading), MORTALITY.columns[1]
    if "count" in records.frame:
        return records
    # Numbers that all differ look like serial numbers, but not where each age has one row.
    counts = [x for x in records.unused if count.matches(x) and x not in reading.get("ignore", ())]
    if len(counts) == 1 and not records.frame.duplicated(["group", "age"]).any():
        columns = {**reading.get("columns", {}), "count": counts[0]}
        return read_records(source, MORTALITY.columns, {**reading, "columns": columns})
    return replace(records, frame=records.frame.assign(count=1.0))


def _tables(
    fits: dict[str, dict[str, CatchCurve]], keys: dict[str, AgeLengthKey]
) -> dict[str, pd.DataFrame]:
    rows = []
    for method, found in fits.items():
        for group, fit in found.items():
            age = fit.used.index.to_numpy()
            lower, upper = fit.band(age)
            line = pd.DataFrame({"fitted": fit.predict(age), "lower": lower, "upper": upper}, age)
            catch = {"group": group, "model": method, "age": fit.catch.index, "catch": fit.catch}
            rows.append(pd.DataFrame(catch).join(line))
    tables = {"catch_at_age": pd.concat(rows)} if rows else {}
    if keys:
        key = pd.concat({group: x.key for group, x in keys.items()}, names=["group", "length"])
        tables["key"] = key.sort_index(axis="columns").add_prefix("age ").reset_index()
    return tables


def _figures(fits: dict[str, dict[str, CatchCurve]], keys: dict[str, AgeLengthKey]) -> dict:
    figures: dict[str, Any] = {
        method: partial(plot_groups, found, "plot", {}) for method, found in fits.items() if found
    }
    if found := fits["chapman_robson"]:
        figures["residuals"] = partial(plot_groups, found, "plot_residuals", {})
    return figures | ({"key": partial(plot_groups, keys, "plot", {})} if keys else {})
