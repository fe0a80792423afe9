"""Tag returns: where they came from, how far they went, and the seasons of their movement."""

from dogfish.tagging.basins import assign_basins
from dogfish.tagging.increments import TagGrowth, tag_growth
from dogfish.tagging.piecewise import Zigzag, piecewise_movement
from dogfish.tagging.returns import journeys, recapture_matrix
from dogfish.tagging.seasons import Sinusoid, day_length, seasonal_movement, sinusoid

__all__ = [
    "TagGrowth",
    "tag_growth",
    "Sinusoid",
    "Zigzag",
    "assign_basins",
    "day_length",
    "journeys",
    "piecewise_movement",
    "recapture_matrix",
    "seasonal_movement",
    "sinusoid",
]
