"""The figures on demography."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from dogfish.stats import style
from dogfish.stats.bootstrap import interval
from dogfish.studies.demography import grids, models
from dogfish.studies.demography.models import STAGES, breeding, inputs, thresholds
from dogfish.studies.growth import alaska_curve
from dogfish.studies.register import Entry

COLOURS = {"age model": style.BLUE, "stage model": style.ORANGE}
BOTH = models.AgeDraws(count=1000), models.StageDraws(count=1000)
SHORT = ("N", "J", "S", "AP", "AR")


def life_cycles() -> Figure:
    figure, axes = style.subplots(2, 1, height=3.8)
    forward = [(i, i + 1, 0.0) for i in range(4)]
    cycles = [
        (("0", "1", "…", "118", "119"), [*forward, *((i, 0, 0.3) for i in (2, 3, 4))], "Ages"),
        (STAGES, [*forward, (4, 3, -0.7), (3, 0, 0.3)], "Stages"),
    ]
    for ax, (names, arrows, title) in zip(axes, cycles, strict=True):
        box = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": style.INK}
        nodes = [
            ax.text(i, 0, name, ha="center", va="center", bbox=box) for i, name in enumerate(names)
        ]
        for start, end, bend in arrows:
            arrow = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}"}
            arrow |= {"color": style.INK if end else style.VERMILION}
            ends: Any = {
                "patchA": nodes[start].get_bbox_patch(),
                "patchB": nodes[end].get_bbox_patch(),
            }
            ax.annotate("", (end, 0), (start, 0), arrowprops=arrow | ends)
        ax.set(xlim=(-0.5, 4.5), ylim=(-0.7, 1.3))
        ax.text(-0.5, 1.1, title, weight="bold")
        ax.axis("off")
    for stage in (1, 2, 3):
        axes[1].text(stage, -0.55, "↻", ha="center", size=15)
    axes[0].text(2, 1.2, "births", ha="center", color=style.VERMILION)
    return figure


def distributions() -> Figure:
    figure, axes = style.subplots(2, 3, height=4.4)
    given = inputs()

    def triangle(low: float, mode: float, high: float) -> Any:
        return stats.triang((mode - low) / (high - low), low, high - low)

    laws = {
        "M (per year)": triangle(*models.mortality_triangle()),
        "Longevity (years)": triangle(*models.longevity_triangle()),
        "Age at maturity": stats.norm(given["maturity_mean"], given["maturity_sd"]),
        "Pups, stage model": stats.norm(given["pups_mean"], given["pups_sd"]),
        "Juvenile years": stats.uniform(0.5, given["juvenile_years"]),
    }
    for ax, (label, law) in zip(axes.flat, laws.items(), strict=False):
        x = np.linspace(law.ppf(0.001), law.ppf(0.999), 200)
        ax.fill_between(x, law.pdf(x), color=style.BLUE, alpha=0.6, linewidth=0)
        ax.set(xlabel=label, yticks=[], ylim=(0, None))
        ax.locator_params(axis="x", nbins=3)
    age = np.arange(10, 120)
    litter = given["litter_intercept"] + given["litter_slope"] * alaska_curve("female")(age)
    axes[1, 2].plot(age, np.maximum(litter, 0), color=style.BLUE)
    axes[1, 2].set(xlabel="Age (years)", ylabel="Mean litter")
    for ax in axes[:, 0]:
        ax.set(ylabel="Density")
    return figure


def _by_class(quantity: str, label: str, oldest: int) -> Figure:
    figure, axes = style.subplots(1, 2, height=3.4, width_ratios=(3, 2))
    for f, colour in zip((0, 0.05, 0.2), (style.INK, style.BLUE, style.VERMILION), strict=True):
        for ax, draws, marker in zip(axes, BOTH, ("-", "o-"), strict=True):
            model = draws.model(f * draws.selectivity())
            mean = breeding(model, getattr(model, quantity)).mean(axis=0)[: oldest + 1]
            ax.plot(100 * mean, marker, color=colour, label=f"F = {f:g}")
    axes[0].set(xlabel="Age (years)", ylabel=label, ylim=(0, None))
    axes[0].legend(frameon=False)
    axes[1].set(xlabel="Stage", xticks=range(5), xticklabels=SHORT, ylim=(0, None))
    return figure


def elasticities() -> Figure:
    figure, axes = style.subplots(2, 2, height=4.8, width_ratios=(3, 2), sharex="col")
    age, stage = (draws.unfished for draws in BOTH)
    for (left, right), name in zip(axes, ("survival", "fecundity"), strict=True):
        by_age, by_stage = (
            100 * breeding(m, m.by_class()[f"{name}_elasticity"]) for m in (age, stage)
        )
        left.fill_between(
            np.arange(by_age.shape[1]), *interval(by_age), color=style.BLUE, alpha=0.25, lw=0
        )
        left.plot(by_age.mean(axis=0), color=style.BLUE)
        left.set(ylabel=f"Elasticity to\n{name} (%)", xlim=(0, 90))
        right.bar(SHORT, by_stage.mean(axis=0), color=style.ORANGE)
        right.vlines(SHORT, *interval(by_stage), color=style.INK, linewidth=1)
    axes[1, 0].set(xlabel="Age (years)")
    axes[1, 1].set(xlabel="Stage")
    return figure


def rates() -> Figure:
    figure, axes = style.subplots(2, 3, height=4.8, sharex=True)
    labels = {
        "r": "r (per year)",
        "r0": "R₀",
        "lambda": "λ",
        "doubling_time": "Doubling time (years)",
    }
    labels |= {"parent_age": "Age of parents (years)", "generation_time": "Generation (years)"}
    fishing = np.linspace(0, 0.2, 21)
    for (name, colour), draws in zip(COLOURS.items(), BOTH, strict=True):
        tables = [
            draws.outcomes(f * draws.selectivity()).summary.set_index("quantity") for f in fishing
        ]
        for ax, (quantity, label) in zip(axes.flat, labels.items(), strict=True):
            mean, *limits = np.array([table.loc[quantity] for table in tables]).T
            if quantity == "doubling_time":
                ax.plot(fishing[mean > 0], mean[mean > 0], "o-", color=colour, markersize=3)
                ax.set(ylim=(0, 150))
            else:
                ax.plot(fishing, mean, color=colour, label=name if quantity == "r" else None)
                ax.fill_between(fishing, *limits, color=colour, alpha=0.2, linewidth=0)
            ax.set(ylabel=label)
    for ax, level in zip(axes[0], (0, 1, 1), strict=True):
        ax.axhline(level, color=style.GREY, linewidth=0.8)
    figure.supxlabel("Fishing mortality F (per year)", size=11)
    figure.legend(frameon=False, loc="outside upper right", ncols=2)
    return figure


def first_capture() -> Figure:
    figure, axes = style.subplots(1, 2, height=3.6, sharex=True)
    fishing = np.geomspace(0.01, 1, 15)
    for ax, draws, firsts in zip(axes, BOTH, (range(0, 61, 5), STAGES[:4]), strict=True):
        r = [[draws.mean_r(f, first) for f in fishing] for first in firsts]
        height = list(firsts) if isinstance(firsts, range) else range(len(firsts))
        ax.contourf(fishing, height, r, [0, 1], colors=[style.GREEN], alpha=0.2)
        lines = ax.contour(fishing, height, r, [-0.3, -0.1, 0], colors=style.INK, linewidths=1)
        ax.set(
            xscale="log", xlabel="F (per year)", xticks=[0.01, 0.1, 1], xticklabels=[0.01, 0.1, 1]
        )
        ax.clabel(lines, fmt="r = %g", fontsize=9)
    axes[0].set(ylabel="Age at first capture")
    axes[0].text(0.012, 55, "sustainable", color=style.GREEN)
    axes[1].set(ylabel="Stage at first capture", yticks=range(4), yticklabels=SHORT[:4])
    return figure


def _risk_panels(figure: Figure, axes: np.ndarray, risks: list[np.ndarray]) -> None:
    for ax, risk in zip(axes.flat, risks, strict=True):
        shading = ax.contourf(
            grids.RATES, grids.RATES, risk, np.linspace(-1e-9, 1, 11), cmap="rocket_r"
        )
        ax.set(xticks=[0, 0.08], xticklabels=["0", "0.08"], yticks=[0, 0.05, 0.1])
    figure.colorbar(shading, ax=axes, label="Risk after 20 years", format="{x:z.1f}")
    figure.supxlabel("F of juveniles (per year)", size=11)


def age_risk() -> Figure:
    figure, axes = style.subplots(1, 3, height=2.9, sharey=True)
    _risk_panels(figure, axes, list(np.moveaxis(grids.age_risk(BOTH[0]), -1, 0)))
    for ax, name in zip(axes, thresholds(), strict=True):
        ax.set(
            title=f"Below {name.replace('_', ' ')}",
            xticks=[0, 0.04, 0.08],
            xticklabels=[0, 0.04, 0.08],
        )
    axes[0].set(ylabel="F of adults (per year)")
    return figure


def stage_risk() -> Figure:
    figure, axes = style.subplots(3, 6, height=4.6, sharex=True, sharey=True)
    _risk_panels(
        figure, axes, list(np.moveaxis(grids.stage_risk(BOTH[1]), -1, 0).reshape(18, 11, 11))
    )
    for ax, f in zip(axes[0], grids.RATES[::2], strict=True):
        ax.set_title(f"Sub-adults\n{f:g}", size=9)
    for ax, name in zip(axes[:, 0], thresholds(), strict=True):
        ax.set(ylabel=f"{name.replace('_', ' ')}\nF of adults")
    return figure


_READING = "From 1,000 draws of the printed distributions, under the chapter's reading of the text."
_DRAWN = {
    "4.3": ("Stable ages and stages", lambda: _by_class("stable", "Share of the stock (%)", 40)),
    "4.4": (
        "Reproductive value",
        lambda: _by_class("reproductive_value", "Reproductive value (%)", 119),
    ),
    "4.5": ("Elasticities", elasticities),
    "4.6": ("Demographic rates under fishing", rates),
    "4.7": ("r by F and first capture", first_capture),
    "4.8": ("Risk in the age model", age_risk),
    "4.9": ("Risk in the stage model", stage_risk),
}
FIGURES = (
    Entry("tribuzio2010-4.1", "The two life cycles", "printed", life_cycles),
    Entry("tribuzio2010-4.2", "Distributions of the inputs", "printed", distributions),
    *(
        Entry(f"tribuzio2010-{n}", title, "printed", draw, _READING)
        for n, (title, draw) in _DRAWN.items()
    ),
)
