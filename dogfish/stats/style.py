"""The one plotting style. Matplotlib loads only when something is drawn."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure
else:
    # So that any module may name the type without loading Matplotlib.
    Axes = Any

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)
INK, GREY = "#222222", "#8A8A8A"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK, GREY)
SEX = {"female": VERMILION, "male": BLUE}
MOST_POINTS = 5000


def subplots(rows: int = 1, columns: int = 1, *, height: float = 4.0, **options: Any) -> Any:
    """A figure of the book's width and its axes, styled without touching global settings."""
    import matplotlib.pyplot as plt
    import seaborn as sns

    with sns.axes_style("ticks", {"font.family": "DejaVu Sans"}), sns.plotting_context("notebook"):
        small: Any = {"axes.labelsize": 11, "xtick.labelsize": 10, "ytick.labelsize": 10}
        with plt.rc_context(small):
            figure, axes = plt.subplots(
                rows, columns, figsize=(7, height), dpi=150, layout="constrained", **options
            )
    sns.despine(figure)
    return figure, axes


def axes_or_new(ax: Axes | None) -> Axes:
    return subplots()[1] if ax is None else ax


def colours(names: Iterable[str]) -> dict[str, str]:
    """A colour for each name; a sex has the same one everywhere."""
    return {name: SEX.get(name, PALETTE[i % len(PALETTE)]) for i, name in enumerate(names)}


def plain(text: str) -> str:
    """A user's text, safe from being typeset as mathematics."""
    return text.replace("$", r"\$")


def scatter(ax: Axes, x: np.ndarray, y: np.ndarray, colour: str) -> None:
    """Observations as faint points, thinned evenly where more would only blot the page."""
    step = -(-len(x) // MOST_POINTS) or 1
    alpha = float(np.clip(6 / np.sqrt(len(x) or 1), 0.15, 0.7))
    ax.scatter(x[::step], y[::step], s=10, color=colour, alpha=alpha, linewidths=0)


def curve(ax: Axes, fit: Any, x: np.ndarray, colour: str, alpha: float = 0.3) -> None:
    """What a fit will `predict` at `x`, over its `band`."""
    ax.fill_between(x, *fit.band(x), color=colour, alpha=alpha, linewidth=0)
    ax.plot(x, fit.predict(x), color=colour, linewidth=2)


def label_ends(ax: Axes, ends: Mapping[str, tuple[float, str]], size: float = 10) -> None:
    """Name lines in the right margin, at their (height, colour), nudged apart. Set limits first."""
    low, high = ax.get_ylim()
    points = 72 * ax.get_position().height * ax.figure.bbox.height / ax.figure.dpi
    gap = 1.2 * size / points
    names = sorted(ends, key=lambda name: ends[name][0])
    wanted = np.clip([(ends[name][0] - low) / (high - low) for name in names], 0, 1)
    from scipy.optimize import isotonic_regression

    # The closest heights that keep a gap: isotonic regression, once the gaps are taken out.
    stack = gap * np.arange(len(names))
    heights = np.clip(isotonic_regression(wanted - stack).x, 0, 1 - stack.max(initial=0)) + stack
    for name, height in zip(names, heights, strict=True):
        colour = ends[name][1]
        ax.text(
            1.01, height, plain(name), color=colour, size=size, va="center", transform=ax.transAxes
        )


def label_lines(ax: Axes, size: float = 10) -> None:
    """Name each labelled line at its right end, in place of a legend."""
    named = (line for line in ax.lines if not str(line.get_label()).startswith("_"))
    ends = {str(x.get_label()): (np.asarray(x.get_ydata())[-1], str(x.get_color())) for x in named}
    label_ends(ax, ends, size)


def mark_simulated(figure: Figure | SubFigure) -> None:
    """Say inside the image that its data are simulated, so that the label travels with it."""
    figure.suptitle("SIMULATED DATA", x=0.01, ha="left", size=10, weight="bold", color=VERMILION)
