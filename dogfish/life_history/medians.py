"""Medians compared by the notches of their box plots."""

from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.stats.arrays import vectors

NOTCH = 1.57


def compare_medians(values: ArrayLike, groups: ArrayLike) -> pd.DataFrame:
    """For each pair of `groups`, the `difference` of their medians, and whether they are `apart`.

    A notch reaches 1.57 IQR / √n to either side of a median. Two medians are apart if the
    difference exceeds the `reach` of both notches together (Figure 2.3 in Tribuzio 2010). It is a
    cautious rule: equal medians of normal samples are apart about 2% of the time.

    Checked against the notches of Matplotlib's box plot.

    >>> compare_medians([1, 2, 3, 11, 12, 13], list("aaabbb"))["apart"].item()
    True
    """
    (sizes,), labels = vectors({"values": values}), np.asarray(groups)
    if labels.shape != sizes.shape or pd.isna(labels).any():
        raise InputError("Each value needs a group. Leave out the rows that have none.")
    grouped = pd.Series(sizes).groupby(labels, sort=False)
    median = grouped.median()
    notch = NOTCH * (grouped.quantile(0.75) - grouped.quantile(0.25)) / np.sqrt(grouped.size())
    pairs = pd.DataFrame(
        [
            (a, b, median[a] - median[b], notch[a] + notch[b])
            for a, b in combinations(median.index, 2)
        ],
        columns=["first", "second", "difference", "reach"],
    )
    return pairs.assign(apart=pairs["difference"].abs() > pairs["reach"])
