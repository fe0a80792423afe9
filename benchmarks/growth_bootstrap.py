"""5,000 residual-bootstrap von Bertalanffy fits of 1,065 simulated fish, against R's `nls`."""

import numpy as np
from measure import fastest, peak_megabytes, run_r, verdict

from dogfish.growth import fit_growth
from dogfish.studies.growth import simulated_fish

REPLICATES = 5000
# The same bootstrap: centred residuals, scaled up for the parameters, each fit started at the best.
R_SCRIPT = """
set.seed(1)
curve <- length ~ linf * (1 - exp(-k * (age - t0)))
seconds <- system.time({
  fit <- nls(curve, data, start = list(linf = 120, k = 0.035, t0 = -12))
  errors <- (resid(fit) - mean(resid(fit))) * sqrt(nrow(data) / df.residual(fit))
  expected <- fitted(fit)
  draws <- replicate(%d, {
    data$length <- expected + sample(errors, replace = TRUE)
    coef(nls(curve, data, start = coef(fit)))
  })
})
cat(seconds[["user.self"]] + seconds[["sys.self"]], t(apply(draws, 1, quantile, c(.025, .975))))
"""

fish = simulated_fish("female")
ours, fit = fastest(
    lambda: fit_growth(fish["age"], fish["length"], bootstrap=REPLICATES, resample="residuals")
)
theirs, *limits = run_r(R_SCRIPT % REPLICATES, fish)

intervals = fit.summary.set_index("quantity").loc[["linf", "k", "t0"], ["lower", "upper"]]
intervals[["R lower", "R upper"]] = np.reshape(limits, (2, 3)).T
width = intervals["upper"] - intervals["lower"]
gap = (
    np.abs(intervals.iloc[:, :2].to_numpy() - intervals.iloc[:, 2:])
    .div(width, axis=0)
    .max(axis=None)
)
print(intervals.round(4), f"\ndogfish {ours:.2f} s, R {theirs:.1f} s of processor time")
verdict(
    {
        f"{theirs / ours:.0f} times faster (target 30)": theirs / ours >= 30,
        # Two runs of 5,000 place a limit with a standard error of 1.4% of the width between them.
        f"limits differ by at most {gap:.1%} of the width (chance allows 5%)": gap < 0.05,
        f"peak memory {peak_megabytes():.0f} MB (target 500)": peak_megabytes() < 500,
    }
)
