"""The indices of 10,000 simulated stomachs with 1,000 bootstrap draws, against a pandas loop."""

import numpy as np
import pandas as pd
from measure import fastest, peak_megabytes, verdict

from dogfish.diet import diet_composition
from dogfish.studies.diet import simulated_stomachs

STOMACHS, DRAWS = 10_000, 1000
samples = (simulated_stomachs(seed=seed).dropna() for seed in range(25))
records = pd.concat(samples, keys=range(25), names=["sample", None])
records["stomach"] = records.groupby(["sample", "stomach"]).ngroup()
records = records[records["stomach"] < STOMACHS].reset_index(drop=True)


def plain_loop():
    generator, draws = np.random.default_rng(1), []
    for _ in range(DRAWS):
        drawn = pd.DataFrame({"stomach": generator.integers(STOMACHS, size=STOMACHS)})
        prey = drawn.reset_index().merge(records, on="stomach").groupby("prey")
        amounts = prey[["count", "weight"]].sum()
        iri = prey["index"].nunique() * (amounts / amounts.sum()).sum(axis="columns")
        draws.append(100 * iri / iri.sum())
    return pd.DataFrame(draws).quantile([0.025, 0.975]).T.to_numpy()


ours, fit = fastest(lambda: diet_composition(records, bootstrap=DRAWS))
theirs, limits = fastest(plain_loop, repeats=1)
own = fit.summary.query("quantity == 'percent_iri'")[["lower", "upper"]].to_numpy()
gap = (np.abs(own - limits) / np.diff(own)).max()
print(f"{fit.value('n_with_food'):,.0f} stomachs: dogfish {ours:.2f} s, pandas {theirs:.1f} s")
verdict(
    {
        f"{theirs / ours:.0f} times faster (target 20)": theirs / ours >= 20,
        # Two runs of 1,000 place a limit with a standard error of 3% of the width between them.
        f"limits differ by at most {gap:.1%} of the width (chance allows 12%)": gap < 0.12,
        f"peak memory {peak_megabytes():.0f} MB (target 500)": peak_megabytes() < 500,
    }
)
