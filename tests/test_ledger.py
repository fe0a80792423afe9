import json
import os
import shutil
import subprocess
import sys

import pytest

import dogfish
from dogfish.io import ROOT
from dogfish.io.published import PUBLISHED, Printed, printed_rows
from dogfish.studies import CHAPTERS
from dogfish.studies.claims import STATUSES, Claim, Recovery, as_estimate, monte_carlo, rounded
from dogfish.studies.ledger import Ledger
from dogfish.studies.scorecard import CONSEQUENCES, NAMES
from dogfish.studies.tables import tables

RESULTS = [path for source in NAMES for path in sorted(PUBLISHED.glob(f"{source}/results*.csv"))]


def claim_of(printed, computed, **details):
    place = "id", "source", "Table 1", "what"
    return Claim(*place, printed, as_estimate(computed), "reproduced", **details)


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
    assert claim_of(printed, computed, reading=reading).status == status


def test_a_band_replaces_the_tenth_that_a_reading_is_allowed():
    def status(**band):
        return claim_of(Printed("1.020"), 1.033, reading="ours", **band).status

    assert (status(), status(within=0.002)) == ("approximate", "differs")


@pytest.mark.parametrize(
    ("estimate", "error", "outcome"),
    [
        (1.7, 0.1, "recovered"),
        (1.7, 0.42, "not informative"),
        (2.1, 0.1, "missed"),
        (float("nan"), 0.1, "not identified"),
    ],
)
def test_a_recovery_that_zero_would_pass_does_not_count(estimate, error, outcome):
    assert Recovery(1.64, estimate, error, 100).outcome == outcome


def test_our_value_stands_beside_the_printed_cell_that_it_checks():
    first = printed_rows("taylor2008", "table-3.2")[0]
    claims = claim_of(first["peak"], 178.21), claim_of(first["range"], 9.0)
    row = Ledger({"tagging": claims}).beside("taylor2008", "table-3.2").iloc[0]
    assert list(row[["peak", "mean", "range"]]) == ["178 [178.2]", "-159", "603 [≠ 9]"]


def test_check_prints_every_claim_and_finds_no_change(run):
    result = run("check", "--json")
    claims = json.loads(result.out)
    assert (result.status, result.err) == (0, "")
    assert len({claim["id"] for claim in claims}) == len(claims)
    # The command shares the work with a second process.
    assert claims == dogfish.check().to_list()
    assert {claim["chapter"] for claim in claims} == set(CHAPTERS)
    for claim in claims:
        assert {"source", "where", "printed"} <= {key for key in claim if claim[key] is not None}
        assert claim["status"] in STATUSES
        assert claim["kind"] in ("result", "bookkeeping")
        assert (claim["computed"] is None) == (claim["status"] == "needs_data"), claim
        assert claim["note"] or claim["status"] == "reproduced", claim


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.stem)
def test_every_transcribed_result_is_a_claim(path):
    ledger, rows = dogfish.check(), printed_rows(path.parent.name, path.stem)
    claimed = {getattr(claim.printed, "cell", None) for claim in (*ledger, *ledger.retired)}
    assert not [row["name"] for row in rows if row["value"].cell not in claimed]


def test_every_table_has_claims_or_says_why_not():
    accounted = tables(dogfish.check())
    assert len(accounted) == 45 and len(dogfish.figures()) == 94
    assert accounted.query("claims == 0 and note == ''").empty


def test_every_difference_has_a_cause_and_nothing_else_does():
    claims = [claim for claim in dogfish.check() if not claim.awaits_download]
    assert not [c.id for c in claims if (c.status == "differs") != bool(c.cause)]


def test_each_consequence_is_of_a_difference():
    ledger = dogfish.check()
    assert {ledger[name].expected for name in CONSEQUENCES} == {"differs"}


def test_an_observation_is_not_computed():
    assert not [c.id for c in dogfish.check() if c.observed and c.status != "needs_data"]


def test_the_readme_has_the_ledgers_counts():
    ledger, register = dogfish.check(), dogfish.figures()
    if any(claim.awaits_download for claim in ledger):
        pytest.skip("its counts include the public data; run `dogfish download`")
    counts = ledger.only("result").counts()
    drawn = (register["basis"] != "none").sum()
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    for words in (
        f"Of {sum(counts.values()):,} printed results",
        f"{counts['reproduced']} reproduce,",
        f"{counts['approximate']} are approximate",
        f"{counts['differs']} differ,",
        f"{counts['needs_data']} need data",
        f"Another {len(list(ledger.only('bookkeeping'))):,} printed numbers",
        f"Of {len(register)} figures, {drawn} are redrawn",
    ):
        assert words in readme


@pytest.mark.slow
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
    for folder in ("dogfish", "data", "chapters"):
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
    assert status("dogfish", "check", "growth", "ageing") == expected
    assert status("pytest", "-x", "--nbval", "--nbval-current-env", "growth.ipynb") == expected
