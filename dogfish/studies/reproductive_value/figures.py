"""The figures on harvests and reproductive value."""

import numpy as np
from matplotlib.figure import Figure

from dogfish.demography import harvest_for_phi, selected_ages
from dogfish.stats import style
from dogfish.studies.register import Entry
from dogfish.studies.reproductive_value.species import species

TITLES = {"sharpnose": "Sharpnose shark", "dogfish": "Spiny dogfish"}
SHOWN = {
    "sharpnose": [(0, 0), (0, 2), (0, 7), (2, 7), (3, 7)],
    "dogfish": [(0, 0), (0, 20), (0, 80), (20, 80), (40, 80)],
}
COLOURS = (style.VERMILION, style.ORANGE, style.GREY, style.SKY, style.BLUE)


def _stationary_phi(name: str) -> float:
    return float(-np.expm1(-species(name).model.r))


def harvest_types() -> Figure:
    figure, ax = style.subplots(height=2.4)
    ax.barh(
        ["Adult harvest", "Juvenile harvest"],
        [60, 40],
        0.5,
        [20, 0],
        color=[style.BLUE, style.ORANGE],
    )
    ax.axvline(35.5, color=style.INK, linestyle="--", linewidth=1)
    ax.text(36.5, 0.5, "50% mature", va="center")
    ax.set(xlabel="Age of a dogfish (years)", xlim=(0, 80))
    return figure


def theorem() -> Figure:
    figure, ax = style.subplots(height=3.4)
    phi = np.array([0, 0.2])
    for name, colour in zip(TITLES, (style.GREEN, style.BLUE), strict=True):
        ax.plot(phi, np.exp(species(name).model.r) * (1 - phi), color=colour, label=TITLES[name])
        ax.plot(_stationary_phi(name), 1, "o", color=colour)
    ax.axhline(1, color=style.GREY, linewidth=0.8)
    ax.set(
        xlabel="Share of reproductive value removed each year, Φ",
        ylabel="Yearly growth λ'",
        xlim=phi,
    )
    style.label_lines(ax)
    return figure


def values() -> Figure:
    figure, axes = style.subplots(1, 2, height=3.8)
    for ax, name in zip(axes, TITLES, strict=True):
        shark = species(name)
        value = shark.model.reproductive_value
        ax.plot(
            np.exp(shark.model.r) * value / value[0],
            color=style.INK,
            linewidth=2.5,
            label="unfished",
        )
        for (first, last), colour in zip(SHOWN[name], COLOURS, strict=True):
            f = shark.stationary(first, last)["f"] * selected_ages(shark.model, first, last)
            value = shark.model.fished(f).reproductive_value
            ax.plot(value / value[0], color=colour, label=f"{first}–{last}")
        ax.set(title=TITLES[name], xlabel="Age (years)", ylim=(0, 1.5 * ax.get_ylim()[1]))
        ax.legend(frameon=False, ncols=2, fontsize=9, columnspacing=1, loc="upper right")
    axes[0].set(ylabel="Reproductive value")
    return figure


def isopleths() -> Figure:
    figure, axes = style.subplots(2, 2, height=5.8, sharex="col")
    for column, name, widest in zip(axes.T, TITLES, (0.5, 0.1), strict=True):
        shark, phi = species(name), np.linspace(0, widest, 81)
        ages = shark.model.ages
        kinds: dict[str, tuple] = {"Age of entry": (ages, ages[-1]), "Last age caught": (0, ages)}
        for ax, (label, span) in zip(column, kinds.items(), strict=True):
            selected = selected_ages(shark.model, *span)[:, None]
            grid = harvest_for_phi(shark.model, phi, selected, shark.weight)["yield"]
            ax.set(facecolor="#DDDDDD", ylabel=label)
            ax.contourf(phi, ages, grid, [-1, 1], colors="white")
            ax.clabel(ax.contour(phi, ages, grid, 7, colors=style.BLUE, linewidths=1), fontsize=8)
            ax.axvline(_stationary_phi(name), color=style.VERMILION, linewidth=1.5)
        column[0].set(title=TITLES[name], ylim=(0, 0.65 * ages[-1]))
        column[1].set(xlabel="Reproductive value removed, Φ")
    return figure


def risk() -> Figure:
    figure, axes = style.subplots(2, 2, height=5.4, sharey=True)
    grids = {
        ("sharpnose", "phi"): np.linspace(0.08, 0.2, 25),
        ("dogfish", "phi"): np.linspace(0.05, 0.08, 11),
        ("sharpnose", "biomass"): np.linspace(0, 0.3, 61),
        ("dogfish", "biomass"): np.linspace(0.01, 0.08, 22),
    }
    for ax, ((name, by), shares) in zip(axes.flat, grids.items(), strict=True):
        for (first, last), colour in zip(SHOWN[name], COLOURS, strict=True):
            chance, emptied = species(name).risk(shares, first, last, by)
            ax.plot(shares, chance, "--", color=colour, linewidth=1)
            ax.plot(
                shares,
                np.where(emptied > 0.9, np.nan, chance),
                color=colour,
                label=f"{first}–{last}",
            )
        ax.set(xlabel="Reproductive value removed, Φ" if by == "phi" else "Biomass removed, β")
        ax.locator_params(axis="x", nbins=4)
        if by == "phi":
            ax.set(title=TITLES[name])
            ax.legend(frameon=False, fontsize=9, title="Ages", loc="upper left")
    for ax in axes[:, 0]:
        ax.set(ylabel="Risk of depletion")
    return figure


_FIVE = "Five of the printed harvests of each species."
FIGURES = (
    Entry(
        "taylor2008-2.1",
        "Juvenile and adult harvests",
        "printed",
        harvest_types,
        "Two rows of Table 2.4.",
    ),
    Entry("taylor2008-2.2", "Growth against Φ", "printed", theorem),
    Entry("taylor2008-2.3", "Reproductive value under harvest", "printed", values, _FIVE),
    Entry(
        "taylor2008-2.4",
        "Isopleths of yield per recruit",
        "printed",
        isopleths,
        "The yield is a share of W∞.",
    ),
    Entry("taylor2008-2.5", "Risk of depletion", "printed", risk, _FIVE),
)
