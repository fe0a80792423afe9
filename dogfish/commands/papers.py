"""The further methods of a life-history paper."""

from dataclasses import replace

from dogfish.commands.declaration import Command, Mode, Option, names, numbers
from dogfish.commands.shared import stages
from dogfish.io.fields import AGE, LENGTH, SEX, TALLY, column, optional

OTHER_LENGTHS = ("total_length", "fork_length", "precaudal_length")
CLASS_WIDTH = Option("--class-width", "X", "of the length classes; default a round one", type=float)


def span(text: str) -> tuple[float, float]:
    """
    >>> span("2-6"), span("2-")
    ((2.0, 6.0), (2.0, 1000.0))
    """
    first, _, last = text.replace(",", "-").partition("-")
    return float(first), float(last or 1000)


MATERNITY = Command(
    name="maternity",
    subject="the share of females that give birth each year",
    gives="The maternity ogive, and the breeding cycle",
    example="mothers.csv",
    columns=(column("maternal"), optional(LENGTH), optional(AGE), optional(SEX), TALLY),
    takes="maternal, length or age or both, [count]",
    options=(
        Option("--pmax", "X", "fix the asymptote: 0.5 for a litter every second year", type=float),
        *stages("maternal"),
    ),
    headline={
        "pmax": "Share of adults that give birth",
        "cycle": "Years between litters",
        "l50": "Length at half of that share ({length})",
        "l95": "Length at 95% of it ({length})",
        "a50": "Age at half of that share (years)",
        "a95": "Age at 95% of it (years)",
    },
)

WEIGHT = Command(
    name="weight",
    subject="weight on length, and one length on another",
    gives="a and b, conversions, and tests between groups",
    example="weights.csv",
    columns=(LENGTH, *(optional(column(name)) for name in ("weight", *OTHER_LENGTHS)), TALLY),
    takes="length, weight, [other lengths], [count]",
    headline={
        "a": "Factor a ({weight})",
        "b": "Exponent b",
        "conversion.intercept": "Intercept of length ({length})",
        "conversion.slope": "Slope of length",
        "test_p": "p, if the groups share a line",
    },
)

TAG_GROWTH = Command(
    name="tag-growth",
    subject="growth of tagged fish",
    gives="L∞ and k by Fabens and by Francis",
    example="tags.csv",
    columns=(
        column("release_length"),
        column("recapture_length"),
        *(optional(column(name)) for name in ("years", "release_date", "recapture_date")),
        TALLY,
    ),
    takes="release_length, recapture_length; years, or release_date and recapture_date",
    options=(Option("--lengths", "A,B", "at which to give the yearly growth", type=numbers),),
    headline={
        "linf": "Asymptotic length ({release_length})",
        "k": "Growth coefficient k (per year)",
        "nu": "Variation in growth (CV)",
        "s": "Measurement error ({release_length})",
    },
)

MORTALITY = Command(
    name="mortality",
    subject="total mortality from the ages in a catch",
    gives="Z by catch curves and Chapman–Robson; the age–length key",
    example="catch_at_age.csv",
    columns=(
        column("age", may_be_blank=True, plus_group=True),
        column("count", required=False, names=(*TALLY.names, "catch", "catches", "cpue")),
        optional(LENGTH),
    ),
    takes="age, [count], [length: unaged fish go through a key]",
    options=(
        Option("--ages", "A-B", "to use; default from the most numerous on", type=span),
        CLASS_WIDTH,
    ),
    headline={"z": "Total mortality Z (per year)"},
)

SELECTIVITY = Command(
    name="selectivity",
    subject="the lengths that each mesh of a gillnet holds",
    gives="Four SELECT curves, with modes and deviances",
    example="meshes.csv",
    columns=(
        LENGTH,
        column("mesh"),
        replace(optional(column("catch")), decisive=True),
        column("effort", required=False),
    ),
    takes="length, mesh, [catch], [effort]; or length and a column for each mesh",
    options=(
        Option(
            "--model",
            "NAME,...",
            "normal, normal_scaled, gamma, lognormal; default all",
            type=names,
            action="extend",
            dest="models",
        ),
        CLASS_WIDTH,
    ),
    headline={
        "k": "Best-caught length per unit of mesh",
        "spread": "Spread of the curve",
        "deviance": "Deviance",
        "df": "Degrees of freedom",
    },
    ranked_by="deviance",
)

PARAMETERS = Command(
    name="demography --parameters",
    subject="from a paper's estimates",
    gives="r, rmax and the F at which r = 0, with limits",
    example="parameters.toml",
    takes="a TOML file of estimates, errors and correlations",
    options=(Option("--parameters", "FILE", "estimates in place of a life table", action=Mode),),
)

MATRIX = Command(
    name="demography --matrix",
    subject="from a stage matrix",
    gives="λ, R₀, stable stages, reproductive values and elasticities",
    example="matrix.csv",
    takes="a square matrix, or the two matrices matU and matF",
    options=(Option("--matrix", "FILE", "a matrix in place of a life table", action=Mode),),
)
