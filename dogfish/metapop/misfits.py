"""Where a model misses its data: the likelihood by data set, and each observation's residual."""

import numpy as np
import pandas as pd

from dogfish.metapop.model import SAMPLE
from dogfish.metapop.projection import Projection


def likelihoods(found: Projection) -> pd.DataFrame:
    """The weighted `misfit` by `part` and, for indices and compositions, by `data_set`."""
    samples = found.model.compositions.drop_duplicates(SAMPLE)
    names = [f"{x.measure}, {x.gear}, {x.area}" for x in samples.itertuples()]
    sets = {
        "indices": pd.Series(found._found["index_misfit"], found.model.indices["index"]),
        "compositions": pd.Series(found._found["sample_misfit"], names),
    }
    rows = [
        (part, name, value)
        for part, each in sets.items()
        for name, value in each.groupby(level=0, sort=False).sum().items()
    ]
    rows += [(part, None, value) for part, value in found.misfit.drop(list(sets)).items()]
    return pd.DataFrame(rows, columns=["part", "data_set", "misfit"])


def residuals(found: Projection) -> dict[str, pd.DataFrame]:
    """Each of the model's tables of observations, with what is `expected` and the `residual`.

    Residuals are in standard deviations. That of an index is of its logarithm, and its `se` has
    any extra SD. The others are Pearson's; the added share keeps an empty class's finite.
    """
    settings, weights = found.model.settings, found.model.mean_weights
    indices = found.indices().assign(se=found._found["index_se"])
    fish, tags = found.compositions(), found.recaptures()
    weights = weights.assign(expected=found._found["mean_weights"])
    variance = (fish["expected"] * (1 - fish["expected"]) + settings.added_share) / fish["size"]
    tables = {
        "indices": (indices, np.log(indices["value"] / indices["expected"]), indices["se"]),
        "compositions": (fish, fish["observed"] - fish["expected"], variance**0.5),
        "recaptures": (
            tags,
            tags["observed"] - tags["expected"],
            (settings.overdispersion * tags["expected"]) ** 0.5,
        ),
        "mean_weights": (weights, 1 - weights["expected"] / weights["value"], weights["cv"]),
    }
    return {name: x.assign(residual=gap / sd) for name, (x, gap, sd) in tables.items() if len(x)}
