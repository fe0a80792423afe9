"""The five-area model's value and gradient, against its twin in TMB (Debian: r-cran-tmb).

The twin is compiled under _build/tmb with both of TMB's frameworks, and the faster is the rival.
"""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import jax
import numpy as np
from measure import verdict

from dogfish.metapop.arrays import arrays
from dogfish.metapop.objective import value_and_gradient
from dogfish.metapop.search import given_start
from dogfish.studies.metapopulation import fits

POINTS, ROUNDS, FRAMEWORKS = 50, 5, ("CppAD", "TMBad")
SOURCE = Path(__file__).with_name("metapopulation.cpp")
# Its gradient sweeps forward first, so TMB is not charged for the value as well. Each line that R
# reads starts a round, so that the rivals take turns on a machine whose load changes.
SCRIPT = """
library(TMB)
source("data.R")
invisible(capture.output(compile("twin.cpp", "-O2", framework = commandArgs(TRUE), openmp = FALSE)))
dyn.load(dynlib("twin"))
points <- matrix(data$points, nrow = length(data$low))
model <- MakeADFun(data, list(logits = points[, 1]), DLL = "twin", silent = TRUE)
cat("result", sprintf("%.17g", apply(points, 2, function(x) c(model$fn(x), model$gr(x)))), "\\n")
input <- file("stdin", "r")
while (length(readLines(input, 1)))
  cat("result", sum(system.time(apply(points, 2, model$gr))[1:2]), "\\n")
"""


def flat(data):
    stock, indices, samples, tags, prior = jax.device_get(data[:5])
    named = {f"{kind}_at": slots for kind, slots in data.slots.items()}
    for part, names in (
        (stock, "weight births removals per_tonne survival compensation links"),
        (prior, "low high logged"),
        (indices, "log_value cv"),
        (samples, "key used size added"),
        (tags, "followed aged unaged fitted total_fitted overdispersion"),
    ):
        named |= {name: getattr(part, name) for name in names.split()}
    return named | {
        "fixed": np.nan_to_num(prior.fixed, nan=-1),
        "index_place": indices.place,
        "series": indices.member.argmax(axis=0),
        "sample_place": samples.place,
        "shares": samples.observed,
        "tag_year": tags.year,
        "tag_area": tags.area.argmax(axis=1),
        "tag_kind": tags.kind.argmax(axis=1),
        "returns": tags.observed,
    }


def start_twin(framework, named):
    folder = SOURCE.parents[1] / "_build/tmb" / framework
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy2(SOURCE, folder / "twin.cpp")
    vectors = (
        f"{name} = c({', '.join(map(repr, np.ravel(x).astype(float).tolist()))})"
        for name, x in named.items()
    )
    (folder / "data.R").write_text("data <- list(" + ",\n".join(vectors) + ")\n")
    (folder / "run.R").write_text(SCRIPT)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen(["Rscript", "run.R", framework], cwd=folder, **pipes)


def answer(twin):
    for line in twin.stdout:
        if line.startswith("result"):
            return np.array(line.split()[1:], float)
    sys.exit("The twin failed. It needs TMB: on Debian, r-cran-tmb, r-cran-rcppeigen and g++.")


def ours():
    return np.array([np.hstack(jax.device_get(value_and_gradient(x, data))) for x in points])


if not shutil.which("Rscript"):
    sys.exit("This benchmark needs R and TMB: on Debian, the package r-cran-tmb.")
model = fits.simulated_model()
data, centre = arrays(model), given_start(model, dict(fits.truth().values)).free
points = np.random.default_rng(0).normal(centre, 0.05, (POINTS, len(centre)))
twins = {name: start_twin(name, flat(data) | {"points": points}) for name in FRAMEWORKS}
found = ours()
gaps = np.max([abs(answer(x).reshape(found.shape) - found) for x in twins.values()], axis=0)
value_gap = (gaps[:, 0] / found[:, 0]).max()
slope_gap = (gaps[:, 1:].max(axis=1) / abs(found[:, 1:]).max(axis=1)).max()

seconds = {name: [] for name in ("dogfish", *FRAMEWORKS)}
for _ in range(ROUNDS):
    start = time.process_time()
    ours()
    seconds["dogfish"].append(time.process_time() - start)
    for name, twin in twins.items():
        print(file=twin.stdin, flush=True)
        seconds[name].append(answer(twin)[0])
for twin in twins.values():
    twin.communicate()
each = {name: 1000 * min(times) / POINTS for name, times in seconds.items()}
print("Value and gradient:", ", ".join(f"{name} {ms:.2f} ms" for name, ms in each.items()))
gain = min(each[name] for name in FRAMEWORKS) / each["dogfish"]
verdict(
    {
        f"values agree to {value_gap:.0e} at {POINTS} points (target 1e-9)": value_gap < 1e-9,
        f"gradients agree to {slope_gap:.0e} (target 1e-7)": slope_gap < 1e-7,
        f"{gain:.2f} times as fast as TMB (target 1)": gain >= 1,
    }
)
