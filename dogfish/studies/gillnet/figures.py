"""The figures on gillnet calibration."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from dogfish.gillnet import catch_efficiency
from dogfish.io.published import published_table
from dogfish.stats import style
from dogfish.studies.gillnet import printed, samples
from dogfish.studies.gillnet.printed import NEW, OLD, SOURCE, TOP, values
from dogfish.studies.register import Entry

FOOT = 0.3048


def _lengths(table: str, rows: slice | list[int]) -> Figure:
    fish = published_table(SOURCE, table).iloc[rows]
    figure, ax = style.subplots(height=1.3 + 0.35 * len(fish))
    tagged = fish.get("tagged", pd.Series("", fish.index))
    names = ("Trial " + fish["trial"].astype(str)).replace("Trial Total", "All trials")
    names += tagged.map({"yes": ", tagged", "no": ", untagged", "": ""})
    colours = np.where(tagged == "yes", style.ORANGE, style.BLUE)
    ax.hlines(names, fish["min"], fish["max"], colours, linewidth=0.8)
    ax.hlines(names, fish["mean"] - fish["sd"], fish["mean"] + fish["sd"], colours, linewidth=7)
    ax.plot(fish["mean"], names, "|", color="white")
    ax.set(xlabel="Total length (mm): mean ± SD, and range", ylim=(len(fish) - 0.5, -0.5))
    return figure


def corral() -> Figure:
    figure, ax = style.subplots(height=3.4)
    side = np.sqrt(values()["area"])
    ax.add_patch(Rectangle((0, 0), side, side, facecolor="#E8F2F8", edgecolor=style.INK))
    for start, mesh, colour in zip(
        (0, side / 2), samples.MESHES[1:], (style.BLUE, style.VERMILION), strict=True
    ):
        ax.plot(
            [side / 2] * 2,
            [start, start + side / 2],
            color=colour,
            linewidth=4,
            solid_capstyle="butt",
        )
        ax.text(side / 2 + 1.5, start + side / 4, f"{mesh} cm\nmesh", color=colour, va="center")
    ax.set(xlim=(-2, side + 2), ylim=(-2, side + 2), aspect=1, xlabel="Metres", ylabel="Metres")
    return figure


def hauls() -> Figure:
    figure, ax = style.subplots(height=3.4)
    trials = samples.simulated_corral()
    catch_efficiency(trials["catch"], trials["stayed"], trials["trial"]).plot(ax)
    return figure


def density() -> Figure:
    figure, ax = style.subplots(height=3.2)
    fitted = printed.density_line(np.arange(values()["largest"] + 1))
    ax.plot(fitted.catch, fitted.summary.query("quantity == 'density'")["value"], color=style.BLUE)
    ax.set(xlabel="Fish caught in a haul", ylabel="Fish per m² in the corral", ylim=(0, None))
    return figure


def projection() -> Figure:
    figure, ax = style.subplots(height=3.6)
    catch = np.arange(values()["survey_largest"] + 1)
    printed.density_line(catch).plot(ax).lines[0].set_label("density line")
    ax.plot(
        catch, 100 * catch / values()["maximum"], color=style.VERMILION, label="constant efficiency"
    )
    ax.set(ylabel="Fish in a corral's area")
    style.label_lines(ax)
    return figure


def tall_net() -> Figure:
    figure, ax = style.subplots(height=3)
    heights = FOOT * np.array([0, OLD, NEW, TOP])
    for place, shift, colour in (("inshore", -0.4, style.GREEN), ("offshore", 0.4, style.BLUE)):
        shares = [values()[f"{place} {panel}"] for panel in samples.PANELS]
        ax.barh((heights[1:] + heights[:-1]) / 2 + shift, shares, color=colour, label=place)
    for height, name in zip(heights[1:], ("old trawl", "new trawl", "top of the net"), strict=True):
        ax.axhline(height, color=style.GREY, linestyle="--", linewidth=1)
        ax.text(1.01, height, name, transform=ax.get_yaxis_transform(), va="center")
    ax.set(
        xlabel="Share of the catch in the panel (%)",
        ylabel="Height above the bottom (m)",
        ylim=(0, 10.5),
    )
    ax.legend(frameon=False, loc=(0.75, 0.6), reverse=True)
    return figure


def missed(headrope: int) -> Figure:
    figure, ax = style.subplots(height=3.2)
    table, depth = published_table(SOURCE, "table-8"), np.linspace(25, 370, 200)
    ax.plot(FOOT * depth, printed.missed(depth, headrope), color=style.BLUE, label="our formula")
    ax.plot(
        FOOT * table["depth"],
        table[f"above_{headrope}"],
        "o",
        color=style.INK,
        markersize=4,
        label="Table 8",
    )
    ax.axvspan(
        0, FOOT * TOP, color=style.GREY, alpha=0.2, linewidth=0, label="depth that the net spans"
    )
    ax.set(
        xlabel="Depth of the water (m)",
        ylabel=f"Fish above {FOOT * headrope:.1f} m (%)",
        xlim=(0, None),
        ylim=(0, 80),
    )
    ax.legend(frameon=False, loc="lower right")
    return figure


_SUMMARIES = "Means, SDs and ranges stand in for the histograms."
FIGURES = (
    Entry("wright2013-1", "The corral's site", "none", note="It is an aerial photograph."),
    Entry(
        "wright2013-2",
        "Lengths in each trial",
        "printed",
        partial(_lengths, "table-1", [0, 1, 2]),
        _SUMMARIES,
    ),
    Entry("wright2013-3", "The corral and the test net", "printed", corral),
    Entry(
        "wright2013-4",
        "Share caught in each haul",
        "simulated",
        hauls,
        "Drawn at the printed maximum efficiency.",
    ),
    Entry(
        "wright2013-5",
        "Lengths released and recaptured",
        "none",
        note="Only a mean of the recaptured fish is printed.",
    ),
    Entry(
        "wright2013-6", "Density against catch", "printed", density, "The line, without the hauls."
    ),
    Entry(
        "wright2013-7",
        "Fish present against catch",
        "printed",
        projection,
        "In two dimensions, beside a constant efficiency.",
    ),
    Entry(
        "wright2013-8",
        "Tagged and untagged lengths by trial",
        "printed",
        partial(_lengths, "table-3", [0, 4, 1, 5, 2, 6]),
        _SUMMARIES,
    ),
    Entry(
        "wright2013-9",
        "Tagged and untagged lengths",
        "printed",
        partial(_lengths, "table-3", [3, 7]),
        _SUMMARIES,
    ),
    Entry(
        "wright2013-10",
        "Sites of the tall net",
        "none",
        note="It is an aerial image, and the positions are not printed.",
    ),
    Entry(
        "wright2013-11",
        "The tall net",
        "printed",
        tall_net,
        "Its panels, with the printed share of the catch in each.",
    ),
    Entry("wright2013-12", "Fish above the old trawl", "printed", partial(missed, OLD)),
    Entry("wright2013-13", "Fish above the new trawl", "printed", partial(missed, NEW)),
)
