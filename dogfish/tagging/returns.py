"""Descriptions of tag returns."""

import numpy as np
import pandas as pd

from dogfish.errors import InputError

EARTH_RADIUS = 6371.0


def recapture_matrix(recaptures: pd.DataFrame) -> pd.DataFrame:
    """The percentage of each `group`'s returns from each `area`, given the number `recaptured`.

    It depends on where people fished, as well as on where the fish went.
    """
    counts = recaptures.pivot_table("recaptured", "group", "area", "sum", fill_value=0, sort=False)
    return 100 * counts.div(counts.sum(axis="columns"), axis="index")


def journeys(released: pd.DataFrame, recaptured: pd.DataFrame) -> pd.DataFrame:
    """`days` at liberty, great-circle `distance` and distance `north` (km), and `day` of the year.

    Both tables have `date`, `latitude` and `longitude`, and one row for each fish.

    Checked against the lengths of a meridian and of the equator.
    """
    start, end = (
        np.radians(x[["latitude", "longitude"]].to_numpy(float).T) for x in (released, recaptured)
    )
    first, last = (pd.DatetimeIndex(x["date"]) for x in (released, recaptured))
    if (early := last < first).any():
        raise InputError(
            f"The fish in row {recaptured.index[early][0]} came back before its release. "
            "Check the dates."
        )
    north, east = end - start
    haversine = np.sin(north / 2) ** 2 + np.cos(start[0]) * np.cos(end[0]) * np.sin(east / 2) ** 2
    distance = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    columns = {
        "days": (last - first).days,
        "distance": distance,
        "north": EARTH_RADIUS * north,
        "day": last.day_of_year,
    }
    return pd.DataFrame(columns, recaptured.index)
