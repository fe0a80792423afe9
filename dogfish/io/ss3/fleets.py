"""The second half of a control file: fishing, catchability, selectivity and the data's weights."""

from collections import defaultdict
from dataclasses import dataclass, field

from dogfish.io.ss3.data import Data
from dogfish.io.ss3.parameters import Parameter, Parameters
from dogfish.io.ss3.reader import Reader

SHAPES = {0: "flat", 1: "length", 24: "dome"}
CURVES = {1: ("l50", "width"), 24: ("peak", "top", "rise", "fall", "first", "last")}
MIRROR_OF_BINS, MIRROR, AGE_RANGE = 5, 15, 11
NOT_RESCALED = -999
ADJUSTED = {1: "index", 3: "mean_weight", 4: "length"}
# Discards, ages, size at age and size frequencies. A model that has such data is refused.
ABSENT = (2, 5, 6, 7)


@dataclass
class Fleets:
    """`adjustments` and `lambdas` are by data set, as in "length TRAWL"."""

    parameters: dict[str, Parameter] = field(default_factory=dict)
    selectivity: dict[str, str] = field(default_factory=dict)
    mirrors: dict[str, str] = field(default_factory=dict)
    adjustments: dict[str, float] = field(default_factory=dict)
    lambdas: dict[str, float] = field(default_factory=dict)


def read_fleets(file: Reader, lines: Parameters, data: Data, autogen: float) -> Fleets:
    file.number("the ballpark F")
    if file.number("the year of the ballpark F") > 0:
        file.refuse("a ballpark F")
    file.only("an F method other than the hybrid", 3)
    file.numbers(2, "the settings of the hybrid F")
    fleets = Fleets(_catchability(file, lines, data, autogen))
    _selectivity(file, lines, data, fleets)
    file.only("two-dimensional selectivity", 0)
    file.only("tag parameters", 0)
    _weights(file, data, fleets)
    file.only("extra standard deviations in the report", 0)
    file.end()
    return fleets


def _catchability(
    file: Reader, lines: Parameters, data: Data, autogen: float
) -> dict[str, Parameter]:
    setups, found, deviating = {}, dict[str, Parameter](), 0
    for fleet, link, _, extra, adjusted, floats in file.rows(6, "a catchability's setup"):
        file.require(link, "a mirrored or nonlinear catchability", 1)
        if floats and adjusted:
            file.refuse("a bias-adjusted floating catchability")
        setups[data.fleet(file, fleet)] = (extra, floats)
    fitted = {x["index"] for x in data.indices}
    if lacking := sorted(fitted - set(setups)):
        file.fail(f"the index of {lacking[0]} has no catchability.")
    for gear in sorted(setups, key=data.fleets.index):
        extra, floats = setups[gear]
        q = lines.read("Q_parm", f"the catchability of {gear}", solved=bool(floats))
        if floats and q.estimated:
            file.refuse("a catchability that both floats and is estimated")
        if q.deviates:
            file.require(autogen, "generated lines for the deviations of catchability", 1)
            file.note(f"the yearly deviations of q in {gear} are held at 0, so q is constant.")
            deviating += 1
        none = Parameter(0.0, {}, False, False, file.line)
        sd = lines.read("Q_parm", f"the extra SD of {gear}") if extra else none
        if sd.deviates:
            file.refuse("yearly deviations of an extra SD")
        if gear in fitted:
            found |= {f"extra_sd {gear}": sd} | ({} if floats else {f"log_q {gear}": q})
    for _ in range(2 * deviating):
        lines.fixed("Q_parm", "the spread of the deviations of catchability", short=True)
    return found


def _selectivity(file: Reader, lines: Parameters, data: Data, fleets: Fleets) -> None:
    def patterns(kind: str, *supported: int) -> dict[str, int]:
        found = {}
        for gear in data.fleets:
            found[gear] = int(file.only(f"the {kind} selectivity pattern of {gear}", *supported))
            file.only("retention and discard mortality", 0)
            file.only("selectivity by sex", 0)
            special = file.number("a selectivity's special setting")
            if found[gear] not in (MIRROR, MIRROR_OF_BINS):
                file.require(special, "a selectivity's special setting", 0)
            elif data.fleets.index(other := data.fleet(file, special)) < len(found) - 1:
                fleets.mirrors[gear] = fleets.mirrors.get(other, other)
            else:
                file.fail("a mirror must name an earlier fleet.")
        return found

    by_length, by_age = patterns("size", *SHAPES, MIRROR_OF_BINS, MIRROR), patterns("age", 0, 11)
    for gear, pattern in by_length.items():
        if pattern == MIRROR_OF_BINS:
            lines.fixed("selparm", "a mirror's first bin", 1, 0, -1)
            lines.fixed("selparm", "a mirror's last bin", 0, -1)
        elif pattern != MIRROR:
            fleets.selectivity[gear] = SHAPES[pattern]
        for kind in CURVES.get(pattern, ()):
            found = lines.read("selparm", f"the selectivity of {gear} ({kind})")
            if found.value < NOT_RESCALED:
                file.refuse("a dome that is cut off at a bin (a value below -999)")
            if found.value != NOT_RESCALED or kind not in ("first", "last"):
                fleets.parameters[f"{kind} {gear}"] = found
    for _ in range(list(by_age.values()).count(AGE_RANGE)):
        lines.fixed("selparm", "the youngest selected age", 0)
        if lines.fixed("selparm", "the oldest selected age") < data.max_age:
            file.refuse("selectivity that stops before the oldest age")


def _weights(file: Reader, data: Data, fleets: Fleets) -> None:
    idle = defaultdict(list)
    for factor, fleet, value in file.rows(3, "a variance adjustment"):
        file.require(factor, "the kind of variance adjustment", *ADJUSTED, *ABSENT)
        if factor in ABSENT:
            idle["variance adjustments"].append(file.line)
        elif factor == 4 and value <= 0:
            file.refuse("a multiplier of sample sizes that is not above 0")
        else:
            fleets.adjustments[f"{ADJUSTED[int(factor)]} {data.fleet(file, fleet)}"] = value
    file.number("the last phase of lambdas")
    file.only("a likelihood without its log(SD) terms", 1)
    for part, fleet, phase, value, _ in file.rows(5, "a lambda"):
        file.require(part, "a lambda on this part of the likelihood", *ADJUSTED, *ABSENT)
        file.require(phase, "a lambda that changes with the phase", 1)
        if part in ABSENT:
            idle["lambdas"].append(file.line)
        else:
            fleets.lambdas[f"{ADJUSTED[int(part)]} {data.fleet(file, fleet)}"] = value
    file.notes += [
        f"{file.path.name}, lines {', '.join(map(str, where))}: these {name} are for kinds of "
        "data that the model does not have."
        for name, where in idle.items()
    ]
