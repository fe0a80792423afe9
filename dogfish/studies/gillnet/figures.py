"""The figures on gillnet calibration. The chapter draws them."""

from dogfish.studies.register import Entry

_LENGTHS = "Means, SDs and ranges stand in for the histograms of Figures 2, 8 and 9."
_MISSED = "One drawing serves Figures 12 and 13."
FIGURES = (
    Entry("wright2013-1", "The corral's site", "none", note="It is an aerial photograph."),
    Entry("wright2013-2", "Lengths in each trial", "printed", note=_LENGTHS),
    Entry("wright2013-3", "The corral and the test net", "printed"),
    Entry(
        "wright2013-4",
        "Share caught in each haul",
        "simulated",
        note="Drawn at the printed maximum efficiency, with no true trend.",
    ),
    Entry(
        "wright2013-5",
        "Lengths released and recaptured",
        "simulated",
        note="The SD of the recaptured fish is solved backwards from the printed t.",
    ),
    Entry(
        "wright2013-6",
        "Density against catch",
        "simulated",
        note="The printed line, beside the same fit to simulated hauls.",
    ),
    Entry(
        "wright2013-7",
        "Fish present against catch",
        "printed",
        note="In two dimensions, beside a constant efficiency.",
    ),
    Entry("wright2013-8", "Tagged and untagged lengths by trial", "printed", note=_LENGTHS),
    Entry("wright2013-9", "Tagged and untagged lengths", "printed", note=_LENGTHS),
    Entry(
        "wright2013-10",
        "Sites of the tall net",
        "none",
        note="It is an aerial image, and the positions are not printed.",
    ),
    Entry(
        "wright2013-11",
        "The tall net",
        "printed",
        note="Its panels, with the printed share of the catch in each.",
    ),
    Entry("wright2013-12", "Fish above the old trawl", "printed", note=_MISSED),
    Entry("wright2013-13", "Fish above the new trawl", "printed", note=_MISSED),
)
