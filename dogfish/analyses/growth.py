"""`dogfish growth`: curves for each group of fish, and tests between the groups."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Unpack

import numpy as np
import pandas as pd

from dogfish.analyses.joint_growth import Curve, Fits, fit_jointly, read_fish, read_newborns
from dogfish.analyses.report import (
    BOOTSTRAP,
    Report,
    about,
    correlation_table,
    curve_table,
    length_label,
    lengths_in_cm,
)
from dogfish.errors import InputError
from dogfish.growth import ModelComparison, compare_groups, compare_models
from dogfish.growth.comparison import DEFAULT_MODELS, birth_lengths
from dogfish.growth.groups import MOST_GROUPS, VARIANCES
from dogfish.growth.models import DEFAULT_SLOPE
from dogfish.io.records import Reading, Records, name_rows
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.style import Axes
from dogfish.studies.growth.printed import reference_curves


def analyse_growth(
    source: Source,
    *,
    models: str | Iterable[str] = DEFAULT_MODELS,
    error: str | None = None,
    birth_length: float | None = None,
    slope: float = DEFAULT_SLOPE,
    resample: str = "fish",
    variance: str = "separate",
    priors: Mapping[str, str | Sequence[float]] | None = None,
    reads: str | Sequence[str] | None = None,
    ageing_cv: float | None = None,
    true_ages: str = "estimated",
    part_year: float = 0,
    shared: str | Iterable[str] = (),
    newborns: Source | None = None,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Fit growth curves to the `age` and `length` of a file or data frame, by sex or `by` a column.

    The options are those of `dogfish.growth.compare_models`. Tests between groups have the group
    "all", and a "separate" or "pooled" error `variance`. `part_year` is added to every age.

    With `priors`, the headers of `reads`, an `ageing_cv`, `shared` parameters, a table of the
    lengths of `newborns`, or the error "cv", the fit is that of `dogfish.growth.fit_joint_growth`.
    Its model is by default "vb" alone, and its error "cv" if the ages have error, or else "normal".

    The tables are "curves", "correlations", "outliers" and "published"; the figures "growth",
    "residuals" and "published".
    """
    require_choice("variance", variance, VARIANCES)
    check_replicates(bootstrap, seed)
    records = read_fish(source, reads, ageing_cv, part_year, reading)
    misread = "read1" in records.frame or ageing_cv is not None
    error = error or ("cv" if misread else "normal")
    shared = shared.split(",") if isinstance(shared, str) else list(shared)
    names = [models] if isinstance(models, str) else list(models)
    curve = {"error": error, "slope": slope, "seed": seed}
    if priors or misread or shared or newborns is not None or error == "cv":
        if resample != "fish":
            raise InputError("--resample does not apply: this fit needs no bootstrap.")
        shared += ["cv" if error == "cv" else "sigma"] * (variance == "pooled")
        fits = fit_jointly(
            records,
            birth_lengths("vb" if models is DEFAULT_MODELS else names, birth_length),
            priors or {},
            read_newborns(newborns, records, reading),
            **curve | {"shared": shared, "ageing_cv": ageing_cv, "ages": true_ages},
        )
    elif true_ages != "estimated":
        raise InputError("--true-ages applies to --reads and --ageing-cv only.")
    else:
        options = {"birth_length": birth_length, "resample": resample, "bootstrap": bootstrap}
        fits = _compare(records, variance, models=names, **curve | options)
    return _report(records, fits)


def _compare(records: Records, variance: str, **options: Any) -> Fits:
    groups = {
        name: compare_models(fish["age"], fish["length"], **options)
        for name, fish in records.groups()
    }
    fitted = {name: result for name, result in groups.items() if result.fits}
    tests, test_notes = _tests(fitted, variance)
    notes = [note for name, result in groups.items() for note in about(name, result.notes)]
    if len(fitted) < len(groups):
        notes.append(
            "A known asymptote or birth length can stand in for missing fish: see --prior."
        )
    return Fits(
        parts=[result.summary.assign(group=name) for name, result in groups.items()] + tests,
        notes=notes + test_notes,
        curves=fitted,
        correlations={
            (g, m): fit.correlation for g, x in fitted.items() for m, fit in x.fits.items()
        },
    )


def _report(records: Records, fits: Fits) -> Report:
    fitted, outliers = fits.curves, _outliers(records, fits.curves)
    in_cm, notes = lengths_in_cm(records)
    if len(outliers):
        notes.insert(
            0,
            f"Far from the curve, and kept: {name_rows(outliers['row'].tolist(), 30)}. "
            "Check these fish; --drop-rows leaves them out.",
        )
    label = length_label(records)
    tables = {"outliers": outliers}
    figures = {"growth": partial(_plot_fits, records, fitted, label)}
    if fitted:
        tables |= {"curves": _curves(fitted), "correlations": correlation_table(fits.correlations)}
        figures["residuals"] = partial(_plot_residuals, fitted, label)
    if fitted and in_cm:
        tables["published"] = _published(fitted)
        figures["published"] = partial(_plot_published, fitted)
    return Report.of(records, fits.parts, fits.notes + notes, tables, figures)


def _tests(
    fitted: Mapping[str, ModelComparison], variance: str
) -> tuple[list[pd.DataFrame], list[str]]:
    """Tests under the first model that fits every group."""
    if len(fitted) < 2:
        return [], []
    first, *others = fitted.values()
    model = next((m for m in first.fits if all(m in other.fits for other in others)), None)
    if model is None or len(fitted) > MOST_GROUPS:
        return [], [
            f"No tests between groups: they need one model and at most {MOST_GROUPS} groups."
        ]
    tests = compare_groups({name: result.fits[model] for name, result in fitted.items()}, variance)
    pooled = ["The tests between groups assume that all groups scatter alike."] * (
        variance == "pooled"
    )
    return [tests.summary.assign(group="all", model=model)], [*tests.notes, *pooled]


def _outliers(records: Records, fitted: Mapping[str, Curve]) -> pd.DataFrame:
    far = [fish.iloc[fitted[name].outliers()] for name, fish in records.groups() if name in fitted]
    rows = pd.concat(far or [records.frame.iloc[:0]])[["group", "age", "length"]]
    return rows.rename_axis("row").reset_index().drop_duplicates(ignore_index=True)


def _ages(result: Curve) -> np.ndarray:
    return np.linspace(0, result.age.max(), 101)


def _curves(fitted: Mapping[str, Curve]) -> pd.DataFrame:
    grids = {name: _ages(result) for name, result in fitted.items()}
    grids = {name: np.unique(age.round()) if age[-1] >= 5 else age for name, age in grids.items()}
    return curve_table(fitted, "age", "length", grids)


def _published(fitted: Mapping[str, Curve]) -> pd.DataFrame:
    """Lengths at some ages, which compare across models where parameters do not."""
    ages = np.array([0, 10, 20, 30, 40])
    rows = [("These fish", name, *result.predict(ages)) for name, result in fitted.items()]
    rows += [
        (study, sex, *curve(ages))
        for sex in ("female", "male")
        for study, curve in reference_curves(sex).items()
    ]
    return pd.DataFrame(rows, columns=["study", "group", *(f"cm at {age}" for age in ages)]).round(
        1
    )


def _plot_fits(records: Records, fitted: Mapping[str, Curve], label: str, ax: Axes) -> None:
    groups, ends = dict(records.groups()), {}
    for name, colour in style.colours(groups).items():
        if name in fitted:
            fitted[name].plot(ax, colour)
            ends[name] = (float(fitted[name].predict(groups[name]["age"].max())[0]), colour)
        else:
            style.scatter(
                ax, groups[name]["age"].to_numpy(), groups[name]["length"].to_numpy(), colour
            )
            ends[name] = (float(groups[name]["length"].max()), colour)
    ax.set(xlabel="Age (years)", ylabel=label, ylim=(0, None))
    style.label_ends(ax, ends)


def _plot_residuals(fitted: Mapping[str, Curve], label: str, ax: Axes) -> None:
    ends = {}
    for name, colour in style.colours(fitted).items():
        fit = fitted[name]
        style.scatter(ax, fit.age, fit.residuals, colour)
        ends[name] = (0.0, colour)
    ax.axhline(0, color=style.INK, linewidth=1)
    ax.set(xlabel="Age (years)", ylabel=label.replace("Length", "Observed − fitted"))
    style.label_ends(ax, ends)


def _plot_published(fitted: Mapping[str, Curve], ax: Axes) -> None:
    ages, ends = np.linspace(0, max(r.age.max() for r in fitted.values()), 101), {}
    for sex in [sex for sex in style.SEX if sex in fitted] or list(style.SEX):
        for line, (study, curve) in zip(
            ("--", ":", "-."), reference_curves(sex).items(), strict=False
        ):
            ax.plot(ages, curve(ages), line, color=style.SEX[sex], linewidth=1)
            ends[f"{study.split(',')[0]}, {sex}"] = (float(curve(ages[-1])), style.SEX[sex])
    for name, colour in style.colours(fitted).items():
        lengths = fitted[name].predict(own := _ages(fitted[name]))
        ax.plot(own, lengths, color=colour, linewidth=2.5)
        ends[f"These fish, {name}"] = (lengths[-1], colour)
    ax.set(xlabel="Age (years)", ylabel="Length (cm)", ylim=(0, None))
    style.label_ends(ax, ends, size=9)
