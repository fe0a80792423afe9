"""`growth`, `ageing` and `spines`."""

import argparse
from os.path import abspath
from pathlib import Path
from typing import Any

from dogfish.commands.declaration import Command, Option, Pairs, names, numbers
from dogfish.io.fields import AGE, LENGTH, TALLY, column


class _Models(argparse.Action):
    """Takes `--model a b`, `--model a,b` and `--model a --model b` alike."""

    def __call__(self, parser: Any, namespace: Any, texts: Any, option: str | None = None) -> None:
        # In `--model vb fish.csv`, the last word is the file.
        if len(texts) > 1 and "source" not in namespace and Path(texts[-1]).is_file():
            namespace.source = texts.pop()
        namespace.models = [*getattr(namespace, "models", []), *names(",".join(texts))]


GROWTH = Command(
    name="growth",
    subject="growth curves from length at age",
    gives="Curves, their weights, and tests between groups",
    example="fish.csv",
    columns=(AGE, LENGTH, TALLY),
    options=(
        Option(
            "--model",
            "MODEL",
            "vb, gompertz and logistic (the default); vb_fixed, two_phase, two_phase_vb, "
            "two_phase_fixed, gompertz_l0, gompertz_fixed, gompertz_vb; or all",
            action=_Models,
            nargs="+",
            dest="models",
        ),
        Option("--error", "normal|lognormal|cv", "default normal; with ageing error, cv"),
        Option("--birth-length", "X", "fix the length at age 0", type=float),
        Option("--slope", "X", "of the two-phase change, per year; default 1", type=float),
        Option("--resample", "fish|residuals", "what the bootstrap draws; default fish"),
        Option("--variance", "separate|pooled", "in tests between groups; default separate"),
        Option(
            "--prior",
            "NAME=MEAN,SD",
            "a normal prior on linf, k, l0 or another parameter; repeatable",
            action=Pairs,
            dest="priors",
        ),
        Option(
            "--reads", "COL,COL[,COL]", "reads of age, whose error the curve takes in", type=names
        ),
        Option("--ageing-cv", "X", "a read's SD over the age; default: from the reads", type=float),
        Option("--true-ages", "estimated|flat", "their distribution; default estimated"),
        Option("--part-year", "X", "years to add to every age or read", type=float),
        Option("--share", "NAME,...", "parameters common to the groups", type=names, dest="shared"),
        # A page written by --chapter runs in another folder.
        Option("--newborns", "FILE", "lengths at birth, as data on l0", type=abspath),
    ),
    headline={
        "linf": "Asymptotic length ({length})",
        "k": "Growth coefficient (per year)",
        "l0": "Length at birth ({length})",
    },
    ranked_by="aicc",
)

AGEING = Command(
    name="ageing",
    subject="precision and bias of age reads",
    gives="Precision, and tests of bias",
    example="reads.csv",
    columns=(TALLY,),
    takes="a column for each read; or fish, reader, age",
    options=(Option("--reads", "COL,COL[,COL]", "the columns of the reads", type=names),),
    headline={
        "ape": "Average percent error (%)",
        "acv": "Average CV (%)",
        "agreement": "Exact agreement (%)",
        "bowker_p": "Bowker's test of symmetry, p",
    },
)

SPINES = Command(
    name="spines",
    subject="ages from worn spines",
    gives="The band curve, and an age for each spine",
    example="spines.csv",
    columns=(
        column("bands"),
        column("base_diameter", may_be_blank=True),
        column("wear_diameter", may_be_blank=True),
        column("readability", may_be_blank=True),
        TALLY,
    ),
    takes="bands, base_diameter, wear_diameter, [readability], [count]",
    options=(
        Option("--method", "ols|wols|nls|wnls", "of the band curve; default ols"),
        Option(
            "--rule", "RULE", "ketchen (the default), tribuzio2010, taylor2008 or passerotti2022"
        ),
        Option("--curve", "B0,B1", "a known band curve, in place of a fit", type=numbers),
    ),
    headline={
        "b0": "Band curve, coefficient",
        "b1": "Band curve, exponent",
        "mean_missing_bands": "Mean bands lost to wear",
        "mean_age": "Mean age (years)",
        "max_age": "Greatest age (years)",
    },
)
