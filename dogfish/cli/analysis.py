"""Turns a command's declaration into its parser, and runs it."""

import argparse
import sys
from collections.abc import Iterable
from functools import partial
from json import dumps
from pathlib import Path
from typing import Any

import dogfish
from dogfish.commands import COMMANDS
from dogfish.commands.declaration import Command, Option
from dogfish.commands.shared import BOOTSTRAP, OUTPUT, READING
from dogfish.errors import InputError


def add_commands(commands: Any) -> None:
    for command in COMMANDS.values():
        if command.columns:
            _add_command(commands, command)


def _add_command(commands: Any, command: Command) -> None:
    subject = f"{command.subject[0].upper()}{command.subject[1:]}."
    parser = commands.add_parser(command.name, help=command.subject, description=subject)
    parser.set_defaults(run=partial(run, command.name))
    parser.add_argument(
        "source", nargs="?", metavar="FILE", help=f"CSV, TSV, Excel or R: {command.needs}"
    )
    _add(parser, command.options)
    for mode in command.modes:
        _add(parser.add_argument_group(mode.subject, mode.needs), mode.options)
    _add(parser.add_argument_group("reading the file"), READING)
    add_output(parser)


def add_output(parser: argparse.ArgumentParser, bootstrap: bool = True) -> None:
    _add(parser.add_argument_group("results"), (BOOTSTRAP, *OUTPUT) if bootstrap else OUTPUT)


def _add(parser: Any, options: Iterable[Option]) -> None:
    for option in options:
        parser.add_argument(option.flag, **option.settings)


def run(
    name: str,
    source: str | None = None,
    json: bool = False,
    long: bool = False,
    out: Path | None = None,
    chapter: str | None = None,
    force: bool = False,
    **options: Any,
) -> None:
    from dogfish.io.output import write_files

    if source is None:
        raise InputError(f"Name the file to read. See `dogfish {name} --help`.")
    command, files = COMMANDS[name], {}
    if chapter is not None:
        from dogfish.book.new_page import page_path, page_text

        files = {page_path(chapter): page_text(chapter, name, Path(source), options)}
    report = getattr(dogfish, command.function)(source, **options)
    files |= report.files(out) if out else {}
    if Path(source).resolve() in map(Path.resolve, files):
        raise InputError(f"--out would write over {source} itself. Choose another folder.")
    for path in write_files(files, force):
        print(f"Wrote {path}", file=sys.stderr)
    if json:
        print(dumps(report.to_dict(), indent=1, allow_nan=False))
    elif long or not sys.stdout.isatty():
        print(report)
    else:
        from dogfish.cli.terminal import show

        show(report, command)
