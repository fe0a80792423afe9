"""Simulated tag returns. They test our methods, and say nothing about the study's fish."""

import numpy as np
import pandas as pd

from dogfish.io.published import printed_rows
from dogfish.stats.arrays import require_choice
from dogfish.studies.areas import CENTRES
from dogfish.studies.life_history.samples import stream
from dogfish.tagging import sinusoid
from dogfish.tagging.returns import EARTH_RADIUS

# The study leaves out fish at liberty for 60 days or fewer. The mean time after that is ours.
FEWEST_DAYS, MEAN_DAYS = 61, 600


def waves() -> dict[str, dict]:
    """The rows of Table 3.2 by period."""
    return {row["period"]: row for row in printed_rows("taylor2008", "table-3.2")}


def simulated_returns(period: str = "1940s") -> tuple[pd.DataFrame, pd.DataFrame]:
    """Releases and recaptures along the coast, around a printed wave.

    Their scatter and their number are solved backwards from the printed r² and error of the mean.
    """
    require_choice("period", period, tuple(waves()))
    wave, generator = waves()[period], stream("returns", period)
    scatter = wave["range"] * np.sqrt((1 / wave["r2"] - 1) / 8)
    n = round((scatter / wave["mean_se"]) ** 2)
    longitude, latitude = CENTRES["USC"]
    start = pd.Timestamp("1942-01-01") + pd.to_timedelta(generator.integers(365, size=n), "D")
    end = start + pd.to_timedelta(FEWEST_DAYS + generator.geometric(1 / MEAN_DAYS, n), "D")
    north = generator.normal(
        sinusoid(end.day_of_year, wave["peak"], wave["mean"], wave["range"]), scatter
    )
    released = pd.DataFrame({"date": start, "latitude": latitude, "longitude": longitude})
    return released, released.assign(date=end, latitude=latitude + np.degrees(north / EARTH_RADIUS))
