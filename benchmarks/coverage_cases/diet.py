"""`diet`: 200 stomachs in 40 hauls, a fifth of them empty, with four kinds of prey."""

from functools import cache

import numpy as np
import pandas as pd

from coverage_cases import REPLICATES, case, covers, rejects, says
from dogfish import diet

SHARES = np.array([0.5, 0.3, 0.15, 0.05])


def stomachs(generator, alike, hauls=40):
    """If the fish of a haul eat `alike`, each haul has its own diet and share of empties."""
    haul = np.repeat(np.arange(hauls), 5)
    shares = generator.dirichlet(3 * SHARES, hauls)[haul] if alike else SHARES
    empty = generator.beta(1, 4, hauls)[haul] if alike else 0.2
    items = (1 + generator.poisson(1.5, len(haul))) * (generator.random(len(haul)) > empty)
    count = generator.multinomial(items, shares).ravel()
    rows = {"stomach": np.repeat(np.arange(len(haul)), 4), "haul": np.repeat(haul, 4)}
    weight = generator.gamma(2 * count + 1e-9) * (count > 0)
    return pd.DataFrame(rows | {"prey": list("abcd") * len(haul), "count": count, "weight": weight})


@cache
def population(alike):
    return diet.diet_composition(stomachs(np.random.default_rng(10**6), alike, 100_000))


def trial(generator, alike, by_haul):
    rows = stomachs(generator, alike)
    fish = rows.groupby("stomach").agg(haul=("haul", "first"), items=("count", "sum"))
    group, empty = fish["haul"] % 2, fish["items"] == 0
    fit = diet.diet_composition(
        rows if by_haul else rows.drop(columns="haul"), bootstrap=REPLICATES
    )
    if by_haul:
        share = diet.proportion_test_by_haul(empty, group, fish["haul"], draws=99)
    else:
        share = diet.proportion_test(empty.groupby(group).sum(), empty.groupby(group).size())
    truth = population(alike).value

    def index(quantity, prey):
        return covers(fit, quantity, truth(quantity, item=prey), item=prey)

    return {
        "%W": index("percent_w", "a"),
        "%N": index("percent_n", "a"),
        "%FO": index("percent_fo", "a"),
        "%IRI": index("percent_iri", "a"),
        "%W of the rarest": index("percent_w", "d"),
        "Shannon": covers(fit, "shannon", truth("shannon")),
        "test of diets": rejects(diet.permutation_test(fit.stomachs, group, draws=99)["p"]),
        "of empties": rejects(share["p"]),
        # The command warns of independence whenever no haul is named.
        "warned": says(fit, "too narrow") or (alike and not by_haul),
    }


CASES = [
    case("diet", "200 independent stomachs", trial, 600, alike=False, by_haul=False),
    case("diet", "40 hauls of 5 that eat alike", trial, 600, alike=True, by_haul=True),
    case("diet", "the same, with no haul named", trial, 300, True, alike=True, by_haul=False),
]
