"""5,000 bootstrap von Bertalanffy fits of 1,065 simulated fish, against R's `nls`."""

from functools import partial

import numpy as np
from measure import fastest, peak_megabytes, run_r, verdict

from dogfish.growth import fit_growth
from dogfish.studies.growth import simulated_fish

REPLICATES, TARGET = 5000, 100
# The same bootstrap: centred residuals, scaled up for the parameters, each fit started at the best.
R_SCRIPT = """
set.seed(1)
curve <- length ~ linf * (1 - exp(-k * (age - t0)))
seconds <- system.time({
  fit <- nls(curve, data, start = list(linf = 120, k = 0.035, t0 = -12))
  errors <- (resid(fit) - mean(resid(fit))) * sqrt(nrow(data) / df.residual(fit))
  expected <- fitted(fit)
  draws <- replicate(%d, {
    %s
    coef(nls(curve, data, start = coef(fit)))
  })
})
cat(seconds[["user.self"]] + seconds[["sys.self"]], t(apply(draws, 1, quantile, c(.025, .975))))
"""
RESAMPLING = {
    "residuals": "data$length <- expected + sample(errors, replace = TRUE)",
    "fish": "data <- lapply(data[c('age', 'length')], `[`, sample(nrow(data), replace = TRUE))",
}

fish, targets = simulated_fish("female"), {}
for resample, in_r in RESAMPLING.items():
    work = partial(fit_growth, fish["age"], fish["length"], bootstrap=REPLICATES, resample=resample)
    ours, fit = fastest(work)
    theirs, *limits = run_r(R_SCRIPT % (REPLICATES, in_r), fish)
    found = fit.summary.set_index("quantity").loc[["linf", "k", "t0"], ["lower", "upper"]].values
    gap = (np.abs(found - np.reshape(limits, (2, 3)).T) / np.diff(found)).max()
    ratio = theirs / ours
    print(f"{resample}: dogfish {ours:.3f} s, R {theirs:.1f} s of processor time")
    targets[f"{resample}: {ratio:.0f} times faster (target {TARGET})"] = ratio >= TARGET
    # Two runs of 5,000 place a limit with a standard error of 1.4% of the width between them.
    targets[f"{resample}: limits differ by {gap:.1%} of the width (chance allows 5%)"] = gap < 0.05
verdict(targets | {f"peak memory {peak_megabytes():.0f} MB (target 500)": peak_megabytes() < 500})
