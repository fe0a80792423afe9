"""The printed estimates of the stock (chapter 4)."""

from collections.abc import Iterator

from dogfish import gillnet
from dogfish.studies.claims import Claim, Place, Results, rounded
from dogfish.studies.gillnet import printed
from dogfish.studies.gillnet.printed import SOURCE, values

UNDIVIDED = "The table's own multiplication, which does not divide by the 200 sets."
CATCH = "the survey caught 1,692 fish, as solved backwards from its estimate at 9.14 m."
ONE_SET = (
    "a set's area is in square feet times 0.0003048, the factor for lengths, and is taken to two "
    "decimals; found by comparison with the result."
)


def claims(text: Results) -> Iterator[Claim]:
    for part in (_area, _catches, _stocks, _variances, _errors):
        yield from part(text)


def _area(text: Results) -> Iterator[Claim]:
    given = values()
    one_set = printed.set_area(given["net"] / 2)
    yield text.check(
        "survey_units",
        given["survey_area"] / one_set,
        "approximate",
        reading=ONE_SET,
        within=0,
        note="So the number is A, and not A / a.",
    )
    yield Place(SOURCE, "Tables 9 and 10", "text").check(
        "survey_area",
        "Survey area (km²)",
        given["survey_area"],
        given["units"] * given["area"] / 1e6,
        "differs",
        note="The units times the corral's area. The printed area is the same one, if square feet "
        "were converted by the factor for lengths. The slip cancels in the number of units.",
        cause="arithmetic",
    )


def _catches(text: Results) -> Iterator[Claim]:
    given, catch = values(), printed.survey_catch()
    by_line = given["sets"] * printed.density_line(catch / given["sets"]).value("number")
    yield text.check("line_fish", by_line, "approximate", reading=CATCH)
    by_efficiency = rounded(lambda e: 100 * catch / e, text["maximum"])
    yield text.check("efficiency_fish", by_efficiency, "approximate", reading=CATCH)
    yield text.check(
        "factor",
        rounded(lambda e: 100 / e, text["maximum"]),
        "differs",
        note="Table 10 uses our value.",
        cause="text_against_table",
    )


def _stocks(text: Results) -> Iterator[Claim]:
    given = values()

    def stock(fish: float, weight: float, row: int, sets: float = 1) -> float:
        found = gillnet.area_density(fish, units=given["units"], sampled=sets, weight=weight / 1000)
        return found.at[row, "value"]

    for method, table in (("line", "Table 9"), ("efficiency", "Table 10")):
        fish, females = text[f"{method}_fish"], text[f"{method}_females"]
        yield text.check(f"{method}_females", fish * given["mature"], kind="bookkeeping")
        for prefix, caught, weight in (
            (method, fish, given["weight"]),
            (f"{method}_female", females, given["mature_weight"]),
        ):
            for row, key in enumerate((f"{prefix}_number", f"{prefix}_biomass")):
                slip = key == "line_number"
                yield text.check(
                    key,
                    rounded(stock, caught, weight, row),
                    "differs" if slip else "reproduced",
                    note=UNDIVIDED,
                    cause="last_digit" * slip,
                    kind="bookkeeping",
                )
        yield Place(SOURCE, table, "text").check(
            f"{method} by formula",
            f"Mature females by the {method}, with the printed formula (t)",
            text[f"{method}_female_biomass"],
            rounded(stock, females, given["mature_weight"], 1, float(given["sets"])),
            "differs",
            reading="the units in the survey area are the formula's A.",
            note="The formula divides by the 200 sets, and the table does not. Nor, it seems, does "
            "the earlier estimate that the thesis revises.",
            cause="equation",
        )


def _variances(text: Results) -> Iterator[Claim]:
    given, first = values(), text["variance_number"]
    note = "Our scan has lost the formula, and the survey's catches are not printed."
    yield from text.needs_data("variance_number", note=note)
    reading = "from the first variance, times the square of the share mature, and times the weight."
    mature = float(given["mature"]) ** 2
    scales = {
        "variance_female_number": mature,
        "variance_female_biomass": mature * given["mature_weight"] / 1000,
        "variance_biomass": given["weight"] / 1000,
    }
    for name, scale in scales.items():
        slip = name == "variance_biomass"
        yield text.check(
            name,
            rounded(lambda variance, by: variance * by, first, scale),
            "differs" if slip else "approximate",
            reading=f"{reading} Held to the printed digits.",
            within=0,
            note="The printed value follows from the weight of a mature female. A variance should "
            "also scale with the square of the weight." * slip,
            cause="arithmetic" * slip,
        )


def _errors(text: Results) -> Iterator[Claim]:
    given = values()
    for method in ("line", "efficiency"):
        error = rounded(gillnet.percent_error, text[f"{method}_female_biomass"], given["accepted"])
        yield text.check(f"error_{method}", error, kind="bookkeeping")
    trawl = gillnet.percent_error(given["trawl"], given["accepted"])
    yield text.check("error_trawl", trawl, kind="bookkeeping")
    yield text.check(
        "error_trawl_text",
        trawl,
        "differs",
        note="The printed value takes the estimate by the line as the accepted one.",
        cause="text_against_table",
        kind="bookkeeping",
    )
