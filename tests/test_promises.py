"""What was released keeps working: programs written against it, and what users stored with it.

`released/42193ae.json` is that commit's public surface. `released/42193ae.zip` is a book that it
copied with `init`, with a `--chapter` page, two recorded snapshots and a model folder.
"""

import json
import re
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import jupytext
import pytest
from released import surface

import dogfish
from dogfish import page
from dogfish.io.public import is_downloaded

STORED = Path(__file__).parent / "released"
RELEASED = json.loads((STORED / "42193ae.json").read_text("utf-8"))
ARCHIVE = zipfile.ZipFile(STORED / "42193ae.zip")
# The other pages run when the book is built.
UPDATES = [name for name in ARCHIVE.namelist() if name.startswith("chapters/updates/")]


@pytest.fixture
def book(tmp_path, monkeypatch):
    ARCHIVE.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def breaks(before, now):
    """How a call that suited the parameters `before` could fail `now`."""
    if before is None or now is None:
        return []
    names, kinds = [name for name, _, _ in now], {kind for _, kind, _ in now}
    found = []
    for place, (name, kind, _) in enumerate(before):
        if kind.startswith("VAR"):
            found += [] if kind in kinds else [f"*{name} is gone"]
            continue
        if "KEYWORD" in kind and name not in names and "VAR_KEYWORD" not in kinds:
            found.append(f"{name} is gone")
        elif "POSITIONAL" in kind and [name, kind] not in [p[:2] for p in now[place : place + 1]]:
            found.append(f"{name} has moved")
    required = {name for name, _, is_required in before if is_required}
    return found + [
        f"{name} is required" for name, _, needed in now if needed and name not in required
    ]


@pytest.mark.parametrize(
    ("now", "fault"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, []),
        (lambda a, c=2, b=1: 0, ["b has moved"]),
        (lambda a: 0, ["b is gone"]),
        (lambda a, b: 0, ["b is required"]),
    ],
)
def test_a_broken_signature_is_seen(now, fault):
    assert breaks(surface.parameters(lambda a, b=1: 0), surface.parameters(now)) == fault


def test_surface_keeps_its_names_and_parameters():
    faults = []
    for path, before in RELEASED["names"].items():
        module, name = path.split(":")
        if name not in import_module(module).__all__:
            faults.append(f"{path} is gone")
            continue
        now = surface.describe(getattr(import_module(module), name))
        faults += [f"{path}: {x}" for x in breaks(before.get("parameters"), now.get("parameters"))]
        for attribute, taken in before.get("attributes", {}).items():
            present = attribute in now["attributes"]
            lost = breaks(taken, now["attributes"][attribute]) if present else ["gone"]
            faults += [f"{path}.{attribute}: {fault}" for fault in lost]
    assert not faults


def test_surface_keeps_its_commands_and_flags():
    now = surface.flags()
    assert not [(c, f) for c, own in RELEASED["flags"].items() for f in own if f not in now[c]]


@pytest.mark.parametrize("command", RELEASED["json"])
def test_surface_keeps_its_json(book, command):
    now = surface.json_of(command, book / "chapters/examples")
    for part, before in RELEASED["json"][command].items():
        assert set(before) <= set(now[part])


def test_surface_keeps_its_tables_and_figures():
    tables, figures = surface.tables(), dogfish.figures().set_index("id")["basis"]
    assert not [name for name, own in RELEASED["tables"].items() if set(own) - set(tables[name])]
    assert set(RELEASED["figures"]) <= set(figures.index)
    drawn = [name for name, basis in RELEASED["figures"].items() if basis != "none"]
    assert "none" not in set(figures[drawn])


@pytest.mark.parametrize("chapter", RELEASED["claims"])
def test_every_claim_id_resolves(chapter):
    ledger = dogfish.check(chapter)
    assert set(RELEASED["claims"][chapter]) <= {claim.id for claim in (*ledger, *ledger.retired)}
    assert set(RELEASED["claim_fields"]) <= set(ledger.to_list()[0])


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:FigureCanvasAgg")
@pytest.mark.parametrize("name", UPDATES)
def test_an_old_update_runs_and_quotes_all_that_its_prose_names(book, name):
    text = (book / name).read_text("utf-8")
    notebook = jupytext.reads(text, "md:myst")
    if not is_downloaded(*notebook.metadata.get("dogfish", {}).get("public", ())):
        pytest.skip("needs public data; run `dogfish download`")
    vars(page.say).clear()
    names = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    assert set(re.findall(r"\{glue:text\}`(\w+)", text)) <= set(vars(page.say))


@pytest.mark.slow
def test_the_old_book_builds_with_its_own_page(book, monkeypatch):
    monkeypatch.setenv("DOGFISH_DATA", str(book / "no-data"))
    command = [sys.executable, "-m", "dogfish", "build"]
    built = subprocess.run(command, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    html = Path(built.stdout.splitlines()[-1]).parent
    assert "linf" in (html / "chapters/updates/My_fish.html").read_text("utf-8")
    assert "pasted-text" in (html / "chapters/tagging.html").read_text("utf-8")


@pytest.mark.slow
def test_an_old_snapshot_still_passes_nbval(book):
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env"]
    checked = subprocess.run([*command, "tests/snapshots/tagging.ipynb"], capture_output=True)
    assert checked.returncode == 0, checked.stdout.decode()


@pytest.mark.slow
def test_an_old_model_folder_opens_whole(book, analyse):
    before = json.loads((book / "stock.json").read_text("utf-8"))
    now = analyse("metapop", "stock", "--starts", "2")
    assert (now.rows_read, now.rows_used) == (before["rows_read"], before["rows_used"])
    estimated = [row for row in before["estimates"] if row["lower"] is not None]
    assert estimated
    for row in estimated:
        labels = {name: row[name] for name in ("group", "model", "item")}
        assert row["lower"] <= now.value(row["quantity"], **labels) <= row["upper"], row
