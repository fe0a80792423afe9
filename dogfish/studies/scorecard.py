"""The whole ledger at a glance."""

from matplotlib.figure import Figure

from dogfish.stats import style
from dogfish.studies.ledger import Ledger

COLOURS = {
    "reproduced": style.BLUE,
    "approximate": style.SKY,
    "differs": style.VERMILION,
    "needs_data": "#CCCCCC",
}
NAMES = {
    "tribuzio2010": "Tribuzio (2010)",
    "taylor2008": "Taylor (2008)",
    "wright2013": "Wright (2013)",
    "passerotti2022": "Passerotti and\nMcCandless (2022)",
}


def chart(ledger: Ledger, by: str = "source") -> Figure:
    """The share of claims with each status, by "source" or by "chapter"."""
    counts = ledger.table().groupby([by, "status"], sort=False).size().unstack(fill_value=0)
    counts = counts.reindex(columns=list(COLOURS), fill_value=0)
    shares = 100 * counts.div(counts.sum(axis="columns"), axis="index")
    names = [NAMES.get(name, name.replace("_", " ").capitalize()) for name in counts.index]
    figure, ax = style.subplots(height=1.3 + 0.36 * len(counts))
    for status, colour in COLOURS.items():
        left = shares.cumsum(axis="columns")[status] - shares[status]
        bars = ax.barh(
            names, shares[status], left=left, color=colour, label=status.replace("_", " ")
        )
        labels = counts[status].astype(str).where(shares[status] > 2.5, "")
        ax.bar_label(
            bars,
            labels,
            label_type="center",
            size=9,
            color="white" if status in ("reproduced", "differs") else style.INK,
        )
    ax.set(
        xlabel="Share of the printed results (%); the labels are counts",
        xlim=(0, 100),
        ylim=(len(counts) - 0.5, -0.5),
    )
    figure.legend(frameon=False, loc="outside upper right", ncols=4)
    return figure
