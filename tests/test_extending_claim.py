"""The worked example of a claim in docs/extending.md, and rows that are wrong."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from dogfish.errors import InputError
from dogfish.io import ROOT, registers
from dogfish.studies.claims import Recovery
from dogfish.studies.rows import COLUMNS, Claims, Quoting, Unavailable

ID = "wright2013-table-1-fish"
GOOD = {
    "id": ID,
    "table": "table-1",
    "row": "1",
    "column": "n",
    "expected": "reproduced",
    "kind": "result",
    "what": "Fish",
}


def test_the_worked_example_adds_a_claim(tmp_path):
    page = (ROOT / "docs/extending.md").read_text("utf-8")
    section = page.split("## A claim\n")[1].split("\n## ")[0]
    additions = re.findall(r"`([\w/.]+)`[^`]*:\n\n```\w+\n(.*?)```", section, re.S)
    assert len(additions) == 2
    for folder in ("dogfish", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file, text in additions:
        (tmp_path / file).write_text((ROOT / file).read_text("utf-8") + text, "utf-8")

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "encoding": "utf-8"}
        return subprocess.run([sys.executable, *arguments], **options)

    checked = python("-m", "dogfish", "check", "gillnet", "--json")
    assert checked.returncode == 1 and f"{ID} is not recorded." in checked.stderr
    claim = json.loads(checked.stdout)[-1]
    found = [claim[key] for key in ("id", "where", "printed", "computed", "status")]
    assert found == [ID, "Table 1", 106, 106, "reproduced"]
    assert f'Its note reads "{claim["note"]}"' in " ".join(section.split())

    # `dogfish record` would run the chapter's snapshot too.
    recording = "import dogfish; dogfish.check('gillnet').record()"
    assert python("-c", recording).returncode == 0
    assert python("-m", "dogfish", "check", "gillnet").returncode == 0


@pytest.fixture
def made(tmp_path, monkeypatch):
    """The claims of rows that each change some cells of a good one, given what is yielded."""
    monkeypatch.setattr(registers, "ROOT", tmp_path)
    folder = tmp_path / "data" / "claims"
    folder.mkdir(parents=True)
    (folder / "wording.csv").write_text("name,text\nFEMALES,Of them {females:g} are female.\n")

    def make(*changes, yielded=(("fish", 106),)):
        rows = [COLUMNS, *([(GOOD | row).get(x, "") for x in COLUMNS] for row in changes)]
        (folder / "own.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
        claims = Claims("own")
        claims.under("wright2013-table-1")(lambda: iter(yielded))
        return list(claims())

    return make


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"id": "Wright2013 fish"}, "Write the id as wright2013-fish"),
        ({"id": "wrigth2013-fish"}, "no published table wrigth2013 table-1"),
        ({"table": "table-99"}, "no published table wright2013 table-99"),
        ({"row": "9"}, "No row of table-1 matches '9'"),
        ({"row": "1 | sex=male"}, "sex"),
        ({"row": "1|95|11|106|211|1030|831.35|84.18|0"}, "more cells than table-1"),
        ({"table": "table-3", "row": "yes"}, "4 rows of table-3 match 'yes'"),
        ({"column": "count"}, "count"),
        ({"expected": "agrees"}, "agrees"),
        ({"kind": "sum"}, "sum"),
        ({"cause": "typo"}, "typo"),
        ({"flags": "observed secret"}, "secret"),
        ({"what": ""}, "Fill in `what`"),
        ({"note": "One, two"}, "Quote any text with a comma"),
    ],
)
def test_a_bad_row_is_named_by_its_file_and_line(made, change, words):
    with pytest.raises(InputError, match=rf"^data/claims/own.csv, line 2: .*{re.escape(words)}"):
        made(change)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"note": "{share}"}, "It quotes 'share'"),
        ({"reading": "{females"}, "cannot be filled"),
        ({"note": "{females:q}"}, "cannot be filled"),
        ({"within": "-1"}, "`within` must be a number"),
        ({"table": "table-3", "row": "yes | 1", "column": "tagged"}, "'yes' is printed"),
    ],
)
def test_a_row_that_does_not_suit_its_value_is_named_by_its_file_and_id(made, change, words):
    with pytest.raises(InputError, match=rf"^data/claims/own.csv, {ID}: .*{re.escape(words)}"):
        made(change)


def test_an_id_has_one_row_and_at_most_one_value(made):
    with pytest.raises(InputError, match=f"own.csv, line 3: {ID} is on line 2 too"):
        made({}, {})
    with pytest.raises(InputError, match="1-sharks is computed, but has no row in data/claims/own"):
        made({}, yielded=[("sharks", 1)])
    with pytest.raises(InputError, match=f"{ID} is computed twice"):
        made({}, yielded=[("fish", 1), ("Fish", 2)])


def test_a_note_and_a_band_follow_what_is_computed(made):
    row = {"reading": "ours.", "within": "{band}", "note": "{FEMALES} The band is {band:.1f}."}
    narrow, wide = (made(row, yielded=[("fish", Quoting(108, band=x))])[0] for x in (1, 3))
    assert (narrow.status, wide.status) == ("differs", "approximate")
    assert wide.note == "Of them 95 are female. The band is 3.0."


def test_a_row_is_found_by_a_named_cell(made):
    assert made({"row": "males=5"})[0].printed.cell == ("wright2013", "table-1", 1, "n")


@pytest.mark.parametrize(
    ("change", "yielded", "waits", "outcome"),
    [
        ({}, [], False, "untested"),
        ({"flags": "observed"}, [], False, "observed"),
        ({}, [("fish", Recovery(106, 105, 2, 1000))], False, "recovered"),
        ({"flags": "public", "note": "{later}"}, [], True, "untested"),
        ({"note": "{later}"}, [("fish", Unavailable("No JAX."))], True, "untested"),
    ],
)
def test_a_row_without_a_value_needs_data(made, change, yielded, waits, outcome):
    (claim,) = made(change, yielded=yielded)
    assert claim.status == "needs_data"
    assert (claim.awaits_download, claim.recovery_outcome) == (waits, outcome)
