"""`dogfish check`, a cold build and `make test`, without the public data, against the release.

Name some of check, build and test to time only those. The ratios are of time on the clock, since
using both cores counts, so nothing else should be running.
"""

import compileall
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measure import ROOT, export_release, verdict

TARGETS = {"check": 4, "build": 1.5, "test": 1.5}


def run(package, work):
    """Seconds on the clock and of processor, and the finished process."""

    def now():
        return time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with TemporaryDirectory() as empty:
        arguments = {
            "check": ["dogfish", "check", "--json"],
            "build": ["dogfish", "build", "--out", empty],
            "test": ["pytest", "-n", "2", "-q", "-p", "no:cacheprovider"],
        }[work]
        environment = os.environ | {"PYTHONPATH": str(package), "DOGFISH_DATA": f"{empty}/data"}
        if package != ROOT:
            # The installed entry point names a module that the release lacks.
            environment["PYTEST_ADDOPTS"] = "-p no:dogfish.book.pytest_plugin"
        command, start = [sys.executable, "-m", *arguments], now()
        done = subprocess.run(command, cwd=package, env=environment, capture_output=True, text=True)
    return *np.subtract(now(), start), done


def outcome(work, done):
    if work == "check":
        return f"{len(json.loads(done.stdout)):,} claims"
    return done.stdout.splitlines()[-1] if work == "test" else ""


targets = {}
with TemporaryDirectory() as folder:
    packages = {"then": Path(export_release(folder)), "now": ROOT}
    for work in sys.argv[1:] or TARGETS:
        clock = {}
        for when, package in packages.items():
            compileall.compile_dir(package / "dogfish", quiet=1)
            clock[when], processor, done = run(package, work)
            print(f"{work} {when}: {clock[when]:.1f} s, {processor:.1f} s of processor", flush=True)
            if done.returncode:
                print(done.stdout[-4000:], done.stderr[-4000:])
            targets[f"{work} {when} succeeds. {outcome(work, done)}"] = not done.returncode
        ratio, target = clock["then"] / clock["now"], TARGETS[work]
        targets[f"{work}: {ratio:.2f} times as fast (target {target})"] = ratio >= target
verdict(targets)
