"""The figures on reading spines."""

from dogfish.studies.register import Entry

_NO_POINTS = "The printed curves, without the spines, which are not printed."
_NO_MARGINS = "From Table 1, without the marginal histograms."
FIGURES = (
    Entry(
        "tribuzio2010-3.1",
        "Fish sampled in each area of the Gulf of Alaska",
        "printed",
        note="The counts of Table 3.1 as bars; the positions of the original map are not printed.",
    ),
    Entry("tribuzio2010-3.2", "Measurements of a spine", "none", note="It is a photograph."),
    Entry(
        "tribuzio2010-3.3",
        "Bias and precision of three readers",
        "none",
        note="Neither the reads nor their means are printed.",
    ),
    Entry(
        "tribuzio2010-3.4",
        "Spine length against fish length",
        "none",
        note="No spine length is printed.",
    ),
    Entry(
        "tribuzio2010-3.5",
        "Band curves of the Gulf of Alaska",
        "printed",
        note=f"{_NO_POINTS} The two British Columbia curves are not printed either.",
    ),
    Entry("taylor2008-B.1", "Band curve of the 1940s", "printed", note=_NO_POINTS),
    Entry(
        "passerotti2022-1",
        "Lengths of the fish aged",
        "none",
        note="The counts by length are not printed.",
    ),
    Entry(
        "passerotti2022-2",
        "Length at age of fish with unworn spines",
        "none",
        note="These lengths are not printed.",
    ),
    Entry("passerotti2022-3", "Age bias between two reads", "printed", note=_NO_MARGINS),
    Entry(
        "passerotti2022-4",
        "Agreement of repeated spine measurements",
        "none",
        note="Neither the measurements nor their limits of agreement are printed.",
    ),
    Entry(
        "passerotti2022-5",
        "Age bias between two reads, ages 0 to 6",
        "printed",
        note=_NO_MARGINS,
    ),
)
