"""`dogfish stock`."""

import sys
from contextlib import chdir
from json import dumps
from pathlib import Path
from typing import Any

import dogfish
from dogfish.cli.compendium import running_pages
from dogfish.commands.shared import BOOTSTRAP, OUTPUT
from dogfish.commands.stock import SHEET_OPTIONS, STOCK
from dogfish.errors import InputError


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("stock", help=STOCK.subject, description=f"Make {STOCK.subject}.")
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("source", nargs="?", type=Path, metavar="FILE|DIR", help=f"{STOCK.takes}; or a stock.toml")
    add("--out", type=Path, metavar="BOOK", help="the book's folder; edited files in it are kept")
    add("--no-build", action="store_false", dest="build", help="only write the book's sources")
    add(
        "--example", action="store_true", help="first write a simulated sheet as FILE.csv or in DIR"
    )
    shared = [x for x in OUTPUT if x.flag in ("--seed", "--json")]
    for option in (*STOCK.options, BOOTSTRAP, *shared):
        add(option.flag, **option.settings)
    reading = parser.add_argument_group("reading the sheet")
    for option in SHEET_OPTIONS:
        reading.add_argument(option.flag, **option.settings)


@running_pages()
def _run(
    source: Path | None = None,
    out: Path | None = None,
    build: bool = True,
    example: bool = False,
    json: bool = False,
    **options: Any,
) -> None:
    if example:
        source = _example(source or out or Path("specimens.csv"), bool(out or json))
        if not (out or json):
            return
    if source is None:
        raise InputError("Name a sheet of specimens, or try --example. See `dogfish stock --help`.")
    if out is None and (source / "_toc.yml").exists() and not json:
        out = source
    if out:
        report = dogfish.write_stock(source, out, **options)
    else:
        report = dogfish.analyse_stock(source, **options)
    result = out
    if out and build:
        print("Building the book.", file=sys.stderr)
        with chdir(out):
            result = dogfish.build()
    if json:
        print(dumps(report.to_dict(), indent=1, allow_nan=False))
    elif result:
        print(result)
    else:
        from dogfish.stats.display import text_table

        table = report.tables["parameters"].drop(columns=["quantity", "se"])
        notes = [f"Note: {note}" for note in report.notes]
        print(*report.reading(), "", text_table(table, 4), "", *notes, sep="\n")
        print("--out BOOK makes a book of these.", file=sys.stderr)


def _example(target: Path, quietly: bool) -> Path:
    from dogfish.analyses.stock.example import example_files
    from dogfish.io.output import write_files

    if target.suffix.lower() in (".xlsx", ".xls", ".ods", ".toml", ".tsv", ".txt", ".rds"):
        raise InputError("--example writes a CSV file or a folder. Name FILE.csv or DIR.")
    files = example_files(target)
    if taken := [path for path in files if path.exists() or path.is_symlink()]:
        raise InputError(f"{taken[0]} already exists. Choose another name.")
    print(*write_files(files), sep="\n", file=sys.stderr if quietly else sys.stdout)
    return target
