"""`maturity` and `fecundity`."""

from dogfish.commands.declaration import Command, Option
from dogfish.commands.shared import stages
from dogfish.io.fields import AGE, LENGTH, LITTER, MATURE, TALLY, optional

MATURITY = Command(
    name="maturity",
    subject="length and age at maturity",
    gives="The 50% and 95% points",
    example="fish.csv",
    columns=(MATURE, optional(LENGTH), optional(AGE), TALLY),
    takes="mature, length or age or both, [count]",
    options=(
        *stages(),
        Option(
            "--limits", "profile|percentile", "likelihood-ratio limits (the default) or bootstrap"
        ),
        Option(
            "--separation",
            "firth|bracket",
            "limits where the classes do not overlap; default firth",
        ),
    ),
    headline={
        "l50": "Length at 50% maturity ({length})",
        "l95": "Length at 95% maturity ({length})",
        "a50": "Age at 50% maturity (years)",
        "a95": "Age at 95% maturity (years)",
    },
)

FECUNDITY = Command(
    name="fecundity",
    subject="litter size against length",
    gives="Mean litter, and its line on length",
    example="fish.csv",
    columns=(LITTER, LENGTH, TALLY),
    options=(Option("--aborted", "N", "pups found on deck, for the total average", type=int),),
    headline={
        "mean_litter": "Mean litter (pups)",
        "linear.intercept": "Intercept (pups)",
        "linear.slope": "Slope (pups per {length})",
    },
)
