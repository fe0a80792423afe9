"""Our methods on simulated reads and spines whose truth is known."""

import numpy as np
import pandas as pd
from scipy.special import gamma

from dogfish import ageing
from dogfish.ageing.worn import WEIGHTED
from dogfish.growth import fit_growth, length_at_age
from dogfish.io.published import printed_values
from dogfish.stats.regression import fit_line
from dogfish.studies.ageing import samples
from dogfish.studies.claims import Recovery
from dogfish.studies.growth import alaska_curve

REPLICATES = 200


def band_curve(
    curve: ageing.BandCurve, method: str, size: int, *, by_variance: bool = False
) -> dict[str, Recovery]:
    spines = samples.simulated_spines(curve, size, logs=method.endswith("ols"))
    weights = spines["weight"] if method in WEIGHTED else None
    if by_variance:
        weights = ageing.inverse_variance_weights(spines["bands"], spines["weight"])
    fit = ageing.fit_bands(
        spines["diameter"], spines["bands"], method, weights=weights, bootstrap=100
    )
    errors = fit.summary.set_index("quantity")["se"]
    return {b: Recovery(getattr(curve, b), fit.value(b), errors[b], size) for b in ("b0", "b1")}


def predicted_bands(curve: ageing.BandCurve, diameter: float, size: int) -> Recovery:
    spines = samples.simulated_spines(curve, size)
    found = ageing.fit_bands(spines["diameter"], spines["bands"]).curve(diameter)
    # With this diameter as the origin, the intercept is the logarithm of its bands.
    line = fit_line(np.log(spines["diameter"] / diameter), np.log(spines["bands"]))
    error = found * line.standard_error("intercept")
    return Recovery(float(curve(diameter)), float(found), float(error), size)


def symmetry(first: int, second: int) -> Recovery:
    reads = samples.simulated_reads()
    tests = ageing.symmetry_tests(reads[f"Reader {first}"], reads[f"Reader {second}"])
    chi2, df, _ = tests.loc["bowker"]
    return Recovery(df, chi2, np.sqrt(2 * df), len(reads))


def _precision(reads: np.ndarray, truths: dict[str, float]) -> dict[str, Recovery]:
    result = ageing.compare_reads(pd.DataFrame(reads), bootstrap=REPLICATES)
    rows = result.summary.query("item.isna()").set_index("quantity")
    return {
        name: Recovery(truth, result.value(name), rows["se"][name], len(reads))
        for name, truth in truths.items()
    }


def two_reads(ape: float, agreement: float, size: int) -> dict[str, Recovery]:
    """Reads that either agree, or lie a uniform share to each side of 20 years."""
    generator, differing = np.random.default_rng(0), 1 - agreement / 100
    gap = generator.uniform(0, 2 * ape / 100 / differing, size)
    gap *= generator.random(size) < differing
    return _precision(20 * (1 + np.outer(gap, [-1, 1])), {"ape": ape, "agreement": agreement})


def three_reads(size: int) -> Recovery:
    reads = np.random.default_rng(0).normal(20, 20 * samples.READER_CV, (size, 3))
    # The standard deviation of three normal values is on average Γ(3/2) of the true one.
    return _precision(reads, {"acv": 100 * samples.READER_CV * gamma(1.5)})["acv"]


def gear_test() -> Recovery:
    """With one length for each age and gear, and a variance equal to it, χ² is a true χ²."""
    age, gear = np.meshgrid(np.arange(8, 51), np.arange(4))
    mean = alaska_curve("female")(age.ravel())
    length = np.random.default_rng(0).normal(mean, np.sqrt(mean))
    twins = np.concatenate([length - 1, length + 1])
    tests = ageing.length_at_age_tests(np.tile(age.ravel(), 2), twins, np.tile(gear.ravel(), 2))
    chi2, df, _ = tests.loc["chi2"]
    return Recovery(df, chi2, np.sqrt(2 * df), len(twins))


def back_calculation(linf: float, first_year: float) -> tuple[Recovery, Recovery]:
    """L∞ by Dahl–Lea and first-year growth by Fraser–Lee, on spines that grow as each assumes."""
    inputs, generator = printed_values("tribuzio2010", "inputs-3"), np.random.default_rng(0)
    size, l0, d0 = int(inputs["unworn_spines"]), inputs["birth_length"], inputs["birth_diameter"]
    age, k = generator.integers(1, 40, size), -np.log(1 - first_year / (linf - l0))
    then, first, caught = (length_at_age(x, linf=linf, k=k, l0=l0) for x in (age, [1], [40]))
    error = generator.normal(0, samples.CALIPER_SD, size)

    fit = fit_growth(age, ageing.dahl_lea(caught, caught / 20, then / 20 + error))
    spine, band = (d0 + (length - l0) / 20 for length in (caught, first))
    grown = ageing.fraser_lee(caught, spine, band + error, birth_length=l0, birth_diameter=d0) - l0
    return (
        Recovery.of(linf, fit, "linf", size),
        Recovery(first_year, grown.mean(), grown.std() / np.sqrt(size), size),
    )


def conversion(factor: float, r2: float, size: int) -> tuple[Recovery, Recovery]:
    """The slope and the R² of a line through the origin."""
    from statsmodels.api import OLS

    generator = np.random.default_rng(0)
    natural = generator.uniform(40, 110, size)
    scatter = np.sqrt((1 / r2 - 1) * np.mean((factor * natural) ** 2))
    line = OLS(generator.normal(factor * natural, scatter), natural).fit()
    return (
        Recovery(factor, line.params[0], line.bse[0], size),
        Recovery(r2, line.rsquared, (1 - r2) * np.sqrt(2 / size), size),
    )
