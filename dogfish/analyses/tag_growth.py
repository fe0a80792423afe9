"""`dogfish tag-growth`: growth between release and recapture."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.groups import far_rows, nulls
from dogfish.analyses.report import BOOTSTRAP, Report, about, correlation_table
from dogfish.commands.papers import TAG_GROWTH
from dogfish.errors import FitError, InputError
from dogfish.io.records import Reading, Records, name_rows, read_records
from dogfish.io.table import Source
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.style import Axes
from dogfish.studies.growth.printed import reference_curves
from dogfish.tagging import TagGrowth, tag_growth
from dogfish.tagging.increments import MODELS, plot_growth, plot_residuals, reference_lengths

SEXES = {"female", "male"}
LONGEST_LIBERTY = 60


def analyse_tag_growth(
    source: Source,
    *,
    lengths: tuple[float, float] | None = None,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit the models "fabens" and "francis" to `release_length`, `recapture_length` and `years`.

    `release_date` and `recapture_date` may stand for the years. Each sex or group has its `linf`,
    `k`, and yearly growth `ga` and `gb` at the two `lengths`. In Francis' model the sexes share
    `nu` and `s`, under the group "all". `bootstrap` serves Fabens' alone. The tables are "curves",
    "correlations", "residuals" and "published".
    """
    check_replicates(bootstrap, seed)
    records = _timed(read_records(source, TAG_GROWTH.columns, reading))
    if len({records.units.get(x) for x in ("release_length", "recapture_length")}) > 1:
        raise InputError(
            f"{records.name}: only one of the two lengths has a unit. Give it with --length-unit."
        )
    if lengths is not None and not (len(lengths) == 2 and 0 <= lengths[0] < lengths[1] < np.inf):
        raise InputError("--lengths must be a smaller length and a larger one, as in 70,100.")
    lengths = lengths or reference_lengths(records.frame["release_length"].to_numpy())
    groups, parts, notes = dict(records.groups()), list[pd.DataFrame](), list[str]()
    fits: dict[str, dict[str, TagGrowth]] = {model: {} for model in MODELS}

    def attempt(model: str, names: list[str]) -> None:
        fish = pd.concat([groups[name] for name in names])
        label = names[0] if len(names) == 1 else "all"
        try:
            fit = tag_growth(
                *(fish[x] for x in ("release_length", "recapture_length", "years")),
                model=model,
                lengths=lengths,
                group=fish["group"],
                bootstrap=bootstrap,
                seed=seed,
            )
        except FitError as error:
            parts.extend(nulls(("linf", "k"), group=name, model=model) for name in names)
            notes.extend(about(label, [error]))
            return
        fits[model] |= dict.fromkeys(names, fit)
        fit.fish.index = fish.index
        parts.append(fit.summary.replace({"group": {"all": label}}).assign(model=model))
        notes.extend(about(label, (f"{model.title()}: {note}" for note in fit.notes)))
        if model == "francis":
            notes.extend(far_rows(fish.index, fit.residuals))

    for group in groups:
        attempt("fabens", [group])
    together = set(fits["fabens"]) == SEXES
    for names in [list(groups)] if together else [[group] for group in groups]:
        attempt("francis", names)
    best = fits["fabens"] | fits["francis"]
    if not best:
        return Report.of(records, parts, notes, {}, {})
    notes.append(
        f"ga and gb are the yearly growth at lengths of {lengths[0]:g} and {lengths[1]:g}."
    )
    notes += ["In Francis' model the sexes share nu and s."] * together
    if shrank := int(records.frame.eval("recapture_length < release_length").sum()):
        notes.append(f"{shrank:,} fish shrank. They stay in the fit, as measurement error.")
    unit = records.units.get("release_length", "unit of the file")
    figures = {
        "growth": partial(_plot, plot_growth, best, unit),
        "residuals": partial(_plot, plot_residuals, best, unit),
    }
    return Report.of(records, parts, notes, _tables(records, fits, best), figures)


def _timed(records: Records) -> Records:
    """The records with `years` for every fish."""
    fish, dated = records.frame, {"release_date", "recapture_date"} <= set(records.frame)
    if not dated and "years" not in fish:
        raise InputError(
            f"{records.name} has no time at liberty. Name it with --column years=HEADER, or name "
            "both release_date and recapture_date."
        )
    if dated:
        between = fish["recapture_date"] - fish["release_date"]
        years = fish["years"].mask(fish["years"].isna(), between) if "years" in fish else between
        if (apart := (years - between).abs() > 0.1 + 0.05 * years.abs()).any():
            raise InputError(
                f"{records.name}, {name_rows(fish.index[apart])}: {records.columns['years']!r} is "
                "not the time between the dates. Give its unit with --unit years=days, or set it "
                "aside with --ignore."
            )
        records = replace(records, frame=fish.assign(years=years))
    records = records.without(records.frame["years"].isna(), "without a time at liberty")
    records = records.without(records.frame["years"] < 0, "recaptured before their release")
    if (long := records.frame["years"] > LONGEST_LIBERTY).any():
        raise InputError(
            f"{records.name}, {name_rows(records.frame.index[long])}: over {LONGEST_LIBERTY} years "
            "at liberty. Check the dates, or give the unit of time with --unit years=days."
        )
    return records


def _plot(draw: Any, fits: Mapping[str, TagGrowth], unit: str, ax: Axes) -> None:
    draw(fits, ax)
    ax.set_xlabel(f"{ax.get_xlabel()} ({unit})")
    if draw is plot_growth:
        ax.set_ylabel(f"{ax.get_ylabel()} ({unit})")


def _tables(
    records: Records, fits: Mapping[str, Mapping[str, TagGrowth]], best: Mapping[str, TagGrowth]
) -> dict[str, pd.DataFrame]:
    curves, residuals, pairs = [], [], {}
    for model, found in fits.items():
        for group, fit in found.items():
            fish = fit.fish[fit.fish["group"] == group]
            grid = np.linspace(fish["release"].min(), fish["release"].max(), 51)
            limits = (*fit.band(grid, 1, group), *fit.prediction_band(grid, 1, group))
            names = ("lower", "upper", "prediction_lower", "prediction_upper")
            curve = {"length": grid, "yearly_growth": fit.predict(grid, 1, group)}
            curve |= dict(zip(names, limits, strict=True))
            curves.append(pd.DataFrame({"group": group, "model": model} | curve))
            residuals.append(fish.assign(model=model).rename_axis("row").reset_index())
            pairs[group if len(fit.correlation) == 2 else "all", model] = fit.correlation
    tables = {
        "curves": pd.concat(curves),
        "correlations": correlation_table(pairs),
        "residuals": pd.concat(residuals),
    }
    if records.length_unit and records.length_kind in (None, "total"):
        rows = [
            ("These fish", group, *(fit.value(x, group=group) for x in ("linf", "k")))
            for group, fit in best.items()
        ]
        rows += [
            (f"From ages: {study}", sex, curve.parameters["linf"], curve.parameters["k"])
            for sex in sorted(SEXES)
            for study, curve in reference_curves(sex).items()
        ]
        tables["published"] = pd.DataFrame(rows, columns=["study", "group", "linf", "k"])
    return tables
