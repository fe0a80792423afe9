"""Simulated stomachs. They test our methods, and say nothing about the study's fish."""

import numpy as np
import pandas as pd

from dogfish.io.published import published_table
from dogfish.stats.counts import binomial
from dogfish.studies.diet import printed
from dogfish.studies.life_history.samples import stream

# Ours, since neither is printed: the mean weight of a meal (g), and the shape of its gamma law.
MEAL, SHAPE = 10.0, 1.0


def chances(group: str = "ALL") -> pd.Series:
    """The chance of each prey, scaled so that the printed share of fed stomachs holds several.

    They follow the printed %FO. For a group they are tilted by its %IRI, which goes as %FO squared.
    """
    from scipy.optimize import brentq

    whole, table = printed.overall(), published_table(printed.SOURCE, "table-5.1")
    shares = (
        whole["fo"]
        if group == "ALL"
        else whole["fo"] * np.sqrt(printed.diets().loc[group] / whole["iri"])
    )
    shares = shares / shares.max()

    def several(scale: float) -> float:
        none = np.prod(1 - (p := scale * shares))
        return 100 * (1 - none * (p / (1 - p)).sum() / (1 - none)) - table.at[0, "multiple"]

    return shares * (brentq(several, 1e-6, 0.99) if several(0.99) > 0 else 0.99)


def simulated_stomachs(group: str = "ALL", seed: int = 0) -> pd.DataFrame:
    """`stomach`, `prey`, `count`, `weight` (g) and `length` (cm), for a group of Table 5.1.

    The number of stomachs is the printed one. Prey weight does not depend on the fish's length.
    """
    table = published_table(printed.SOURCE, "table-5.1").astype({"group": str}).set_index("group")
    generator, n = stream("stomachs", group, seed), int(table.at[group, "n"])
    fed = int(binomial(generator, n, 1 - table.at["ALL", "empty"] / 100))
    eaten = meals(printed.overall(), chances(group), fed, generator)
    records = pd.concat([eaten, pd.DataFrame(index=range(fed, n))])
    names = [f"{group}-{i}" for i in records.index]
    length = generator.uniform(60, 120, n)[records.index]
    return records.assign(stomach=names, length=length).reset_index(drop=True)


def meals(
    indices: pd.DataFrame, chance: pd.Series, fed: int, generator: np.random.Generator
) -> pd.DataFrame:
    """`prey`, `count` and `weight` by stomach, for prey with these `fo`, `n` and `w`."""
    held = generator.random((8 * fed + 200, len(chance))) < chance.to_numpy()
    stomach, kind = np.nonzero(held[held.any(axis=1)][:fed])
    count, weight = ((indices[x] / indices["fo"]).to_numpy() for x in ("n", "w"))
    items = {
        "prey": indices.index[kind],
        "count": 1 + generator.poisson(count[kind] / count.min() - 1),
        "weight": generator.gamma(SHAPE, MEAL * weight[kind] / SHAPE),
    }
    return pd.DataFrame(items, stomach)
