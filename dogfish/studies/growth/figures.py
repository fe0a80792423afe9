"""The figures on growth."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from dogfish.io.published import printed_rows
from dogfish.stats import style
from dogfish.studies.growth import printed
from dogfish.studies.growth.printed import DATA, NUMBERED, TABLES, alaska_curve, best_model
from dogfish.studies.register import Entry

AGES = np.linspace(0, 50, 201)


def alaska_fits() -> Figure:
    figure, axes = style.subplots(2, 3, height=5, sharex=True, sharey=True)
    titles = ("Observed", "With back-calculated", "With their means")
    for row, sex in zip(axes, TABLES, strict=True):
        for ax, data in zip(row, DATA, strict=True):
            for number in NUMBERED:
                ax.plot(AGES, alaska_curve(sex, number, data)(AGES), color=style.GREY, lw=0.5)
            best = best_model(sex, data)[-1]
            ax.plot(AGES, alaska_curve(sex, best, data)(AGES), color=style.SEX[sex], lw=2.2)
            ax.text(50, 24, f"{sex}s: model {best}", ha="right", color=style.SEX[sex])
        row[0].set(ylabel="Total length (cm)")
    for top, bottom, title in zip(*axes, titles, strict=True):
        top.set(title=title)
        bottom.set(xlabel="Age (years)")
    return figure


def regions() -> Figure:
    figure, axes = style.subplots(2, 1, height=6.5, sharex=True, sharey=True)
    titles = {"Pacific": "North Pacific", "Atlantic": "North Atlantic and its seas"}
    for ax, (ocean, title) in zip(axes, titles.items(), strict=True):
        curves = [(r["region"], c) for r, c in printed.regional_curves() if r["ocean"] == ocean]
        colours = style.colours(dict.fromkeys(region for region, _ in curves))
        for region, curve in curves:
            ax.plot(AGES, curve(AGES), color=colours[region], linewidth=1.3)
        ax.set(title=title, ylabel="Female total length (cm)", xlim=(0, 50), ylim=(0, 150))
        ends = {
            region: (float(np.median([c(50) for r, c in curves if r == region])), colour)
            for region, colour in colours.items()
        }
        style.label_ends(ax, ends, size=9)
    axes[1].set(xlabel="Age (years)")
    return figure


def atlantic_fits(sex: str) -> Figure:
    names = {"vb": "von Bertalanffy", "vb_fixed": "with L₀ fixed", "gompertz": "Gompertz"}
    rows = {r["model"]: r for r in printed_rows("passerotti2022", "table-2") if r["sex"] == sex}
    curves = {name: printed.atlantic_curve(rows[model]) for model, name in names.items()}
    earlier, curve = next(iter(printed.atlantic_curves(sex).items()))
    curves[earlier] = curve
    figure, ax = style.subplots(height=3.4)
    colours = dict(zip(curves, (style.SEX[sex], style.GREEN, style.PURPLE, style.INK), strict=True))
    for name, curve in curves.items():
        ax.plot(AGES, curve(AGES), "--" if name == earlier else "-", color=colours[name])
    ax.set(xlabel="Age (years)", ylabel=f"{sex.title()} length (cm)", xlim=(0, 50), ylim=(20, 105))
    style.label_ends(
        ax, {name: (float(c(50)), colours[name]) for name, c in curves.items()}, size=9
    )
    return figure


_NO_POINTS = "The printed curves, without the fish, which are not printed."
FIGURES = (
    Entry("tribuzio2010-3.6", "Growth in the Gulf of Alaska", "printed", alaska_fits, _NO_POINTS),
    Entry(
        "tribuzio2010-3.7", "Female growth across regions", "printed", regions, "From Table 3.6."
    ),
    *(
        Entry(
            f"passerotti2022-{number}",
            f"Growth of Atlantic {sex}s",
            "printed",
            partial(atlantic_fits, sex),
            _NO_POINTS,
        )
        for number, sex in ((6, "female"), (7, "male"))
    ),
)
