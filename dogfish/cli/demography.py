"""The options of `demography`."""

import argparse
from typing import Any

from dogfish.cli.analysis import add_analysis, names, numbers
from dogfish.cli.life_history import add_stages


class _Specimens(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, file: Any, option: str | None = None) -> None:
        if "source" in namespace:
            parser.error("Give a life table or --specimens, not both")
        namespace.source, namespace.specimens = file, True


def add_commands(commands: Any) -> None:
    subject = "rate of increase and sustainable harvest"
    add = add_analysis(commands, "demography", subject, "age, survival, fecundity")
    add("--plus-group", action="store_true", help="the last age also holds all older fish")
    add("--first-capture", type=float, metavar="AGE", help="for the F at which r = 0; default 0")
    add(
        "--specimens",
        action=_Specimens,
        metavar="FILE",
        help="fish in place of a life table: age, length, sex, mature, litter. The options "
        "below need it",
    )
    add("--stock", help="lends what the fish lack: alaska, puget_1940s, puget_2000s or georgia")
    add("--growth", type=numbers, metavar="LINF,K,T0", help="in place of a fit")
    add("--maturity", type=numbers, metavar="A50,A95", help="in place of a fit")
    add(
        "--litter",
        type=numbers,
        metavar="INTERCEPT,SLOPE",
        help="pups on length, in place of a fit",
    )
    add("--max-age", type=int, metavar="AGE", help="default: that of the oldest fish")
    add(
        "--mortality",
        type=names,
        metavar="M,...",
        help="values or estimators; default hoenig,jensen_maturity,jensen_empirical,longevity",
    )
    add(
        "--mortality-error",
        type=float,
        metavar="SD",
        help="of log M; default 0.31 for an estimator and 0 for a value",
    )
    add("--cycle", type=float, metavar="YEARS", help="between litters; default 2")
    add("--birth-length", type=float, metavar="X", help="fix the length at age 0")
    add("--temperature", type=float, metavar="°C", help="for pauly_length")
    add(
        "--gsi", type=float, metavar="X", help="ovary weight over body weight, for gunderson_dygert"
    )
    add_stages(add)
