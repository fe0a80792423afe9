"""`stock`: its columns and options, and the chapters that a stock's book may have."""

from typing import NamedTuple

from dogfish.commands import COMMANDS
from dogfish.commands.declaration import Command, Option, names
from dogfish.commands.papers import OTHER_LENGTHS
from dogfish.commands.shared import READING, stages
from dogfish.io.fields import TALLY, Field, column, optional

MEASURES = ("length", "weight", *OTHER_LENGTHS, "age", "litter")
STATES = ("mature", "maternal", "newborn")
# The headings of the counts of fish that have each measure.
COUNTED = {
    "length": "Measured",
    "weight": "Weighed",
    "age": "Aged",
    "read2": "Read twice",
    "mature": "Maturity known",
    "maternal": "Maternity known",
    "litter": "Litters",
}
NEWBORN = Field("newborn", "state", names=("neonate",), words=("is",))
MONTH = Field("month", "number", positive=True, most=12)

SHEET_OPTIONS = (
    *(option for option in READING if option.flag != "--by"),
    Option("--reads", "COL,COL[,COL]", "the reads of age, if their headers do not say", type=names),
    Option("--birth-month", "N", "adds the time since then to each age, by month", type=int),
    *stages()[:2],
    *stages("maternal"),
)

STOCK = Command(
    name="stock",
    subject="a whole book from one sheet of specimens",
    gives="Every chapter that the sheet supports, and r with all of its doubt",
    example="--example",
    columns=(*(optional(column(x)) for x in (*MEASURES, *STATES[:2])), optional(NEWBORN), TALLY),
    takes="any of sex, length, weight, age, reads, mature, maternal, litter, newborn",
    options=(
        Option("--name", "TEXT", "the stock's name, for the title"),
        Option("--compare", None, "show the studies of the spiny dogfish beside the results"),
    ),
)


class Chapter(NamedTuple):
    """`needs` lists the sets of columns of which one is enough; none, for a file of its own."""

    title: str
    unlock: str
    needs: tuple[str, ...] = ()


CHAPTERS = {
    "weight": Chapter(
        "Size and weight",
        "length and weight",
        tuple(f"length {x}" for x in ("weight", *OTHER_LENGTHS)),
    ),
    "ageing": Chapter("Ageing precision", "two reads of age, as read1 and read2", ("read1 read2",)),
    "growth": Chapter("Growth", "age and length", ("age length",)),
    "maturity": Chapter("Maturity", "mature, with length or age", ("mature length", "mature age")),
    "maternity": Chapter(
        "Maternity", "maternal, with length or age", ("maternal length", "maternal age")
    ),
    "fecundity": Chapter("Litters", "litter and length", ("litter length",)),
    "mortality": Chapter("Mortality", "age", ("age",)),
    "demography": Chapter(
        "Demography and the sustainable F",
        "age, mature, maternal and litter; or their values under [assumed] in stock.toml",
        ("mature", "maternal"),
    ),
    "diet": Chapter("Diet", "a file of stomach and prey, under [diet] in stock.toml"),
    "tag-growth": Chapter(
        "Growth of tagged fish",
        "a file of release_length, recapture_length and years, under [tag-growth] in stock.toml",
    ),
    "depletion": Chapter("Depletion", "a file of catch by pass, under [depletion] in stock.toml"),
    "selectivity": Chapter(
        "Mesh selectivity", "a file of length, mesh and catch, under [selectivity] in stock.toml"
    ),
}

# What the summary quotes, in words that stand without their chapter.
QUOTED = {
    "growth": COMMANDS["growth"].headline,
    "weight": {"a": "Weight, factor a ({weight})", "b": "Weight, exponent b"},
    "ageing": {"acv": "Ageing precision, average CV (%)"},
    "maturity": COMMANDS["maturity"].headline,
    "maternity": {
        "l50": "Length at 50% maternity ({length})",
        "a50": "Age at 50% maternity (years)",
        "cycle": "Years between litters",
    },
    "fecundity": {"mean_litter": "Mean litter (pups)"},
    "mortality": {"z": "Total mortality Z, if the sample is random"},
    "demography": {
        "m": "Natural mortality M (per year), assumed",
        "r": "Rate of increase r (per year)",
        "r0": "Net reproductive rate",
        "generation_time": "Generation time (years)",
        "f_limit": "F at which r = 0 (per year)",
    },
    "diet": {"percent_empty": "Empty stomachs (%)"},
    "tag-growth": {"linf": "Tags, asymptotic length ({release_length})", "k": "Tags, k (per year)"},
    "depletion": {"n0": "Depletion, starting stock"},
    "selectivity": {"k": "Best-caught length per unit of mesh"},
}
