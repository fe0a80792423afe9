"""The figures of the metapopulation model. Its chapter draws them."""

from dogfish.studies.register import Entry

_FIT = "Fitted to data simulated from Case A, with the catch after 1961 partly assumed."
_NORMAL = f"{_FIT} The normal approximation stands in for the posterior."
_MEDIANS = "From the medians of Tables 5.7 and 5.8. Both cases share one figure."
_PRINTED = {
    "5.2": ("Catch and tag releases", "The shaded years are our assumption."),
    "5.3": ("The yearly cycle", "Its equations are in the chapter."),
    "5.4": ("Density-dependent survival", ""),
    "5.5": ("Biomass and movement, Case A", _MEDIANS),
    "5.6": ("Biomass and movement, Case B", _MEDIANS),
}
_SIMULATED = {
    "5.7": ("Biomass by area, Case A", _NORMAL),
    "5.8": ("Biomass by area, Case B", _NORMAL),
    "5.9": ("Uncertainty of the unfished biomass", _NORMAL),
    "5.10": ("Uncertainty of movement", _NORMAL),
    "5.11": ("Fit to the indices", _FIT),
    "5.12": ("Fit to the US survey, and its catchability", _NORMAL),
    "5.13": ("Fit to the tags, Case A", _FIT),
    "5.14": ("Fit to the tags, Case B", _FIT),
    "5.15": ("Fit to the compositions", _FIT),
    "5.16": ("Profile over the unfished biomass", _FIT),
    "5.17": ("Biomass under the sensitivities", _FIT),
    "5.18": ("Depletion under the sensitivities", _FIT),
    "5.19": ("Unfished biomass under the sensitivities", _FIT),
    "5.20": ("Depletion by area under the sensitivities", _FIT),
    "5.21": ("Profile over reporting", _FIT),
    "5.22": ("Profile over overdispersion", _FIT),
}
FIGURES = (
    Entry(
        "taylor2008-5.1",
        "The five areas",
        "public",
        note="On the GSHHG coastline. Their borders are printed only as a picture.",
    ),
    *(Entry(f"taylor2008-{n}", title, "printed", note=x) for n, (title, x) in _PRINTED.items()),
    *(Entry(f"taylor2008-{n}", title, "simulated", note=x) for n, (title, x) in _SIMULATED.items()),
)
