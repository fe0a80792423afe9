"""Time and memory of the analyses as the rows grow, and beside those of the released commit.

python benchmarks/scaling.py [COMMAND...]     in a git checkout
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measure import RELEASE, ROOT, export_release, fastest, verdict

EXAMPLES = ROOT / "chapters/examples"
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
import sys
tree, name, small, large, bootstrap = sys.argv[1:]
sys.path.insert(0, tree)
import dogfish
from measure import fastest, peak_megabytes
assert dogfish.__file__.startswith(tree)
analyse = getattr(dogfish, "analyse_" + name)
options = {"bootstrap": int(bootstrap)} | ({"specimens": True} if name == "demography" else {})
analyse(small, **options)
before = peak_megabytes()
print(fastest(lambda: analyse(large, **options), repeats=1)[0], peak_megabytes() - before)
"""


def enlarged(name, rows, folder):
    """Written as text, since a child process starts from the peak memory of this one."""
    lines = (EXAMPLES / f"{FILES[name]}.csv").read_text("utf-8").splitlines()
    header, *small = (line for line in lines if not line.startswith("#"))
    with (file := folder / "large.csv").open("w", encoding="utf-8") as large:
        print(header, file=large)
        for row in range(rows):
            copy, place = divmod(row, len(small))
            print(f"{copy}." * (name == "diet") + small[place], file=large)
    return file


def measure(tree, name, file, bootstrap):
    example = EXAMPLES / f"{FILES[name]}.csv"
    command = [sys.executable, "-c", RUN, tree, name, example, file, str(bootstrap)]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    output = subprocess.check_output(command, cwd=Path(__file__).parent, env=one_thread)
    return np.array(output.split(), float)


def refuses_a_billion():
    import pandas as pd

    import dogfish

    tally = pd.DataFrame({"age": [1, 9, 20], "length": [30, 60, 80], "count": [4e8, 5e8, 1e8]})
    try:
        dogfish.analyse_growth(tally)
    except dogfish.InputError:
        return True
    return False


targets = {}
with TemporaryDirectory() as temporary:
    folder = Path(temporary).resolve()
    released = export_release(folder / "released")
    for name in sys.argv[1:] or FILES:
        (short, less), (long, more) = (
            measure(ROOT, name, enlarged(name, rows, folder), 200) for rows in (15_000, 150_000)
        )
        million = enlarged(name, 1_000_000, folder)
        now, before = (measure(tree, name, million, 0) for tree in (ROOT, released))
        print(
            f"{name}: {short:.1f} s and {less:.0f} MB; {long:.1f} s and {more:.0f} MB; a million "
            f"rows without a bootstrap, {now[0]:.1f} s and {now[1]:.0f} MB, against "
            f"{before[0]:.1f} s and {before[1]:.0f} MB",
            flush=True,
        )
        # Below a few tens of MB, the allocator's own steps hide the growth.
        targets[f"{name}: ten times the rows take {long / short:.1f} times as long (target 15)"] = (
            long / short <= 15 and more <= 15 * max(less, 20)
        )
        time, memory = now / before
        text = f"{name}: a million rows take {time:.2f} of {RELEASE}'s time and {memory:.2f} of"
        targets[f"{text} its memory (target 1)"] = max(time, memory) <= 1

refuses_a_billion()
seconds, refused = fastest(refuses_a_billion)
targets[f"a tally of a billion fish is refused in {seconds:.2f} s (target 1)"] = (
    refused and seconds < 1
)
verdict(targets)
