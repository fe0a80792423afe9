"""The first half of a control file: growth, births and recruitment, as a model's settings."""

import math
from typing import Any

from dogfish.io.ss3.data import Data
from dogfish.io.ss3.parameters import Parameter, Parameters
from dogfish.io.ss3.reader import Reader

GROWTH = ("natural mortality", "length at birth", "L-infinity", "K", "CV young", "CV old")
# What Stock Synthesis means by -999: the decay of numbers within the plus group in version 3.24.
PLUS_GROUP_DECAY = 0.2


def read_structure(file: Reader) -> tuple[int, float]:
    """How many parameters share out the recruits, and whether those of q's deviations are given."""
    file.only("weights at age from wtatage.ss", 0)
    file.only("growth patterns", 1)
    file.only("platoons", 1)
    method = file.only("the distribution of recruits", 2, 3, 4)
    file.only("recruitment by area", 1)
    file.only("settlement events", 1)
    file.number("an unused option")
    for feature, value in (("pattern", 1), ("month", 1), ("area", 1), ("age", 0)):
        file.only(f"the {feature} of settlement", value)
    # Blocks are refused where a parameter uses them.
    patterns = range(file.whole("the number of block patterns", 0, 100))
    blocks = sum(file.whole("the blocks in a pattern", 0, 300) for _ in patterns)
    file.numbers(2 * blocks + 1, "the years of a block")
    return {2: 3, 3: 1, 4: 0}[int(method)], file.numbers(5, "autogen")[2]


def read_biology(file: Reader, lines: Parameters, data: Data, shares: int) -> dict[str, Any]:
    file.only("natural mortality by age", 0)
    file.only("a growth curve other than von Bertalanffy's", 1)
    file.only("the age of the first growth parameter", 0)
    file.only("the age of the second growth parameter", 999)
    file.only("the decay within the plus group", -999)
    file.number("a placeholder")
    file.only("an SD added to length at age", 0)
    file.only("the pattern of the CV of growth", 0)
    file.only("maturity other than logistic in length", 1)
    first_mature = file.whole("the first mature age", 0, data.max_age)
    file.only("fecundity other than linear in length", 4)
    file.only("hermaphroditism", 0)
    offsets = file.only("the offset approach", 1, 2) == 2

    def given(*names: str) -> list[float]:
        return [lines.fixed("MGparm", name) for name in names]

    female = given(*(f"female {x}" for x in GROWTH))
    year = {"year": data.years[0]}
    growth = [year | _growth(file, "female", female, given("female weight", "its exponent"))]
    l50, slope = given("length at maturity", "the slope of maturity")
    if slope >= 0:
        file.fail("the slope of maturity must be negative.")
    intercept, per_cm = given("the litter's intercept", "the litter's slope")
    lines.fixed("MGparm", "a male natural mortality of its own", 0, *[female[0]] * (not offsets))
    pairs = zip(female[1:], given(*(f"male {x}" for x in GROWTH[1:])), strict=True)
    male = [hers * math.exp(min(his, 99)) if offsets else his or hers for hers, his in pairs]
    growth += [year | _growth(file, "male", [0, *male], given("male weight", "its exponent"))]
    given(*["the distribution of recruits"] * shares)
    lines.fixed("MGparm", "growth by cohort", 1)
    lines.fixed("MGparm", "the fraction female", 0.5)
    for _ in range(10):
        file.only("seasonal biology", 0)
    return {
        "natural_mortality": female[0],
        "growth": growth,
        "maturity": [year | {"l50": l50, "delta": -math.log(19) / slope}],
        "litter": [year | {"at_100": intercept + 100 * per_cm, "slope": per_cm}],
        "first_mature_age": first_mature,
        "plus_group_decay": PLUS_GROUP_DECAY,
        "cycle": 1.0,
    }


def _growth(file: Reader, sex: str, given: list[float], weight: list[float]) -> dict[str, Any]:
    _, at_birth, linf, k, young, old = given
    if not (0 < at_birth < linf < 2000 and k > 0 and 1 <= weight[1] <= 5):
        file.fail(f"the {sex} growth and weight above are impossible.")
    curve = {"sex": sex, "linf": linf, "k": k, "t0": math.log(1 - at_birth / linf) / k}
    spread = {"cv_young": young, "cv_old": old}
    return curve | {"winf": weight[0] * linf ** weight[1], "exponent": weight[1]} | spread


def read_recruitment(file: Reader, lines: Parameters, data: Data) -> tuple[Parameter, dict]:
    """The logarithm of unfished recruits, and the settings of the curve."""
    file.only("a spawner-recruit curve other than the survival-based one", 7)
    file.number("steepness in the initial equilibrium")  # No matter to a stock that is unfished.
    file.only("sigmaR by curvature", 0)
    log_recruits = lines.read("SR_parm", "ln R0")
    curve = {name: lines.fixed("SR_parm", name) for name in ("z_fraction", "z_beta")}
    lines.fixed("SR_parm", "sigmaR")
    lines.fixed("SR_parm", "a recruitment regime", 0)
    lines.fixed("SR_parm", "autocorrelation of recruits", 0)
    deviates = file.only("the kind of recruitment deviations", 0, 1, 2)
    _, last = file.numbers(2, "the years of recruitment deviations")
    if file.number("the phase of recruitment deviations") >= 0 and deviates:
        file.refuse("recruitment deviations")
    late_phase = 0.0
    if file.only("advanced recruitment options", 0, 1):
        file.only("early recruitment deviations", 0)
        _, late_phase, *_ = file.numbers(7, "an advanced recruitment option")
        if file.number("the greatest bias adjustment") < 0:
            file.refuse("a bias adjustment without estimated deviations")
        file.only("cycles in recruitment", 0)
        file.numbers(2, "the bounds of recruitment deviations")
        file.only("given recruitment deviations", 0)
    if deviates and late_phase >= 0 and last < data.years[-1]:
        file.refuse("late recruitment deviations")
    return log_recruits, curve
