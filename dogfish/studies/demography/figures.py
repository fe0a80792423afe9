"""The figures on demography."""

from dogfish.studies.register import Entry

_READING = "From 1,000 draws of the printed distributions, under the chapter's reading of the text."
_DRAWN = {
    "4.2": "Distributions of the inputs",
    "4.3": "Stable ages and stages",
    "4.4": "Reproductive value",
    "4.5": "Elasticities",
    "4.6": "Demographic rates under fishing",
    "4.7": "r by F and first capture",
    "4.8": "Risk in the age model",
    "4.9": "Risk in the stage model",
}
FIGURES = (
    Entry("tribuzio2010-4.1", "The two life cycles", "printed"),
    *(Entry(f"tribuzio2010-{n}", title, "printed", note=_READING) for n, title in _DRAWN.items()),
)
