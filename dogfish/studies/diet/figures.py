"""The figures on diet. The chapter draws them."""

from dogfish.studies.register import Entry

FIGURES = (
    Entry("tribuzio2010-5.1", "Sampling stations", "none", note="The positions are not printed."),
    Entry(
        "tribuzio2010-5.2", "Cumulative prey curve", "simulated", note="For one group at a time."
    ),
    Entry("tribuzio2010-5.3", "Diet by group", "printed"),
    Entry(
        "tribuzio2010-5.4",
        "Trophic level, diversity and evenness",
        "printed",
        note="Pielou's evenness is our addition.",
    ),
    Entry(
        "tribuzio2010-5.5",
        "Clusters of diets",
        "printed",
        note="Within each factor, and of all groups; on the square roots of the %IRI.",
    ),
    Entry(
        "tribuzio2010-5.6",
        "Principal components of the diets",
        "printed",
        note="One biplot of all groups, on the square roots of the %IRI.",
    ),
    Entry("tribuzio2010-5.7", "Prey weight by group", "none", note="The weights are not printed."),
)
