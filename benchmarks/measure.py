"""What the benchmarks share. They time the processor, so that other work disturbs them little."""

import io
import resource
import shutil
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from tempfile import TemporaryDirectory

RELEASE, ROOT = "42193ae", Path(__file__).resolve().parents[1]


def fastest(work, repeats=3):
    """The least processor time of `work`, in seconds, and its result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def run_r(script, data):
    """The numbers that an R script prints, given a data frame as `data`."""
    if not shutil.which("Rscript"):
        sys.exit("This benchmark needs R: on Debian, the package r-base-core.")
    with TemporaryDirectory() as folder:
        data.to_csv(Path(folder) / "data.csv", index=False)
        (Path(folder) / "run.R").write_text('data <- read.csv("data.csv")\n' + script)
        output = subprocess.check_output(["Rscript", "run.R"], cwd=folder, text=True)
    return [float(word) for word in output.split()]


def export_release(folder):
    """The released commit's files in `folder`, to time beside today's. It also needs joblib."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def verdict(targets):
    """Print each target, and exit with 1 if any is missed."""
    for text, met in targets.items():
        print("met   " if met else "MISSED", text)
    sys.exit(not all(targets.values()))
