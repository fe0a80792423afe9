"""Taylor's model on public catches, indices and lengths, with his real recaptures.

The Canadian data are from Fisheries and Oceans Canada and Gallucci and others (2011), as the
`dogfish-assess` repository holds them. The US data are from NOAA's assessment of 2011 and surveys.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

import dogfish
from dogfish.io.public import public_file
from dogfish.io.public_tables import public_table
from dogfish.studies.metapopulation import printed

if TYPE_CHECKING:
    from dogfish.metapop import Model, Projection

__all__ = ["catch", "model", "projected", "us_removals"]

US = "ss3-us-dogfish-2011/Spiny_Dogfish.DAT"
DFO = "dfo-dogfish-assess"
GALLUCCI = {
    "catches-all-gears-1935-1965": ("non-trawl", "catch"),
    "catches-longline-1966-2008": ("non-trawl", "catch"),
    "catches-trawl-1966-2008": ("trawl", "catch"),
    "discards-trawl-1966-2008": ("trawl", "discards"),
    "discards-longline-2001-2006": ("non-trawl", "discards"),
}
CATCH_FILES = (US, *(f"{DFO}/{name}.csv" for name in GALLUCCI))
US_TRAWLS = (1, 2, 3, 4)
US_SURVEYS = {
    9: ("triennial", "trawl"),
    11: ("shelf and slope", "trawl"),
    13: ("halibut line", "non-trawl"),
}
SURVEYS = {
    "DOG": ("SG", "non-trawl"),
    "HBLL INS N": ("SG", "non-trawl"),
    "HBLL INS S": ("SG", "non-trawl"),
    "SYN WCVI": ("WCVI", "trawl"),
    "HS MSA": ("NBC", "trawl"),
    "SYN HS": ("NBC", "trawl"),
    "SYN QCS": ("NBC", "trawl"),
    "IPHC FISS": ("NBC", "non-trawl"),
}
LAST_PRINTED = {"USC": 1968, "PS": 1968, "SG": 1968, "WCVI": 1961, "NBC": 1961}
CIRCLE_HOOKS_FROM, LAST_YEAR = 2004, 2023
# Ours: Puget Sound's yearly catch (t), the variation that a survey's own error leaves out, and the
# fewest and the most fish that a sample of lengths counts as.
PUGET, EXTRA_CV, FISH = 1000.0, 0.3, (100, 1000)
KEYS = ["year", "area", "gear"]


def _us_block(header: str) -> np.ndarray:
    """The rows of five numbers that follow a comment in the Stock Synthesis file."""
    block = public_file(US).read_text("ascii").split(header)[1].split("-9999")[0]
    rows = (line.partition("#")[0].split() for line in block.splitlines()[1:])
    return np.array([row for row in rows if row], dtype=float)


@cache
def _samples() -> pd.DataFrame:
    return public_table(
        f"{DFO}/survey-samples.rds", "year", "survey_abbrev", "sex", "length", "weight"
    )


@cache
def _us_catch() -> pd.DataFrame:
    """Its discard fleets are removals in that assessment, so they count here as dead."""
    year, _, fleet, tonnes, _ = _us_block("#_Catch data").T
    gear = np.where(np.isin(fleet, US_TRAWLS), "trawl", "non-trawl")
    return pd.DataFrame({"year": year, "area": "USC", "gear": gear, "catch": tonnes})


@cache
def _canadian_catch() -> pd.DataFrame:
    """To 2008. A catch of unknown area is shared out equally, as Taylor does."""
    parts = []
    for name, (gear, fate) in GALLUCCI.items():
        table = public_table(f"{DFO}/{name}.csv").set_index("Year").fillna(0)
        areas = pd.DataFrame(
            {"SG": table["4B"], "WCVI": table["3CD"], "NBC": table["5AB"] + table["5CDE"]},
            dtype=float,
        )
        outside = areas[["WCVI", "NBC"]]
        unsplit = (table.get("Total outside", 0) - outside.sum(axis="columns")).clip(lower=0)
        areas[outside.columns] += np.outer(unsplit, outside.sum() / outside.sum().sum())
        areas = areas.add(table.get("Unknown area", 0) / 3, axis="index").rename_axis("year")
        parts.append(
            areas.melt(var_name="area", value_name=fate, ignore_index=False).assign(gear=gear)
        )
    return pd.concat(parts).reset_index()


@cache
def _recent_catch() -> pd.DataFrame:
    """From 2009. The outside catch is split as it was before, and counted fish are weighed."""
    earlier = _canadian_catch().query("area != 'SG' and year > 2003")
    totals = earlier.groupby(["gear", "area"])[["catch", "discards"]].sum()
    shares = (totals / totals.groupby("gear").transform("sum")).reset_index()
    rows = public_table(f"{DFO}/catch-4B5ABCDE3CD-summarized.rds").query("year > 2008")
    lines = (
        _samples()["survey_abbrev"].map(lambda name: SURVEYS.get(name, ("", ""))[1]) == "non-trawl"
    )
    grams = rows["discarded_pcs"] * _samples()["weight"][lines].mean()
    rows = rows.assign(
        gear=np.where(rows["gear"].str.contains("trawl"), "trawl", "non-trawl"),
        catch=rows["landed_kg"] / 1e3,
        discards=rows["discarded_kg"] / 1e3 + grams / 1e6,
    )
    outside = (
        rows.query("area != '4B'")
        .drop(columns="area")
        .merge(shares, on="gear", suffixes=("", "_share"))
    )
    outside[["catch", "discards"]] *= outside[["catch_share", "discards_share"]].to_numpy()
    return pd.concat([rows.query("area == '4B'").assign(area="SG"), outside])[
        [*KEYS, "catch", "discards"]
    ]


def catch(last: int = 2006, puget: float = PUGET) -> pd.DataFrame:
    """Table C.1 as far as it is printed, and then the public catches.

    Two are **assumed**: `puget` tonnes a year for Puget Sound, shared between the gears, and for
    the US coast after 2010, the mean of its last five years.
    """
    us, years = _us_catch(), range(1962, last + 1)
    level = us.query("year > 2005").groupby(["area", "gear"], as_index=False)["catch"].sum()
    assumed = [
        level.assign(year=year, catch=level["catch"] / 5)
        for year in years
        if year > us["year"].max()
    ]
    assumed += [
        pd.DataFrame({"year": years, "area": "PS", "gear": gear, "catch": puget / 2})
        for gear in printed.GEARS
    ]
    later = pd.concat(
        [us, _canadian_catch(), *([_recent_catch()] if last > 2008 else []), *assumed]
    )
    table = printed.catch()
    kept = [
        table[table["year"] <= table["area"].map(LAST_PRINTED)],
        later[later["year"] > later["area"].map(LAST_PRINTED)],
    ]
    return pd.concat(kept).query("year <= @last").groupby(KEYS, as_index=False).sum()


@cache
def indices() -> pd.DataFrame:
    """The Strait of Georgia's survey changed its hooks, and so is two indices."""
    year, _, fleet, value, cv = _us_block("#_yr month fleet obs stderr").T
    us = pd.DataFrame({"year": year, "area": "USC", "value": value, "cv": cv}).join(
        pd.DataFrame(US_SURVEYS, ["index", "gear"]).T, on=pd.Series(fleet)
    )
    rows = public_table(f"{DFO}/design-based-indices.rds").rename(
        columns={"biomass": "value", "re": "cv"}
    )
    rows["index"] = rows["survey_abbrev"].str.removeprefix("OTHER ")
    rows = rows.join(pd.DataFrame(SURVEYS, ["area", "gear"]).T, on="index")
    rows.loc[(rows["index"] == "DOG") & (rows["year"] < CIRCLE_HOOKS_FROM), "index"] = (
        "DOG, J hooks"
    )
    both = pd.concat([us, rows])[["index", *KEYS, "value", "cv"]].dropna().reset_index(drop=True)
    return both.assign(cv=np.hypot(both["cv"], EXTRA_CV))


@cache
def lengths() -> pd.DataFrame:
    """Survey lengths by sex, pooled by year, area and gear."""
    canada = _samples().join(pd.DataFrame(SURVEYS, ["area", "gear"]).T, on="survey_abbrev")
    names = {"Year": "year", "Sex": "sex", "Length_cm": "length"}
    us = [
        public_table(f"dogfish-trends/nwfsc_samp_{x}.rds", *names).rename(columns=names)
        for x in ("triennial", "combo")
    ]
    fish = pd.concat([canada, pd.concat(us).assign(area="USC", gear="trawl")])
    fish["sex"] = fish["sex"].map({1: "male", 2: "female", "M": "male", "F": "female"})
    rows = (
        fish.query("length > 0").groupby([*KEYS, "sex", "length"]).size().reset_index(name="count")
    )
    measured = rows.groupby(KEYS)["count"].transform("sum")
    rows["count"] *= np.minimum(FISH[1] / measured, 1)
    return rows[measured >= FISH[0]].rename(columns={"length": "value"}).assign(measure="length")


def model(last: int = 2006, puget: float = PUGET, one_weight_curve: bool = True) -> Model:
    """The settings of Case A on the public data up to the `last` year."""
    surveys, fish = (table[table["year"] <= last] for table in (indices(), lengths()))
    settings = printed.settings("A", one_weight_curve)
    return dogfish.metapop.Model(
        settings, catch(last, puget), surveys, fish, printed.releases(), printed.recaptures()
    )


def projected(
    case: str, removals: pd.DataFrame | None = None, one_weight_curve: bool = True, **settings: Any
) -> Projection:
    """A printed case over the public catches or other `removals`, with any `settings` changed."""
    given = replace(printed.settings(case, one_weight_curve), fixed={}, **settings)
    stock = dogfish.metapop.Model(given, catch() if removals is None else removals)
    return dogfish.metapop.project(stock, printed.parameters(case))


def us_removals() -> pd.DataFrame:
    """Dead tonnes off the US coast in the last ten years that both Table C.1 and NOAA give."""
    table = printed.catch().query("area == 'USC'")
    dead = table["catch"] + printed.settings().discard_mortality * table["discards"]
    series = {
        "Taylor": dead.groupby(table["year"]).sum(),
        "NOAA": _us_catch().groupby("year")["catch"].sum(),
    }
    return pd.DataFrame(series).loc[LAST_PRINTED["USC"] - 9 : LAST_PRINTED["USC"]]
