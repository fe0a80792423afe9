"""The figures of the fits to simulated data."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dogfish.stats import style
from dogfish.stats.bootstrap import interval
from dogfish.studies.areas import AREAS
from dogfish.studies.metapopulation import fits

CASES = {"A": style.BLUE, "B": style.ORANGE}


def histories(case: str) -> Figure:
    figure, axes = style.subplots(2, 3, height=4.4, sharex=True)
    found, truth = fits.posterior(case), fits.truth().biomass / 1000
    panels = [(name, colour, [i]) for i, (name, colour) in enumerate(AREAS.values())]
    for ax, (name, colour, areas) in zip(
        axes.flat, [*panels, ("All areas", style.GREY, list(range(len(AREAS))))], strict=True
    ):
        draws = found.histories[..., areas].sum(axis=-1) / 1000
        ax.fill_between(truth.index, *interval(draws), color=colour, alpha=0.3, linewidth=0)
        ax.plot(truth.index, np.median(draws, axis=0), color=colour)
        ax.plot(truth.iloc[:, areas].sum(axis="columns"), "--", color=style.INK, linewidth=1)
        ax.set(ylim=(0, None), xticks=[1940, 1970, 2000])
        ax.set_title(name, size=10)
    figure.supylabel(f"Biomass, Case {case} (1,000 t)", size=11)
    figure.supxlabel("Year; the dashed line is the truth", size=11)
    return figure


def posteriors(prefix: str, label: str) -> Figure:
    draws = fits.posterior("A").draws.filter(regex=f"^{prefix}")
    figure, ax = style.subplots(height=1.6 + 0.25 * draws.shape[1])
    names = draws.columns.str.removeprefix(prefix)
    for place, (column, name) in enumerate(zip(draws, names, strict=True)):
        (body,) = ax.violinplot(
            draws[column], [place], orientation="horizontal", widths=0.9, showextrema=False
        )["bodies"]
        body.set(facecolor=AREAS[name.split()[0]][1], alpha=0.7)
        ax.plot(
            fits.truth().value(prefix.strip(), item=name),
            place,
            "|",
            color=style.INK,
            markersize=10,
        )
    ax.set(
        yticks=range(len(names)),
        yticklabels=names,
        xlabel=f"{label}; the mark is the truth",
        ylim=(len(names) - 0.5, -0.5),
    )
    return figure


def _draw_index(ax: Axes, rows: pd.DataFrame) -> None:
    """On the scale of the biomass, since the simulated catchability is 1."""
    lower, upper = (rows["value"] * np.exp(z * rows["cv"]) / 1000 for z in (-1.96, 1.96))
    ax.vlines(rows["year"], lower, upper, style.GREY, linewidth=0.7)
    ax.plot(rows["year"], rows["value"] / 1000, ".", color=style.INK, markersize=4)
    ax.xaxis.get_major_locator().set_params(nbins=2, integer=True)  # type: ignore[call-arg]


def indices() -> Figure:
    figure, axes = style.subplots(4, 3, height=6.4)
    for ax, (name, rows) in zip(
        axes.flat, fits.mode("A").indices().groupby("index", sort=False), strict=True
    ):
        _draw_index(ax, rows)
        ax.plot(
            rows["year"], rows["expected"] / 1000, color=AREAS[rows["area"].iloc[0]][1], linewidth=2
        )
        ax.set_title(name.replace(" survey", "").replace("Commercial ", ""), size=9)
        ax.set(ylim=(0, None))
    figure.supylabel("Index (1,000 t), with 95% limits", size=11)
    return figure


def us_survey() -> Figure:
    figure, (left, right) = style.subplots(1, 2, height=3.2, width_ratios=(3, 2))
    for case, colour in CASES.items():
        rows = fits.mode(case).indices().query("area == 'USC'")
        left.plot(rows["year"], rows["expected"] / 1000, color=colour, linewidth=2)
        right.hist(
            fits.posterior(case).draws[f"q {rows['index'].iloc[0]}"],
            np.linspace(0, 2.5, 26),
            histtype="step",
            color=colour,
            label=f"Case {case}",
        )
    _draw_index(left, rows)
    left.set(xlabel="Year", ylabel="US survey (1,000 t)", ylim=(0, None))
    right.set(xlabel="Catchability; the truth is 1", ylabel="Draws")
    right.legend(frameon=False, fontsize=9)
    return figure


def tags(case: str) -> Figure:
    figure, axes = style.subplots(4, 4, height=6, width_ratios=(3, 2, 3, 2))
    for (by_year, by_area), (group, rows) in zip(
        axes.reshape(-1, 2), fits.mode(case).recaptures().groupby("group", sort=False), strict=True
    ):
        years, areas = (
            rows.groupby(key, sort=False)[["observed", "expected"]].sum()
            for key in ("year", "area")
        )
        by_year.plot(years["expected"], color=AREAS[group.split()[0]][1])
        by_year.plot(years["observed"], ".", color=style.INK, markersize=4)
        by_year.set_title(group, size=9)
        by_year.xaxis.get_major_locator().set_params(nbins=2, integer=True)
        by_area.barh(
            areas.index,
            100 * areas["expected"] / areas["expected"].sum(),
            color=[colour for _, colour in AREAS.values()],
        )
        by_area.plot(
            100 * areas["observed"] / areas["observed"].sum(),
            areas.index,
            ".",
            color=style.INK,
            markersize=4,
        )
        by_area.set(xlim=(-5, 100), xticks=[0, 100], xticklabels=["0", "100%"])
        by_area.tick_params(labelsize=7)
    figure.supylabel(f"Recaptures, Case {case}; points are the data", size=11)
    return figure


def compositions() -> Figure:
    figure, axes = style.subplots(5, 4, height=6.6, sharey=True)
    samples = fits.mode("A").compositions().groupby(["measure", "year", "area", "gear"], sort=False)
    for ax, ((measure, year, area, gear), rows) in zip(axes.flat, samples, strict=True):
        for sex, sign in (("female", 1), ("male", -1)):
            own = rows[rows["sex"] == sex]
            ax.bar(
                own["value"],
                100 * sign * own["observed"],
                own["value"].diff().max(),
                color=style.SEX[sex],
                alpha=0.4,
            )
            ax.plot(own["value"], 100 * sign * own["expected"], color=style.SEX[sex], linewidth=1)
        ax.set_title(f"{area} {year:.0f}, {gear}" + " (ages)" * (measure == "age"), size=7.5)
        ax.yaxis.set_major_formatter(lambda y, _: f"{abs(y):g}")
    figure.supxlabel("Age (years) in the top row; length (cm) in the rest", size=11)
    figure.supylabel("Males below, females above (%)", size=11)
    return figure


def biomass_profile() -> Figure:
    figure, ax = style.subplots(height=3.4)
    for area, misfit in fits.biomass_profile().items():
        ax.plot(misfit.index / 1000, misfit - misfit.min(), color=AREAS[area][1], label=area)
    ax.set(
        xlabel="Unfished biomass of the area (1,000 t)",
        ylabel="Misfit to the indices, above its least",
        ylim=(0, None),
    )
    style.label_lines(ax)
    return figure


def sensitive_histories(relative: bool) -> Figure:
    figure, ax = style.subplots(height=4.6)
    for i, (name, fit) in enumerate(fits.sensitivities().items()):
        total = fit.biomass.sum(axis="columns")
        ax.plot(
            total / (total.iloc[0] if relative else 1000),
            color=style.PALETTE[i % 6] if i else style.INK,
            linewidth=1 if i else 2.5,
            label=name,
        )
    ax.set(
        xlabel="Year",
        ylabel="Share of the unfished biomass" if relative else "Biomass (1,000 t)",
        ylim=(0, None),
    )
    style.label_lines(ax, size=8)
    return figure


def sensitive_areas(quantity: str) -> Figure:
    figure, ax = style.subplots(height=5)
    found, sized = fits.sensitivities(), quantity == "b0"
    for area, (_, colour) in AREAS.items():
        values = [fit.value(quantity, item=area) / (1000 if sized else 1) for fit in found.values()]
        ax.plot(values, list(found), "o", color=colour, alpha=0.8, label=area)
    ax.set(
        xscale="log" if sized else "linear",
        xlabel="Unfished biomass (1,000 t)"
        if sized
        else "Biomass in 2006, as a share of the unfished",
    )
    ax.xaxis.set_major_formatter("{x:g}")
    ax.invert_yaxis()
    ax.grid(axis="y", color="#E8E8E8")
    figure.legend(frameon=False, loc="outside right center")
    return figure


def profile(name: str, label: str) -> Figure:
    figure, (top, middle, bottom) = style.subplots(3, 1, height=5.6, sharex=True)
    found = fits.profile(name)
    for area, (_, colour) in AREAS.items():
        top.plot(
            list(found),
            [fit.value("b0", item=area) / 1000 for fit in found.values()],
            ".-",
            color=colour,
            label=area,
        )
    parts = pd.DataFrame({x: fit.misfit for x, fit in found.items()}).T.drop(columns="penalty")
    parts["total"] = parts.sum(axis="columns")
    for (part, values), colour in zip(parts.items(), (*style.PALETTE[2:6], style.INK), strict=True):
        middle.plot(values - values.min(), ".-", color=colour, label=part)
    bottom.plot(
        list(found), [fit.value("depletion") for fit in found.values()], ".-", color=style.INK
    )
    top.set(ylabel="B₀ (1,000 t)", ylim=(0, None))
    middle.set(ylabel="Misfit, above\nits least")
    bottom.set(xlabel=label, ylabel="Share left\nin 2006", ylim=(0, 1.5))
    for ax in (top, middle):
        style.label_lines(ax, size=9)
    return figure
