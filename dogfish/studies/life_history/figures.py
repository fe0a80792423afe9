"""The figures on life history."""

from dogfish.studies.register import Entry

FIGURES = (
    Entry("tribuzio2010-2.1", "Sampling stations", "none", note="The positions are not printed."),
    Entry(
        "tribuzio2010-2.2",
        "Lengths of each sex",
        "simulated",
        note="Normal, with the means, SDs and ranges of Table 2.1. No shapes are printed.",
    ),
    Entry(
        "tribuzio2010-2.3",
        "Length by region, gear and season",
        "printed",
        note="Means and SDs stand in for quartiles.",
    ),
    Entry("tribuzio2010-2.4", "Pregnant females", "none", note="It is a photograph."),
    Entry(
        "tribuzio2010-2.5",
        "Size and age at maturity",
        "printed",
        note="The curves of Table 2.4, without the fish.",
    ),
    Entry(
        "tribuzio2010-2.6",
        "Litter size",
        "printed",
        note="By length alone: the other three lines are in a figure that our scan lacks.",
    ),
    Entry(
        "tribuzio2010-2.7",
        "Sex ratio of embryos",
        "simulated",
        note="The ratio passes 1 at the printed length. Its slope is ours.",
    ),
    Entry(
        "tribuzio2010-2.8",
        "Embryo length by season",
        "printed",
        note="The printed modes stand in for the histograms.",
    ),
)
