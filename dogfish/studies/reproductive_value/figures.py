"""The figures on harvests and reproductive value."""

from dogfish.studies.register import Entry

_FIVE = "Five of the printed harvests of each species."
FIGURES = (
    Entry("taylor2008-2.1", "Juvenile and adult harvests", "printed", note="Those of Table 2.4."),
    Entry("taylor2008-2.2", "Growth against Φ", "printed"),
    Entry("taylor2008-2.3", "Reproductive value under harvest", "printed", note=_FIVE),
    Entry("taylor2008-2.4", "Isopleths of yield per recruit", "printed", note="As a share of W∞."),
    Entry("taylor2008-2.5", "Risk of depletion", "printed", note=_FIVE),
)
