"""Table C.1 carried past the end of our scan, by the rules of Taylor's Appendix C.

A printed value always wins. "Ours" marks a stand-in for something that he had and we lack, and
`STAND_INS` lists them all.
"""

from functools import cache

import numpy as np
import pandas as pd

from dogfish.io.public import public_file
from dogfish.io.public_tables import public_table
from dogfish.io.published import printed_values
from dogfish.studies.metapopulation import printed

US = "ss3-us-dogfish-2011/Spiny_Dogfish.DAT"
SABLEFISH = "ss3-us-sablefish-2015/2015_data.ss"
HAKE = "hake-assessment/landings-tac-history.csv"
PACFIN = "pacfin/pacfin_all2.rda"
PUGET = "wdfw-catch/COMREC.xlsx"
GALLUCCI = {
    "all gears": "dfo-dogfish-assess/catches-all-gears-1935-1965.csv",
    "NT": "dfo-dogfish-assess/catches-longline-1966-2008.csv",
    "T": "dfo-dogfish-assess/catches-trawl-1966-2008.csv",
    "BTG": "dfo-dogfish-assess/discards-trawl-1966-2008.csv",
}
FILES = (US, SABLEFISH, HAKE, PACFIN, PUGET, *GALLUCCI.values())
POUND = 0.45359237e-3  # t
STAND_INS = pd.DataFrame(
    [
        ("US coast landings", "Ketchen, and PacFIN", "The landed fleets of NOAA's 2011 assessment"),
        (
            "US groundfish trawl discards",
            "A rate times all groundfish landed",
            "The same from 1981, by PacFIN; a straight line for 1969–80",
        ),
        (
            "Hake trawl discards",
            "A rate times the hake landed, with yearly US rates in 1991–2005",
            "His mean rate in every year",
        ),
        (
            "US line and pot discards",
            "A rate times the sablefish catch",
            "The same, on the sablefish catch as revised in 2015",
        ),
        (
            "Puget Sound landings",
            "Palsson's series",
            "Washington's records for 1970–98, read as pounds; 1969 interpolated; level after "
            "1998; the trawl's share from PacFIN",
        ),
        ("Puget Sound sport catch", "RecFIN from 1980", "His value of 1980, held level"),
        (
            "Canadian landings",
            "Ketchen, and DFO's records",
            "The tables of Gallucci and others (2011); longline catch outside, where it has no "
            "area, is split as the rest is",
        ),
        (
            "Canadian trawl discards",
            "Observed from 1996, and before that scaled by all groundfish landed",
            "The same from 1996; in step with the printed Strait of Georgia for 1962–68; a "
            "straight line for 1969–95",
        ),
    ],
    columns=["series", "taylor", "ours"],
)


def stock_synthesis_block(name: str, header: str) -> np.ndarray:
    """The rows of numbers that follow a comment in a Stock Synthesis data file."""
    block = public_file(name).read_text("latin-1").split(header)[1].split("-9999")[0]
    rows = (line.partition("#")[0].split() for line in block.splitlines()[1:])
    return np.array([row for row in rows if row], dtype=float)


def fleet_catches(name: str) -> pd.DataFrame:
    """Tonnes by year and fleet."""
    year, _, fleet, tonnes, _ = stock_synthesis_block(name, "#_Catch data").T
    return pd.Series(tonnes).groupby([year.astype(int), fleet.astype(int)]).sum().unstack()


def hake() -> pd.DataFrame:
    """Tonnes landed by year, in "USC" and "WCVI"."""
    sectors = public_table(HAKE).set_index("Year").filter(regex="(?<!TAC)$").dropna(how="all")
    nations = {"USC": "U.S.", "WCVI": "Canada"}
    return pd.DataFrame({a: sectors.filter(like=x).sum(axis="columns") for a, x in nations.items()})


def gallucci(kind: str) -> pd.DataFrame:
    """Tonnes by year and area. A catch of unknown area is shared out equally (§C.1.1)."""
    table = public_table(GALLUCCI[kind]).set_index("Year").fillna(0)
    areas = pd.DataFrame(
        {"SG": table["4B"], "WCVI": table["3CD"], "NBC": table["5AB"] + table["5CDE"]}, dtype=float
    )
    # Ours: what has no area outside is split as the rest is.
    outside = areas[["WCVI", "NBC"]]
    unsplit = (table.get("Total outside", 0) - outside.sum(axis="columns")).clip(lower=0)
    areas[outside.columns] += np.outer(unsplit, outside.sum() / outside.sum().sum())
    return areas.add(table.get("Unknown area", 0) / 3, axis="index")


def dead_tonnes(last: int = 2006) -> pd.DataFrame:
    """The columns of Table C.1. One that ends before the `last` year is then held level."""
    return printed.held_level(_table(), last)


@cache
def _table() -> pd.DataFrame:
    scan, given = printed.dead_tonnes(), printed_values(printed.SOURCE, "inputs-5")
    pacfin = public_table(PACFIN, "state", "mgmt_group", "spp_code", "gear", "year", "catch_mt")
    pacfin = pacfin.query("state != 'At-Sea' and mgmt_group == 'GRND'")
    coast = _us_coast(pacfin, given)
    columns = coast | _puget_sound(scan, pacfin, coast, given) | _canada(scan, given)
    for area, landed in hake().items():
        columns[f"{area} BTH"] = given["discard_mortality"] * given["hake_rate"] * landed
    table = scan.combine_first(pd.DataFrame(columns).loc[scan.index[0] :])[scan.columns]
    table.loc[: hake().index[0] - 1, "WCVI BTH"] = 0
    # Ours: straight lines across the years that have no public record.
    return table.interpolate(limit_area="inside")


def _us_coast(pacfin: pd.DataFrame, given: dict) -> dict[str, pd.Series]:
    fleets, dying = fleet_catches(US), given["discard_mortality"]
    trawled = pacfin.query("gear == 'Trawl' and spp_code != 'PWHT'").groupby("year")["catch_mt"]
    rates = (given["trawl_rate_early"], given["trawl_rate_late"])
    sablefish = fleet_catches(SABLEFISH)[[1, 2]].sum(axis="columns")
    return {
        "USC T": fleets[[1, 3]].sum(axis="columns"),
        "USC NT": fleets[[5, 7]].sum(axis="columns"),
        "USC BTG": dying * trawled.sum() * np.interp(trawled.sum().index, (1985, 2005), rates),
        "USC BNT": dying * given["sablefish_rate"] * sablefish,
    }


def _puget_sound(
    scan: pd.DataFrame, pacfin: pd.DataFrame, coast: dict[str, pd.Series], given: dict
) -> dict[str, pd.Series]:
    years, end = pd.RangeIndex(1968, 2007), scan.loc[1968]
    rows = public_table(PUGET).query("NAME == 'Spiny dogfish' and REGION <= 7")
    landed = (POUND * rows.groupby("YEAR")["COMCAT"].sum()).reindex(years)
    landed[1968] = end["PS T"] + end["PS NT"]
    # PacFIN counts the Sound with the coast, so the Sound is what the coast's own records leave.
    dogfish = pacfin.query("spp_code == 'DSRK'").pivot_table("catch_mt", "year", "gear", "sum")
    inside = dogfish.sum(axis="columns") - coast["USC T"] - coast["USC NT"]
    share = ((dogfish["Trawl"] - coast["USC T"]) / inside).loc[1981:1998].reindex(years)
    share[1968] = end["PS T"] / landed[1968]
    landed, share = landed.interpolate(), share.interpolate()
    sport = np.interp(years, (1945, 1980), (0, given["sport_catch"]))
    return {"PS T": landed * share, "PS NT": landed * (1 - share), "PS R": pd.Series(sport, years)}


def _canada(scan: pd.DataFrame, given: dict) -> dict[str, pd.Series]:
    early, trawl = gallucci("all gears"), gallucci("T")
    share = (scan["SG T"] / (scan["SG T"] + scan["SG NT"])).loc[early.index]
    longline = gallucci("NT").reindex(trawl.index, fill_value=0)
    observed = given["discard_mortality"] * gallucci("BTG").loc[1996:]
    # He scales the discards of 1996 back in time, so the areas keep that year's ratios.
    scaled = pd.DataFrame({a: scan["SG BTG"] * x for a, x in observed.loc[1996].items()})
    kinds = {
        "T": [early.mul(share, axis="index"), trawl],
        "NT": [early.mul(1 - share, axis="index"), longline],
        "BTG": [scaled / observed.at[1996, "SG"], observed],
    }
    return {f"{a} {kind}": x for kind, parts in kinds.items() for a, x in pd.concat(parts).items()}
