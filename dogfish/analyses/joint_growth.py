"""What `dogfish growth` needs for priors, reads of ages, shared parameters and newborns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dogfish.commands.age_and_growth import GROWTH
from dogfish.errors import InputError
from dogfish.growth import ModelComparison, fit_joint_growth
from dogfish.growth.joint_result import GroupCurve
from dogfish.growth.models import specification
from dogfish.io.fields import LENGTH, TALLY
from dogfish.io.reads import read_reads
from dogfish.io.records import Reading, Records, read_records
from dogfish.io.table import Source
from dogfish.stats.arrays import Floats

Curve = ModelComparison | GroupCurve
READS = r"^read\d+$"


class Fits(NamedTuple):
    """Rows of a summary, notes, the curve to show for each group, and correlations by model too."""

    parts: list[pd.DataFrame]
    notes: list[str]
    curves: Mapping[str, Curve]
    correlations: Mapping[tuple[str, str], pd.DataFrame]


def read_fish(
    source: Source,
    reads: str | Sequence[str] | None,
    ageing_cv: float | None,
    part_year: float,
    reading: Reading,
) -> Records:
    """Records of `length` and `age`, which is the mean of `read1`, `read2` and so on, if any."""
    if not 0 <= part_year <= 1:
        raise InputError(f"--part-year must be from 0 to 1, not {part_year:g}.")
    headers = reads.split(",") if isinstance(reads, str) else list(reads or ())
    if len(headers) > 1:
        records, _ = read_reads(source, headers, [LENGTH, TALLY], reading, split=True)
        mean = records.frame.filter(regex=READS).mean(axis="columns").to_numpy()
        records = replace(records, frame=records.frame.assign(age=mean))
        records = records.without(np.isnan(mean), "with no read")
    elif headers and ageing_cv is None:
        raise InputError("One read shows no ageing error. Name two, or give --ageing-cv.")
    else:
        if headers:
            reading = reading | {"columns": {**reading.get("columns", {}), "age": headers[0]}}
        records = read_records(source, GROWTH.columns, reading)
    if not part_year:
        return records
    ages = records.frame.filter(regex=f"{READS}|^age$") + part_year
    frame = records.frame.assign(**{name: ages[name].to_numpy() for name in ages})
    return replace(records, frame=frame).noting(f"{part_year:g} years were added to every age.")


def read_newborns(source: Source | None, fish: Records, reading: Reading) -> Records | None:
    """Their lengths, which must be measured as those of the `fish` are."""
    if source is None:
        return None
    alike: Any = {x: value for x, value in reading.items() if x in ("length_unit", "decimal")}
    born = read_records(source, [LENGTH, TALLY], alike | {"by": "none"})
    if born.length_unit != fish.length_unit:
        raise InputError(
            f"Only one of {fish.name} and {born.name} names its unit of length. Put it in both "
            "headers, as in 'length (cm)'."
        )
    if born.length_kind and fish.length_kind and born.length_kind != fish.length_kind:
        raise InputError(
            f"{born.name} holds {born.length_kind} lengths, and {fish.name} {fish.length_kind} "
            "lengths. Convert one to the other."
        )
    if born.frame["length"].median() >= fish.frame["length"].quantile(0.9):
        raise InputError(
            f"The newborns of {born.name} are as long as the large fish. Check their unit."
        )
    return born


def fit_jointly(
    records: Records,
    models: Mapping[str, float | None],
    priors: Mapping[str, str | Sequence[float]],
    newborns: Records | None,
    **options: Any,
) -> Fits:
    """Fit each of `models`, at its birth length. The best by AICc is shown, or else the first."""
    fish, reads = records.frame, records.frame.filter(regex=READS)
    ages: Floats = (fish["age"] if reads.columns.empty else reads).to_numpy(float)
    options["priors"] = {
        name.lower() if ":" not in name else name: _prior(name, x) for name, x in priors.items()
    }
    options["newborns"] = () if newborns is None else newborns.frame["length"]
    own = {m: birth for m, birth in models.items() if specification(m).birth != "from_vb"} or models
    fits = {
        model: fit_joint_growth(
            ages, fish["length"], model, groups=fish["group"], birth_length=birth, **options
        )
        for model, birth in own.items()
    }

    notes = [f"Newborns: {note}" for note in (newborns.notes if newborns else ())]
    notes += [f"{m} borrows its birth length, and is left out." for m in models if m not in own]
    for model, fit in fits.items():
        everywhere = (all(note in x.notes for x in fits.values()) for note in fit.notes)
        notes += [
            x if common else f"{model}: {x}"
            for x, common in zip(fit.notes, everywhere, strict=True)
        ]
    unit = records.length_unit or "the unit of the file"
    notes.append(
        f"The priors are normal, with lengths in {unit}. Each estimate is a posterior mean, with "
        "its SD as the standard error and its central 95% as the limits."
        if priors
        else f"The error is {options['error']!r}. The limits come from the likelihood."
    )
    scores = {m: x.summary.query("quantity == 'aicc'")["value"].min() for m, x in fits.items()}
    shown = min(fits, key=lambda m: (-len(fits[m].curves), np.nan_to_num(scores[m], nan=np.inf)))
    notes += [f"The figures and the table of curves are of {shown}."] * (len(fits) > 1)
    return Fits(
        parts=[fit.summary.assign(model=model) for model, fit in fits.items()],
        notes=notes,
        curves=fits[shown].curves,
        correlations={
            (g, m): x.correlation for m, fit in fits.items() for g, x in fit.curves.items()
        },
    )


def _prior(name: str, given: str | Sequence[float]) -> tuple[float, ...]:
    try:
        return tuple(map(float, given.split(",") if isinstance(given, str) else given))
    except (TypeError, ValueError):
        raise InputError(f"--prior {name} takes MEAN,SD, not {given!r}.") from None
