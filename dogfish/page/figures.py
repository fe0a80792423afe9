"""Showing a figure."""

from base64 import b64encode
from io import BytesIO

import matplotlib.pyplot as plt
import pandas as pd
from IPython import get_ipython
from IPython.display import display

from dogfish.stats.digest import digest
from dogfish.stats.style import mark_simulated
from dogfish.studies import register


def figure(identifier: str) -> None:
    """Show a figure of the register."""
    register.figure(identifier)
    plt.show()


def show(table: pd.DataFrame | None = None, /, *, simulated: bool = False) -> None:
    """Show the figure just drawn from `table`, labelled inside if its data are `simulated`.

    With the table, the output also holds a digest of what was plotted, which nbval compares.
    """
    drawn = plt.gcf()
    if simulated:
        mark_simulated(drawn)
    if table is None or get_ipython() is None:
        plt.show()
        return
    text, image = digest(drawn, table), BytesIO()
    plt.close(drawn)
    drawn.savefig(image, format="png", dpi=150, bbox_inches="tight")
    display({"image/png": b64encode(image.getvalue()).decode(), "text/plain": text}, raw=True)
