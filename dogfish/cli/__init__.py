"""The command line. It loads no heavy library until a command runs."""

import argparse
import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import dogfish
from dogfish.cli import analysis, compendium, metapop, stock
from dogfish.errors import DogfishError, InputError

__all__ = ["main"]


class _Parser(argparse.ArgumentParser):
    """Options that are not given stay out, so that each default is written once, in the library."""

    def __init__(self, **options: Any) -> None:
        super().__init__(argument_default=argparse.SUPPRESS, allow_abbrev=False, **options)
        # Lets a list such as -17.6,0.25 follow an option.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="dogfish", description=(dogfish.__doc__ or "").splitlines()[0])
    top.add_argument("--version", action="version", version=f"dogfish {dogfish.__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (stock, compendium, analysis, metapop):
        group.add_commands(commands)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 2 for bad input, and 1 if a check or a build fails."""
    if arguments is None:
        # The process is ours. Most of its objects are the libraries', and are never garbage: the
        # collector would search them again and again as they load, and once more at the exit.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options = vars(parser().parse_args(arguments))
        status = options.pop("run")(**options) or 0
        sys.stdout.flush()
    except DogfishError as error:
        print(f"dogfish: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
