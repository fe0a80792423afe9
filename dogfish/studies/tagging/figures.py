"""The figures on tag returns."""

import calendar

import numpy as np
import seaborn as sns
from matplotlib.figure import Figure

from dogfish.stats import style
from dogfish.studies.areas import AREAS, draw_coast, draw_flow
from dogfish.studies.metapopulation.printed import recaptures, tag_groups
from dogfish.studies.register import Entry
from dogfish.studies.tagging.samples import waves
from dogfish.tagging import recapture_matrix, sinusoid


def routes() -> Figure:
    figure, axes = style.subplots(1, 2, height=4.2, sharey=True)
    returns = recaptures().assign(
        group=lambda rows: rows["group"].map(tag_groups()["release_area"])
    )
    matrix = recapture_matrix(returns)
    sides = {"Released inside": ["PS", "SG"], "Released on the coast": ["USC", "WCVI", "NBC"]}
    for ax, (title, starts) in zip(axes, sides.items(), strict=True):
        draw_coast(ax, (-132, -121, 45.5, 53))
        for (start, end), share in matrix.loc[starts].stack().items():
            if share >= 3:
                draw_flow(ax, start, end, share / 100)
        ax.set(title=title)
        ax.label_outer()
    return figure


def shares() -> Figure:
    figure, ax = style.subplots(height=3.8)
    groups = tag_groups()
    matrix = recapture_matrix(recaptures()).loc[groups.index, list(AREAS)]
    names = [f"{group.Index} ({group.recovered:,})" for group in groups.itertuples()]
    sns.heatmap(
        matrix,
        annot=True,
        fmt=".0f",
        cmap="Blues",
        cbar=False,
        linewidths=1,
        yticklabels=names,
        ax=ax,
    )
    ax.set(
        xlabel="Area of recapture (% of the returns)",
        ylabel="Area and first year of release (returns)",
    )
    return figure


def seasons() -> Figure:
    figure, ax = style.subplots(height=3.4)
    days = np.arange(1, 366)
    for (period, wave), colour in zip(
        waves().items(), (style.BLUE, style.ORANGE, style.GREY), strict=True
    ):
        ax.plot(
            days,
            sinusoid(days, wave["peak"], wave["mean"], wave["range"]),
            color=colour,
            label=period,
        )
        ax.errorbar(
            wave["peak"],
            wave["mean"] + wave["range"] / 2,
            xerr=wave["peak_se"],
            fmt="o",
            color=colour,
        )
    ax.axhline(0, color=style.INK, linewidth=0.6)
    ax.set_xticks(15 + 30.4 * np.arange(12), calendar.month_abbr[1:])
    ax.set(xlabel="Date of recapture", ylabel="Distance north of release (km)", xlim=(1, 365))
    style.label_lines(ax)
    return figure


_FIVE = "By the five areas of Table 5.3, since neither positions nor basins are printed."
_NOTHING = "Nothing of its data is printed."
FIGURES = (
    Entry(
        "taylor2008-3.1",
        "Routes of the tagged fish",
        "public",
        routes,
        f"{_FIVE} On the GSHHG coastline.",
    ),
    Entry(
        "taylor2008-3.2",
        "The basins of the inside waters",
        "none",
        note="Their borders are printed only as a picture.",
    ),
    Entry("taylor2008-3.3", "Where the tags came back", "printed", shares, _FIVE),
    Entry("taylor2008-3.4", "Lengths at release", "none", note=_NOTHING),
    Entry("taylor2008-3.5", "Time at liberty, and distance", "none", note=_NOTHING),
    Entry("taylor2008-3.6", "Distance against time at liberty", "none", note=_NOTHING),
    Entry(
        "taylor2008-3.7",
        "Seasonal movement",
        "printed",
        seasons,
        "The waves of Table 3.2, without the fish, the temperature or the daylight.",
    ),
)
