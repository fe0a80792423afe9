"""The published assessments of the three US stocks, from NOAA's Stock SMART."""

from functools import cache

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.public import public_file
from dogfish.io.r_stream import stream_frames
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing

__all__ = ["assessment"]

STOCKS = {
    "Atlantic": "Spiny dogfish - Atlantic Coast",
    "Pacific": "Spiny dogfish - Pacific Coast",
    "Gulf of Alaska": "North Pacific spiny dogfish - Gulf of Alaska",
}


@cache
def _dogfish() -> pd.DataFrame:
    (rows,) = stream_frames(public_file("stocksmart/stock_assessment_data.rda")).values()
    return rows[rows["stock_name"].isin(STOCKS.values())]


def assessment(stock: str, year: int) -> pd.DataFrame:
    """The `year`, `metric`, `description`, `units` and `value` of one `year`'s assessment.

    `stock` is "Atlantic", "Pacific" or "Gulf of Alaska". A `metric` is "Abundance", "Catch",
    "Fmort" or "Recruitment", and its units change from one assessment to the next.
    """
    require_choice("stock", stock, tuple(STOCKS))
    rows = _dogfish()[_dogfish()["stock_name"] == STOCKS[stock]]
    if year not in (years := sorted(set(rows["assessment_year"].astype(int)))):
        raise InputError(
            f"There is no {stock} assessment of {year}, only of {listing(map(str, years), 9)}."
        )
    rows = rows[rows["assessment_year"] == year].astype({"year": int})
    columns = ["year", "metric", "description", "units", "value"]
    return rows[columns].sort_values(["metric", "year"], ignore_index=True)
