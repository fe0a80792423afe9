"""Our side of the printed estimates of the stock (chapter 4)."""

from dogfish import gillnet
from dogfish.studies.claims import rounded
from dogfish.studies.gillnet import printed
from dogfish.studies.gillnet.printed import TEXT, values
from dogfish.studies.rows import Found, Part, Quoting

part = Part()


@part.under(TEXT)
def _area_and_catches() -> Found:
    given, catch = values(), printed.survey_catch()
    yield "survey_units", given["survey_area"] / printed.set_area(given["net"] / 2)
    yield "survey_area", given["units"] * given["area"] / 1e6
    per_set = printed.density_line(catch / given["sets"]).value("number")
    by_efficiency = rounded(lambda e: 100 * catch / e, given["maximum"])
    yield "line_fish", Quoting(given["sets"] * per_set, catch=catch)
    yield "efficiency_fish", Quoting(by_efficiency, catch=catch)
    yield "factor", rounded(lambda e: 100 / e, given["maximum"])


@part.under(TEXT)
def _stocks() -> Found:
    given = values()

    def stock(fish: float, weight: float, row: int, sets: float = 1) -> float:
        found = gillnet.area_density(fish, units=given["units"], sampled=sets, weight=weight / 1000)
        return found.at[row, "value"]

    for method in ("line", "efficiency"):
        fish = given[f"{method}_fish"], given["weight"]
        females = given[f"{method}_females"], given["mature_weight"]
        yield f"{method}_females", given[f"{method}_fish"] * given["mature"]
        for row, quantity in enumerate(("number", "biomass")):
            yield f"{method}_{quantity}", rounded(stock, *fish, row)
            yield f"{method}_female_{quantity}", rounded(stock, *females, row)
        yield f"{method} by formula", rounded(stock, *females, 1, float(given["sets"]))


@part.under(TEXT)
def _variances() -> Found:
    given = values()
    mature = float(given["mature"]) ** 2
    scales = {
        "variance_female_number": mature,
        "variance_female_biomass": mature * given["mature_weight"] / 1000,
        "variance_biomass": given["weight"] / 1000,
    }
    for name, scale in scales.items():
        yield name, rounded(lambda variance, by: variance * by, given["variance_number"], scale)


@part.under(TEXT)
def _errors() -> Found:
    given = values()
    for method in ("line", "efficiency"):
        biomass = given[f"{method}_female_biomass"]
        yield f"error_{method}", rounded(gillnet.percent_error, biomass, given["accepted"])
    for name in ("error_trawl", "error_trawl_text"):
        yield name, gillnet.percent_error(given["trawl"], given["accepted"])
