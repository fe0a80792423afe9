"""`dogfish maturity`: length and age at maturity for each group of fish."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from dogfish import scipy_stats as stats
from dogfish.analyses.groups import PREFIXES, ogive_measures
from dogfish.analyses.report import (
    BOOTSTRAP,
    Report,
    about,
    correlation_table,
    curve_table,
    length_label,
    lengths_in_cm,
)
from dogfish.commands.life_history import MATURITY
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading, read_records
from dogfish.io.states import Threshold, with_states
from dogfish.io.table import Source
from dogfish.life_history import Ogive, compare_ogives, maturity_ogive
from dogfish.stats import style
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.life_history.printed import reference_maturity


def analyse_maturity(
    source: Source,
    *,
    mature_from: Threshold = None,
    mature_codes: Iterable[str] = (),
    unstaged: Iterable[str] = (),
    separation: str = "firth",
    limits: str = "profile",
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit ogives of `mature` on `length`, on `age` or on both, by sex or `by` a column.

    Where `mature` holds stages, `mature_from` is the first mature one, for all groups or for each;
    or `mature_codes` lists them. `unstaged` names the codes to leave out. Beside a `count` of the
    fish examined, `mature` may be their number or share.

    The quantities are `l50`, `l95`, `a50` and `a95`,
    and for the item "length" or "age", the ogive's `delta`, `intercept`, `slope` and `n`.
    `lrt_p` tests one ogive against one for each group. `separation` and `limits` are those of
    `maturity_ogive`. The tables are "length_ogive", "age_ogive",
    "correlations" and "published".
    """
    check_replicates(bootstrap, seed)
    fit = partial(
        maturity_ogive, bootstrap=bootstrap, seed=seed, separation=separation, limits=limits
    )
    records = read_records(source, MATURITY.columns, reading)
    measures = ogive_measures(records)
    records = with_states(records, "mature", mature_from, unstaged, mature_codes)
    records = records.without(records.frame["mature"].isna(), "without a known maturity")
    records = records.with_any(measures)
    measures = [name for name in measures if records.frame[name].notna().any()]

    parts, notes = [], []
    ogives: dict[str, dict[str, Ogive]] = {name: {} for name in measures}
    for group, fish in records.groups():
        for name in measures:
            known = fish.dropna(subset=name)
            remarks = [f"{len(fish) - len(known):,} fish have no {name}."] * (
                len(known) < len(fish)
            )
            try:
                ogive = _rising(fit(known[name], known["mature"]), name)
            except FitError as error:
                summary = estimates({"x50": np.nan, "x95": np.nan, "n": len(known)})
                remarks += [str(error)] * bool(len(known))
            else:
                ogives[name][group], summary = ogive, ogive.summary
                summary = summary.assign(model="firth" if ogive.penalised else None)
                remarks += ogive.notes
            parts.append(_named(summary, name).assign(group=group))
            notes += about(group, (f"By {name}: {remark}" for remark in remarks))

    for name, fits in ogives.items():
        with suppress(InputError, FitError):  # One group, or no ogive for all: no test.
            test = compare_ogives(list(fits.values()))
            parts.append(estimates({f"lrt_{x}": test[x] for x in test}, item=name))

    labels = {"length": length_label(records), "age": "Age (years)"}
    figures = {name: partial(_plot, fits, labels[name]) for name, fits in ogives.items() if fits}
    in_cm, unit_notes = lengths_in_cm(records) if "length" in measures else (True, [])
    tables = {"published": _published(ogives, in_cm), **_tables(ogives)} if figures else {}
    return Report.of(records, parts, notes + unit_notes, tables, figures)


def _rising(ogive: Ogive, measure: str) -> Ogive:
    """Refuses a curve so flat that it could cross 50% anywhere."""
    within = ogive.x.min() <= ogive.value("x50") and ogive.value("x95") <= ogive.x.max()
    if within or ogive.penalised:
        return ogive
    share, fitted = ogive.mature.mean(), ogive.predict(ogive.x)
    gain = np.log(np.where(ogive.mature, fitted / share, (1 - fitted) / (1 - share))).sum()
    if (p := stats.chi2.sf(2 * gain, 1)) > 0.05:
        raise FitError(
            f"Maturity does not rise with {measure} in these fish (the slope's p is {p:.2f}), so "
            "there is no 50% point. Check the codes, or add smaller and larger fish."
        )
    return ogive


def _named(summary: pd.DataFrame, measure: str) -> pd.DataFrame:
    points = summary["quantity"].isin(["x50", "x95"])
    quantity = summary["quantity"].str.replace("x", PREFIXES[measure])
    return summary.assign(quantity=quantity, item=points.map({False: measure}))


def _tables(ogives: Mapping[str, Mapping[str, Ogive]]) -> dict[str, pd.DataFrame]:
    tables = {f"{x}_ogive": curve_table(fits, x, "mature") for x, fits in ogives.items() if fits}
    pairs = {(g, name): x.correlation for name, fits in ogives.items() for g, x in fits.items()}
    return tables | {"correlations": correlation_table(pairs)}


def _published(ogives: Mapping[str, Mapping[str, Ogive]], in_cm: bool) -> pd.DataFrame:
    rows: dict[str, dict] = {}
    for name, fits in ogives.items():
        for group, ogive in fits.items() if in_cm or name == "age" else ():
            row = rows.setdefault(group, {"study": "These fish", "group": group})
            row[f"{PREFIXES[name]}50"] = round(ogive.value("x50"), 1)
    published = reference_maturity()
    return pd.concat([pd.DataFrame(rows.values()), published])[published.columns]


def _plot(ogives: Mapping[str, Ogive], label: str, ax: Axes) -> None:
    ends = {}
    for group, colour in style.colours(ogives).items():
        ogive = ogives[group]
        ogive.plot(ax, colour)
        ends[group] = (float(ogive.predict(ogive.x.max())), colour)
    ax.set(xlabel=label)
    style.label_ends(ax, ends)
