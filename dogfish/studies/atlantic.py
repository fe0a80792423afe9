"""The dogfish of the Northeast Fisheries Science Center's trawl surveys."""

from functools import cache

import pandas as pd

from dogfish.io.public import public_file
from dogfish.io.r_stream import stream_frames

__all__ = ["georges_bank", "survey_lengths"]

DOGFISH = 15
SEXES = {0: "unknown", 1: "male", 2: "female"}
SEASONS = {"SPRING": "spring", "FALL": "autumn"}


def survey_lengths() -> pd.DataFrame:
    """The `fish` of each `sex` and `length` (cm) in each `tow` of 2009 to 2019.

    They are raised to the whole catch. A tow has a `year`, `season`, `latitude` and `depth` (m).
    """
    (rows,) = stream_frames(public_file("nefsc-survey/survdat_Bigelow.RData")).values()
    rows = rows[(rows["SVSPP"] == DOGFISH) & rows["LENGTH"].notna()].reset_index()
    return pd.DataFrame(
        {
            "tow": rows.groupby(["CRUISE6", "STRATUM", "STATION", "TOW"]).ngroup(),
            "year": rows["YEAR"].astype(int),
            "season": rows["SEASON"].map(SEASONS),
            "latitude": rows["LAT"],
            "depth": rows["DEPTH"],
            "sex": rows["CATCHSEX"].map(SEXES),
            "length": rows["LENGTH"],
            "fish": rows["NUMLEN"],
        }
    )


@cache
def _bank() -> pd.DataFrame:
    (rows,) = stream_frames(public_file("nefsc-survey/realSurveyLennumcomp.rda")).values()
    return rows[rows["Name"] == "Spiny dogfish"].reset_index()


def georges_bank() -> pd.DataFrame:
    """The swept-area `fish` on the bank by `year`, `season` and `length` (cm), from 1968."""
    rows = _bank().rename(columns={"lenbin": "length", "value": "fish"})
    return rows.assign(season=rows["season"].map(SEASONS))[["year", "season", "length", "fish"]]
