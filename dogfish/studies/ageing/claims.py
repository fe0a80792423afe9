"""The printed results on reading spines."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from dogfish.ageing import BandCurve, bias_tests, compare_reads
from dogfish.ageing.worn import METHODS
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.ageing import recoveries
from dogfish.studies.ageing.printed import band_curve, band_fits, corrections, double_reads
from dogfish.studies.claims import Claim, Estimate, Place, Results, rounded
from dogfish.studies.growth.samples import NO_TRUE_AIC

SPINES = "The spines are not printed."
READS = "The reads are not printed."
FISH = "The fish are not printed."


def claims() -> Iterator[Claim]:
    yield from _alaska_sample()
    yield from _alaska_tests()
    yield from _alaska_band_curves()
    yield from _alaska_examples()
    yield from _atlantic_text()
    yield from _atlantic_bias_table()
    yield from _puget_sound()


def _alaska_sample() -> Iterator[Claim]:
    text, inputs = Results("tribuzio2010", "results-3"), printed_values("tribuzio2010", "inputs-3")
    sampled = published_table("tribuzio2010", "table-3.1")[["male", "female"]].sum()
    yield text.check("sampled", sampled.sum(), note="The sum of Table 3.1.", kind="bookkeeping")
    aged = inputs["n_male_observed"] + inputs["n_female_observed"]
    note = "The sample sizes of Tables 3.4 and 3.5."
    yield text.check("aged", aged, note=note, kind="bookkeeping")
    split = "Table 3.1 sums to the same total, with 25 more males and 25 fewer females."
    journal = "All fish aged, less the males. The journal's own Table 5 agrees with us."
    for name, value, note in (
        ("sampled_male", sampled["male"], split),
        ("sampled_female", sampled["female"], split),
        ("journal_aged_female", text["aged"] - inputs["n_male_observed"], journal),
    ):
        yield text.check(
            name, value, "differs", note=note, kind="bookkeeping", cause="text_against_table"
        )
    ranges = ("male_lengths", "female_lengths", "youngest", "oldest")
    yield from text.needs_data(*ranges, note=FISH, observed=True)


def _alaska_tests() -> Iterator[Claim]:
    text, null = (
        Results("tribuzio2010", "results-3"),
        "χ² is expected to equal its degrees of freedom.",
    )
    note = f"{FISH} Nor is the formula. Where mean lengths vary as counts do, {null}"
    yield from text.needs_data("gear_chi2", note=note, recovery=recoveries.gear_test())
    note = f"{READS} Between unbiased readers, {null}"
    for a, b in ((2, 1), (2, 3), (3, 1)):
        recovery = recoveries.symmetry(a, b)
        yield from text.needs_data(f"symmetry_{a}_{b}", note=note, recovery=recovery)
    note = "It restates the χ² values, whose degrees of freedom are not printed."
    yield from text.needs_data("gear_p", "symmetry_p", note=note, kind="bookkeeping")
    recovery = recoveries.three_reads(int(text["aged"]))
    yield from text.needs_data("reader_cv", note=READS, recovery=recovery)
    bounds = ("dahl_lea_linf", "first_year_growth")
    found = recoveries.back_calculation(*(float(text[name][1:]) for name in bounds))
    for name, recovery in zip(bounds, found, strict=True):
        yield from text.needs_data(name, note=SPINES, recovery=recovery)


def _alaska_band_curves() -> Iterator[Claim]:
    text, inputs = Results("tribuzio2010", "results-3"), printed_values("tribuzio2010", "inputs-3")
    table, fits = Place("tribuzio2010", "Table 3.3"), band_fits()
    for (data, method), rows in fits.items():
        size = int(inputs[f"n_spines_{data}"])
        found = recoveries.band_curve(band_curve(data, method), method, size)
        for name, row in rows.items():
            limits = f"Its interval is {row['lower']} to {row['upper']}."
            note = f"{SPINES} {NO_TRUE_AIC if name == 'aic' else limits}"
            what = f"{name}, {method.upper()}, {data.replace('_', ' ')}"
            key = f"{data} {method} {name}"
            yield table.needs_data(key, what, row["value"], note, found.get(name))

    used = [fits["band_diameter", method] for method in METHODS]
    best = min(used, key=lambda fit: fit["aic"]["value"])["aic"]["model"]
    note = "The lowest AIC of Table 3.3."
    yield text.check("best_band_model", best, note=note, kind="bookkeeping")
    overlap = all(
        a[name]["lower"] <= b[name]["upper"] and b[name]["lower"] <= a[name]["upper"]
        for a, b in combinations((fits["observed", method] for method in METHODS), 2)
        for name in ("b0", "b1")
    )
    yield text.check(
        "band_models_alike",
        overlap,
        "approximate",
        reading="the sentence is about the four fits to the observed spines.",
        note="With the band diameters, the intervals of the fits on logarithms exclude those of "
        "the fits on counts.",
        kind="bookkeeping",
    )
    size = int(inputs["n_spines_band_diameter"])
    found = recoveries.band_curve(
        band_curve("band_diameter", "wols"), "wols", size, by_variance=True
    )
    note = f"{SPINES} Nor are these fits. The simulation recovers b1 with such weights."
    yield from text.needs_data("variance_weights_alike", note=note, recovery=found["b1"])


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
        yield text.check(
            f"{size}_spine_age", bands(size), "differs", note=note, cause="text_against_table"
        )
    yield text.check("journal_small_spine_age", bands("small"), note="From the chosen curve.")
    other = band_curve("band_diameter", "wnls")(inputs["large_spine"])
    note = f"From the chosen curve. The WNLS fit to the same data gives {other:.1f}."
    yield text.check(
        "journal_large_spine_age", bands("large"), "differs", note=note, cause="text_against_table"
    )
    note = "The British Columbia coefficients are not printed, so the simulation is Alaskan."
    for size in ("small", "large"):
        spines = int(inputs["n_spines_observed"])
        recovery = recoveries.predicted_bands(chosen, inputs[f"{size}_spine"], spines)
        yield from text.needs_data(f"bc_{size}_spine_age", note=note, recovery=recovery)


def _atlantic_text() -> Iterator[Claim]:
    text, inputs = Results("passerotti2022", "results"), printed_values("passerotti2022", "inputs")
    table, spines = double_reads(), inputs["spines_male"] + inputs["spines_female"]
    yield text.check("spines", spines, note="Males and females.", kind="bookkeeping")
    note = "The counts of Table 1 sum to one fish fewer. Our text of it has no row for age 29."
    yield text.check(
        "read_twice", table["n"].sum(), "differs", note=note, kind="bookkeeping", cause="scan"
    )
    for name, count in (("read", text["read_twice"]), ("measured", inputs["measured_twice"])):
        yield text.check(f"{name}_twice_percent", 100 * count / spines, kind="bookkeeping")

    pair = compare_reads({"first": [1], "second": [2]})
    ratio = pair.value("acv") / pair.value("ape")
    note = "With two reads, the CV is √2 times the APE, whatever the reads."
    yield text.check("acv", rounded(lambda ape: ratio * ape, text["ape"]), note=note)
    found = recoveries.two_reads(text["ape"], text["agreement"], int(text["read_twice"]))
    for name, recovery in found.items():
        yield from text.needs_data(name, note=READS, recovery=recovery)
    yield from text.needs_data("excluded", "reread_young", note=READS, observed=True)
    over = table.query("age <= 6 and p < 0.05 and mean < age")["age"]
    yield text.check("overaged", " ".join(map(str, over)), note="Holm-adjusted tests on Table 1.")

    found = recoveries.band_curve(
        corrections()["passerotti2022"][0], "ols", int(inputs["unworn_spines"])
    )
    for name, recovery in found.items():
        yield from text.needs_data(name, note=SPINES, recovery=recovery)
    yield from text.needs_data("smallest_spine", "small_spines", note=SPINES, observed=True)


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
        mean = f"age {age} mean", f"Mean second read, age {age}", row["mean"]
        if row["n"] == 1:
            yield place.check(*mean, row["min"], note="Its one fish.", kind="bookkeeping")
        else:
            yield place.needs_data(*mean, f"{READS} Its SE is {row['se'].text}.", observed=True)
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
    for name, recovery in recoveries.band_curve(
        corrections()["taylor2008"][0], "ols", size
    ).items():
        yield from text.needs_data(name, note=note, recovery=recovery)
    counts = ("counts", "median_count", "worn_spines", "missing", "median_missing")
    yield from text.needs_data(*counts, note=SPINES, observed=True)

    names = ("extended_per_natural", "length_r2")
    found = recoveries.conversion(text[names[0]], text[names[1]], int(inputs["n_lengths"]))
    for name, recovery in zip(names, found, strict=True):
        yield from text.needs_data(name, note="The lengths are not printed.", recovery=recovery)
