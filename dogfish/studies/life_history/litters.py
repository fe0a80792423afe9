"""The printed results on litters and embryos."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from dogfish import life_history
from dogfish.studies.claims import Claim, Recovery, Results, rounded
from dogfish.studies.life_history import printed, samples

LITTERS, EMBRYOS = "The litters are not printed.", "The embryos are not printed."
PLANTED = "The simulation plants an effect, to show that the method would find one."
# The size of a simulated sample where a few hundred would tell too little from zero.
MANY = 20_000


def claims(text: Results) -> Iterator[Claim]:
    yield from _from_print(text)
    yield from _averages(text)
    yield from _regressions(text)
    yield from _embryos(text)


def planted_shift(x: ArrayLike, y: ArrayLike, shift: float) -> Recovery:
    """The gap between two groups' lines, where every other fish is given a `shift`."""
    group = np.arange(np.size(x)) % 2
    shifted = np.add(y, shift * group)
    test = life_history.ancova(x, shifted, {"group": group}, slopes=False).set_index("term")
    # The term's sum of squares is the squared gap times n / 4, in two equal groups.
    gap = np.sqrt(4 * test.at["group", "sum_sq"] / len(group))
    return Recovery(shift, gap, gap / np.sqrt(test.at["group", "f"]), len(group))


def _term(truth: float, line: life_history.Line, name: str = "slope") -> Recovery:
    return Recovery(truth, line.value(name), line.standard_error(name), len(line.x))


def _from_print(text: Results) -> Iterator[Claim]:
    mean, sd, (intercept, slope) = text["litter_mean"], text["litter_sd"], printed.alaska_litter()
    note = "The mean ± 1.96 SD: a range for single litters, not an interval of the mean."
    yield text.check("litter_lower", rounded(lambda m, s: m - 1.96 * s, mean, sd), note=note)
    yield text.check("litter_upper", rounded(lambda m, s: m + 1.96 * s, mean, sd), note=note)
    note = "The average with aborted pups."
    yield text.check("abstract_litter", text["litter_total"], note=note, kind="bookkeeping")
    yield text.check("pups_per_cm", slope, note="From chapter 4.", kind="bookkeeping")
    a, b = printed.weight_curve("female")
    per_kg = rounded(
        lambda m, i, s, a, b: s / (a * b * ((m - i) / s) ** (b - 1)), mean, intercept, slope, a, b
    )
    note = "Pups per cm over kg per cm, at the length of the mean litter."
    yield text.check("pups_per_kg", per_kg, "differs", note=note, cause="unknown")
    yield text.check("ratio_r2", rounded(np.square, text["ratio_r"]), kind="bookkeeping")


def _averages(text: Results) -> Iterator[Claim]:
    fish, (intercept, slope) = samples.simulated_mothers(), printed.alaska_litter()
    n, expected = len(fish), intercept + slope * fish["length"]
    aborted = round(n * (text["litter_total"] - text["litter_mean"]))
    found = life_history.mean_litter(fish["litter"], aborted).set_index("quantity")["value"]
    mean, sd = expected.mean(), np.sqrt(expected.mean() + expected.var())
    recoveries = {
        "litter_mean": Recovery(mean, found["mean_litter"], sd / n**0.5, n),
        "litter_total": Recovery(mean + aborted / n, found["total_mean_litter"], sd / n**0.5, n),
        "litter_sd": Recovery(sd, found["sd"], sd / (2 * n) ** 0.5, n),
    }
    for name, recovery in recoveries.items():
        yield from text.needs_data(name, note=LITTERS, recovery=recovery)
    yield from text.needs_data("litter_range", note=LITTERS, observed=True)


def _regressions(text: Results) -> Iterator[Claim]:
    fish, fit = samples.simulated_mothers(MANY), life_history.fit_line
    length, litter = fish["length"], fish["litter"]
    terms = [text[f"quadratic_{power}"] for power in range(3)]
    pups = samples.stream("quadratic").poisson(np.polyval(terms[::-1], length))
    parabola = fit(length, pups, quadratic=True)
    recoveries = {
        f"quadratic_{power}": _term(terms[power], parabola, name)
        for power, name in enumerate(("intercept", "slope", "curvature"))
    }
    recoveries["quadratic_p"] = recoveries["quadratic_2"]
    recoveries["litter_size_p"] = _term(printed.alaska_litter()[1], fit(length, litter))
    for name, recovery in recoveries.items():
        yield from text.needs_data(name, note=LITTERS, recovery=recovery)

    longline = fish["gear"] == "LL"
    gears = (litter + longline).groupby(~longline).agg(mean="mean", sd="std", n="size")
    gap = life_history.compare_means(gears).iloc[0]
    planted = {
        "litter_age_p": _term(0.1, fit(fish["age"], litter + 0.1 * fish["age"])),
        "gear_p": Recovery(1.0, gap["difference"], gap["difference"] / gap["t"], MANY),
        "gear_lines_p": planted_shift(length, litter, 1.0),
        "embryo_on_mother": _term(0.05, fit(length, fish["embryo"] + 0.05 * length)),
    }
    for name, recovery in planted.items():
        yield from text.needs_data(name, note=f"{LITTERS} {PLANTED}", recovery=recovery)


def _embryos(text: Results) -> Iterator[Claim]:
    yield from text.needs_data("embryo_range", "near_term", note=EMBRYOS, observed=True)
    embryos = samples.simulated_sexing(MANY)
    ratios = life_history.sex_ratio_by_length(embryos["length"], embryos["male"]).query("n >= 200")
    line = life_history.fit_line(ratios["length"], ratios["ratio"])
    slope, error = line.value("slope"), line.standard_error("slope")
    note = f"{EMBRYOS} The simulation tests the slope of the line."
    yield from text.needs_data(
        "ratio_r", note=note, recovery=Recovery(samples.RATIO_SLOPE, slope, error, MANY)
    )
    even = (1 - line.value("intercept")) / slope
    error = (
        np.hypot(line.value("sigma") / len(ratios) ** 0.5, (even - line.x.mean()) * error) / slope
    )
    recovery = Recovery(text["even_ratio_length"], even, error, MANY)
    yield from text.needs_data("even_ratio_length", note=EMBRYOS, recovery=recovery)
    for name in (name for name in text.rows if name.startswith(("small_", "large_"))):
        size, season = name.split("_")
        classes = life_history.embryo_classes(samples.simulated_embryos(season)["length"])
        n, mean, sd = classes.set_index("class").loc[size]
        recovery = Recovery(text[name], mean, sd / np.sqrt(n), int(n))
        yield from text.needs_data(name, note=EMBRYOS, recovery=recovery)
