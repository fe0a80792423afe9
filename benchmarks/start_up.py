"""Each released command on its small example file, start to finish, against the release."""

import compileall
import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measure import ROOT, export_release, verdict

TARGET, REPEATS = 2, 3
COMMANDS = (
    "ageing reads.csv",
    "demography life_table.csv",
    "demography --specimens fish.csv",
    "depletion passes.csv",
    "diet stomachs.csv",
    "fecundity fish.csv",
    "growth fish.csv",
    "maturity fish.csv",
    "spines spines.csv",
)
# The defaults are timed. Where one has changed, the answers are compared under the release's.
AS_RELEASED = {
    "demography --specimens fish.csv": "--mortality-error 0",
    "growth fish.csv": "--variance pooled",
}


def run(package, command, examples):
    """The processor seconds of a new process, and its estimates by their labels."""
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    printed = subprocess.check_output(
        [sys.executable, "-m", "dogfish", *command.split(), "--json"],
        cwd=examples,
        env=os.environ | {"PYTHONPATH": str(package)},
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start
    return seconds, {
        (row["group"], row["model"], row["item"], row["quantity"]): row["value"]
        for row in json.loads(printed)["estimates"]
        if row["value"] is not None
    }


targets = {}
with TemporaryDirectory() as folder:
    release = Path(export_release(folder))
    for package in (release, ROOT):
        compileall.compile_dir(package / "dogfish", quiet=1)
    for command in sys.argv[1:] or COMMANDS:
        # In turn, so that a busy spell slows both.
        runs = [
            [run(package, command, release / "chapters/examples") for package in (release, ROOT)]
            for _ in range(REPEATS)
        ]
        then, now = np.min([[seconds for seconds, _ in pair] for pair in runs], axis=0)
        (_, old), (_, new) = runs[0]
        if option := AS_RELEASED.get(command):
            _, new = run(ROOT, f"{command} {option}", release / "chapters/examples")
        moved = [key for key in old if not np.isclose(new.get(key, np.nan), old[key], 1e-5, 0)]
        text = f"{command}: {then:.2f} s then, {now:.2f} s now, {then / now:.1f} times as fast"
        targets[f"{text} (target {TARGET})"] = then >= TARGET * now
        targets[f"{command}: of {len(old)} estimates, these moved: {moved or 'none'}"] = not moved
verdict(targets)
