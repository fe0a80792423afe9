"""The figures on diet."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import dendrogram

from dogfish import diet
from dogfish.io.published import published_table
from dogfish.stats import style
from dogfish.studies.diet import printed, samples
from dogfish.studies.register import Entry


def _places() -> pd.Series:
    """A height for each group, with a gap between the factors."""
    gaps = {group: i for i, groups in enumerate(printed.factors().values()) for group in groups}
    return -(np.arange(len(gaps)) + 0.7 * pd.Series(gaps))


def prey_curves() -> Figure:
    figure, ax = style.subplots(height=3.4)
    stomachs = diet.Stomachs.of(samples.simulated_stomachs())
    size, mean, sd = diet.prey_curve(stomachs).to_numpy().T
    drawn = diet.prey_curve(stomachs, draws=500)[::6]
    ax.fill_between(size, mean - sd, mean + sd, color=style.BLUE, alpha=0.2, linewidth=0)
    ax.plot(size, mean, color=style.BLUE, label="exact mean ± SD")
    ax.plot(
        drawn["stomachs"], drawn["mean"], ".", color=style.INK, label="mean of 500 random orders"
    )
    ax.set(xscale="log", xlabel="Stomachs with food", ylabel="Kinds of prey", ylim=(0, None))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.legend(frameon=False, loc="lower right")
    return figure


def compositions() -> Figure:
    figure, ax = style.subplots(height=6.4)
    diets, places = printed.diets(), _places()
    shown = diets.iloc[:, :5].assign(rest=diets.iloc[:, 5:].sum(axis="columns"))
    starts = shown.cumsum(axis="columns") - shown
    for prey, colour in zip(shown, (*style.PALETTE[:5], "#CCCCCC"), strict=True):
        ax.barh(places, shown[prey], left=starts[prey], color=colour, label=prey)
    ax.set(
        yticks=places,
        yticklabels=places.index,
        xlabel="%IRI",
        xlim=(0, 100),
        ylim=(places.min() - 1, 1),
    )
    figure.legend(
        frameon=False, loc="outside upper center", ncols=6, columnspacing=1, handlelength=1
    )
    return figure


def summaries() -> Figure:
    figure, axes = style.subplots(1, 4, height=6, sharey=True)
    table, places = published_table(printed.SOURCE, "table-5.3").iloc[1:], _places()
    columns = {
        "Trophic level": table["level"],
        "Diversity H′": table["diversity"],
        "Printed E": table["e"],
    }
    columns["Pielou's evenness"] = diet.pielou(printed.diets())
    for ax, (label, values) in zip(axes, columns.items(), strict=True):
        ax.plot(values, places, "o", color=style.BLUE, markersize=5)
        ax.set(xlabel=label, yticks=places, yticklabels=places.index)
        ax.grid(axis="y", color="#E8E8E8")
    return figure


def trees() -> Figure:
    figure, axes = style.subplots(4, 2, height=5, sharex=True)
    for ax, (factor, groups) in zip(axes.flat, printed.factors().items(), strict=True):
        tree = diet.cluster(printed.diets().loc[groups])
        dendrogram(
            tree,
            ax=ax,
            labels=groups,
            orientation="right",
            link_color_func=lambda _: style.BLUE,
            leaf_font_size=9,
        )
        ax.axvline(0.4, color=style.GREY, linestyle="--", linewidth=1)
        ax.set_xlim(0, 0.75)
        ax.set_title(factor.title(), size=10, loc="left")
    figure.supxlabel("1 − overlap; the overlap is high to the left of the dashed line", size=11)
    return figure


def components() -> Figure:
    figure, ax = style.subplots(height=5.4)
    scores, loadings, shares = diet.principal_components(printed.diets())
    ax.plot(scores["PC1"], scores["PC2"], "o", color=style.BLUE, markersize=4)
    for group, (x, y) in scores[["PC1", "PC2"]].iterrows():
        if np.hypot(x, y) > 20:
            ax.annotate(
                group,
                (x, y),
                (0, -11 if group in ("WT0", "fall", "YAK", "TL90") else 4),
                textcoords="offset points",
                ha="center",
                size=8,
                color=style.BLUE,
            )
    for prey, (x, y) in (35 * loadings[["PC1", "PC2"]]).head(5).iterrows():
        ax.annotate("", (x, y), (0, 0), arrowprops={"arrowstyle": "->", "color": style.VERMILION})
        ax.text(x, y + np.sign(y) * 1.5, prey, color=style.VERMILION, ha="center", va="center")
    ax.set(xlabel=f"PC1 ({shares[0]:.0%} of the variance)", ylabel=f"PC2 ({shares[1]:.0%})")
    return figure


FIGURES = (
    Entry("tribuzio2010-5.1", "Sampling stations", "none", note="The positions are not printed."),
    Entry(
        "tribuzio2010-5.2",
        "Cumulative prey curve",
        "simulated",
        prey_curves,
        "For all stomachs together.",
    ),
    Entry("tribuzio2010-5.3", "Diet by group", "printed", compositions),
    Entry(
        "tribuzio2010-5.4",
        "Trophic level, diversity and evenness",
        "printed",
        summaries,
        "Pielou's evenness is our addition.",
    ),
    Entry("tribuzio2010-5.5", "Clusters of diets", "printed", trees, "Within each factor."),
    Entry(
        "tribuzio2010-5.6",
        "Principal components of the diets",
        "printed",
        components,
        "One biplot of all groups; the outlying ones are named.",
    ),
    Entry("tribuzio2010-5.7", "Prey weight by group", "none", note="The weights are not printed."),
)
