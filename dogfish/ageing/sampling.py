"""Do gears or regions catch fish of the same length at age?"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats.arrays import vectors


def length_at_age_tests(age: ArrayLike, length: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """Two tests that every `group` has the same mean length at each age: `statistic`, `df`, `p`.

    "chi2" sums (mean − pooled mean)² / pooled mean over groups and ages, which is our reading of
    section 3.3.1 in Tribuzio (2010). It treats a length as a count, so it changes with the unit
    and ignores how many fish there are. "f" sets the same departures against the scatter among
    fish of one age and group, and is the one to trust. Fish are compared within each distinct age,
    so round the ages first.

    Checked against statsmodels' `anova_lm`.
    """
    ages, lengths = vectors({"age": age, "length": length})
    labels = np.asarray(group)
    if labels.shape != ages.shape or pd.isna(labels).any() or not lengths.all():
        raise InputError("Every fish needs a group, and a length above 0.")
    fish = pd.DataFrame({"age": ages, "group": labels, "length": lengths})
    fish["pooled"] = fish.groupby("age")["length"].transform("mean")
    fish["own"] = fish.groupby(["age", "group"])["length"].transform("mean")
    cells = fish.drop_duplicates(["age", "group"])
    df, residual_df = len(cells) - cells["age"].nunique(), len(fish) - len(cells)
    within = ((fish["length"] - fish["own"]) ** 2).sum()
    if not df or not within > 0:
        raise FitError(
            "The test needs an age that two groups share, and fish of one age and group that "
            "differ in length. Round the ages, or pool them."
        )
    chi2 = ((cells["own"] - cells["pooled"]) ** 2 / cells["pooled"]).sum()
    f = ((fish["own"] - fish["pooled"]) ** 2).sum() / df / (within / residual_df)
    p = stats.chi2.sf(chi2, df), stats.f.sf(f, df, residual_df)
    return pd.DataFrame({"statistic": (chi2, f), "df": df, "p": p}, index=["chi2", "f"])
