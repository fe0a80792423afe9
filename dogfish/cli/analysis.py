"""What the analysis commands share. An option's `dest` is the library's name for it."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from json import dumps
from pathlib import Path
from typing import Any

import dogfish
from dogfish.errors import InputError

MOST_DROPPED = 1_000_000


class Pairs(argparse.Action):
    """Collects NAME=VALUE into a dict. `const` is a separator between pairs, if there is one."""

    def __call__(self, parser: Any, namespace: Any, text: Any, option: str | None = None) -> None:
        found = dict(getattr(namespace, self.dest, {}))
        for pair in text.split(self.const) if self.const else [text]:
            name, _, value = (part.strip() for part in pair.partition("="))
            if not (name and value) or name in found:
                parser.error(f"{option} takes {self.metavar}, each name once, not {text!r}")
            found[name] = value
        setattr(namespace, self.dest, found)


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.split(",")))


def by_group(text: str) -> float | dict[str, float]:
    if "=" not in text:
        return float(text)
    pairs = (pair.rpartition("=") for pair in text.split(","))
    return {group.strip(): float(value) for group, _, value in pairs}


def rows(text: str) -> list[int]:
    spans = [[int(end) for end in span.split("-", 1)] for span in text.split(",")]
    if any(not 0 <= span[-1] - span[0] <= MOST_DROPPED for span in spans):
        raise ValueError(text)
    return [row for span in spans for row in range(span[0], span[-1] + 1)]


def add_analysis(commands: Any, name: str, subject: str, columns: str) -> Callable[..., Any]:
    """Add the command that runs `dogfish.analyse_<name>`, and return its `add_argument`."""
    parser = commands.add_parser(name, help=subject, description=f"{subject.capitalize()}.")
    parser.set_defaults(run=partial(run, name, f"{subject.capitalize()}."))
    parser.add_argument(
        "source", nargs="?", metavar="FILE", help=f"CSV, TSV, Excel or R: {columns}"
    )
    add_reading(parser)
    add_output(parser)
    return parser.add_argument


def add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file").add_argument
    add(
        "--column",
        action=Pairs,
        dest="columns",
        metavar="NAME=HEADER",
        help="where a column is; repeatable",
    )
    add("--by", metavar="COLUMN|none", help="the groups")
    add("--sheet", help="the sheet of a workbook, or the object in an R file")
    add("--length-unit", metavar="mm|cm|m|in", help="the file's unit; results are then in cm")
    add("--decimal", metavar=".|,", help="the decimal mark, where the file leaves it open")
    add(
        "--sex-codes",
        action=Pairs,
        const=",",
        metavar="CODE=SEX,...",
        help="default 1=male,2=female",
    )
    add("--where", action=Pairs, metavar="HEADER=VALUE,...", help="the rows to keep; repeatable")
    add("--drop-rows", type=rows, action="extend", metavar="N,N-N", help="rows to leave out")


def add_output(parser: argparse.ArgumentParser, bootstrap: bool = True) -> None:
    add = parser.add_argument_group("results").add_argument
    if bootstrap:
        add("--bootstrap", type=int, metavar="N", help="replicates for 95%% intervals; 0 for none")
    add("--seed", type=int, help="of everything random; default 0")
    add("--json", action="store_true", help="print JSON")
    add("--out", type=Path, metavar="DIR", help="write figures and CSV tables")
    add("--chapter", metavar="NAME", help="write a page of the book that reruns this analysis")
    add("--force", action="store_true", help="let --out and --chapter overwrite")


def run(
    name: str,
    subject: str,
    source: str | None = None,
    json: bool = False,
    out: Path | None = None,
    chapter: str | None = None,
    force: bool = False,
    **options: Any,
) -> None:
    from dogfish.io.output import write_files

    if source is None:
        raise InputError(f"Name the file to read. See `dogfish {name} --help`.")
    files = {}
    if chapter is not None:
        from dogfish.book.new_page import page_path, page_text

        files = {page_path(chapter): page_text(chapter, name, subject, Path(source), options)}
    report = getattr(dogfish, f"analyse_{name}")(source, **options)
    files |= report.files(out) if out else {}
    if Path(source).resolve() in map(Path.resolve, files):
        raise InputError(f"--out would write over {source} itself. Choose another folder.")
    for path in write_files(files, force):
        print(f"Wrote {path}", file=sys.stderr)
    print(dumps(report.to_dict(), indent=1, allow_nan=False) if json else report)
