"""Small invented files, kept as scientists keep theirs. Each gives its right value, or is refused.

The values were worked out apart from the package, with SciPy, statsmodels or a closed form.
"""

import shlex
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"
VB, STAGES = "growth {} --model vb", "maturity {} --mature-from 3"
AGEING, DIET, PASSES = "ageing {}", "diet {}", "depletion {}"
MATURITY, TABLE = "maturity {}", "demography {}"
FISH = "demography --specimens {} --maturity 20,30 --litter 6,0 --mortality "
PAULY = FISH + "pauly_length --temperature 8"
STOCK = "demography --specimens {} --stock alaska --maturity 30,45 --mortality 0.05 --max-age 80"
LINF, N0 = "linf model=vb", "n0 model=leslie"
WEIGHT, OCCURRENCE, NUMBER = (f"percent_{x} item=herring group=all" for x in ("w", "fo", "n"))
APE, M = "ape item=", "mortality item=mortality"

# The file, the command, the estimate, its value as text, and words that the notes must hold.
READ = [
    ("effort-header-with-unit", PASSES, N0, "241.53", ""),
    ("sex-header-with-codes", VB, "linf group=female", "110.21", ""),
    ("sex-header-with-own-numbers", VB, "linf group=female", "110.21", "1 is female"),
    ("pass-header-run", PASSES, N0, "153.95", ""),
    ("prey-weight-header", DIET, WEIGHT, "65.07", ""),
    ("catch-header-with-unit", PASSES, N0, "241.53", ""),
    ("age-in-months-header", VB, "k", "0.0685", "months"),
    ("age-in-months-header", VB + " --column 'age=Age (mos)'", "k", "0.0685", "months"),
    ("age-in-months-unit-column", VB, "k", "0.0685", "months"),
    ("units-row-below-header", VB, "k", "0.0685", "units"),
    ("units-row-below-header", VB, LINF, "110.21", "mm to cm"),
    ("length-unit-column", VB, LINF, "110.21", "mm to cm"),
    ("pauly-lengths-in-mm", PAULY + " --length-unit mm", M, "0.1203", ""),
    ("length-type-column", VB + " --where length_type=total", LINF, "110.48", ""),
    ("length-type-column", VB + " --by length_type", "linf group=total", "110.48", ""),
    ("frequency-growth", VB, LINF, "102.84", "stand for"),
    ("frequency-maturity", MATURITY, "l50", "95.39", ""),
    ("frequency-ageing", AGEING, APE, "1.8499", ""),
    ("frequency-fecundity", "fecundity {}", "mean_litter", "5.9318", ""),
    ("maturity-n-and-n-mature", MATURITY, "l50", "95.39", ""),
    ("maturity-n-and-mature", MATURITY, "l50", "95.58", ""),
    ("maturity-proportions", MATURITY, "l50", "95.39", ""),
    ("reads-long", AGEING, APE, "6.1757", ""),
    ("reads-long-initials", AGEING, APE, "6.1757", ""),
    ("reader-codes-beside-ages", AGEING, APE, "6.1757", ""),
    ("predator-weight", DIET, WEIGHT, "65.07", ""),
    ("predator-weight-alone", DIET + " --ignore weight", NUMBER, "14.29", ""),
    ("stomach-ids-repeat-by-haul", DIET, OCCURRENCE, "66.67", "recur"),
    ("stomach-ids-repeat-by-year", DIET, OCCURRENCE, "66.67", "recur"),
    ("stomach-id-on-first-row-only", DIET, WEIGHT, "65.07", "continues"),
    ("stomach-subtotal-rows", DIET, WEIGHT, "65.07", "holding a total"),
    ("sites-stacked", PASSES + " --by site", N0 + " group=A", "95.20", ""),
    ("sites-stacked", PASSES + " --by none", N0, "165.82", ""),
    ("two-species", VB + " --where 'species=spiny dogfish'", LINF, "110.21", ""),
    ("two-species", VB + " --by species", "linf 'group=spiny dogfish'", "110.21", ""),
    ("maturity-stage-minus-9", STAGES, "l50", "92.68", "-9"),
    ("age-99-as-missing", VB + " --missing age=99", LINF, "112.93", "5 rows left out"),
    ("age-99-as-missing", VB + " --missing age=none", LINF, "96.85", ""),
    ("maturity-words-unknown", MATURITY, "l50", "92.80", ""),
    ("maturity-code-f", MATURITY + " --mature-codes F", "l50", "92.80", ""),
    ("maturity-substages", STAGES, "l50", "92.80", "3a"),
    ("maturity-roman-stages", STAGES, "l50", "92.80", ""),
    ("maturity-letter-scale", MATURITY + " --mature-codes Bb,C,D", "l50", "92.80", "a, ba"),
    ("ages-with-plus", VB, LINF, "110.21", "3+ is age 3"),
    ("prey-trace-weights", DIET, "percent_fo item=krill", "41.67", "<0.1"),
    ("few-fish-sexed", VB, LINF, None, "--by none"),
    ("few-fish-sexed", VB + " --by none", LINF, "110.21", ""),
    ("spines-blank-wear", "spines {}", "b1", "2.8852", "unworn"),
    ("life-table-px-mx", TABLE, "lambda", "1.1060", "born at age x"),
    ("life-table-lx-px-mx", TABLE, "lambda", "1.1060", ""),
    ("life-table-lx-px-mx", TABLE, "r0", "1.6994", ""),
    ("life-table-last-px-blank", TABLE, "lambda", "1.1060", ""),
    ("life-table-lx-mx", TABLE, "lambda", "1.1060", ""),
    ("life-table-qx", TABLE, "lambda", "1.1060", ""),
    (
        "life-table-survivorship",
        TABLE + " --column lx=survival --column mx=fecundity",
        "lambda",
        "1.1060",
        "",
    ),
    ("life-table-survivorship", TABLE + " --column px=survival", "lambda", "0.6249", ""),
    ("life-table-pre-breeding", TABLE, "lambda", "1.0427", "λ = 1.1060. Say which with --census"),
    ("life-table-pre-breeding", TABLE + " --census pre", "lambda", "1.1060", ""),
    ("life-table-maturity-column", TABLE + " --fecundity-per mature", "lambda", "1.0286", ""),
    ("life-table-maturity-column", TABLE + " --fecundity-per female", "lambda", "1.9619", ""),
    ("life-table-plus-age", TABLE, "lambda", "1.1550", "plus group"),
    ("life-table-blank-fecundity", TABLE, "lambda", "0.9794", "Blanks"),
    ("life-table-percent", TABLE, "lambda", "0.9794", "percent"),
    ("stage-matrix", TABLE, "lambda", "1.0734", ""),
    ("diet-wide-weights", DIET, WEIGHT, "65.07", "herring, squid, shrimp, krill."),
    ("diet-wide-no-unit", DIET + " --amounts count", NUMBER, "14.29", ""),
    ("diet-presence-only", DIET, OCCURRENCE, "66.67", "cannot be given"),
    ("depletion-wide", PASSES + " --by site", N0 + " group=A", "95.20", ""),
    ("depletion-blank-effort", PASSES, N0, "95.20", ""),
    ("readers-fifteen", AGEING, APE, "8.7668", ""),
    ("readers-in-rotation", AGEING, APE, "5.2207", ""),
    ("third-read-on-disagreement", AGEING, APE, "6.0037", ""),
    ("third-read-on-disagreement", AGEING, "ape 'item=read1 vs read2'", "6.1757", ""),
    ("space-separated", VB, LINF, "110.21", ""),
    ("reads-fractional", AGEING, "bowker_chi2", "39.0", "whole years"),
    ("reads-fractional", AGEING, "bowker_df", "6", ""),
    (
        "maturity-flat",
        MATURITY,
        "l50",
        None,
        "does not rise with length in these fish (the slope's p is 0.84)",
    ),
    ("chen-watanabe-no-bootstrap", FISH + "chen_watanabe", M, "0.0848", ""),
]
# The file, the command, and what the message must name.
REFUSED = [
    ("pauly-lengths-in-mm", PAULY, ["--length-unit"]),
    ("precaudal-length-with-stock", STOCK, ["precaudal", "--litter"]),
    ("length-type-column", VB, ["'length_type'", "--where", "--by"]),
    ("maturity-n-and-mature", "maturity {} --mature-from 1", ["counts"]),
    ("predator-weight-alone", DIET, ["--column", "--ignore weight"]),
    ("sites-stacked", PASSES, ["--by site", "--by none"]),
    ("two-species", VB, ["--where", "--by species"]),
    ("pass-numbers-with-gap", PASSES, ["pass 3", "or 0"]),
    ("age-99-as-missing", VB, ["rows 42, 43, 44, 45, 46", "--missing age=99", "age=none"]),
    ("age-99-as-missing", "demography --specimens {} --stock alaska", ["--missing age=99"]),
    ("maturity-code-f", MATURITY, ["'F'", "--mature-codes", "--unstaged"]),
    ("maturity-letter-scale", MATURITY, ["'A'", "--mature-codes"]),
    ("life-table-survivorship", TABLE, ["lx=survival", "px=survival", "mx=fecundity"]),
    ("life-table-maturity-column", TABLE, ["per mature female", "--fecundity-per"]),
    ("life-table-five-year-steps", TABLE, ["for one year"]),
    ("diet-wide-no-unit", DIET, ["--amounts count|weight"]),
    ("depletion-wide", PASSES, ["--by site"]),
    ("depletion-wide", PASSES + " --column catch=pass1", ["numbered columns"]),
]


def arguments(name, command):
    (path,) = FILES.glob(f"{name}.*")
    return [path if word == "{}" else word for word in shlex.split(command)] + ["--bootstrap", 0]


@pytest.mark.parametrize(
    ("name", "command", "estimate", "value", "noted"), READ, ids=[x[0] for x in READ]
)
def test_a_file_gives_its_value(analyse, name, command, estimate, value, noted):
    quantity, *labels = shlex.split(estimate)
    labels = {key: text or None for key, text in (label.split("=") for label in labels)}
    report = analyse(*arguments(name, command))
    found = [
        row["value"]
        for row in report.estimates
        if {"quantity": quantity, **labels}.items() <= row.items()
    ]
    digits = len((value or "").partition(".")[2])
    assert {None if x is None else f"{x:.{digits}f}" for x in found} == {value}
    assert noted in report.notes


@pytest.mark.parametrize(("name", "command", "named"), REFUSED, ids=[x[0] for x in REFUSED])
def test_a_file_of_two_meanings_is_refused(refuse, name, command, named):
    message = refuse(*arguments(name, command))
    assert [words for words in named if words not in message] == [], message


def test_the_lost_pass_once_entered(analyse, save):
    whole = (FILES / "pass-numbers-with-gap.csv").read_text("utf-8") + "3,33\n"
    assert round(analyse("depletion", save(whole)).value("n0", model="leslie"), 2) == 224.77


def test_every_file_is_tested():
    assert {path.stem for path in FILES.iterdir()} == {case[0] for case in READ + REFUSED}
