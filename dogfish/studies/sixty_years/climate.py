"""Public records of the sea: Race Rocks (DFO), and NOAA's Pacific Decadal Oscillation."""

import pandas as pd
from statsmodels.nonparametric.smoothers_lowess import lowess

from dogfish.io.public_tables import public_table
from dogfish.life_history import Line, fit_line

RACE_ROCKS = "pacea/Race_Rocks_-_Average_Monthly_Sea_Surface_Temperatures_1921-2021.csv"
MISSING = 999.99


def monthly_temperature() -> pd.DataFrame:
    """The mean surface temperature (°C), with a row for each year and a column for each month."""
    months = public_table(RACE_ROCKS).set_index("YEAR").rename_axis("year")
    return months.mask(months == MISSING)


def annual_temperature(allow_for_gaps: bool = True, *, fewest_months: int = 6) -> pd.Series:
    """The mean surface temperature (°C) of each year with at least `fewest_months`.

    A missing month would tilt the mean towards the other seasons. Allowing for gaps averages the
    months' departures from their usual values instead.
    """
    months = monthly_temperature().dropna(thresh=fewest_months)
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


def loess(series: pd.Series, span: float = 2 / 3) -> pd.Series:
    """Cleveland's robust local lines, each through the nearest share `span` of the years."""
    return pd.Series(lowess(series, series.index, span, return_sorted=False), series.index)
