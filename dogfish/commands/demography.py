"""`demography`, from a life table or from specimens."""

from dogfish.commands.declaration import Command, Mode, Option, names, numbers
from dogfish.commands.papers import MATRIX, PARAMETERS
from dogfish.commands.shared import stages
from dogfish.io.fields import AGE, LENGTH, LITTER, MATURE, TALLY, column, optional

SPECIMENS = Command(
    name="demography --specimens",
    subject="from one table of fish",
    gives="The same with limits, and what drives them",
    example="fish.csv",
    columns=(*map(optional, (AGE, LENGTH, MATURE, LITTER)), TALLY),
    options=(
        Option("--specimens", "FILE", "fish in place of a life table", action=Mode),
        Option(
            "--stock",
            "STOCK",
            "lends what the fish lack: alaska, puget_1940s, puget_2000s or georgia",
        ),
        Option("--growth", "LINF,K,T0", "in place of a fit", type=numbers),
        Option("--maturity", "A50,A95", "in place of a fit", type=numbers),
        Option("--litter", "INTERCEPT,SLOPE", "pups on length, in place of a fit", type=numbers),
        Option("--max-age", "AGE", "default: that of the oldest fish", type=int),
        Option(
            "--mortality",
            "M,...",
            "values or estimators; default hoenig,jensen_maturity,jensen_empirical,longevity",
            type=names,
        ),
        Option(
            "--mortality-error",
            "SD",
            "of log M; default 0.31 for an estimator, 0 for a value",
            type=float,
        ),
        Option("--cycle", "YEARS", "between litters; default 2", type=float),
        Option("--birth-length", "X", "fix the length at age 0", type=float),
        Option("--temperature", "°C", "for pauly_length", type=float),
        Option("--gsi", "X", "ovary weight over body weight, for gunderson_dygert", type=float),
        *stages(),
    ),
)

DEMOGRAPHY = Command(
    name="demography",
    subject="rate of increase and sustainable harvest",
    gives="λ, r, R₀, and the F at which r = 0",
    example="life_table.csv",
    columns=(
        column("age", plus_group=True, nines=False, loose=("x", *AGE.loose)),
        *(
            optional(column(name))
            for name in ("px", "lx", "qx", "survival", "z", "mx", "fecundity")
        ),
        optional(column("share_mature")),
    ),
    takes="age; survival, px, lx, qx or z; fecundity or mx",
    options=(
        Option("--plus-group", None, "the last age also holds all older fish"),
        Option("--first-capture", "AGE", "for the F at which r = 0; default 0", type=float),
        Option(
            "--census", "post|pre", "of a table from age 1: whether that row is the newborns (post)"
        ),
        Option("--fecundity-per", "female|mature", "where the table also gives the share mature"),
    ),
    headline={
        "lambda": "Finite rate of increase λ",
        "r": "Rate of increase r (per year)",
        "rmax": "Greatest rate of increase (per year)",
        "r0": "Net reproductive rate",
        "generation_time": "Generation time (years)",
        "f_limit": "F at which r = 0 (per year)",
        "p_decline": "Chance of decline unfished",
    },
    modes=(SPECIMENS, PARAMETERS, MATRIX),
)
