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
# Ours, roughly: the text places the Cape Elizabeth buoy northwest of Aberdeen, Washington.
BUOY_LATITUDE = 47.4
# Ours: a sketch of four of the nine basins, whose borders are printed only as a picture.
BASINS = {
    "Strait of Georgia": ((-123.3, 48.8), (-122.7, 48.8), (-123.3, 49.3), (-124.0, 49.3)),
    "Whidbey": ((-122.4, 47.95), (-122.2, 47.95), (-122.45, 48.4), (-122.65, 48.3)),
    "Central": ((-122.55, 47.32), (-122.33, 47.32), (-122.33, 47.9), (-122.55, 47.9)),
    "South": ((-123.0, 47.08), (-122.58, 47.08), (-122.58, 47.3), (-123.0, 47.3)),
}


def waves() -> dict[str, dict]:
    """The rows of Table 3.2 by period."""
    return {row["period"]: row for row in printed_rows("taylor2008", "table-3.2")}


def implied_scatter(wave: dict) -> float:
    """The SD (km) around a wave, solved backwards from its r²."""
    return float(wave["range"] * np.sqrt((1 / wave["r2"] - 1) / 8))


def simulated_returns(
    period: str = "1940s", *, multiple: float = 1
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Releases and recaptures along the coast, around a printed wave.

    Their scatter and their number are solved backwards from the printed r² and error of the mean.
    `multiple` gives so many times as many.
    """
    require_choice("period", period, tuple(waves()))
    wave, generator = waves()[period], stream("returns", period)
    scatter = implied_scatter(wave)
    n = round(multiple * round((scatter / wave["mean_se"]) ** 2))
    longitude, latitude = CENTRES["USC"]
    start = pd.Timestamp("1942-01-01") + pd.to_timedelta(generator.integers(365, size=n), "D")
    end = start + pd.to_timedelta(FEWEST_DAYS + generator.geometric(1 / MEAN_DAYS, n), "D")
    north = generator.normal(
        sinusoid(end.day_of_year, wave["peak"], wave["mean"], wave["range"]), scatter
    )
    released = pd.DataFrame({"date": start, "latitude": latitude, "longitude": longitude})
    return released, released.assign(date=end, latitude=latitude + np.degrees(north / EARTH_RADIUS))


def simulated_basin_returns(staying: float, size: int = 600) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Positions of release and recapture in `BASINS`, where a share `staying` keeps to its own."""
    generator, corners = stream("basins"), np.array(list(BASINS.values()))
    start = generator.integers(len(corners), size=size)
    moves = generator.integers(1, len(corners), size) * (generator.random(size) >= staying)

    def positions(basin: np.ndarray) -> pd.DataFrame:
        shares = generator.dirichlet(np.ones(4), size)
        places = np.einsum("fc,fcx->fx", shares, corners[basin])
        return pd.DataFrame(places, columns=["longitude", "latitude"])

    return positions(start), positions((start + moves) % len(corners))
