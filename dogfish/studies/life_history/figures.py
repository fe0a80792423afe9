"""The figures on life history."""

import numpy as np
from matplotlib.figure import Figure
from scipy.special import expit

from dogfish.io.published import printed_values
from dogfish.life_history import clasper_length
from dogfish.stats import style
from dogfish.studies.life_history import printed, samples
from dogfish.studies.register import Entry


def length_frequencies() -> Figure:
    figure, axes = style.subplots(2, 1, sharex=True)
    for ax, (sex, colour) in zip(axes, style.SEX.items(), strict=True):
        lengths = samples.simulated_lengths(sex)
        ax.hist(lengths, np.arange(50, 126, 2), color=colour, alpha=0.7)
        ax.axvline(printed.sizes(sex)["all"]["mean"], color=style.INK, linewidth=1)
        ax.set(ylabel=f"{sex.title()}s")
    axes[1].set(xlabel="Total length (cm); the line is the printed mean")
    return figure


def sizes() -> Figure:
    figure, ax = style.subplots(height=4.6)
    names = {"CI": "Cook Inlet", "GOA": "Open gulf", "PWS": "Prince William Sound"}
    names |= {"YAK": "Yakutat Bay", "LL": "Longline", "SET": "Set net", "SPT": "Sport"}
    names |= {"TWL": "Trawl"}
    for shift, (sex, colour) in zip((-0.17, 0.17), style.SEX.items(), strict=True):
        rows = printed.sizes(sex)
        factors = list(dict.fromkeys(row["factor"] for row in rows.values()))
        places = np.array(
            [i + 0.6 * factors.index(r["factor"]) for i, r in enumerate(rows.values())]
        )
        low, high, mean, sd = np.array(
            [[r[x] for r in rows.values()] for x in ("min", "max", "mean", "sd")]
        )
        ax.hlines(places + shift, low, high, color=colour, linewidth=0.7)
        ax.hlines(places + shift, mean - sd, mean + sd, color=colour, linewidth=4, label=sex)
        ax.plot(mean, places + shift, "|", color="white", markersize=4)
    ax.set_yticks(places, [names.get(group, group.title()) for group in rows])
    ax.invert_yaxis()
    ax.set(xlabel="Total length (cm): mean ± SD, and range")
    figure.legend(frameon=False, loc="outside upper right", ncols=2)
    return figure


def maturity() -> Figure:
    figure, axes = style.subplots(2, 2, height=5.2)
    panels = {
        "length": (np.linspace(50, 123), "Total length (cm)"),
        "age": (np.linspace(0, 70), "Age (years)"),
        "clasper": (np.linspace(2, 11), "Clasper length (cm)"),
    }
    for ax, (measure, (x, label)) in zip(axes.flat, panels.items(), strict=False):
        for sex, colour in style.SEX.items():
            if curve := printed.maturity(measure, sex):
                ax.plot(x, expit(curve["intercept"] + curve["slope"] * x), color=colour)
                limits = [printed.maturity(measure, sex, end)["x50"] for end in ("lower", "upper")]
                ax.plot(limits, [0.5, 0.5], color=style.INK, linewidth=2.5, solid_capstyle="butt")
                left = sex == "male"
                ax.annotate(
                    sex,
                    (curve["x50"], 0.5),
                    (-8, 8) if left else (8, -14),
                    textcoords="offset points",
                    color=colour,
                    ha="right" if left else "left",
                )
        ax.set(xlabel=label, ylabel="Share mature")
    length, spurt = np.linspace(53, 99), printed.maturity("spurt", "male")
    axes[1, 1].plot(
        length, clasper_length(length, *(spurt[x] for x in "hijk")), color=style.SEX["male"]
    )
    axes[1, 1].plot(spurt["l50"], spurt["clasper50"], "o", color=style.INK, markersize=4)
    axes[1, 1].set(xlabel="Total length (cm)", ylabel="Clasper length (cm)")
    return figure


def litters() -> Figure:
    figure, ax = style.subplots(height=3.4)
    text, length = printed_values(printed.SOURCE, "results-2"), np.linspace(80, 123)
    intercept, slope = printed.alaska_litter()
    ax.plot(length, intercept + slope * length, color=style.SEX["female"], label="linear")
    parabola = np.polyval([text[f"quadratic_{power}"] for power in (2, 1, 0)], length)
    ax.plot(length, parabola, "--", color=style.INK, label="quadratic")
    ax.set(xlabel="Mother's total length (cm)", ylabel="Pups in the litter", ylim=(0, None))
    style.label_lines(ax)
    return figure


def embryos() -> Figure:
    figure, ax = style.subplots(height=3)
    modes = samples.embryo_modes()
    for (size, lengths), colour in zip(modes.items(), (style.GREEN, style.PURPLE), strict=True):
        year = "first" if size == "small" else "second"
        ax.plot(modes.index.str.title(), lengths, "o-", color=colour, label=f"{year} year")
    ax.set(ylabel="Embryo length (cm)", ylim=(0, 27))
    style.label_lines(ax)
    return figure


FIGURES = (
    Entry("tribuzio2010-2.1", "Sampling stations", "none", note="The positions are not printed."),
    Entry(
        "tribuzio2010-2.2",
        "Lengths of each sex",
        "simulated",
        length_frequencies,
        "Normal, with the means, SDs and ranges of Table 2.1. The real shapes are not printed.",
    ),
    Entry(
        "tribuzio2010-2.3",
        "Length by region, gear and season",
        "printed",
        sizes,
        "Means and SDs stand in for quartiles.",
    ),
    Entry("tribuzio2010-2.4", "Pregnant females", "none", note="It is a photograph."),
    Entry(
        "tribuzio2010-2.5",
        "Size and age at maturity",
        "printed",
        maturity,
        "The curves of Table 2.4, without the fish.",
    ),
    Entry(
        "tribuzio2010-2.6",
        "Litter size",
        "printed",
        litters,
        "By length alone: the other three lines are not printed.",
    ),
    Entry(
        "tribuzio2010-2.7", "Sex ratio of embryos", "none", note="Only its correlation is printed."
    ),
    Entry(
        "tribuzio2010-2.8",
        "Embryo length by season",
        "printed",
        embryos,
        "The printed modes stand in for the histograms.",
    ),
)
