"""The commands that concern the book itself."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from json import dumps
from pathlib import Path
from typing import Any

import dogfish
from dogfish.errors import InputError


def add_commands(commands: Any) -> None:
    def command(name: str, run: Any, text: str) -> Any:
        parser = commands.add_parser(name, help=text, description=text)
        parser.set_defaults(run=run)
        return parser.add_argument

    add = command("build", _build, "run and render the book")
    add("pages", nargs="*", metavar="PAGE", help="preview just these, such as growth")
    add("--out", metavar="DIR", help="write DIR/_build, not the book's own")
    add("--pdf", action="store_true", help="also write _build/dogfish.pdf; needs Chromium")
    add("--fresh", action="store_true", help="rerun every page")

    add = command("lab", lambda **options: dogfish.lab(**options), "open the book in JupyterLab")
    add("page", nargs="?", metavar="PAGE", help="one to open at once, such as growth")
    add("--port", type=int, help="8888, or the next that is free, if none is given")
    add("--no-browser", action="store_false", dest="browser", help="only print the address")

    add = command(
        "init", lambda **options: print(dogfish.init(**options)), "copy the book's sources, to edit"
    )
    add("folder", metavar="DIR")
    add("--force", action="store_true", help="overwrite existing files")

    add = command("check", _check, "recompute the ledger; exit 1 if anything changed")
    add("chapters", nargs="*", metavar="CHAPTER", help="all of them, if none is named")
    add("--json", action="store_true", help="print every claim")

    add = command("record", _record, "rerun pages and accept their numbers, for nbval and check")
    add(
        "names",
        nargs="*",
        metavar="PAGE",
        help="such as growth or updates/mine; all, if none is named",
    )

    add = command("figure", _figure, "draw a figure of the studies, or list them")
    add("identifier", nargs="?", metavar="ID", help="such as tribuzio2010-3.7")
    add("-o", "--out", type=Path, metavar="FILE", help="a .png, .svg or .pdf file")
    add("--data", type=Path, metavar="FILE.csv", help="save the table behind it")
    add("--script", type=Path, metavar="FILE.py", help="write a script that recomputes it")
    add("--list", action="store_true", dest="listed", help="list the register")
    add("--json", action="store_true", help="list it as JSON")
    add("--force", action="store_true", help="overwrite FILE")

    add = command("download", _download, "fetch the public data into the cache, or $DOGFISH_DATA")
    add("--mirror", metavar="URL", help="a server to use in place of GitHub")
    add("--force", action="store_true", help="replace files that are damaged or were edited")
    add("--pages", action="store_true", help="only the files that the book's pages read")


@contextmanager
def running_pages() -> Iterator[None]:
    # JupyterLab installs this checker of addresses, which jsonschema takes seconds to load.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    try:
        yield
    except KeyboardInterrupt:
        print("dogfish: interrupted.", file=sys.stderr)
        raise


@running_pages()
def _build(**options: Any) -> None:
    print(dogfish.build(**options))


def _check(chapters: Sequence[str] = (), json: bool = False) -> int:
    from dogfish.cli.whole_ledger import whole_ledger

    ledger = dogfish.check(chapters) if chapters else whole_ledger()
    changes = ledger.changes()
    if json:
        print(dumps(ledger.to_list(), indent=1, allow_nan=False))
    else:
        from dogfish.stats.display import text_table

        rows = ledger.table()
        results = rows[rows["kind"] == "result"]
        counts = results.groupby(["chapter", "status"], sort=False).size().unstack(fill_value=0)
        print(text_table(counts.reindex(columns=list(ledger.counts()), fill_value=0).reset_index()))
        told = f"{len(results):,} results, and {len(rows) - len(results):,} claims of bookkeeping"
        print(f"\n{told}; {len(changes) or 'no'} changes.")
    if changes:
        remedy = "If these changes are meant, mend each expected status and run `dogfish record`."
        print(*changes, remedy, sep="\n", file=sys.stderr)
    return 1 if changes else 0


@running_pages()
def _record(names: Sequence[str] = ()) -> None:
    from dogfish.book.record import record

    print(*record(names), sep="\n")


def _figure(
    identifier: str | None = None,
    out: Path | None = None,
    data: Path | None = None,
    script: Path | None = None,
    listed: bool = False,
    json: bool = False,
    force: bool = False,
) -> None:
    from dogfish.io.output import IMAGE_FORMATS, csv_bytes, image_bytes, write_files

    if listed:
        entries = dogfish.figures().to_dict("records")
        lines = (f"{entry['id']:20}{entry['basis']:11}{entry['title']}" for entry in entries)
        print(dumps(entries, indent=1) if json else "\n".join(lines))
        return
    if identifier is None or not (out or data or script):
        raise InputError(
            "Give a figure and a file: `dogfish figure ID` with -o, --data or --script. "
            "Or give --list."
        )
    for path, endings in ((out, IMAGE_FORMATS), (data, ("csv",)), (script, ("py",))):
        if path and path.suffix.lower()[1:] not in endings:
            raise InputError(f"{path} must end in .{' or .'.join(endings)}.")
    files = {}
    if out:
        files[out] = image_bytes(dogfish.figure(identifier), out.suffix.lower()[1:])
    if data:
        files[data] = csv_bytes(dogfish.figure_data(identifier))
    if script:
        files[script] = dogfish.figure_script(identifier).encode()
    print(*write_files(files, force), sep="\n")


def _download(**options: Any) -> None:
    from dogfish.io.public import cache, register

    fetched = dogfish.download(**options)
    here = sum(entry.is_intact() for entry in register().values())
    print(f"{len(fetched)} fetched; {here} of {len(register())} public files are in {cache()}")
