"""The 2011 assessment from start to report, and retrospective peels. Needs git and public data."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import RELEASE, ROOT, export_release, fastest, peak_megabytes, verdict

from dogfish import metapop
from dogfish.studies import assessment
from dogfish.studies.metapopulation.fits import simulated_model


def command(tree, *arguments):
    """The processor seconds and peak megabytes of `dogfish metapop`, with the code in `tree`."""
    line = [sys.executable, "-m", "dogfish", "metapop", *map(str, arguments)]
    child = subprocess.Popen(line, cwd=tree, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"Failed in {tree}: {' '.join(line)}. The release also needs joblib.")
    return used.ru_utime + used.ru_stime, used.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 977
    )


with TemporaryDirectory() as old:
    export_release(old)
    command(old, Path(old, "example"), "--example")
    before, _ = command(old, Path(old, "example"))
    rerun, memory = command(ROOT, Path(old, "2011"), "--from-ss3", assessment.folder())
print(f"The assessment: {rerun:.1f} s, {memory:,.0f} MB. The example at {RELEASE}: {before:.1f} s")

model = simulated_model()
first, _ = fastest(lambda: metapop.fit(model), 1)
again, found = fastest(lambda: metapop.fit(model), 1)
peels, _ = fastest(lambda: metapop.retrospective(found, 5), 1)
print(f"Five peels: {peels:.1f} s. A fit: {first:.1f} s, or {again:.1f} s once compiled")
memory = max(memory, peak_megabytes())
verdict(
    {
        f"the assessment takes {rerun / before:.2f} of the example's time, at most 1": rerun
        <= before,
        f"five peels cost {peels / again:.2f} compiled fits, at most 3": peels <= 3 * again,
        f"{memory:,.0f} MB, under 2,000": memory < 2000,
    }
)
