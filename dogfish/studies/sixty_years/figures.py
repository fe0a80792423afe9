"""The figures on sixty years of change."""

import numpy as np
from matplotlib.figure import Figure

from dogfish.io.published import published_table
from dogfish.life_history import fraction_mature
from dogfish.stats import style
from dogfish.studies.areas import AREAS, area_map
from dogfish.studies.life_history.printed import period
from dogfish.studies.register import Entry
from dogfish.studies.sixty_years import climate, periods

COLOURS = {"1940s": style.INK, "1970s": style.ORANGE, "2000s": style.BLUE}


def removals() -> Figure:
    figure, ax = style.subplots(height=3.4)
    catch = published_table(periods.SOURCE, "table-c.1").set_index("year").dropna()
    directed = [(catch[f"{area} T"] + catch[f"{area} NT"]) / 1000 for area in AREAS]
    names, colours = zip(*AREAS.values(), strict=True)
    ax.stackplot(catch.index, directed, colors=colours, labels=names)
    ax.legend(frameon=False, reverse=True)
    ax.set(xlabel="Year", ylabel="Directed catch (1,000 t)", xlim=catch.index[[0, -1]])
    return figure


def growth() -> Figure:
    figure, ax = style.subplots(height=3.6)
    age = np.linspace(0, 75)
    for name, colour in COLOURS.items():
        ax.plot(age, periods.growth_curve(name, age), color=colour, label=name)
        ax.plot(period(name)["a50"], period(name)["l50"], "o", color=colour)
    ax.set(
        xlabel="Age (years); points mark 50% maturity",
        ylabel="Female total length (cm)",
        ylim=(0, None),
    )
    style.label_lines(ax)
    return figure


def maturity() -> Figure:
    figure, axes = style.subplots(1, 2, height=3.2, sharey=True)
    grids = {"length": np.linspace(65, 120), "age": np.linspace(0, 75)}
    for ax, (measure, x) in zip(axes, grids.items(), strict=True):
        for name, colour in COLOURS.items():
            ogive = period(name)[f"{measure[0]}50"], period(name)[f"{measure}_delta"]
            ax.plot(x, fraction_mature(x, *ogive), color=colour, label=name)
    axes[0].set(xlabel="Total length (cm)", ylabel="Share of females mature")
    axes[1].set(xlabel="Age (years)")
    style.label_lines(axes[1])
    return figure


def litters() -> Figure:
    figure, ax = style.subplots(height=3.2)
    length = np.array([85, 120])
    for name, colour in COLOURS.items():
        ax.plot(
            length,
            period(name)["intercept"] + period(name)["slope"] * length,
            color=colour,
            label=name,
        )
    ax.set(xlabel="Mother's total length (cm)", ylabel="Embryos in the litter", ylim=(0, None))
    style.label_lines(ax)
    return figure


def sea() -> Figure:
    years, index = climate.annual_temperature(), climate.decadal_oscillation().loc[1920:]
    figure, (top, bottom) = style.subplots(2, 1, height=4.8, sharex=True)
    top.plot(years, ".", color=style.GREY)
    top.plot(years.rolling(5, center=True).mean(), color=style.VERMILION)
    for first in (1923, 1983):
        span = np.array([first, first + 19])
        top.plot(span, climate.trend(years, *span).predict(span), "--", color=style.INK)
        for ax in (top, bottom):
            ax.axvspan(first + 19, first + 21, color=style.GREY, alpha=0.3, linewidth=0)
    bottom.plot(index, color=style.GREY, linewidth=0.4)
    bottom.plot(index.rolling(12, center=True).mean(), color=style.BLUE)
    top.set(ylabel="Race Rocks (°C)")
    bottom.set(xlabel="Year", ylabel="PDO index")
    return figure


def summary() -> Figure:
    figure, axes = style.subplots(2, 3, height=4.2, sharex=True)
    labels = {
        "a50": "Age at maturity",
        "l50": "Length at maturity (cm)",
        "litter_100": "Litter at 100 cm",
    }
    labels |= {"linf": "L∞ (cm)", "k": "k (per year)", "omega": "ω (cm per year)"}
    for ax, (quantity, label) in zip(axes.flat, labels.items(), strict=True):
        for name, colour in COLOURS.items():
            value, cv = period(name)[quantity], period(name, "cv")[quantity]
            ax.errorbar(name, value, cv and 1.96 * value * cv / 100, fmt="o", color=colour)
        ax.set(ylabel=label, xlim=(-0.5, 2.5))
    return figure


_CURVES = "The curves of Table 4.1, without the fish."
FIGURES = (
    Entry(
        "taylor2008-4.1",
        "The areas sampled",
        "public",
        area_map,
        "On the GSHHG coastline. The stations are not printed.",
    ),
    Entry(
        "taylor2008-4.2",
        "Directed catch",
        "printed",
        removals,
        "To 1961, as far as our scan of Table C.1 is whole.",
    ),
    Entry(
        "taylor2008-4.3", "Lengths and ages in the 1940s", "none", note="The fish are not printed."
    ),
    Entry("taylor2008-4.4", "Female growth by period", "printed", growth, _CURVES),
    Entry("taylor2008-4.5", "Maturity by period", "printed", maturity, _CURVES),
    Entry("taylor2008-4.6", "Litters by period", "printed", litters, _CURVES),
    Entry(
        "taylor2008-4.7",
        "Temperature and the PDO",
        "public",
        sea,
        "NOAA's PDO series, which is not the one of the study.",
    ),
    Entry(
        "taylor2008-4.8",
        "The changes, side by side",
        "printed",
        summary,
        "With 95% limits from the CVs; temperature is in Figure 4.7.",
    ),
)
