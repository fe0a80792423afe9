"""The figures on reading spines."""

import numpy as np
from matplotlib.figure import Figure

from dogfish.ageing.bias import plot_age_bias
from dogfish.ageing.worn import METHODS
from dogfish.io.published import published_table
from dogfish.stats import style
from dogfish.studies.ageing.printed import band_curve, corrections, double_reads
from dogfish.studies.register import Entry


def sampling() -> Figure:
    table = published_table("tribuzio2010", "table-3.1")
    area = table["area"].replace({"GOA": "Gulf of Alaska (GOA)"})
    counts = table.groupby(area)[["female", "male"]].sum()
    counts = counts.loc[counts.sum(axis=1).sort_values().index]
    figure, ax = style.subplots(height=3.6)
    ax.barh(counts.index, counts["female"], color=style.SEX["female"], label="female")
    ax.barh(
        counts.index, counts["male"], left=counts["female"], color=style.SEX["male"], label="male"
    )
    ax.legend(frameon=False, loc="lower right")
    ax.set(xlabel="Fish sampled, 2004–2007")
    return figure


def band_models() -> Figure:
    figure, axes = style.subplots(1, 2, height=3.6, sharey=True)
    diameter = np.linspace(0, 7, 100)
    titles = {"observed": "Unworn spines", "band_diameter": "With the diameter at each band"}
    for ax, (data, title) in zip(axes, titles.items(), strict=True):
        ax.set(title=title, xlabel="Enamel base diameter (mm)", xlim=(0, 7), ylim=(0, 60))
        ends = {}
        for method, colour in style.colours(METHODS).items():
            bands = band_curve(data, method)(diameter)
            ax.plot(diameter, bands, color=colour, linewidth=2.5 if method == "wols" else 1.2)
            ends[method.upper()] = (bands[-1], colour)
        style.label_ends(ax, ends, size=9)
    axes[0].set(ylabel="Bands")
    return figure


def puget_sound_curve() -> Figure:
    curve, rule = corrections()["taylor2008"]
    figure, ax = style.subplots(height=3.4)
    diameter = np.linspace(0, 7, 100)
    ax.plot(diameter, curve(diameter), color=style.BLUE, linewidth=2)
    ax.axhline(rule.curve_offset, color=style.GREY, linestyle="--", linewidth=1)
    ax.set(xlabel="Spine base diameter (mm)", ylabel="Years since conception")
    style.label_ends(ax, {"birth": (rule.curve_offset, style.GREY)})
    return figure


def atlantic_bias(oldest: float = np.inf) -> Figure:
    figure, ax = style.subplots()
    table = double_reads()
    plot_age_bias(table[table["age"] <= oldest], ax)
    return figure


_NO_POINTS = "The printed curves, without the spines, which are not printed."
_NO_MARGINS = "From Table 1, without the marginal histograms."
FIGURES = (
    Entry(
        "tribuzio2010-3.1",
        "Fish sampled in each area of the Gulf of Alaska",
        "printed",
        sampling,
        "The counts of Table 3.1 as bars; the positions of the original map are not printed.",
    ),
    Entry("tribuzio2010-3.2", "Measurements of a spine", "none", note="It is a photograph."),
    Entry(
        "tribuzio2010-3.3",
        "Bias and precision of three readers",
        "none",
        note="Neither the reads nor their means are printed.",
    ),
    Entry(
        "tribuzio2010-3.4",
        "Spine length against fish length",
        "none",
        note="No spine length is printed.",
    ),
    Entry(
        "tribuzio2010-3.5",
        "Band curves of the Gulf of Alaska",
        "printed",
        band_models,
        f"{_NO_POINTS} The two British Columbia curves are not printed either.",
    ),
    Entry("taylor2008-B.1", "Band curve of the 1940s", "printed", puget_sound_curve, _NO_POINTS),
    Entry(
        "passerotti2022-1",
        "Lengths of the fish aged",
        "none",
        note="The counts by length are not printed.",
    ),
    Entry(
        "passerotti2022-2",
        "Length at age of fish with unworn spines",
        "none",
        note="These lengths are not printed.",
    ),
    Entry("passerotti2022-3", "Age bias between two reads", "printed", atlantic_bias, _NO_MARGINS),
    Entry(
        "passerotti2022-4",
        "Agreement of repeated spine measurements",
        "none",
        note="Neither the measurements nor their limits of agreement are printed.",
    ),
    Entry(
        "passerotti2022-5",
        "Age bias between two reads, ages 0 to 6",
        "printed",
        lambda: atlantic_bias(oldest=6),
        _NO_MARGINS,
    ),
)
