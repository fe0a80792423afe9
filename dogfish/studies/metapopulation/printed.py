"""Taylor's model as he prints it: its settings, its catch, its design and its two cases."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

import dogfish
from dogfish.io.published import printed_rows, printed_values, published_table
from dogfish.stats.arrays import require_choice
from dogfish.studies.areas import AREAS

if TYPE_CHECKING:
    from dogfish.metapop import Model, Settings

__all__ = ["CASES", "catch", "design", "estimates", "parameters", "settings"]

SOURCE = "taylor2008"
CASES = ("A", "B")
GEARS = ("trawl", "non-trawl")
# The gear and the fate of each kind of column of Table C.1.
KINDS = {
    "T": ("trawl", "catch"),
    "NT": ("non-trawl", "catch"),
    "R": ("non-trawl", "catch"),
    "BTG": ("trawl", "discards"),
    "BTH": ("trawl", "discards"),
    "BNT": ("non-trawl", "discards"),
}
# Ours, since the sizes of the compositions are printed only inside a figure.
FISH_MEASURED = 1000


def estimates(case: str, table: str = "5.7") -> dict[str, dict]:
    """The rows of Table 5.7 or 5.8 by name."""
    require_choice("case", case, CASES)
    return {
        row["name"]: row for row in printed_rows(SOURCE, f"table-{table}") if row["case"] == case
    }


def parameters(case: str) -> dict[str, float]:
    """The printed medians of Case "A" or "B", with biomass in tonnes."""
    return {
        name: row["value"] * (1000 if name.startswith("b0") else 1)
        for name, row in estimates(case).items()
    }


def settings(case: str = "A", one_weight_curve: bool = True) -> Settings:
    """The printed settings. W∞ is printed alike for all years, though L∞ changes.

    As printed, a female of one length then gains weight over the years. With `one_weight_curve`,
    W∞ belongs to the L∞ of 1955, and weight at length never changes.
    """
    given, values = printed_values(SOURCE, "inputs-5"), parameters(case)
    growth = published_table(SOURCE, "table-5.4").ffill().astype({"year": int})
    if one_weight_curve:
        growth["winf"] *= (growth["linf"] / growth.at[1, "linf"]).where(
            growth["sex"] == "female", 1
        ) ** 3
    breeding = published_table(SOURCE, "table-5.5")
    numbers: dict[str, Any] = {
        name: float(values[name]) for name in ("overdispersion", "compensation")
    }
    numbers |= {name: int(given[name]) for name in ("max_age", "years_followed")}
    numbers |= {
        name: float(given[name])
        for name in ("length_cv", "ageing_cv", "sample_divisor", "discard_mortality")
    }
    return dogfish.metapop.Settings(
        areas=list(AREAS),
        links=[name.split()[1].split("-") for name in values if name.startswith("movement")],
        gears=GEARS,
        growth=growth.to_dict("records"),
        interpolate_condition=one_weight_curve,
        maturity=breeding[["year", "a50", "delta"]].to_dict("records"),
        litter=breeding[["year", "at_100", "slope"]].to_dict("records"),
        ignored_years=list(range(int(given["first_ignored"]), int(given["last_ignored"]) + 1)),
        fixed={name: float(values[name]) for name in ("retention SD", "retention PD")},
        **numbers,
    )


def dead_tonnes() -> pd.DataFrame:
    """Table C.1 by year, with columns such as "USC BTG". It is blank where our scan ends."""
    return published_table(SOURCE, "table-c.1").set_index("year").astype(float)


def as_catch(dead: pd.DataFrame) -> pd.DataFrame:
    """Columns like those of Table C.1, as a model's catch.

    The table's bycatch is the part that died (§C.2.5), and a model's `discards` are the whole.
    """
    rows = dead.rename_axis("year").melt(ignore_index=False).reset_index()
    rows[["area", "gear", "fate"]] = [
        (name.split()[0], *KINDS[name.split()[1]]) for name in rows["variable"]
    ]
    tonnes = rows.pivot_table("value", ["year", "area", "gear"], "fate", "sum", fill_value=0)
    tonnes["discards"] /= printed_values(SOURCE, "inputs-5")["discard_mortality"]
    return tonnes.rename_axis(columns=None).reset_index()


def held_level(table: pd.DataFrame, last: int) -> pd.DataFrame:
    """A table by year, with each column carried to the `last` at the mean of its last five."""
    level = table.apply(lambda column: column.dropna().tail(5).mean())
    return table.reindex(range(table.index[0], last + 1)).fillna(level)


def catch() -> pd.DataFrame:
    """Table C.1 as a model's catch, to 2006.

    Our scan is whole to 1961, and stops in 1968. After its last year, each column is **assumed** to
    stay at the mean of its last five.
    """
    return as_catch(held_level(dead_tonnes(), int(printed_values(SOURCE, "inputs-5")["last_year"])))


def tag_groups() -> pd.DataFrame:
    """Table 5.3, indexed by a name for each group."""
    table = published_table(SOURCE, "table-5.3")
    return table.set_axis(table["release_area"] + " " + table["first_year"].astype(str))


def releases() -> pd.DataFrame:
    """Neither years nor ages are printed. We spread each group evenly, with a trawl's ages."""
    return pd.DataFrame(
        {
            "group": group.Index,
            "tag": group.tag_type,
            "year": year,
            "area": group.release_area,
            "gear": "trawl",
            "released": len(share),
        }
        for group in tag_groups().itertuples()
        for years in [range(group.first_year, group.last_year + 1)]
        for year, share in zip(
            years, np.array_split(range(group.released), len(years)), strict=True
        )
    )


def recaptures() -> pd.DataFrame:
    """The real recaptures by `group` and `area`, over all years, from the printed shares."""
    groups = tag_groups().rename_axis("group")
    counts = groups[list(AREAS)].mul(groups["recovered"] / 100, axis="index").round()
    return counts.melt(var_name="area", value_name="recaptured", ignore_index=False).reset_index()


@cache
def design(case: str = "A", one_weight_curve: bool = True) -> Model:
    """The study's model with its observations still to be filled in, at evenly spread years."""
    indices = [
        {
            "index": f"{row.area} {row.name}",
            "year": year,
            "area": row.area,
            "gear": row.gear,
            "value": 1,
            "cv": row.cv,
        }
        for row in published_table(SOURCE, "table-5.1").itertuples()
        for year in np.linspace(row.first, max(row.last, row.first + row.n - 1), row.n).round()
    ]
    compositions = published_table(SOURCE, "table-5.2").assign(
        sex="female", value=0, count=FISH_MEASURED
    )
    found = releases().drop_duplicates("group").assign(recaptured=0)
    return dogfish.metapop.Model(
        settings(case, one_weight_curve),
        catch(),
        pd.DataFrame(indices),
        compositions,
        releases(),
        found,
    )
