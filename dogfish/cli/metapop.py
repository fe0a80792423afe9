"""The options of `metapop`."""

from typing import Any

import dogfish
from dogfish.cli.analysis import add_output, run
from dogfish.commands.shared import READING

SUBJECT = "a metapopulation model with tags"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("metapop", help=SUBJECT, description=f"Fit {SUBJECT}.")
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add(
        "source",
        metavar="DIR",
        help="a TOML file, and tables named catch, indices, compositions, releases and recaptures",
    )
    add("--example", action="store_true", help="write a working folder of simulated data, and stop")
    add(
        "--starts",
        type=int,
        metavar="N",
        help="of the search for modes: a depleted stock, a healthy one, and others; default 8",
    )
    add(
        "--sample",
        action="store_true",
        help="run MCMC from the best mode; used only if it converges",
    )
    add("--chains", type=int, metavar="N", help="for --sample; default 4")
    add("--draws", type=int, metavar="N", help="in each chain; default 1000")
    reading = parser.add_argument_group("reading the tables; each applies where its column is")
    for option in READING:
        if option.flag not in ("--by", "--drop-rows", "--dates", "--length-unit"):
            reading.add_argument(option.flag, **option.settings)
    add_output(parser, bootstrap=False)


def _run(source: str, example: bool = False, **options: Any) -> None:
    if example:
        print(*dogfish.write_metapop(source, force=options.get("force", False)), sep="\n")
    else:
        run("metapop", f"{SUBJECT.capitalize()}.", source, **options)
