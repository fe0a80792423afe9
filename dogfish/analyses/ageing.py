"""`dogfish ageing`: precision and bias of repeated reads."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Unpack

import pandas as pd

from dogfish.ageing import compare_reads
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.errors import InputError
from dogfish.io.fields import SEX, Field, parse_header
from dogfish.io.published import printed_values
from dogfish.io.records import Reading, open_table, select
from dogfish.io.table import Source, Table
from dogfish.stats.display import listing

MOST_READS = 12
_READ = re.compile(r"(read(er|ing)?|ager?|count|r)(age|read|count|reader)?(\d+|[a-e])")
_NOT_A_READ = re.compile(r".*id|fish|sample|specimen|no|number|year|date|length|tl|fl|weight|x")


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
    All fish are compared together, and then each sex or each group `by` a column. The tables are
    "bias" and "published"; the figure of the first pair is "bias", and the others are numbered.
    """
    reads = reads.split(",") if isinstance(reads, str) else reads
    named = [Field(header) for header in reads or ("read1", "read2", "reader1", "age1")]
    table = open_table(source, named, reading)
    headers = [header.strip() for header in reads or _find_reads(table, reading.get("by"))]
    if not 2 <= len(headers) <= MOST_READS:
        raise InputError(f"--reads needs from 2 to {MOST_READS} columns, as in --reads A,B.")
    fields = [Field(f"read{number}", "age") for number in range(1, len(headers) + 1)]
    labels = {field.name: header for field, header in zip(fields, headers, strict=True)}
    reading["columns"] = {**labels, **reading.get("columns", {})}
    records = select(table, fields, reading, split=False)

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
            for number, pair in enumerate(pooled.bias, 1)
        },
    )


def _find_reads(table: Table, by: str | None) -> list[str]:
    headers = [h for h in table.headers if h and not SEX.matches(h) and h != by]
    names = {header: parse_header(header)[0] for header in headers}
    like_reads = [header for header in headers if _READ.fullmatch(names[header])]
    others = [header for header in headers if not _NOT_A_READ.fullmatch(names[header])]
    if len(like_reads) >= 2:
        return sorted(like_reads, key=lambda header: (len(names[header]), names[header]))
    if len(others) == 2 and not any(name.isdigit() for name in names.values()):
        return others
    raise InputError(
        f"{table.name}: which columns are the reads? Its columns are "
        f"{listing(map(repr, headers), 30)}. Name two or more with --reads A,B."
    )
