"""Time and memory of the analyses on 15,000, 150,000 and a million simulated rows."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import verdict

EXAMPLES = Path(__file__).parents[1] / "chapters/examples"
FILES = {
    "growth": "fish",
    "maturity": "fish",
    "fecundity": "fish",
    "demography": "fish",
    "ageing": "reads",
    "spines": "spines",
    "diet": "stomachs",
}
# Each runs in a process of its own, after a small file has loaded the libraries.
RUN = """
import sys, dogfish
from measure import fastest, peak_megabytes
name, small, large, bootstrap = sys.argv[1:]
analyse = getattr(dogfish, "analyse_" + name)
options = {"bootstrap": int(bootstrap)} | ({"specimens": True} if name == "demography" else {})
analyse(small, **options)
before = peak_megabytes()
print(fastest(lambda: analyse(large, **options), repeats=1)[0], peak_megabytes() - before)
"""


def measure(name, rows, folder, bootstrap):
    example = EXAMPLES / f"{FILES[name]}.csv"
    small = pd.read_csv(example, comment="#")
    table = small.iloc[np.arange(rows) % len(small)]
    if "stomach" in table:
        table = table.assign(
            stomach=table["stomach"] + "." + (np.arange(rows) // len(small)).astype(str)
        )
    table.to_csv(file := Path(folder) / "large.csv", index=False)
    command = [sys.executable, "-c", RUN, name, example, file, str(bootstrap)]
    return np.array(subprocess.check_output(command, cwd=Path(__file__).parent).split(), float)


targets = {}
with TemporaryDirectory() as folder:
    for name in FILES:
        (short, less), (long, more) = (
            measure(name, rows, folder, 1000) for rows in (15_000, 150_000)
        )
        seconds, megabytes = measure(name, 1_000_000, folder, 0)
        print(
            f"{name}: {short:.1f} s and {less:.0f} MB; {long:.1f} s and {more:.0f} MB; a "
            f"million rows without a bootstrap, {seconds:.0f} s and {megabytes:.0f} MB"
        )
        # Below a few tens of MB, the allocator's own steps hide the growth.
        targets[f"{name}: ten times the rows take {long / short:.1f} times as long (target 15)"] = (
            long / short <= 15 and more <= 15 * max(less, 20)
        )
verdict(targets)
