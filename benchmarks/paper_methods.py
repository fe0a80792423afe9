"""Time and memory of the commands of a life-history paper, beside `dogfish growth --model vb`.

Each is a whole process, with 1,000 replicates, on 1,000 simulated fish and then on more.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import verdict

EXAMPLES = Path(__file__).parents[1] / "chapters/examples"
COMMANDS = ("maternity", "weight", "tag-growth", "mortality", "selectivity")
FIXED = {"--parameters": "parameters.toml", "--matrix": "matrix.csv"}


def fish(n):
    """One table with the columns of every command. Lengths are to the millimetre."""
    generator = np.random.default_rng(0)
    age, years = generator.exponential(12, n).astype(int), generator.exponential(2, n)
    length = ((110 - 85 * np.exp(-0.07 * age)) * generator.lognormal(0, 0.05, n)).round(1)
    grown = (120 - length) * -np.expm1(-0.07 * years)
    mesh = np.array([6, 8, 10, 12, 14, 16, 18, 20])
    held = -0.5 * (np.log(length[:, None] / 5 / mesh) / 0.15) ** 2
    columns = {
        "sex": generator.choice(["F", "M"], n),
        "age": age,
        "length": length,
        "maternal": (generator.random(n) < 0.5 / (1 + np.exp((75 - length) / 4))).astype(int),
        "weight": 3e-6 * length**3.08 * generator.lognormal(0, 0.1, n),
        "release_length": length,
        "recapture_length": length + generator.normal(grown, np.hypot(0.3 * grown, 1.5)),
        "years": years,
        "mesh": mesh[(held + generator.gumbel(size=held.shape)).argmax(axis=1)],
    }
    table = pd.DataFrame(columns).round(3)
    return {
        "growth": table[["sex", "age", "length"]],
        "maternity": table[["length", "maternal"]],
        "weight": table[["sex", "length", "weight"]],
        "tag-growth": table[["sex", "release_length", "recapture_length", "years"]],
        "mortality": table[["sex", "length"]].assign(age=table["age"].where(table.index % 2 == 0)),
        "selectivity": table[["sex", "length", "mesh"]],
    }


def run(*arguments):
    """Processor seconds and peak megabytes."""
    command = [sys.executable, "-m", "dogfish", *map(str, arguments), "--bootstrap=1000", "--json"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"{command} failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e6 / 1024
    )


with TemporaryDirectory() as folder:
    files = {}
    for rows in (1000, 10_000, 100_000):
        for name, table in fish(rows).items():
            files[name, rows] = Path(folder) / f"{name}-{rows}.csv"
            table.to_csv(files[name, rows], index=False)
    base = min(run("growth", files["growth", 1000], "--model", "vb") for _ in range(2))[0]
    print(f"growth --model vb: {base:.1f} s")
    small = {name: (name, files[name, 1000]) for name in COMMANDS}
    small |= {f"demography {x}": ("demography", x, EXAMPLES / file) for x, file in FIXED.items()}
    targets = {}
    for name, arguments in small.items():
        seconds, megabytes = min(run(*arguments) for _ in range(2))
        text = f"{name}: {seconds / base:.1f} times as long (target 3), in {megabytes:.0f} MB (500)"
        targets[text] = seconds <= 3 * base and megabytes < 500
    for name in COMMANDS:
        (short, _), (long, megabytes) = (run(name, files[name, rows]) for rows in (10_000, 100_000))
        text = f"{name}: 10,000 rows take {short:.1f} s; 100,000 take {long / short:.1f} times that"
        targets[f"{text} (target 15), in {megabytes:.0f} MB (500)"] = (
            long <= 15 * short and megabytes < 500
        )
verdict(targets)
