"""How often the 95% limits hold the truth, and how often the 5% tests raise a false alarm.

    python benchmarks/coverage.py [NAME ...]

runs every case, or those whose name starts with a NAME, and prints rows for docs/benchmarks.md.
Each file in `coverage_cases` lists its own `CASES`.
"""

import pkgutil
import sys
import time
from collections import defaultdict
from importlib import import_module

import coverage_cases
import numpy as np

from dogfish import FitError

TARGETS = {"covers": (92, 98), "rejects": (3, 8)}
# A miss is owned up to if at least this share of the samples, in percent, got a warning.
OFTEN = 75


def all_cases():
    files = pkgutil.iter_modules(coverage_cases.__path__)
    return [case for file in files for case in import_module(f"coverage_cases.{file.name}").CASES]


def simulate(case):
    """The outcomes by label and kind, the warnings, and the number of samples refused."""
    outcomes, warned, refused = defaultdict(list), [], 0
    for seed in range(case.samples):
        try:
            found = case.trial(np.random.default_rng(seed))
        except FitError:
            refused += 1
            continue
        warned.append(found.pop("warned", False))
        for label, (kind, outcome) in found.items():
            outcomes[label, kind] += [] if outcome is None else [outcome]
    return outcomes, warned, refused


def row(case):
    """The case as a row of Markdown, and whether it misses a target with no warning."""
    outcomes, warned, refused = simulate(case)
    cells, missed = [], False
    for (label, kind), values in outcomes.items():
        if not values:
            cells.append(f"{label} not given")
            continue
        rate, (low, high) = round(100 * np.mean(values)), TARGETS[kind]
        text = f"{label} {rate}" + (f" (of {len(values)})" * (len(values) < 0.9 * len(warned)))
        cells.append(text if low <= rate <= high else f"**{text}**")
        missed |= not low <= rate <= high
    warnings = round(100 * np.mean(warned)) if warned else 0
    setting = f"*Breach:* {case.setting}" if case.breach else case.setting
    samples = f"{len(warned):,}" + f" and {refused} refused" * bool(refused)
    line = f"| `{case.name}` | {setting} | {samples} | {', '.join(cells)} | {warnings or ''} |"
    return line, not warned or (missed and warnings < OFTEN)


def main(names):
    cases = [case for case in all_cases() if case.name.startswith(tuple(names) or "")]
    if not cases:
        sys.exit(f"No such case. Choose from: {', '.join(sorted({x.name for x in all_cases()}))}")
    print("| Case | Setting | Samples | Covered, or false alarms (%) | Warned (%) |")
    print("|---|---|---|---|---|")
    silent = []
    for case in cases:
        start = time.process_time()
        line, missed = row(case)
        print(line, flush=True)
        print(f"{time.process_time() - start:.0f} s", file=sys.stderr)
        silent += [f"{case.name}: {case.setting}"] * missed
    for text in silent:
        print("MISSED, with no regular warning:", text)
    sys.exit(bool(silent))


if __name__ == "__main__":
    main(sys.argv[1:])
