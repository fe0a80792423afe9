"""The starter and forecast files, which say how a Stock Synthesis model is run and reported."""

from typing import NamedTuple

from dogfish.io.ss3.reader import Reader


class Starter(NamedTuple):
    data: str
    control: str
    uses_par: bool
    soft_bounds: bool
    last_phase: int


def read_starter(file: Reader) -> Starter:
    data, control = file.word("the data file's name"), file.word("the control file's name")
    uses_par = file.only("the source of initial values", 0, 1)
    file.number("the display")
    file.only("a custom report", 0, 1, 2)
    file.numbers(4, "a setting of the output")
    soft_bounds = file.only("soft bounds", 0, 1)
    file.number("the number of data files")
    last_phase = file.whole("the last phase")
    file.numbers(5, "a setting of MCMC, jitter or the report's years")
    file.numbers(file.whole("the number of extra years", 0, 500) + 1, "an extra year")
    file.only("a retrospective year (use --retrospective)", 0)
    file.number("the youngest age of summary biomass")
    file.only("depletion against another basis than the unfished stock", 0, 1)
    file.only("depletion against a fraction of the unfished stock", 1)
    file.number("the basis of SPR")
    if file.number("the units of F") in (4, 5):
        file.numbers(2, "the ages of F")
    file.numbers(2, "a setting of the output")
    file.only("a tolerance in the age-length key", 0)
    file.number("the seed")
    file.end(3.30)
    return Starter(data, control, bool(uses_par), bool(soft_bounds), last_phase)


def read_forecast(file: Reader, last_year: int) -> dict[str, float]:
    """The targets of the reference points."""
    file.only("the benchmarks F0.1 and Blimit", 0, 1)
    file.only("an MSY that is not the greatest yield", 2)
    targets = {}
    for name in ("target_spr", "target"):
        targets[name] = file.number("a target")
        if not 0 < targets[name] < 1:
            file.fail("a target must lie between 0 and 1.")
    # Only the fleets' shares change with the years.
    file.numbers(4, "a benchmark year")
    for _ in range(2):
        file.only("benchmarks with the fleets' shares of earlier years", 0, last_year)
    file.numbers(4, "a benchmark year")
    file.only("benchmarks with the forecast's shares", 1)
    if file.only("the kind of forecast", -1, 0, 1, 2, 3, 4, 5) > 0:
        file.note("its own forecast is not run. See --forecast, --rule and --recent.")
        file.numbers(9, "a setting of the forecast")
        file.numbers(3, "the control rule")
        if file.number("the buffer") < 0:
            file.refuse("a buffer that changes by year")
        file.numbers(2, "the forecast's loops")
        file.only("forecast recruits that are not from the curve", 0)
        file.numbers(3, "a setting of the forecast")
        file.only("implementation error", 0)
        file.only("output for the rebuilder", 0)
        file.numbers(2, "the rebuilder's years")
        file.only("given shares of F", 1)
        file.number("the basis of catch caps")
        for feature in ("catch caps by fleet", "catch caps by area", "allocation groups"):
            for _ in file.rows(2, feature):
                file.refuse(feature)
        basis = file.number("the basis of forecast catches")
        for _ in file.rows(4 + (basis < 0), "a forecast catch"):
            file.refuse("forecast catches in this file (use --forecast with --catch)")
        file.end()
    return targets
