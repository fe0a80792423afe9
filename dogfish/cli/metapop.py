"""The options of `metapop`."""

import sys
from typing import Any

import dogfish
from dogfish.cli.analysis import add_output, run
from dogfish.commands.metapop import METAPOP
from dogfish.commands.shared import READING
from dogfish.errors import InputError


def add_commands(commands: Any) -> None:
    subject = METAPOP.subject
    parser = commands.add_parser("metapop", help=subject, description=f"Fit {subject}.")
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add(
        "source",
        metavar="DIR",
        help="a TOML file, and tables named catch, indices, compositions, releases and recaptures",
    )
    add("--example", action="store_true", help="write a working folder of simulated data, and stop")
    add("--from-ss3", metavar="SS3_DIR", help="write DIR from a Stock Synthesis model, and run it")
    add("--refit", action="store_true", help="search for the mode, though the folder has estimates")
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
    advise = parser.add_argument_group("advice").add_argument
    advise(
        "--target", type=float, metavar="SHARE", help="depletion of spawning output; default 0.4"
    )
    advise(
        "--target-spr", type=float, metavar="SHARE", help="spawning potential ratio; default 0.45"
    )
    advise("--retrospective", type=int, metavar="N", help="refit without the last 1 to N years")
    advise("--forecast", type=int, metavar="YEARS", help="by default, under the last year's catch")
    advise("--catch", type=tonnes, metavar="T[,T...]", help="tonnes a year, or in each year")
    advise("--rate", type=float, metavar="F", help="the gears' summed F, or harvest rate")
    advise("--rule", choices=["40-10"], help="cuts the catch at --rate, or else at --target-spr")
    advise("--recent", type=int, metavar="N", help="last years whose shares go on; default 1")
    reading = parser.add_argument_group("reading the tables; each applies where its column is")
    for option in READING:
        if option.flag not in ("--by", "--drop-rows", "--dates", "--length-unit"):
            reading.add_argument(option.flag, **option.settings)
    add_output(parser, bootstrap=False)


def tonnes(text: str) -> float | list[float]:
    catches = [float(word) for word in text.split(",")]
    return catches if len(catches) > 1 else catches[0]


def _run(source: str, example: bool = False, from_ss3: str | None = None, **options: Any) -> None:
    force = options.get("force", False)
    if example and from_ss3 is not None:
        raise InputError("--example and --from-ss3 both write the folder. Choose one.")
    if example:
        print(*dogfish.write_metapop(source, force=force), sep="\n")
        return
    for path in () if from_ss3 is None else dogfish.import_ss3(source, from_ss3, force):
        print(f"Wrote {path}", file=sys.stderr)
    run("metapop", source, **options)
