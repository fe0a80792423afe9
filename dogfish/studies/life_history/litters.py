"""Our side of the printed results on litters and embryos."""

import numpy as np
from numpy.typing import ArrayLike

from dogfish import life_history
from dogfish.io.published import printed_values
from dogfish.studies.claims import Recovery, rounded
from dogfish.studies.life_history import printed, samples
from dogfish.studies.life_history.printed import SOURCE, TEXT
from dogfish.studies.life_history.samples import MANY
from dogfish.studies.rows import Found, Part

part = Part()


def planted_shift(x: ArrayLike, y: ArrayLike, shift: float) -> Recovery:
    """The gap between two groups' lines, where every other fish is given a `shift`."""
    group = np.arange(np.size(x)) % 2
    shifted = np.add(y, shift * group)
    test = life_history.ancova(x, shifted, {"group": group}, slopes=False).set_index("term")
    # The term's sum of squares is the squared gap times n / 4, in two equal groups.
    gap = np.sqrt(4 * test.at["group", "sum_sq"] / len(group))
    return Recovery(shift, gap, gap / np.sqrt(test.at["group", "f"]), len(group))


@part.under(TEXT)
def _from_print() -> Found:
    text, (intercept, slope) = printed_values(SOURCE, "results-2"), printed.alaska_litter()
    mean, sd = text["litter_mean"], text["litter_sd"]
    yield "litter_lower", rounded(lambda m, s: m - 1.96 * s, mean, sd)
    yield "litter_upper", rounded(lambda m, s: m + 1.96 * s, mean, sd)
    yield "abstract_litter", text["litter_total"]
    yield "pups_per_cm", slope
    a, b = printed.weight_curve("female")
    per_kg = rounded(
        lambda m, i, s, a, b: s / (a * b * ((m - i) / s) ** (b - 1)), mean, intercept, slope, a, b
    )
    yield "pups_per_kg", per_kg
    yield "ratio_r2", rounded(np.square, text["ratio_r"])


@part.under(TEXT)
def _averages() -> Found:
    text, (intercept, slope) = printed_values(SOURCE, "results-2"), printed.alaska_litter()
    fish = samples.simulated_mothers()
    n, expected = len(fish), intercept + slope * fish["length"]
    aborted = round(n * (text["litter_total"] - text["litter_mean"]))
    found = life_history.mean_litter(fish["litter"], aborted).set_index("quantity")["value"]
    mean, sd = expected.mean(), np.sqrt(expected.mean() + expected.var())
    yield "litter_mean", Recovery(mean, found["mean_litter"], sd / n**0.5, n)
    yield "litter_total", Recovery(mean + aborted / n, found["total_mean_litter"], sd / n**0.5, n)
    yield "litter_sd", Recovery(sd, found["sd"], sd / (2 * n) ** 0.5, n)


@part.under(TEXT)
def _regressions() -> Found:
    text, fit = printed_values(SOURCE, "results-2"), life_history.fit_line
    fish = samples.simulated_mothers(MANY)
    length, litter, age = fish["length"], fish["litter"], fish["age"]
    terms = [text[f"quadratic_{power}"] for power in range(3)]
    pups = samples.stream("quadratic").poisson(np.polyval(terms[::-1], length))
    parabola = fit(length, pups, quadratic=True)
    for power, name in enumerate(("intercept", "slope", "curvature")):
        yield f"quadratic_{power}", Recovery.of(terms[power], parabola, name, MANY)
    yield "quadratic_p", Recovery.of(terms[2], parabola, "curvature", MANY)

    def slope(truth: float, x: ArrayLike, y: ArrayLike) -> Recovery:
        line = fit(x, y)
        return Recovery.of(truth, line, "slope", len(line.x))

    yield "litter_size_p", slope(printed.alaska_litter()[1], length, litter)
    yield "litter_age_p", slope(0.1, age, litter + 0.1 * age)
    yield "embryo_on_mother", slope(0.05, length, fish["embryo"] + 0.05 * length)
    longline = fish["gear"] == "LL"
    gears = (litter + longline).groupby(~longline).agg(mean="mean", sd="std", n="size")
    gap = life_history.compare_means(gears).iloc[0]
    yield "gear_p", Recovery(1.0, gap["difference"], gap["difference"] / gap["t"], MANY)
    yield "gear_lines_p", planted_shift(length, litter, 1.0)


@part.under(TEXT)
def _embryos() -> Found:
    text, embryos = printed_values(SOURCE, "results-2"), samples.simulated_sexing(MANY)
    ratios = life_history.sex_ratio_by_length(embryos["length"], embryos["male"]).query("n >= 200")
    line = life_history.fit_line(ratios["length"], ratios["ratio"])
    slope, error = line.value("slope"), line.standard_error("slope")
    yield "ratio_r", Recovery(samples.RATIO_SLOPE, slope, error, MANY)
    even = (1 - line.value("intercept")) / slope
    error = (
        np.hypot(line.value("sigma") / len(ratios) ** 0.5, (even - line.x.mean()) * error) / slope
    )
    yield "even_ratio_length", Recovery(text["even_ratio_length"], even, error, MANY)
    for name in (name for name in text if name.startswith(("small_", "large_"))):
        size, season = name.split("_")
        classes = life_history.embryo_classes(samples.simulated_embryos(season)["length"])
        n, mean, sd = classes.set_index("class").loc[size]
        yield name, Recovery(text[name], mean, sd / np.sqrt(n), int(n))
