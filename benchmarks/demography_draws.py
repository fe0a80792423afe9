"""The 10,000-draw age model, with reproductive values and elasticities, against R's `eigen`."""

import numpy as np
import pandas as pd
from measure import fastest, peak_megabytes, run_r, verdict

from dogfish.studies.demography import AgeDraws

DRAWS, IN_R = 10_000, 200
R_SCRIPT = """
ages <- ncol(data) / 2
seconds <- system.time(growth <- apply(data, 1, function(row) {
  A <- rbind(row[ages + 1:ages], cbind(diag(row[1:(ages - 1)]), 0))
  right <- eigen(A); left <- eigen(t(A))
  w <- abs(right$vectors[, which.max(Re(right$values))])
  v <- abs(left$vectors[, which.max(Re(left$values))])
  lambda <- max(Re(right$values))
  elasticity <- A * outer(v, w) / sum(v * w) / lambda
  lambda
}))
cat(seconds[["user.self"]] + seconds[["sys.self"]], format(growth, digits = 12))
"""

ours, _ = fastest(AgeDraws(count=DRAWS).outcomes)
tenfold = fastest(AgeDraws(count=10 * DRAWS).outcomes)[0] / ours
model = next(AgeDraws(count=DRAWS).batches()).unfished
subset = np.flatnonzero(model.r0 > 0)[:IN_R]
theirs, *growth = run_r(
    R_SCRIPT, pd.DataFrame(np.hstack([model.survival, model.fertility])[subset])
)
ratio, gap = theirs * DRAWS / IN_R / ours, np.abs(growth - np.exp(model.r[subset])).max()
memory = peak_megabytes()
print(f"dogfish {ours:.2f} s for {DRAWS:,} draws; R {theirs:.1f} s for the first {IN_R}, scaled up")
verdict(
    {
        f"{ratio:.0f} times faster (target 1,000)": ratio >= 1000,
        f"λ differs by at most {gap:.0e}": gap < 1e-8,
        f"ten times the draws take {tenfold:.1f} times as long (target 12)": tenfold <= 12,
        f"peak memory {memory:.0f} MB (target 500)": memory < 500,
    }
)
