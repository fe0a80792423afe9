"""On a terminal a report fits one screen. Anywhere else it gives every row."""

import io
import sys

import pytest
from rich.console import Console
from samples import FISH

import dogfish
from dogfish.cli.terminal import show
from dogfish.commands import COMMANDS
from dogfish.io import ROOT

EXAMPLES = ROOT / "chapters/examples"


def screen(report, command):
    console = Console(file=io.StringIO(), width=80, height=24)
    show(report, COMMANDS[command], console)
    return console.file.getvalue()


@pytest.mark.parametrize("name", [name for name, x in COMMANDS.items() if x.columns])
def test_each_command_fits_and_has_a_headline(name):
    command = COMMANDS[name]
    report = getattr(dogfish, command.function)(EXAMPLES / command.example, bootstrap=30)
    lines = screen(report, name).splitlines()
    assert len(lines) < 24 and "rows read" in lines[0] and "--long" in lines[-1]
    labels = [label.split("(")[0].strip() for label in command.headline.values()]
    assert any(line.startswith(tuple(labels)) for line in lines)


def test_the_estimates_have_units_and_limits_and_the_worst_news_comes_first():
    fish = FISH.rename(columns={"length": "TL (mm)"}).assign(**{"[bold]\x1bx": 1})
    fish = fish[(fish["sex"] == "F") | (fish["age"] == 2)]
    report = dogfish.analyse_growth(fish.assign(**{"TL (mm)": fish["TL (mm)"] * 10}), bootstrap=50)
    text = screen(report, "growth")
    (line,) = (
        x for x in text.splitlines() if x.startswith("Asymptotic length (cm)") and "female" in x
    )
    assert " to " in line and "[bold]" in text and "\x1b" not in text
    assert text.partition("\n! ")[2].startswith("male:") and "converted from mm" in report.notes[0]


def test_only_a_terminal_gets_the_short_form(run, monkeypatch, save):
    arguments = ("growth", save(FISH), "--bootstrap", 0)
    piped = run(*arguments).out
    assert "aicc" in piped and piped.splitlines()[1].startswith("Read age from 'age' (in years)")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert run(*arguments, "--long").out == piped
    assert "aicc" not in run(*arguments).out


def test_json_says_what_was_read_as_what(analyse, save):
    fish = FISH.rename(columns={"length": "TL (mm)"}).assign(Vessel="Kittiwake")
    report = analyse("growth", save(fish), "--bootstrap", 0)
    assert report.columns == {"age": "age", "length": "TL (mm)", "sex": "sex"}
    assert (report.unused_columns, report.units["length"]) == (["Vessel"], "cm")
