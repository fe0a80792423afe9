"""The printed results on reading spines."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
from statsmodels.api import OLS

from dogfish.ageing import BandCurve, bias_tests, compare_reads, fit_bands
from dogfish.ageing.worn import METHODS, WEIGHTED
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.ageing import samples
from dogfish.studies.ageing.printed import band_curve, band_fits, corrections, double_reads
from dogfish.studies.claims import Claim, Estimate, Place, Recovery, Results, rounded

SPINES = "The spines are not printed."
READS = "The reads are not printed."


def claims() -> Iterator[Claim]:
    yield from _alaska_sample()
    yield from _alaska_band_curves()
    yield from _alaska_examples()
    yield from _atlantic_text()
    yield from _atlantic_bias_table()
    yield from _puget_sound()


def _alaska_sample() -> Iterator[Claim]:
    text, inputs = Results("tribuzio2010", "results-3"), printed_values("tribuzio2010", "inputs-3")
    sampled = published_table("tribuzio2010", "table-3.1")[["male", "female"]].sum()
    split = "Table 3.1 sums to the same total, with 25 more males and 25 fewer females."
    yield text.check("sampled", sampled.sum(), note="The sum of Table 3.1.")
    yield text.check("sampled_male", sampled["male"], "differs", note=split)
    yield text.check("sampled_female", sampled["female"], "differs", note=split)
    aged = inputs["n_male_observed"] + inputs["n_female_observed"]
    yield text.check("aged", aged, note="The sample sizes of Tables 3.4 and 3.5.")
    yield text.check(
        "journal_aged_female",
        text["aged"] - inputs["n_male_observed"],
        "differs",
        note="All fish aged, less the males. The journal's own Table 5 agrees with us.",
    )
    fish = ("male_lengths", "female_lengths", "youngest", "oldest", "gear_chi2", "gear_p")
    yield from text.needs_data(*fish, note="The fish are not printed.")
    tests = ("symmetry_2_1", "symmetry_2_3", "symmetry_3_1", "symmetry_p")
    reads = samples.simulated_reads()
    result = compare_reads(reads[["Reader 1", "Reader 2"]])
    df = result.value("bowker_df")
    unbiased = Recovery(df, result.value("bowker_chi2"), np.sqrt(2 * df), len(reads))
    note = f"{READS} Between unbiased readers, χ² is expected to equal its degrees of freedom."
    yield from text.needs_data(*tests, note=note, recovery=unbiased)
    yield from text.needs_data("reader_cv", note=READS)
    yield from text.needs_data("dahl_lea_linf", "first_year_growth", note=SPINES)


def _band_recoveries(curve: BandCurve, method: str, size: int) -> dict[str, Recovery]:
    spines = samples.simulated_spines(curve, size, logs=method.endswith("ols"))
    weights = spines["weight"] if method in WEIGHTED else None
    fit = fit_bands(spines["diameter"], spines["bands"], method, weights=weights, bootstrap=100)
    rows = fit.summary.set_index("quantity")
    errors = (rows["upper"] - rows["lower"]) / 3.92
    return {b: Recovery(getattr(curve, b), fit.value(b), errors[b], size) for b in ("b0", "b1")}


def _alaska_band_curves() -> Iterator[Claim]:
    text, inputs = Results("tribuzio2010", "results-3"), printed_values("tribuzio2010", "inputs-3")
    table, fits = Place("tribuzio2010", "Table 3.3"), band_fits()
    for (data, method), rows in fits.items():
        found = _band_recoveries(band_curve(data, method), method, int(inputs[f"n_spines_{data}"]))
        for name, row in rows.items():
            limits = f" Its interval is {row['lower']} to {row['upper']}." if row["lower"] else ""
            what = f"{name}, {method.upper()}, {data.replace('_', ' ')}"
            key = f"{data} {method} {name}"
            yield table.needs_data(key, what, row["value"], SPINES + limits, found.get(name))

    used = [fits["band_diameter", method] for method in METHODS]
    best = min(used, key=lambda fit: fit["aic"]["value"])["aic"]["model"]
    yield text.check("best_band_model", best, note="The lowest AIC of Table 3.3.")
    overlap = all(
        a[name]["lower"] <= b[name]["upper"] and b[name]["lower"] <= a[name]["upper"]
        for a, b in combinations(used, 2)
        for name in ("b0", "b1")
    )
    yield text.check(
        "band_models_alike",
        overlap,
        "differs",
        note="The text finds no significant difference, by which it means overlapping intervals. "
        "In Table 3.3 the weighted and unweighted fits overlap, but those on logarithms and those "
        "on counts do not.",
    )


def _alaska_examples() -> Iterator[Claim]:
    text, inputs = Results("tribuzio2010", "results-3"), printed_values("tribuzio2010", "inputs-3")
    chosen = band_curve("band_diameter", "wols")

    def bands(size: str) -> Estimate:
        return rounded(lambda *b: BandCurve(*b)(inputs[f"{size}_spine"]), chosen.b0, chosen.b1)

    for size in ("small", "large"):
        rejected = band_curve("observed", "wnls")(inputs[f"{size}_spine"])
        note = (
            f"From the chosen curve. The rejected WNLS fit to observed spines gives {rejected:.1f}."
        )
        yield text.check(f"{size}_spine_age", bands(size), "differs", note=note)
    yield text.check("journal_small_spine_age", bands("small"), note="From the chosen curve.")
    other = band_curve("band_diameter", "wnls")(inputs["large_spine"])
    note = f"From the chosen curve. The WNLS fit to the same data gives {other:.1f}."
    yield text.check("journal_large_spine_age", bands("large"), "differs", note=note)
    note = "The British Columbia coefficients are not printed."
    yield from text.needs_data("bc_small_spine_age", "bc_large_spine_age", note=note)


def _atlantic_text() -> Iterator[Claim]:
    text, inputs = Results("passerotti2022", "results"), printed_values("passerotti2022", "inputs")
    table, spines = double_reads(), inputs["spines_male"] + inputs["spines_female"]
    yield text.check("spines", spines, note="Males and females.")
    note = "The counts of Table 1 sum to one fish fewer; it has no row for age 29."
    yield text.check("read_twice", table["n"].sum(), "differs", note=note)
    yield text.check("read_twice_percent", 100 * text["read_twice"] / spines)
    yield text.check("measured_twice_percent", 100 * inputs["measured_twice"] / spines)

    pair = compare_reads({"first": [1], "second": [2]})
    ratio = pair.value("acv") / pair.value("ape")
    note = "With two reads, the CV is √2 times the APE, whatever the reads."
    yield text.check("acv", rounded(lambda ape: ratio * ape, text["ape"]), note=note)
    yield from text.needs_data("ape", "agreement", "excluded", "reread_young", note=READS)
    over = table.query("age <= 6 and p < 0.05 and mean < age")["age"]
    yield text.check("overaged", " ".join(map(str, over)), note="Holm-adjusted tests on Table 1.")

    found = _band_recoveries(
        corrections()["passerotti2022"][0], "ols", int(inputs["unworn_spines"])
    )
    for name, recovery in found.items():
        yield from text.needs_data(name, note=SPINES, recovery=recovery)
    yield from text.needs_data("smallest_spine", "small_spines", note=SPINES)


def _atlantic_bias_table() -> Iterator[Claim]:
    place, table = Place("passerotti2022", "Table 1"), double_reads()
    rows = printed_rows("passerotti2022", "table-1")
    # Holm's p depends on the other rows too, so all move together: away from the age, or toward it.
    slack = rows[0]["mean"].rounding
    away = np.where(table["mean"] < table["age"], -slack, slack)
    corners = [table] + [
        bias_tests(table.assign(mean=table["mean"] + a * away, se=table["se"] + b * slack))
        for a, b in product((-1, 1), repeat=2)
    ]
    names = {"t": "t", "p": "Holm-adjusted p", "lower": "Lower limit", "upper": "Upper limit"}
    for position, row in enumerate(rows):
        age = row["age"].text
        note = f"{READS} Its SE is {row['se'].text}." if row["se"] else READS
        yield place.needs_data(f"age {age} mean", f"Mean second read, age {age}", row["mean"], note)
        for column, name in names.items():
            if row[column] is not None:
                values = [float(corner.at[position, column]) for corner in corners]
                computed = Estimate(values[0], min(values), max(values))
                yield place.check(
                    f"age {age} {column}", f"{name}, age {age}", row[column], computed
                )


def _puget_sound() -> Iterator[Claim]:
    text, inputs = Results("taylor2008", "results-b"), printed_values("taylor2008", "inputs-b")
    size = int(printed_values("passerotti2022", "inputs")["unworn_spines"])
    note = f"{SPINES} Nor is their number, so the simulation borrows that of the Atlantic study."
    for name, recovery in _band_recoveries(corrections()["taylor2008"][0], "ols", size).items():
        yield from text.needs_data(name, note=note, recovery=recovery)
    counts = ("counts", "median_count", "worn_spines", "missing", "median_missing")
    yield from text.needs_data(*counts, note=SPINES)

    generator, truth, n = (
        np.random.default_rng(0),
        text["extended_per_natural"],
        inputs["n_lengths"],
    )
    natural = generator.uniform(40, 110, int(n))
    line = OLS(truth * natural + generator.normal(0, 0.5, int(n)), natural).fit()
    recovery = Recovery(truth, line.params[0], line.bse[0], int(n))
    note = "The lengths are not printed."
    yield from text.needs_data("extended_per_natural", note=note, recovery=recovery)
    yield from text.needs_data("length_r2", note=note)
