"""Taylor's five areas, with one colour each throughout the book, and their map."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dogfish.io.coastline import land
from dogfish.stats import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

AREAS = {
    "USC": ("US coast", style.BLUE),
    "PS": ("Puget Sound", style.VERMILION),
    "SG": ("Strait of Georgia", style.GREEN),
    "WCVI": ("West Vancouver Island", style.PURPLE),
    "NBC": ("Northern BC", style.ORANGE),
}
# Ours: a point of sea in each area. The borders are printed only as a picture.
CENTRES = {
    "USC": (-124.9, 46.6),
    "PS": (-122.45, 47.8),
    "SG": (-123.9, 49.3),
    "WCVI": (-127.0, 49.1),
    "NBC": (-130.0, 52.0),
}
INLAND = ("PS", "SG")
COAST = (-135.0, -119.0, 45.0, 55.0)


def draw_coast(ax: Axes, box: tuple[float, float, float, float] = COAST) -> None:
    from matplotlib.collections import PolyCollection

    ax.add_collection(PolyCollection(list(land(*box)), fc="#E6E2D8", ec=style.GREY, lw=0.3))
    # A degree of longitude is about two thirds of one of latitude here.
    ax.set(xlim=box[:2], ylim=box[2:], aspect=1.52, xlabel="Longitude (°W)")
    ax.xaxis.set_major_formatter(lambda x, _: f"{-x:g}")
    ax.set(ylabel="Latitude (°N)")


def draw_flow(ax: Axes, start: str, end: str, size: float) -> None:
    """An arrow between two areas, or a disc within one, for a `size` from 0 to 1."""
    colour = AREAS[start][1]
    if start == end:
        ax.scatter(*CENTRES[start], s=700 * size, color=colour, edgecolors="white", zorder=3)
        side = 1 if start in INLAND else -1
        offset = (side * (3 + 13 * size**0.5), side * 10)
        ax.annotate(
            start,
            CENTRES[start],
            offset,
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            size=9,
        )
        return
    arrow = {
        "arrowstyle": "-|>",
        "connectionstyle": "arc3,rad=0.2",
        "shrinkA": 9,
        "shrinkB": 12,
        "joinstyle": "miter",
    }
    ax.annotate(
        "",
        CENTRES[end],
        CENTRES[start],
        arrowprops=arrow | {"color": colour, "linewidth": 0.3 + 14 * size},
    )


def area_map() -> Figure:
    figure, ax = style.subplots(height=5.2)
    draw_coast(ax)
    for area, (name, colour) in AREAS.items():
        inland = area in INLAND
        ax.plot(*CENTRES[area], "o", color=colour, markersize=9, markeredgecolor="white")
        ax.annotate(
            f"{name.replace(' ', chr(10), 1) if area == 'PS' else name}\n({area})",
            CENTRES[area],
            (12, 10) if inland else (-10, -14),
            textcoords="offset points",
            ha="left" if inland else "right",
            va="center",
            size=10,
        )
    return figure
