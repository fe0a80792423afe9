"""A stock's book from 1,000 and from 10,000 fish, against a cold build of the released book.

The ratios are of processor time, the kernels' included. Memory is the peak of all the processes
together, with the pages that they share counted for each.
"""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
from measure import export_release, verdict

from dogfish.analyses.stock.example import Shark


def megabytes(process):
    try:
        return sum(x.memory_info().rss for x in (process, *process.children(True))) / 1e6
    except psutil.Error:
        return 0


def cost(*arguments, cwd, **environment):
    """Seconds of processor, seconds on the clock, and megabytes."""

    def now():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()

    command, start, peak = [sys.executable, "-m", "dogfish", *arguments], now(), 0
    run = psutil.Popen(command, cwd=cwd, env=os.environ | environment, stdout=subprocess.DEVNULL)
    while run.poll() is None:
        peak = max(peak, megabytes(run))
        time.sleep(0.2)
    if run.returncode:
        sys.exit(f"dogfish {' '.join(arguments)} failed.")
    return *(after - before for before, after in zip(start, now(), strict=True)), peak


with TemporaryDirectory() as folder:
    books = {}
    for count in (1_000, 10_000):
        sheet = Shark().sheet(count, np.random.default_rng(0))
        sheet.to_csv(Path(folder) / f"{count}.csv", index=False)
        books[count] = cost("stock", f"{count}.csv", "--out", f"book{count}", cwd=folder)
        print("{:,} fish: {:.0f} s of processor, {:.0f} s, {:.0f} MB".format(count, *books[count]))
    released = export_release(f"{folder}/released")
    nothing = str(Path(folder) / "no-data")
    cold = cost("build", "--out", folder, cwd=released, PYTHONPATH=released, DOGFISH_DATA=nothing)
    print("released book: {:.0f} s of processor, {:.0f} s, {:.0f} MB".format(*cold))

(cpu, clock, memory), tenfold = books[1_000], books[10_000][0] / books[1_000][0]
verdict(
    {
        f"processor time {cpu / cold[0]:.0%} of the cold build (target 33%)": cpu < cold[0] / 3,
        f"time on the clock {clock / cold[1]:.0%} of it (target 33%)": clock < cold[1] / 3,
        f"memory {memory:.0f} MB (target 1,500)": memory < 1500,
        f"ten times the fish cost {tenfold:.1f} times as much (target 10)": tenfold <= 10,
    }
)
