"""Public records of the sea: Race Rocks (DFO), and NOAA's Pacific Decadal Oscillation."""

import pandas as pd

from dogfish.io.public_tables import public_table
from dogfish.life_history import Line, fit_line

RACE_ROCKS = "pacea/Race_Rocks_-_Average_Monthly_Sea_Surface_Temperatures_1921-2021.csv"
MISSING, FEWEST_MONTHS = 999.99, 6


def annual_temperature(allow_for_gaps: bool = True) -> pd.Series:
    """The mean surface temperature (°C) of each year with at least six months.

    A missing month would tilt the mean towards the other seasons. Allowing for gaps averages the
    months' departures from their usual values instead.
    """
    months = public_table(RACE_ROCKS).set_index("YEAR").rename_axis("year")
    months = months.mask(months == MISSING).dropna(thresh=FEWEST_MONTHS)
    if not allow_for_gaps:
        return months.mean(axis="columns")
    return (months - months.mean()).mean(axis="columns") + months.mean().mean()


def decadal_oscillation() -> pd.Series:
    """The monthly index, by decimal year."""
    table = public_table("pacea/pdo.rda")
    return pd.Series(table["anomaly"].to_numpy(), table["year"] + (table["month"] - 0.5) / 12)


def trend(series: pd.Series, first: int, last: int) -> Line:
    """The straight line through the years `first` to `last`."""
    years = series.loc[first:last]
    return fit_line(years.index, years)
