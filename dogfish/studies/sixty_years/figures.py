"""The figures on sixty years of change."""

from dogfish.studies.register import Entry

_CURVES = "The curves of Table 4.1, without the fish."
FIGURES = (
    Entry(
        "taylor2008-4.1",
        "The areas sampled",
        "public",
        note="On the GSHHG coastline. The stations are not printed.",
    ),
    Entry(
        "taylor2008-4.2",
        "Directed catch",
        "printed",
        note="To 1961, as far as our scan of Table C.1 is whole.",
    ),
    Entry(
        "taylor2008-4.3", "Lengths and ages in the 1940s", "none", note="The fish are not printed."
    ),
    Entry("taylor2008-4.4", "Female growth by period", "printed", note=_CURVES),
    Entry("taylor2008-4.5", "Maturity by period", "printed", note=_CURVES),
    Entry("taylor2008-4.6", "Litters by period", "printed", note=_CURVES),
    Entry(
        "taylor2008-4.7",
        "Temperature and the PDO",
        "public",
        note="NOAA's PDO series, which is not the one of the study, by year.",
    ),
    Entry(
        "taylor2008-4.8",
        "The changes, side by side",
        "printed",
        note="With limits from the CVs. The temperature and its loess are in our Figure 4.7.",
    ),
)
