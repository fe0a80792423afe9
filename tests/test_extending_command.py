"""The worked example of a command in docs/extending.md, applied to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from dogfish.io import ROOT

SECTION = (ROOT / "docs/extending.md").read_text("utf-8").split("\n## A command\n")[1]
EXAMPLE = "chapters/examples/catch_at_age.csv"


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Runs Python in a small book, with the extended package."""
    top = tmp_path_factory.mktemp("extended")
    for folder in ("dogfish", "data", "chapters/examples"):
        shutil.copytree(ROOT / folder, top / folder)
    for name in ("_config.yml", "_toc.yml"):
        (top / name).touch()
    steps = re.findall(r"(?ms)`(dogfish/\S+)`:\n\n(`{3,})\w+\n(.*?)^\2$", SECTION)
    assert len(steps) == 3
    for name, _, text in steps:
        with (top / name).open("a", encoding="utf-8") as file:
            file.write(text)

    def run(*words):
        done = subprocess.run(
            [sys.executable, *map(str, words)],
            cwd=top,
            env=os.environ | {"PYTHONPATH": str(top), "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="module")
def printed(python):
    """What the doc's own command line prints."""
    (line,) = re.findall(r"```sh\n(.*)\n```", SECTION)
    return json.loads(python("-m", *line.split()))


def test_the_command_gives_the_closed_form(printed):
    count = pd.read_csv(ROOT / EXAMPLE, comment="#", index_col="age")["count"]
    n = count.loc[7:].sum()
    s = 1 - count[7] / n
    (row,) = printed["estimates"]
    assert (row["quantity"], row["value"]) == ("s", pytest.approx(s))
    assert row["se"] == pytest.approx((s * (1 - s) / n) ** 0.5)


@pytest.mark.slow
def test_its_chapter_runs_and_quotes_the_estimate(python, printed):
    code = (
        "from pathlib import Path\n"
        "from dogfish.book import execute, sources\n"
        "page = sources.Page(Path.cwd(), 'chapters/updates/survival')\n"
        "execute.execute([page], Path.cwd() / '_build/executed')\n"
        "print([cell.outputs for cell in page.code])"
    )
    shown = python("-c", code)
    assert f"Yearly survival of the fish is {printed['estimates'][0]['value']:.3f}" in shown
    assert "image/png" in shown


def test_each_group_is_fitted_and_one_that_fails_is_noted(python, tmp_path):
    (file := tmp_path / "fish.csv").write_text("Years,sex\n0,F\n1,F\n1.5,F\n3,F\n2,M\n")
    words = ("heincke", file, "--column", "age=Years", "--json")
    report = json.loads(python("-m", "dogfish", *words))
    assert {x["group"]: x["value"] for x in report["estimates"]} == {"female": 0.75, "male": None}
    assert any(note.startswith("male: Survival needs") for note in report["notes"])


def test_it_is_in_the_library_and_the_help(python):
    assert "analyse_heincke" in python("-c", "import dogfish; print(dogfish.__all__)")
    assert "--first-age" in python("-m", "dogfish", "heincke", "--help")
