import json
import os
from pathlib import Path
from types import SimpleNamespace

import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

from dogfish.cli import main
from dogfish.io.public import is_downloaded, public_file

plt.switch_backend("agg")
settings.register_profile("seeded", derandomize=True, max_examples=30, deadline=None, database=None)
settings.load_profile("seeded")
# Tests and kernels run in other folders.
if os.environ.get("DOGFISH_DATA"):
    os.environ["DOGFISH_DATA"] = str(Path(os.environ["DOGFISH_DATA"]).resolve())


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def public():
    """The path of a public file. The test is skipped without it."""

    def path(name):
        if not is_downloaded(name):
            pytest.skip(f"needs {name}; run `dogfish download`")
        return public_file(name)

    return path


@pytest.fixture(scope="session")
def blacktips(public):
    """The 475 fish of Harry et al. (2019), with the authors' own corrections, and `mature`."""
    import pandas as pd

    sheet = pd.read_excel(public("limbatus/Data-dummy-lats-long.xlsx"), "Data", engine="openpyxl")
    fish = sheet[sheet["Species"] == "BTP"].dropna(subset="Sex")
    fish = fish.set_index(fish["Tag"].astype(str)).drop(["178", "EB020609-9"])
    fish["Sex"] = fish["Sex"].str.upper()
    fish.loc["189", "STL"], fish.loc["BW290409-11", "AgeAgree"] = 202, None
    male = fish["Clasp.calc"].str.strip().map({"n": 0, "p": 0, "y": 1})
    male[["173", "46", "66", "187", "DW240309-25"]] = 1, 0, 0, 0, float("nan")
    female = fish["Uter.stage"].map(dict(zip("ABCDEF", (0, 0, 1, 1, 1, 1), strict=True)))
    female["PS120509-3"] = None
    female[["BW110410-18", "PS120609-2", "PS140509-6", "PS030609-10", "PS080609-9"]] = 1
    female[["PS120509-2", "PS120509-4", "PS120509-5"]] = 1
    age = fish["AgeAgree"] + (fish["Month"] % 12 + 1) / 12
    return fish.assign(mature=female.where(fish["Sex"] == "F", male), age=age)


@pytest.fixture
def run(capsys):
    """Runs a command, and gives its `status`, `out` and `err`."""

    def command(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command


@pytest.fixture
def analyse(run):
    """Runs an analysis with --json. `value` and `row` pick one estimate; `notes` is one text."""

    def command(*arguments):
        result = run(*arguments, "--json")
        assert result.status == 0, result.err
        report = json.loads(result.out)

        def row(quantity, **labels):
            wanted = {"quantity": quantity, **labels}.items()
            (found,) = (r for r in report["estimates"] if wanted <= r.items())
            return found

        def value(quantity, **labels):
            return row(quantity, **labels)["value"]

        return SimpleNamespace(
            **report | {"notes": " ".join(report["notes"])}, row=row, value=value
        )

    return command


@pytest.fixture
def refuse(run):
    """Runs a command that must fail as bad input, and gives its one message."""

    def command(*arguments):
        result = run(*arguments)
        assert (result.status, result.out, result.err.count("\n")) == (2, "", 1), result
        return result.err

    return command


@pytest.fixture
def save(tmp_path):
    """Saves a data frame, text or bytes as a file."""

    def write(content, name="data.csv"):
        text = content.to_csv(index=False) if hasattr(content, "to_csv") else content
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return write
