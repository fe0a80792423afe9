"""The whole ledger at a glance."""

from operator import itemgetter

import pandas as pd
from matplotlib.figure import Figure

from dogfish.io.registers import read_register
from dogfish.stats import style
from dogfish.studies.claims import CAUSES, NEGLIGIBLE
from dogfish.studies.ledger import Ledger

__all__ = ["CONSEQUENCES", "causes", "chart", "recoveries"]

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
# The differences that could most mislead a reader, the worst first.
CONSEQUENCES = dict(
    read_register("consequences", ("id", "consequence"), itemgetter("id", "consequence"))
)
RECOVERIES = {
    "recovered": "Our method recovers the true value from a simulated sample",
    "not informative": "It does, but so would an estimate of zero",
    "not identified": "The simulated sample does not identify the value",
    "missed": "Our estimate is over four standard errors from the truth",
    "untested": "No test: most, such as an AIC, have no true value to recover",
}


def causes(ledger: Ledger) -> pd.DataFrame:
    """The differences by `cause`: how many are a `result` or `bookkeeping`, and if `negligible`."""
    differing = [(claim.cause, claim.kind) for claim in ledger if claim.status == "differs"]
    return pd.DataFrame(
        {
            "cause": words,
            "result": differing.count((cause, "result")),
            "bookkeeping": differing.count((cause, "bookkeeping")),
            "negligible": cause in NEGLIGIBLE,
        }
        for cause, words in CAUSES.items()
    )


def recoveries(ledger: Ledger) -> pd.DataFrame:
    """The results that need data, by the `outcome` of their simulated test."""
    found = [claim.recovery_outcome for claim in ledger.only("result") if not claim.public]
    rows = [(outcome, words, found.count(outcome)) for outcome, words in RECOVERIES.items()]
    return pd.DataFrame(rows, columns=["outcome", "meaning", "results"]).set_index("outcome")


def chart(ledger: Ledger, by: str = "source") -> Figure:
    """The share of results with each status, by "source" or by "chapter"."""
    results = ledger.only("result").table()
    counts = results.groupby([by, "status"], sort=False).size().unstack(fill_value=0)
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
