"""The figures on growth."""

from dogfish.studies.register import Entry

_NO_POINTS = "The printed curves, without the fish, which are not printed."
FIGURES = (
    Entry("tribuzio2010-3.6", "Growth in the Gulf of Alaska", "printed", note=_NO_POINTS),
    Entry("tribuzio2010-3.7", "Female growth across regions", "printed", note="From Table 3.6."),
    *(
        Entry(
            f"passerotti2022-{number}",
            f"Growth of Atlantic {sex}s",
            "printed",
            note=f"{_NO_POINTS} Both sexes share one figure.",
        )
        for number, sex in ((6, "female"), (7, "male"))
    ),
)
