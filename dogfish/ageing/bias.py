"""Does one read run higher than another? Tests of symmetry, and the age-bias table."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.stats import style
from dogfish.stats.arrays import vectors
from dogfish.stats.style import Axes

FEWEST_TO_TEST = 3


def symmetry_tests(first: ArrayLike, second: ArrayLike) -> pd.DataFrame:
    """McNemar's, Evans and Hoenig's, and Bowker's tests that two reads differ only by chance.

    Each sets disagreements upward against those downward: all pooled, pooled by the size of the
    difference, or for each pair of ages. Pools without a fish carry no degree of freedom. If the
    reads never disagree, p is NaN.

    Checked against the three tables of Evans and Hoenig (2008), as cited in FSA's tests.

    >>> symmetry_tests([1, 1, 1, 1, 3, 3, 3, 3], [2] * 8).loc["bowker"].round(4).tolist()
    [8.0, 2.0, 0.0183]
    """
    a, b = vectors({"first": first, "second": second})
    pairs = pd.DataFrame(
        {
            "all": 0,
            "low": np.minimum(a, b),
            "gap": np.abs(b - a).round(9),
            "sign": np.sign(b - a),
        }
    ).query("gap > 0")
    rows = {}
    for test, keys in {
        "mcnemar": ["all"],
        "evans_hoenig": ["gap"],
        "bowker": ["low", "gap"],
    }.items():
        pools = pairs.groupby(keys)["sign"]
        chi2, df = (pools.sum() ** 2 / pools.size()).sum(), pools.ngroups
        rows[test] = {"chi2": chi2, "df": df, "p": stats.chi2.sf(chi2, df) if df else np.nan}
    return pd.DataFrame.from_dict(rows, orient="index")


def age_bias(first: ArrayLike, second: ArrayLike) -> pd.DataFrame:
    """For each age of the first read: `n`, `min`, `max`, `mean` and `se` of the second, with tests.

    Checked against the NEFSC's table for the alewife reads, as cited in FSA's tests.
    """
    a, b = vectors({"first": first, "second": second})
    by_age = pd.Series(b).groupby(pd.Series(a, name="age"))
    return bias_tests(
        by_age.agg(n="size", min="min", max="max", mean="mean", se="sem").reset_index()
    )


def bias_tests(table: pd.DataFrame) -> pd.DataFrame:
    """Add `t`, Holm-adjusted `p`, and 95% limits to a table of `age`, `n`, `mean` and `se`.

    Each row tests that its mean equals its age. A row with under three fish, or no spread, is not
    tested and does not count in the adjustment.

    Checked against Table 1 of Passerotti and McCandless (2022).
    """
    rows = table[(table["n"] >= FEWEST_TO_TEST) & (table["se"] > 0)]
    t = (rows["mean"] - rows["age"]) / rows["se"]
    p = 2 * stats.t.sf(t.abs(), rows["n"] - 1)
    reach = stats.t.ppf(0.975, rows["n"] - 1) * rows["se"]
    return table.assign(
        t=t,
        p=pd.Series(_holm(p), index=rows.index),
        lower=rows["mean"] - reach,
        upper=rows["mean"] + reach,
    )


def _holm(p: np.ndarray) -> np.ndarray:
    """As statsmodels' `multipletests`, which runs the garbage collector on every call."""
    order = np.argsort(p)
    adjusted = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)[np.argsort(order)]


def plot_age_bias(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Second read minus first, by age: range, 95% limits, and the mean, open where p < 0.05."""
    ax = style.axes_or_new(ax)
    age, biased = table["age"], table["p"] < 0.05
    ax.axhline(0, color=style.GREY, linestyle="--", linewidth=1)
    ax.vlines(age, table["min"] - age, table["max"] - age, color=style.INK, linewidth=0.7)
    ax.vlines(age, table["lower"] - age, table["upper"] - age, color=style.SKY, linewidth=4)
    for rows, face, edge, label in (
        (~biased, style.INK, style.INK, "mean"),
        (biased, "white", style.VERMILION, "mean, biased (Holm p < 0.05)"),
    ):
        shift = (table["mean"] - age)[rows]
        ax.scatter(age[rows], shift, s=28, c=face, edgecolors=edge, zorder=3, label=label)
    ax.legend(frameon=False, fontsize=9, loc="lower left")
    ax.set(xlabel="First read (years)", ylabel="Second read − first (years)")
    return ax
