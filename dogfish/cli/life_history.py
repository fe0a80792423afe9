"""The options of `maturity` and `fecundity`."""

from collections.abc import Callable
from typing import Any

from dogfish.cli.analysis import add_analysis, by_group, names


def add_stages(add: Callable[..., Any]) -> None:
    add(
        "--mature-from",
        type=by_group,
        metavar="N|GROUP=N,...",
        help="the first mature stage, where maturity is a scale",
    )
    add("--unstaged", type=names, metavar="CODE,...", help="maturity codes to leave out")


def add_commands(commands: Any) -> None:
    columns = "mature, length and/or age [, sex]"
    add = add_analysis(commands, "maturity", "length and age at maturity", columns)
    add_stages(add)
    add(
        "--separation",
        metavar="firth|bracket",
        help="the limits where the classes do not overlap; default firth",
    )
    add = add_analysis(commands, "fecundity", "litter size against length", "litter, length")
    add("--aborted", type=int, metavar="N", help="pups found on deck, for the total average")
