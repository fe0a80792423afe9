"""`dogfish ageing`: precision and bias of repeated reads."""

from collections.abc import Sequence
from functools import partial
from typing import Unpack

import pandas as pd

from dogfish.ageing import compare_reads
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.commands.age_and_growth import AGEING
from dogfish.errors import InputError
from dogfish.io.published import printed_values
from dogfish.io.reads import read_reads
from dogfish.io.records import Reading
from dogfish.io.table import Source

MOST_FIGURES = 66


def analyse_ageing(
    source: Source,
    *,
    reads: Sequence[str] | None = None,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Compare the `reads` of a file or data frame: the headers of two or more columns of ages.

    Without `reads`, they are the columns named like `read1` or `age_b`, or the only two there are.
    A table may instead have a row for each read, with its `fish`, `reader` and `age`.
    All fish are compared together, and then each sex or each group `by` a column. The tables are
    "bias" and "published"; the figure of the first pair is "bias", and the others are numbered.
    """
    records, labels = read_reads(source, reads, AGEING.columns, reading)
    few = records.frame[list(labels)].count(axis="columns") < 2
    records = records.without(few, "with fewer than two reads")
    if len(set(labels.values())) < len(labels):
        raise InputError(f"{records.name}: two reads have the same header. Rename one.")
    results = {
        name: compare_reads(
            fish[list(labels)].rename(columns=labels), bootstrap=bootstrap, seed=seed
        )
        for name, fish in records.pooled_and_groups()
    }
    pooled = results["all"]
    bias = [
        rows.assign(group=name, first=first, second=second)[["group", "first", "second", *rows]]
        for name, result in results.items()
        for (first, second), rows in result.bias.items()
    ]
    atlantic, measures = printed_values("passerotti2022", "results"), ("ape", "acv", "agreement")
    published = pd.DataFrame(
        {
            "quantity": measures,
            "These reads": [pooled.value(name) for name in measures],
            "Passerotti and McCandless (2022)": [float(atlantic[name]) for name in measures],
        }
    )
    return Report.of(
        records,
        [result.summary.assign(group=name) for name, result in results.items()],
        [note for name, result in results.items() for note in about(name, result.notes)],
        {"bias": pd.concat(bias, ignore_index=True), "published": published},
        {
            f"bias-{number}" if number > 1 else "bias": partial(pooled.plot, pair=pair)
            for number, pair in enumerate(list(pooled.bias)[:MOST_FIGURES], 1)
        },
    )
