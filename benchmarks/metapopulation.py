"""The five-area model on simulated data: coverage, and the gradient against finite differences."""

import sys
from pathlib import Path

import jax
import pandas as pd
from measure import fastest, peak_megabytes, verdict

from dogfish import metapop
from dogfish.metapop.arrays import arrays
from dogfish.metapop.objective import value_and_gradient
from dogfish.studies.metapopulation import fits

sys.path.append(str(Path(__file__).parents[1] / "tests/metapop"))
from plain_loop import PlainLoop  # noqa: E402

DATA_SETS = 40
mode, model = fits.mode("A"), fits.simulated_model()
data, free = arrays(model), mode.values.index.difference(list(model.settings.fixed))


def coverage():
    truth = fits.truth().summary["value"]
    names = mode.draws.columns
    refits = metapop.fit_each(
        {seed: fits.simulated_model(seed) for seed in range(1, DATA_SETS + 1)}, starts=2
    )
    inside = pd.DataFrame(
        [truth.between(x.summary["lower"], x.summary["upper"]) for x in refits.values()]
    ).set_axis(names, axis="columns")
    return inside[[*free, "depletion"]].mean()


def finite_differences(plain):
    values = dict(mode.values)
    centre = sum(plain.misfit(values).values())
    return [
        (sum(plain.misfit(values | {x: values[x] * (1 + 1e-7)}).values()) - centre) / 1e-7
        for x in free
    ]


covered = coverage()
plain = PlainLoop(model)
exact, _ = fastest(
    lambda: [jax.device_get(value_and_gradient(mode._mode, data)) for _ in range(100)]
)
numeric, _ = fastest(lambda: finite_differences(plain))

print(
    f"Coverage of each parameter and the depletion, over {DATA_SETS} data sets:",
    covered.round(2).to_dict(),
)
print(
    f"value and gradient {10 * exact:.1f} ms; finite differences on the plain loop {numeric:.2f} s"
)
verdict(
    {
        f"the 95% intervals cover {covered.mean():.1%}; the least is {covered.min():.0%} "
        "(target 90% to 99% overall)": 0.9 <= covered.mean() <= 0.99,
        f"gradient {100 * numeric / exact:.0f} times faster (target 20)": 100 * numeric / exact
        >= 20,
        f"peak memory {peak_megabytes():.0f} MB (target 2,000)": peak_megabytes() < 2000,
    }
)
