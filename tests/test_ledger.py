import json
import os
import shutil
import subprocess
import sys

import pytest

import dogfish
from dogfish.io import ROOT
from dogfish.io.published import PUBLISHED, Printed
from dogfish.studies import CHAPTERS
from dogfish.studies.claims import STATUSES, Place, Results, monte_carlo, rounded
from dogfish.studies.tables import tables

PLACE = Place("source", "Table 1")


@pytest.mark.parametrize(
    ("printed", "computed", "reading", "status"),
    [
        (Printed("1.2"), 1.25, "", "reproduced"),
        (Printed("1.20"), 1.21, "", "differs"),
        (Printed("1.2"), 1.3, "ours", "approximate"),
        (Printed("1.2"), 1.2, "solved backwards", "approximate"),
        (Printed("1.2"), 1.33, "ours", "differs"),
        (Printed("1.2"), float("nan"), "", "differs"),
        (Printed("1.2"), None, "", "needs_data"),
        (Printed("4.4"), rounded(lambda x: x * x, Printed("2")), "", "reproduced"),
        (Printed("4.4"), rounded(lambda x: x * x, Printed("2.00")), "", "differs"),
        (Printed("4.4"), rounded(lambda x: x * x, 2), "", "differs"),
        (Printed("1.00"), monte_carlo(1.03, 0.01), "", "reproduced"),
        (Printed("1.00"), monte_carlo(1.04, 0.01), "", "differs"),
        ("<0.05", 0.04, "", "reproduced"),
        ("<0.05", 0.06, "", "differs"),
        ("yes", True, "", "reproduced"),
        ("3a", "3b", "", "differs"),
    ],
)
def test_status_follows_from_rounding_and_reading(printed, computed, reading, status):
    assert PLACE.check("key", "what", printed, computed, reading=reading).status == status


def test_check_prints_every_claim_and_finds_no_change(run):
    result = run("check", "--json")
    claims = json.loads(result.out)
    assert (result.status, result.err) == (0, "")
    assert len({claim["id"] for claim in claims}) == len(claims)
    assert {claim["chapter"] for claim in claims} == set(CHAPTERS)
    for claim in claims:
        assert {"source", "where", "printed"} <= {key for key in claim if claim[key] is not None}
        assert claim["status"] in STATUSES
        assert (claim["computed"] is None) == (claim["status"] == "needs_data"), claim
        assert claim["note"] or claim["status"] == "reproduced", claim


@pytest.mark.parametrize("path", sorted(PUBLISHED.glob("*/results*.csv")), ids=lambda p: p.stem)
def test_every_transcribed_result_is_a_claim(path):
    text = Results(path.parent.name, path.stem)
    assert {text.check(name, None).id for name in text.rows} <= {c.id for c in dogfish.check()}


def test_every_table_has_claims_or_says_why_not():
    accounted = tables(dogfish.check())
    assert len(accounted) == 45 and len(dogfish.figures()) == 94
    assert accounted.query("claims == 0 and note == ''").empty


def test_every_figure_is_drawn_or_gives_its_reason(run):
    register = dogfish.figures()
    assert register["id"].is_unique
    assert json.loads(run("figure", "--list", "--json").out) == register.to_dict("records")
    for entry in register.query("basis == 'none'").itertuples():
        with pytest.raises(dogfish.InputError, match="cannot be drawn. [A-Z]"):
            dogfish.figure(entry.id)


@pytest.mark.parametrize(
    "entry", list(dogfish.figures().query("basis != 'none'").itertuples()), ids=lambda e: e.id
)
def test_figure_draws_and_says_if_it_is_simulated(entry):
    try:
        figure = dogfish.figure(entry.id)
    except dogfish.InputError as absent:
        assert entry.basis == "public"
        pytest.skip(str(absent))
    assert any(ax.has_data() or ax.texts for ax in figure.axes)
    assert ("SIMULATED" in figure.get_suptitle()) == (entry.basis == "simulated")


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (None, "", ""),
        ("data/published/tribuzio2010/table-3.6.csv", "110.4,0.038", "110.4,0.048"),
        ("data/published/tribuzio2010/table-3.4.csv", "88.8,92.6", "88.8,92.7"),
        (
            "dogfish/growth/models.py",
            "(linf - l0) * np.exp(-k * age)",
            "(linf - l0) * np.exp(-1.01 * k * age)",
        ),
    ],
    ids=["unchanged", "input", "input that no status rests on", "formula"],
)
def test_a_changed_input_or_formula_fails_check_and_nbval(tmp_path, file, old, new):
    for folder in ("dogfish", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "tests/snapshots/growth.ipynb", tmp_path)
    if file:
        text = (tmp_path / file).read_text("utf-8")
        assert old in text
        (tmp_path / file).write_text(text.replace(old, new), "utf-8")

    def status(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        command = [sys.executable, "-m", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True
        ).returncode

    expected = 1 if file else 0
    assert status("dogfish", "check", "growth") == expected
    assert status("pytest", "-x", "--nbval", "--nbval-current-env", "growth.ipynb") == expected
