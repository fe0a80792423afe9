"""Our side of the printed results on reading spines."""

from itertools import combinations, product

import numpy as np

from dogfish.ageing import BandCurve, bias_tests, compare_reads
from dogfish.ageing.worn import METHODS
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.studies.ageing import recoveries
from dogfish.studies.ageing.printed import band_curve, band_fits, corrections, double_reads
from dogfish.studies.claims import Estimate, rounded
from dogfish.studies.rows import Claims, Found, Quoting

claims = Claims("ageing")


@claims.under("tribuzio2010-text-3")
def _alaska_sample() -> Found:
    text, inputs = (printed_values("tribuzio2010", x) for x in ("results-3", "inputs-3"))
    sampled = published_table("tribuzio2010", "table-3.1")[["male", "female"]].sum()
    yield "sampled", sampled.sum()
    yield "sampled_male", sampled["male"]
    yield "sampled_female", sampled["female"]
    yield "aged", inputs["n_male_observed"] + inputs["n_female_observed"]
    yield "journal_aged_female", text["aged"] - inputs["n_male_observed"]


@claims.under("tribuzio2010-text-3")
def _alaska_tests() -> Found:
    text = printed_values("tribuzio2010", "results-3")
    yield "gear_chi2", recoveries.gear_test()
    for a, b in ((2, 1), (2, 3), (3, 1)):
        yield f"symmetry_{a}_{b}", recoveries.symmetry(a, b)
    yield "reader_cv", recoveries.three_reads(int(text["aged"]))
    bounds = ("dahl_lea_linf", "first_year_growth")
    found = recoveries.back_calculation(*(float(text[name][1:]) for name in bounds))
    yield from zip(bounds, found, strict=True)


@claims.under("tribuzio2010-table-3.3")
def _alaska_band_curves() -> Found:
    inputs = printed_values("tribuzio2010", "inputs-3")
    for data, method in band_fits():
        size = int(inputs[f"n_spines_{data}"])
        for name, recovery in recoveries.band_curve(band_curve(data, method), method, size).items():
            yield f"{data} {method} {name}", recovery


@claims.under("tribuzio2010-text-3")
def _alaska_band_models() -> Found:
    inputs, fits = printed_values("tribuzio2010", "inputs-3"), band_fits()
    used = [fits["band_diameter", method] for method in METHODS]
    yield "best_band_model", min(used, key=lambda fit: fit["aic"]["value"])["aic"]["model"]
    overlap = all(
        a[name]["lower"] <= b[name]["upper"] and b[name]["lower"] <= a[name]["upper"]
        for a, b in combinations((fits["observed", method] for method in METHODS), 2)
        for name in ("b0", "b1")
    )
    yield "band_models_alike", overlap
    chosen, size = band_curve("band_diameter", "wols"), int(inputs["n_spines_band_diameter"])
    found = recoveries.band_curve(chosen, "wols", size, by_variance=True)
    yield "variance_weights_alike", found["b1"]


@claims.under("tribuzio2010-text-3")
def _alaska_examples() -> Found:
    inputs, chosen = printed_values("tribuzio2010", "inputs-3"), band_curve("band_diameter", "wols")
    for size in ("small", "large"):
        spine, spines = inputs[f"{size}_spine"], int(inputs["n_spines_observed"])
        bands = rounded(lambda b0, b1, d: BandCurve(b0, b1)(d), chosen.b0, chosen.b1, float(spine))
        rejected, other = (band_curve(x, "wnls")(spine) for x in ("observed", "band_diameter"))
        yield f"{size}_spine_age", Quoting(bands, rejected=rejected)
        yield f"journal_{size}_spine_age", Quoting(bands, other=other)
        yield f"bc_{size}_spine_age", recoveries.predicted_bands(chosen, spine, spines)


@claims.under("passerotti2022-text")
def _atlantic_text() -> Found:
    text, inputs = (printed_values("passerotti2022", x) for x in ("results", "inputs"))
    table, spines = double_reads(), inputs["spines_male"] + inputs["spines_female"]
    yield "spines", spines
    yield "read_twice", table["n"].sum()
    yield "read_twice_percent", 100 * text["read_twice"] / spines
    yield "measured_twice_percent", 100 * inputs["measured_twice"] / spines

    pair = compare_reads({"first": [1], "second": [2]})
    ratio = pair.value("acv") / pair.value("ape")
    yield "acv", rounded(lambda ape: ratio * ape, text["ape"])
    yield from recoveries.two_reads(text["ape"], text["agreement"], int(text["read_twice"])).items()
    over = table.query("age <= 6 and p < 0.05 and mean < age")["age"]
    yield "overaged", " ".join(map(str, over))
    curve = corrections()["passerotti2022"][0]
    yield from recoveries.band_curve(curve, "ols", int(inputs["unworn_spines"])).items()


@claims.under("passerotti2022-table-1")
def _atlantic_bias_table() -> Found:
    table, rows = double_reads(), printed_rows("passerotti2022", "table-1")
    # Holm's p depends on the other rows too, so all move together: away from the age, or toward it.
    slack = rows[0]["mean"].rounding
    away = np.where(table["mean"] < table["age"], -slack, slack)
    corners = [table] + [
        bias_tests(table.assign(mean=table["mean"] + a * away, se=table["se"] + b * slack))
        for a, b in product((-1, 1), repeat=2)
    ]
    for position, row in enumerate(rows):
        if row["n"] == 1:
            yield f"age {row['age']:g} mean", row["min"]
        for column in (x for x in ("t", "p", "lower", "upper") if row[x] is not None):
            values = [float(corner.at[position, column]) for corner in corners]
            yield f"age {row['age']:g} {column}", Estimate(values[0], min(values), max(values))


@claims.under("taylor2008-text-b")
def _puget_sound() -> Found:
    text, inputs = (printed_values("taylor2008", x) for x in ("results-b", "inputs-b"))
    size = int(printed_values("passerotti2022", "inputs")["unworn_spines"])
    yield from recoveries.band_curve(corrections()["taylor2008"][0], "ols", size).items()
    names = ("extended_per_natural", "length_r2")
    found = recoveries.conversion(text[names[0]], text[names[1]], int(inputs["n_lengths"]))
    yield from zip(names, found, strict=True)
