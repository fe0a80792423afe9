"""The printed band curves, wear rules and double reads, ready to compute with."""

import pandas as pd

from dogfish.ageing import BandCurve, WearRule, bias_tests
from dogfish.io.published import printed_rows, printed_values, published_table


def band_fits() -> dict[tuple[str, str], dict[str, dict]]:
    """The rows of Tribuzio's Table 3.3, by data and method, and then by parameter."""
    fits: dict[tuple[str, str], dict[str, dict]] = {}
    for row in printed_rows("tribuzio2010", "table-3.3"):
        fits.setdefault((row["data"], row["model"]), {})[row["parameter"]] = row
    return fits


def band_curve(data: str, method: str) -> BandCurve:
    fit = band_fits()[data, method]
    return BandCurve(fit["b0"]["value"], fit["b1"]["value"])


def readability_weights() -> dict[int, float]:
    inputs = printed_values("tribuzio2010", "inputs-3")
    return {grade: float(inputs[f"weight_{grade}"]) for grade in (1, 2, 3)}


def corrections() -> dict[str, tuple[BandCurve, WearRule]]:
    """Each study's band curve and its rule for turning bands into an age, by source."""
    alaska = printed_values("tribuzio2010", "inputs-3")
    puget_sound = printed_values("taylor2008", "results-b")
    atlantic = printed_values("passerotti2022", "results")
    return {
        "tribuzio2010": (
            band_curve("band_diameter", "wols"),
            WearRule(alaska["birth_diameter"], embryonic_bands=alaska["embryonic_bands"]),
        ),
        "taylor2008": (
            BandCurve(puget_sound["b0"], puget_sound["b1"]),
            WearRule(curve_offset=printed_values("taylor2008", "inputs-b")["gestation"]),
        ),
        "passerotti2022": (
            BandCurve(atlantic["b0"], atlantic["b1"]),
            WearRule(printed_values("passerotti2022", "inputs")["unworn_below"], whole_years=True),
        ),
    }


def double_reads() -> pd.DataFrame:
    """Passerotti's Table 1, with the tests and limits recomputed from its counts, means and SEs."""
    table = published_table("passerotti2022", "table-1")
    return bias_tests(table[["age", "n", "min", "max", "mean", "se"]])
