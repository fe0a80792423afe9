"""A stock's history, and how well the model meets each kind of data."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dogfish.metapop.misfits import residuals
from dogfish.metapop.mode import Fit
from dogfish.metapop.projection import Projection
from dogfish.stats import style
from dogfish.stats.style import Axes

MOST_PANELS, COLUMNS = 24, 3
LABELS = {
    "spawning": "Spawning output (1,000 pups)",
    "recruits": "Recruits (1,000 fish)",
    "harvest_rate": "Catch, as a share of all biomass",
}


def figures(found: Projection) -> dict[str, Callable[[Axes], object]]:
    """What can be drawn of this model, by name."""
    series = found.series()
    drawn: dict[str, Any] = {"biomass": found.plot}
    drawn |= {name: partial(_series, series, name) for name in LABELS}
    drawn["depletion"] = partial(_depletion, series)
    kinds = {
        "indices": {"indices": _indices, "index_residuals": _index_residuals},
        "compositions": {"compositions": _compositions, "composition_residuals": _bubbles},
        "recaptures": {"tags": _tags, "tag_residuals": _tag_residuals},
        "mean_weights": {"mean_weights": _mean_weights},
    }
    for kind, rows in residuals(found).items():
        drawn |= {name: partial(draw, rows) for name, draw in kinds[kind].items()}
    if isinstance(found, Fit) and found.rivals:
        drawn["modes"] = partial(_modes, found)
    return drawn


def _series(series: pd.DataFrame, name: str, ax: Axes, colour: str = style.BLUE) -> None:
    ax.plot(series[name], color=colour, label="against the first year")
    if f"{name}_lower" in series:
        limits = series[f"{name}_lower"], series[f"{name}_upper"]
        ax.fill_between(series.index, *limits, color=colour, alpha=0.2, linewidth=0)
    ax.set(xlabel="Year", ylabel=LABELS.get(name), ylim=(0, None))


def _depletion(series: pd.DataFrame, ax: Axes) -> None:
    label = "against the same year without fishing"
    ax.plot(series["dynamic_depletion"], "--", color=style.VERMILION, label=label, zorder=3)
    _series(series, "spawning_depletion", ax)
    ax.set_ylabel("Depletion of spawning output")
    ax.legend(frameon=False, loc="lower left")


def _modes(found: Fit, ax: Axes) -> None:
    for number, mode in enumerate((found, *found.rivals), 1):
        colour = style.PALETTE[(number - 1) % len(style.PALETTE)]
        ax.plot(mode.biomass.sum(axis="columns") / 1000, color=colour, label=f"mode {number}")
    ax.set(xlabel="Year", ylabel="Biomass of all areas (1,000 t)", ylim=(0, None))
    style.label_lines(ax)


def _panels(
    ax: Axes, rows: pd.DataFrame, keys: list[str], x: str, y: str
) -> Iterator[tuple[Axes, pd.DataFrame]]:
    """Small panels within `ax`, titled by those of the keys that vary."""
    keys = [key for key in keys if rows[key].nunique() > 1] or keys[:1]
    groups = list(rows.groupby(keys, sort=False))
    shown = groups[:MOST_PANELS]
    across = min(COLUMNS, len(shown))
    down = -(-len(shown) // across)
    figure: Any = ax.figure
    if len(figure.axes) == 1 and hasattr(figure, "set_figheight"):
        figure.set_figheight(max(3.2, 0.6 + 1.7 * down))
    ax.set(xticks=[], yticks=[], frame_on=False)
    ax.set_xlabel(x, labelpad=2)
    ax.set_ylabel(y, labelpad=2)
    if len(groups) > len(shown):
        ax.set_title(f"The first {len(shown)} of {len(groups)}; the table has all", size=9)
    for i, (names, part) in enumerate(shown):
        row, column = divmod(i, across)
        left, bottom = 0.065 + column / across, 1 - (row + 0.84) / down
        panel = ax.inset_axes((left, bottom, 1 / across - 0.075, 0.68 / down))
        panel.set_title(style.plain(", ".join(map(str, names)))[:32], size=9, pad=3)
        panel.tick_params(labelsize=8, length=2, pad=2)
        panel.yaxis.get_offset_text().set_fontsize(8)
        panel.spines[["top", "right"]].set_visible(False)
        panel.locator_params(nbins=4)
        panel.locator_params("x", integer=True)
        yield panel, part


def _observed(panel: Axes, rows: pd.DataFrame, lower: Any, upper: Any) -> None:
    rows = rows.assign(lower=lower, upper=upper).sort_values("year")
    panel.vlines(rows["year"], rows["lower"], rows["upper"], color=style.GREY, linewidth=0.8)
    panel.plot(rows["year"], rows["value"], "o", color=style.INK, markersize=3)
    panel.plot(rows["year"], rows["expected"], ".-", color=style.BLUE, markersize=2)
    panel.set_ylim(0, None)
    panel.ticklabel_format(axis="y", scilimits=(-2, 3))


def _indices(rows: pd.DataFrame, ax: Axes) -> None:
    for panel, part in _panels(ax, rows, ["index"], "Year", "Index (95% limits) and fit (blue)"):
        _observed(panel, part, *(part["value"] * np.exp(z * part["se"]) for z in (-1.96, 1.96)))


def _mean_weights(rows: pd.DataFrame, ax: Axes) -> None:
    label = "Mean weight (kg) and fit (blue)"
    for panel, part in _panels(ax, rows, ["gear", "area"], "Year", label):
        _observed(panel, part, *(part["value"] * (1 + z * part["cv"]) for z in (-1.96, 1.96)))


def _residuals(panel: Axes, year: Any, residual: Any) -> None:
    panel.axhline(0, color=style.GREY, linewidth=0.8)
    panel.plot(year, residual, "o", color=style.BLUE, markersize=3)


def _index_residuals(rows: pd.DataFrame, ax: Axes) -> None:
    for panel, part in _panels(ax, rows, ["index"], "Year", "Residual (standard errors)"):
        _residuals(panel, part["year"], part["residual"])


def _classes(rows: pd.DataFrame) -> str:
    return " or ".join({"length": "Length (cm)", "age": "Age"}[x] for x in rows["measure"].unique())


def _compositions(rows: pd.DataFrame, ax: Axes) -> None:
    """Summed over the years. Males hang below the line, unless some sample has no sexes."""
    label = "Share seen (bars) and fit (line); males below 0"
    for panel, part in _panels(ax, rows, ["gear", "area", "measure"], _classes(rows), label):
        size = part["size"] + 1e-12
        male = (part["sex"] == "male") & part["sex"].notna().all()
        shares = part[["observed", "expected"]].mul(size / (size * part["observed"]).sum(), axis=0)
        for below, sums in shares.groupby([male, part["value"]]).sum().groupby(level=0):
            edges = sums.index.get_level_values(1).to_numpy()
            width, sign = edges[1] - edges[0] if len(edges) > 1 else 1, 1 - 2 * below
            panel.bar(edges, sign * sums["observed"], width, align="edge", color="#C8C8C8")
            panel.plot(edges + width / 2, sign * sums["expected"], color=style.BLUE, linewidth=1.2)


def _bubbles(rows: pd.DataFrame, ax: Axes) -> None:
    x = "Year. Area is the Pearson residual: blue, more fish than fitted; red, fewer"
    y = _classes(rows) + "; males below 0" * bool((rows["sex"] == "male").any())
    for panel, part in _panels(ax, rows, ["gear", "area", "measure"], x, y):
        classes = part["value"] * np.where(part["sex"] == "male", -1, 1)
        colours = np.where(part["residual"] > 0, style.BLUE, style.VERMILION)
        area = 5 * part["residual"].abs().clip(upper=10)
        panel.scatter(part["year"], classes, area, colours, alpha=0.7, linewidths=0)
        panel.set_xlim(part["year"].min() - 1, part["year"].max() + 1)


def _tags(rows: pd.DataFrame, ax: Axes) -> None:
    x, y = "Year, or area where returns have no years", "Tags returned, and fit (blue)"
    for panel, part in _panels(ax, rows, ["group"], x, y):
        dated = part["year"].notna().all()
        sums = part.groupby("year" if dated else "area")[["observed", "expected"]].sum()
        places = sums.index if dated else sums.index.map(style.plain)
        panel.plot(places, sums["observed"], "o", color=style.INK, markersize=3)
        panel.plot(places, sums["expected"], "-" if dated else "_", color=style.BLUE)


def _tag_residuals(rows: pd.DataFrame, ax: Axes) -> None:
    x = "Tags expected in a year and area"
    for panel, part in _panels(ax, rows, ["group"], x, "Pearson residual"):
        _residuals(panel, part["expected"], part["residual"])
