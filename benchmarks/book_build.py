"""A cold build of the core book, a rebuild after an edit to its prose, and `--help`."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import verdict


def seconds(*arguments):
    start = time.perf_counter()
    environment = os.environ | {"DOGFISH_DATA": str(Path(book) / "no-data")}
    subprocess.run(
        [sys.executable, "-m", "dogfish", *arguments],
        cwd=book,
        env=environment,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


with TemporaryDirectory() as book:
    seconds("init", ".")
    cold = seconds("build")
    page = Path(book) / "chapters/diet.md"
    page.write_text(page.read_text("utf-8") + "\nOne more sentence.\n", "utf-8")
    again, helped = seconds("build"), min(seconds("--help") for _ in range(3))
    shown = "One more sentence." in (Path(book) / "_build/html/chapters/diet.html").read_text(
        "utf-8"
    )
verdict(
    {
        f"cold build {cold:.0f} s on {os.cpu_count()} cores (target about 300, at most 360)": cold
        <= 360,
        f"rebuild {again:.0f} s, which is {again / cold:.1%} of it (target 10%)": shown
        and again < cold / 10,
        f"--help {helped:.2f} s (target 0.3)": helped < 0.3,
    }
)
