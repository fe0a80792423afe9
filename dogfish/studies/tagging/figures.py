"""The figures on tag returns."""

from dogfish.studies.register import Entry

_FIVE = "By the five areas of Table 5.3, since neither positions nor basins are printed."
_NOTHING = "Nothing of its data is printed."
FIGURES = (
    Entry(
        "taylor2008-3.1",
        "Routes of the tagged fish",
        "public",
        note=f"{_FIVE} On the GSHHG coastline.",
    ),
    Entry(
        "taylor2008-3.2",
        "The basins of the inside waters",
        "none",
        note="Their borders are printed only as a picture.",
    ),
    Entry("taylor2008-3.3", "Where the tags came back", "printed", note=_FIVE),
    Entry("taylor2008-3.4", "Lengths at release", "none", note=_NOTHING),
    Entry("taylor2008-3.5", "Time at liberty, and distance", "none", note=_NOTHING),
    Entry("taylor2008-3.6", "Distance against time at liberty", "none", note=_NOTHING),
    Entry(
        "taylor2008-3.7",
        "Seasonal movement",
        "printed",
        note="The waves of Table 3.2 and the daylight, without the fish or the buoy's temperature.",
    ),
)
