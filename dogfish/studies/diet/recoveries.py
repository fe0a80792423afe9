"""Our methods on samples that are simulated from the printed estimates."""

import numpy as np
import pandas as pd

from dogfish import diet
from dogfish.diet.community import proportions
from dogfish.io.published import published_table
from dogfish.stats.counts import multinomial
from dogfish.studies.claims import Recovery
from dogfish.studies.diet import printed, samples
from dogfish.studies.diet.printed import PREY_LEVELS, SOURCE
from dogfish.studies.life_history.samples import stream

# The rarest prey need far more stomachs than the study had, to be told from none.
MANY = 20_000


def indices() -> dict[tuple[str, str], Recovery]:
    """By prey and index, for the fifteen kinds of Table 5.2. %FO is a share of occurrences."""
    kinds = published_table(SOURCE, "table-5.2").set_index("prey").drop("fish")
    chance = kinds["fo"] * samples.chances().sum() / kinds["fo"].sum()
    eaten = samples.meals(kinds, chance, MANY, stream("indices"))
    found = diet.diet_composition(eaten.reset_index(names="stomach"), bootstrap=200).summary
    recoveries = {}
    for index in ("fo", "w", "n"):
        rows = found[found["quantity"] == f"percent_{index}"]
        scale = 100 / rows["value"].sum()
        for row in rows.itertuples():
            error = scale * (row.upper - row.lower) / 3.92
            truth = kinds.at[row.item, index]
            recoveries[row.item, index] = Recovery(truth, scale * row.value, error, MANY)
    return recoveries


def level(group: str, shares: list[float], stomachs: int) -> Recovery:
    """From one prey item for each stomach, with our own levels of the prey."""
    chance, levels = proportions(shares), np.array(list(PREY_LEVELS.values()))
    eaten = multinomial(stream("level", group), stomachs, chance)
    error = np.sqrt(chance @ (levels - chance @ levels) ** 2 / stomachs)
    return Recovery(1 + chance @ levels, float(diet.trophic_level(eaten, levels)), error, stomachs)


def rank_correlation(rho: float) -> Recovery:
    """From lognormal sizes, whose logs have the correlation that gives this `rho`."""
    n, r = printed.reference_diet()["n_stomachs"], 2 * np.sin(np.pi * rho / 6)
    sizes = np.exp(
        stream("ranks", rho).multivariate_normal([0, 0], [[1, r], [r, 1]], n, method="cholesky")
    )
    return Recovery(rho, diet.prey_size(*sizes.T)["rho"], 1 / np.sqrt(n), n)


def ratio_slope(slope: float = -0.001, scatter: float = 0.001) -> Recovery:
    """The slope is ours, since only its sign is printed."""
    n, generator = printed.reference_diet()["n_stomachs"], stream("ratio")
    weight = generator.uniform(1, 6, n)
    prey = weight * generator.normal(0.012 + slope * weight, scatter)
    error = scatter / weight.std() / np.sqrt(n)
    return Recovery(slope, diet.prey_size(prey, weight)["ratio_slope"], error, n)


def weight_gap(groups: list[str], gap: float = samples.MEAL) -> Recovery:
    """The difference in mean prey weight (g) is ours, since none is printed."""
    table = published_table(SOURCE, "table-5.1").astype({"group": str}).set_index("group")
    names = pd.Series(np.repeat(groups, table.loc[groups, "n"]))
    weights = stream("gap", *groups).exponential(samples.MEAL / 2 + gap * (names == groups[0]))
    found = diet.prey_weights(weights, names)
    return Recovery(gap, -found["mean"].diff().iloc[1], np.hypot(*found["se"]), len(names))
