"""The options of `growth`, `ageing` and `spines`."""

import argparse
from pathlib import Path
from typing import Any

from dogfish.cli.analysis import add_analysis, names, numbers


class _Models(argparse.Action):
    """Takes `--model a b`, `--model a,b` and `--model a --model b` alike."""

    def __call__(self, parser: Any, namespace: Any, texts: Any, option: str | None = None) -> None:
        # In `--model vb fish.csv`, the last word is the file.
        if len(texts) > 1 and "source" not in namespace and Path(texts[-1]).is_file():
            namespace.source = texts.pop()
        namespace.models = [*getattr(namespace, "models", []), *names(",".join(texts))]


def add_commands(commands: Any) -> None:
    add = add_analysis(
        commands, "growth", "growth curves from length at age", "age, length [, sex]"
    )
    add(
        "--model",
        action=_Models,
        nargs="+",
        dest="models",
        metavar="MODEL",
        help="vb, gompertz and logistic (the default); vb_fixed, two_phase, two_phase_vb, "
        "two_phase_fixed, gompertz_l0, gompertz_fixed, gompertz_vb; or all",
    )
    add("--error", metavar="normal|lognormal", help="default normal")
    add("--birth-length", type=float, metavar="X", help="fix the length at age 0")
    add("--slope", type=float, metavar="X", help="of the two-phase change, per year; default 1")
    add("--resample", metavar="fish|residuals", help="what the bootstrap draws; default fish")
    add("--variance", metavar="separate|pooled", help="in tests between groups; default separate")

    add = add_analysis(commands, "ageing", "precision and bias of age reads", "two or more reads")
    add("--reads", type=names, metavar="COL,COL[,COL]", help="the columns of the reads")

    add = add_analysis(
        commands, "spines", "ages from worn spines", "bands, base_diameter, wear_diameter (mm)"
    )
    add("--method", metavar="ols|wols|nls|wnls", help="of the band curve; default ols")
    add("--rule", help="ketchen (the default), tribuzio2010, taylor2008 or passerotti2022")
    add("--curve", type=numbers, metavar="B0,B1", help="a known band curve, in place of a fit")
