"""Pages run in one way, whatever the user's own settings: in the build and in nbval."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

pytestmark = pytest.mark.slow


@pytest.fixture
def other_habits(tmp_path, monkeypatch):
    """A user with another environment's kernel, a missing font, SVG figures and no display."""
    spec = {"argv": ["/gone/python"], "display_name": "Other", "language": "python"}
    files = {
        "kernels/python3/kernel.json": json.dumps(spec),
        "matplotlibrc": "font.family: No Such Font",
        "profile_default/ipython_kernel_config.py": "c.InlineBackend.figure_formats = ['svg']",
    }
    for name, text in files.items():
        (path := tmp_path / "home" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    for name in ("JUPYTER_PATH", "MATPLOTLIBRC", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    monkeypatch.setenv("MPLBACKEND", "Agg")


def test_what_was_just_recorded_passes_whatever_the_users_settings(small, run, other_habits):
    small.write("chapters/beside.py", "VALUE = 1")
    cells = [
        "import sys, beside; print(sys.executable, beside.VALUE)",
        "import matplotlib.pyplot as plt; plt.title('A'); plt.show()",
        "import warnings; warnings.warn('Few fish')",
        ":tags: [raises-exception]\n1 / 0",
        ":tags: [skip-execution]\nraise SystemError",
    ]
    small.page(*cells)
    assert run("record").status == 0
    assert small.printed() == f"{sys.executable} 1\nUserWarning: Few fish"
    assert "image/png" in (small.folder / "_build/executed/chapters/one.json").read_text()
    checked = small.nbval()
    assert "4 passed, 1 skipped" in checked.stdout, checked.stdout

    small.page(*cells[1:])
    assert "Run `dogfish record one`" in small.nbval().stdout


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_an_interrupt_stops_a_running_page_with_one_line(small):
    small.page(
        "import os, time; print(os.getpid(), file=open('pid', 'w'), flush=True); time.sleep(900)"
    )
    pid = small.folder / "chapters/pid"
    with subprocess.Popen(
        [sys.executable, "-m", "dogfish", "build"],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would otherwise hand down its deafness to the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as build:
        while build.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.1)
        build.send_signal(signal.SIGINT)
        assert build.communicate(timeout=120)[1] == "dogfish: interrupted.\n"
    assert build.returncode == 130
    assert not psutil.pid_exists(int(pid.read_text()))
