"""The printed results on tag returns."""

from collections.abc import Iterator

from dogfish import tagging
from dogfish.io.published import printed_rows
from dogfish.studies.claims import Claim, Place, Recovery, Results, rounded
from dogfish.studies.metapopulation.printed import SOURCE, tag_groups
from dogfish.studies.tagging import samples
from dogfish.tagging.seasons import TURN

RETURNS = "The returns are not printed."
COAST, CANADA = ("USC", "WCVI", "NBC"), ("SG", "WCVI", "NBC")
NAMES = {"peak": "Day of the peak", "mean": "Mean distance north (km)", "range": "Range (km)"}


def claims() -> Iterator[Claim]:
    text, groups = Results(SOURCE, "results-3"), tag_groups()
    coastal = groups["release_area"].isin(COAST)
    stay = groups.apply(lambda group: group[group["release_area"]], axis="columns")
    found = {"inside_stay": stay[~coastal].min() > stay[coastal].max()}
    for tag, rows in groups.groupby("tag_type"):
        found[f"released {tag}"] = rows["released"].sum()
        if tag != "ED":
            found[f"coastal {tag}"] = rows["released"][coastal].sum()
            found[f"canada {tag}"] = rows.query("release_area == 'PS'")[list(CANADA)].sum(axis=None)
    yield from (text.check(name, value, note="From Table 5.3.") for name, value in found.items())
    note = f"{RETURNS} Table 3.1, which counts them by basin, is absent from our text."
    yield from text.needs_data(*(name for name in text.rows if name not in found), note=note)

    for name, row in zip(groups.index, printed_rows(SOURCE, "table-5.3"), strict=True):
        yield Place(SOURCE, "Table 5.3").needs_data(
            name, f"Tags recovered, {name}", row["recovered"], RETURNS
        )
    yield from _waves()


def _waves() -> Iterator[Claim]:
    table = Place(SOURCE, "Table 3.2")
    for period, wave in samples.waves().items():
        fish = tagging.journeys(*samples.simulated_returns(period))
        fit = tagging.seasonal_movement(fish["day"], fish["north"]).summary.set_index("quantity")
        for name, label in NAMES.items():
            recovery = Recovery(wave[name], fit.at[name, "value"], fit.at[name, "se"], len(fish))
            note = f"{RETURNS} Its standard error is {wave[f'{name}_se']:g}."
            yield table.needs_data(
                f"{period} {name}", f"{label}, {period}", wave[name], note, recovery
            )
        yield table.needs_data(f"{period} r2", f"r², {period}", wave["r2"], RETURNS)
        error = rounded(lambda se, span: se / span / TURN, wave["range_se"], wave["range"])
        reading = (
            "the returns are spread evenly over the year, so that this error follows from "
            "that of the range."
        )
        yield table.check(
            f"{period} peak se",
            f"Error of the peak, {period}",
            wave["peak_se"],
            error,
            "approximate",
            reading=reading,
        )
