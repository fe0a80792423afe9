"""A cold build of the core book, and a rebuild after a change to each chapter's parameters.

Name chapters to change only those. The ratios are of processor time, the kernels' included.
"""

import os
import re
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import verdict

from dogfish.book.sources import core_pages


def seconds(*arguments):
    """The processor time of a command, and its time on the clock."""

    def now():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()

    environment = os.environ | {"DOGFISH_DATA": str(book / "no-data")}
    command, start = [sys.executable, "-m", "dogfish", *arguments], now()
    run = subprocess.run(command, cwd=book, env=environment, capture_output=True, text=True)
    if run.returncode:
        sys.exit(run.stderr)
    return [after - before for before, after in zip(start, now(), strict=True)]


def rebuild(page, text, label):
    """The target for a rebuild with this text in the page, which must change what is built."""
    built = book / f"_build/html/{page.name}.html"
    before = built.read_bytes()
    page.path.write_text(text, "utf-8")
    cpu, clock = seconds("build")
    line = f"{label}: {cpu:.0f} s of processor, {cpu / cold:.1%} of the cold build (target 10%)"
    return {f"{line}; {clock:.0f} s on the clock": built.read_bytes() != before and cpu < cold / 10}


with TemporaryDirectory() as folder:
    book = Path(folder)
    seconds("init", ".")
    cold, waited = seconds("build")
    line = f"cold build {waited:.0f} s on {os.cpu_count()} cores, {cold:.0f} s of processor"
    targets = {f"{line} (target about 300 on the clock, at most 360)": waited <= 360}
    pages = {page.short_name: page for page in core_pages(book)}
    text = pages["diet"].path.read_text("utf-8") + "\nOne more sentence.\n"
    targets |= rebuild(pages["diet"], text, "prose alone")
    for name in sys.argv[1:] or [name for name in pages if name != "metapopulation"]:
        text = pages[name].path.read_text("utf-8")
        if changes := pages[name].notebook.metadata.get("dogfish", {}).get("try"):
            for key, value in changes.items():
                text = re.sub(rf"(?m)^{key} = .*", f"{key} = {value!r}", text, count=1)
            targets |= rebuild(pages[name], text, name)
    helped = min(seconds("--help")[1] for _ in range(3))
verdict(targets | {f"--help {helped:.2f} s (target 0.3)": helped < 0.3})
