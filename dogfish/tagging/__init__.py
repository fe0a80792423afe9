"""Tag returns: where they came from, how far they went, and the seasons of their movement."""

from dogfish.tagging.returns import journeys, recapture_matrix
from dogfish.tagging.seasons import Sinusoid, seasonal_movement, sinusoid

__all__ = ["Sinusoid", "journeys", "recapture_matrix", "seasonal_movement", "sinusoid"]
