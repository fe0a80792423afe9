"""The figures of the metapopulation model. Those that need a fit are in `fit_figures`."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from dogfish.stats import style
from dogfish.studies.areas import AREAS, area_map, draw_coast, draw_flow
from dogfish.studies.metapopulation import fit_figures, printed
from dogfish.studies.register import Entry

LAST_PRINTED = {"USC": 1968, "PS": 1968, "SG": 1968, "WCVI": 1961, "NBC": 1961}
STEPS = (
    "Census",
    "Half of the\ntags released",
    "Movement",
    "Harvest and\nrecaptures",
    "Natural deaths,\ntags shed",
    "The other half\nreleased",
    "Births",
    "Growth and\nmaturation",
)


def catches() -> Figure:
    figure, axes = style.subplots(5, 1, height=5.6, sharex=True, sharey=True)
    table = printed.catch().groupby(["area", "year"])[["catch", "discards"]].sum() / 1000
    for ax, (area, (name, colour)) in zip(axes, AREAS.items(), strict=True):
        rows = table.loc[area]
        ax.bar(rows.index, rows["catch"], color=colour)
        ax.bar(rows.index, rows["discards"], bottom=rows["catch"], color=style.GREY)
        ax.axvspan(LAST_PRINTED[area] + 0.5, 2007, color=style.GREY, alpha=0.15, linewidth=0)
        ax.text(0.24, 0.75, name, color=colour, transform=ax.transAxes)
        for group in printed.tag_groups().query("release_area == @area").itertuples():
            ax.hlines(-1.5, group.first_year - 0.5, group.last_year + 0.5, style.INK, linewidth=2)
    axes[0].text(1988, 12, "assumed", ha="center")
    axes[-1].set(xlabel="Year; black lines mark tag releases", xlim=(1934, 2007))
    figure.supylabel("Catch, with discards in grey (1,000 t)", size=11)
    return figure


def cycle() -> Figure:
    figure, ax = style.subplots(height=2.2)
    places = [(i, 1) for i in range(4)] + [(3 - i, 0) for i in range(4)]
    box = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": style.BLUE}
    nodes = [
        ax.text(*place, step, ha="center", va="center", bbox=box)
        for place, step in zip(places, STEPS, strict=True)
    ]
    for i in range(len(nodes)):
        ends = {
            "patchA": nodes[i - 1].get_bbox_patch(),
            "patchB": nodes[i].get_bbox_patch(),
            "arrowstyle": "-|>",
            "color": style.INK,
        }
        ax.annotate("", places[i], places[i - 1], arrowprops=ends)
    ax.set(xlim=(-0.5, 3.5), ylim=(-0.4, 1.4))
    ax.axis("off")
    return figure


def survival() -> Figure:
    figure, ax = style.subplots(height=3.2)
    level, left = printed.estimates("A", "5.8")["survival"]["value"], np.array([0, 1.25])
    for share, colour in zip((0, 0.5, 1), (style.GREY, style.BLUE, style.GREY), strict=True):
        ax.plot(
            left,
            level + share * (1 - level) * (1 - left),
            color=colour,
            label=f"compensation {share:g}",
        )
    ax.set(xlabel="Biomass as a share of the unfished", ylabel="Yearly survival")
    style.label_lines(ax)
    return figure


def flows(case: str) -> Figure:
    figure, ax = style.subplots(height=4.6)
    draw_coast(ax, (-132.5, -121, 45.5, 53))
    values = printed.parameters(case)
    for area in AREAS:
        draw_flow(ax, area, area, values[f"b0 {area}"] / 2e5)
    for name, row in printed.estimates(case, "5.8").items():
        if name.startswith("moving"):
            _, start, _, end = name.split()
            draw_flow(ax, start, end, row["value"] * values[f"b0 {start}"] / 4e4)
    ax.set(title=f"Case {case}")
    return figure


_FIT = "Fitted to data simulated from Case A, with the catch after 1961 partly assumed."
_FITTED: dict[str, tuple] = {
    "5.7": ("Biomass by area, Case A", partial(fit_figures.histories, "A")),
    "5.8": ("Biomass by area, Case B", partial(fit_figures.histories, "B")),
    "5.9": (
        "Posteriors of the unfished biomass",
        partial(fit_figures.posteriors, "b0 ", "Unfished biomass (t)"),
    ),
    "5.10": (
        "Posteriors of movement",
        partial(fit_figures.posteriors, "moving ", "Share moving each year"),
    ),
    "5.11": ("Fit to the indices", fit_figures.indices),
    "5.12": ("Fit to the US survey, and its catchability", fit_figures.us_survey),
    "5.13": ("Fit to the tags, Case A", partial(fit_figures.tags, "A")),
    "5.14": ("Fit to the tags, Case B", partial(fit_figures.tags, "B")),
    "5.15": ("Fit to the compositions", fit_figures.compositions),
    "5.16": ("Profile over the unfished biomass", fit_figures.biomass_profile),
    "5.17": ("Biomass under the sensitivities", partial(fit_figures.sensitive_histories, False)),
    "5.18": ("Depletion under the sensitivities", partial(fit_figures.sensitive_histories, True)),
    "5.19": (
        "Unfished biomass under the sensitivities",
        partial(fit_figures.sensitive_areas, "b0"),
    ),
    "5.20": (
        "Depletion by area under the sensitivities",
        partial(fit_figures.sensitive_areas, "depletion"),
    ),
    "5.21": (
        "Profile over reporting",
        partial(fit_figures.profile, "reporting", "Reporting × initial survival, r"),
    ),
    "5.22": (
        "Profile over overdispersion",
        partial(fit_figures.profile, "overdispersion", "Overdispersion, τ"),
    ),
}
FIGURES = (
    Entry(
        "taylor2008-5.1",
        "The five areas",
        "public",
        area_map,
        "On the GSHHG coastline. Their borders are printed only as a picture.",
    ),
    Entry(
        "taylor2008-5.2",
        "Catch and tag releases",
        "printed",
        catches,
        "The shaded years are our assumption.",
    ),
    Entry(
        "taylor2008-5.3", "The yearly cycle", "printed", cycle, "Its equations are in the chapter."
    ),
    Entry("taylor2008-5.4", "Density-dependent survival", "printed", survival),
    *(
        Entry(
            f"taylor2008-5.{n}",
            f"Biomass and movement, Case {case}",
            "printed",
            partial(flows, case),
            "From the medians of Tables 5.7 and 5.8.",
        )
        for n, case in ((5, "A"), (6, "B"))
    ),
    *(
        Entry(f"taylor2008-{n}", title, "simulated", draw, _FIT)
        for n, (title, draw) in _FITTED.items()
    ),
)
