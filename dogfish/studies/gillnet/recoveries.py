"""Our methods on samples that are simulated from the printed estimates.

Where one study would be too small to tell a right method from a wrong one, we simulate many.
"""

import numpy as np
import pandas as pd

from dogfish import gillnet
from dogfish import scipy_stats as stats
from dogfish.io.published import published_table
from dogfish.studies.claims import Recovery
from dogfish.studies.gillnet import samples
from dogfish.studies.gillnet.printed import SOURCE, values
from dogfish.studies.life_history.samples import stream

STUDIES, MANY = 16, 20_000


def hauls_made() -> int:
    """At most, in the two trials analysed."""
    return 2 * int(values()["hauls"])


def haul_error(lower: float, upper: float) -> float:
    """The standard error behind a t interval over the hauls."""
    return (upper - lower) / 2 / stats.t.ppf(0.975, hauls_made() - 1)


def efficiency(name: str) -> Recovery:
    if name.endswith("percent"):
        shares = samples.simulated_tags()[name.removesuffix("_percent")]
        return Recovery(values()[name], shares.mean(), shares.sem(), len(shares))
    hauls = samples.simulated_corral(escapes=name == "maximum")
    fit = gillnet.catch_efficiency(hauls["catch"], hauls["stayed"], hauls["trial"])
    shares = fit.hauls["percent"]
    return Recovery(values()[name], fit.value("efficiency"), shares.sem(), len(shares))


def limits(name: str) -> dict[str, Recovery]:
    """From gamma percentages with the centre and the scatter that the printed limits imply."""
    n, ends = hauls_made(), {end: values()[f"{name}_{end}"] for end in ("lower", "upper")}
    mean, variance = np.mean(list(ends.values())), n * haul_error(**ends) ** 2
    studies = stream("limits", name).gamma(mean**2 / variance, variance / mean, (STUDIES, n))
    found = pd.DataFrame(
        gillnet.catch_efficiency(x, 100, range(n)).summary.iloc[0] for x in studies
    )
    return {
        f"{name}_{end}": Recovery(truth, found[end].mean(), found[end].sem(), studies.size)
        for end, truth in ends.items()
    }


def trend(r2: float) -> Recovery:
    generator = stream("trend", r2)
    haul = generator.integers(values()["hauls"], size=MANY) + 1
    percent = generator.normal(20 - haul, haul.std() * np.sqrt(1 / r2 - 1))
    line = gillnet.haul_trends(pd.DataFrame({"trial": 1, "haul": haul, "percent": percent}))[1]
    return Recovery(r2, line.value("r2"), 2 * np.sqrt(r2 / MANY) * (1 - r2), MANY)


def density_line() -> dict[str, Recovery]:
    given, generator = values(), stream("density")
    catch = generator.integers(given["largest"] + 1, size=hauls_made())
    present = generator.poisson(given["area"] * (given["intercept"] + given["slope"] * catch))
    hauls = pd.DataFrame({"catch": catch, "present": present})
    line = gillnet.density_on_catch(hauls, given["area"], bootstrap=0)
    return {x: Recovery.of(given[x], line, x, len(hauls)) for x in ("intercept", "slope")}


def rank_test(p: float, fish: int) -> Recovery:
    """The p at the mean z of normal samples, shifted so that it should be the printed one."""
    centre, sd = fish * (fish + 1) / 4, np.sqrt(fish * (fish + 1) * (2 * fish + 1) / 24)
    shifts = np.linspace(0, 1, 1000)
    # The rank sum counts the pairs of fish, and single fish, whose mean is above 0.
    pairs = fish * (fish - 1) / 2 * stats.norm.cdf(np.sqrt(2) * shifts)
    expected = (pairs + fish * stats.norm.cdf(shifts) - centre) / sd
    shift = np.interp(stats.norm.isf(p / 2), expected, shifts)
    lengths = stream("ranks", p, fish).normal(shift, 1, (400, fish))
    z = gillnet.against_mean(lengths, 0)["rank_z"]
    error = 2 * stats.norm.pdf(z.mean()) * stats.sem(z)
    return Recovery(p, 2 * stats.norm.sf(z.mean()), error, lengths.size)


def top_sd() -> Recovery:
    sets = samples.simulated_sets()
    top = 100 * sets["17-33"] / sets[samples.PANELS].sum(axis="columns")
    return Recovery(values()["top_sd"], top.std(), top.std() / np.sqrt(2 * len(top)), len(top))


def anova(f: float, place: str, height: str) -> Recovery:
    """From the printed means by period, and the scatter that gives F, with every set repeated."""
    sets = published_table(SOURCE, "table-5")[:-1].set_index("period")[place]
    shares = published_table(SOURCE, "table-6").set_index(["location", "height"]).sort_index()
    means = shares.loc[(place, height), sets.index].to_numpy(float)
    df, repeats = len(sets) - 1, MANY // sets.sum()
    between = sets @ (means - np.average(means, weights=sets)) ** 2 / df
    period = np.repeat(range(len(sets)), repeats * sets)
    share = stream("anova", place, height).normal(means[period], np.sqrt(between / f))
    simulated = pd.DataFrame({"period": period, "in": share, "out": 1 - share})
    found = gillnet.panel_anova(simulated, ["in", "out"], "period")["f"].iloc[0]
    return Recovery(f, (found - 1) / repeats, 2 * np.sqrt(f / df / repeats), len(period))
