"""Taylor's model on public catches, indices and lengths, with his real recaptures.

The catch follows his Appendix C. The surveys are those of Fisheries and Oceans Canada (DFO), as the
`dogfish-assess` repository holds them, and of NOAA.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

import dogfish
from dogfish.errors import InputError
from dogfish.io.public_tables import public_table
from dogfish.studies.metapopulation import appendix_c, printed
from dogfish.studies.metapopulation.appendix_c import STAND_INS, US

if TYPE_CHECKING:
    from dogfish.metapop import Model, Projection

__all__ = ["STAND_INS", "catch", "model", "projected", "us_removals"]

DFO = "dfo-dogfish-assess"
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
CIRCLE_HOOKS_FROM, LAST_GALLUCCI, LAST_YEAR = 2004, 2008, 2023
# Ours: the variation that a survey's own error leaves out, and the fewest and the most fish that a
# sample of lengths counts as.
EXTRA_CV, FISH = 0.3, (100, 1000)
KEYS = ["year", "area", "gear"]


@cache
def _samples() -> pd.DataFrame:
    return public_table(
        f"{DFO}/survey-samples.rds", "year", "survey_abbrev", "sex", "length", "weight"
    )


@cache
def _georgia_trawl() -> pd.Series:
    """Tonnes trawled in 1979-85. For those years our copy of Gallucci's table holds all gears."""
    rows = public_table("dfo-dogfish-inside/catch-commercial.rds", "year", "gear", "landed_kg")
    trawls = rows[rows["gear"].str.contains("TRAWL", na=False)]
    return trawls.groupby("year")["landed_kg"].sum().loc[1979:1985] / 1e3


@cache
def _recent_catch() -> pd.DataFrame:
    """DFO's records from 2009. The outside is split as before, and counted fish are weighed."""
    earlier = printed.as_catch(appendix_c.dead_tonnes(LAST_GALLUCCI))
    earlier = earlier.query("area in ['WCVI', 'NBC'] and year > 2003")
    totals = earlier.groupby(["gear", "area"])[["catch", "discards"]].sum()
    shares = totals / totals.groupby("gear").transform("sum")
    # Appendix C has no Canadian discards from lines, so these follow the landings.
    shares = shares.assign(discards=shares["discards"].fillna(shares["catch"])).reset_index()
    rows = public_table(f"{DFO}/catch-4B5ABCDE3CD-summarized.rds")
    rows = rows[rows["year"] > LAST_GALLUCCI]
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


def catch(last: int = 2006, puget: float | None = None, mend_georgia: bool = False) -> pd.DataFrame:
    """Table C.1 as far as it is printed, and then by Appendix C with our `STAND_INS`.

    `puget` replaces Puget Sound's catch after 1968 by a level one, in tonnes a year. The Strait of
    Georgia's longline catch of 1979-85 is counted twice, as it probably was for Taylor, unless
    `mend_georgia`. From 2009 Canada's catch is DFO's record; a US series that ends is held level.
    """
    if not 1968 <= last <= LAST_YEAR:
        raise InputError(f"The public catch can end from 1968 to {LAST_YEAR}, not in {last}.")
    dead = appendix_c.dead_tonnes(last)
    if puget is not None:
        dead.loc[1969:, ["PS T", "PS NT", "PS R"]] = [puget / 2, puget / 2, 0]
    if mend_georgia:
        dead.update(_georgia_trawl().to_frame("SG T"))
    rows = printed.as_catch(dead)
    if last > LAST_GALLUCCI:
        kept = (rows["year"] <= LAST_GALLUCCI) | rows["area"].isin(["USC", "PS"])
        rows = pd.concat([rows[kept], _recent_catch()])
    return rows[rows["year"] <= last].groupby(KEYS, as_index=False).sum()


@cache
def indices() -> pd.DataFrame:
    """The Strait of Georgia's survey changed its hooks, and so is two indices."""
    year, _, fleet, value, cv = appendix_c.stock_synthesis_block(
        US, "#_yr month fleet obs stderr"
    ).T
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


def model(
    last: int = 2006,
    puget: float | None = None,
    one_weight_curve: bool = True,
    mend_georgia: bool = False,
) -> Model:
    """The settings of Case A on the public data up to the `last` year, over that `catch`."""
    surveys, fish = (table[table["year"] <= last] for table in (indices(), lengths()))
    settings = printed.settings("A", one_weight_curve)
    return dogfish.metapop.Model(
        settings,
        catch(last, puget, mend_georgia),
        surveys,
        fish,
        printed.releases(),
        printed.recaptures(),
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
    series = {
        "Taylor": printed.dead_tonnes().filter(like="USC"),
        "NOAA": appendix_c.fleet_catches(US),
    }
    return pd.DataFrame({x: t.sum(axis="columns") for x, t in series.items()}).dropna().tail(10)
