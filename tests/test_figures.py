"""A figure is defined once, in its chapter; the command, its table and its script all follow."""

import ast
import json
import runpy
from functools import cache

import jupytext
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish import page
from dogfish.io import ROOT
from dogfish.stats.digest import digest
from dogfish.studies import CHAPTERS, drawing, ledger
from dogfish.studies.slicing import needed_by, statements

REGISTER = dogfish.figures()


def notebook(name):
    read = jupytext.read(ROOT / f"chapters/{name}.md")
    return read.metadata, [cell for cell in read.cells if cell.cell_type == "code"]


@cache
def recorded():
    """What the book plotted, by the figure's id."""
    found = {}
    for path in (ROOT / "tests/snapshots").rglob("[!.]*.ipynb"):
        name = path.relative_to(ROOT / "tests/snapshots").with_suffix("").as_posix()
        for cell, stored in zip(notebook(name)[1], nbformat.read(path, 4).cells, strict=False):
            for identifier in drawing.shown_by(cell):
                assert identifier not in found, f"{identifier} is drawn twice"
                texts = [output.get("data", {}).get("text/plain", "") for output in stored.outputs]
                found[identifier] = next((t for t in texts if t.startswith("Figure of")), None)
    return found


def one_for_each_script():
    """Figures that share a cell share a script, but for its title and the name of its image."""
    drawn = REGISTER.query("basis != 'none'")
    plotted = drawn["id"].map(recorded()).fillna(drawn["id"])
    return list(drawn[~(plotted + drawn["basis"]).duplicated()].itertuples())


def test_every_figure_has_a_cell_or_gives_its_reason(run):
    assert REGISTER["id"].is_unique
    assert json.loads(run("figure", "--list", "--json").out) == REGISTER.to_dict("records")
    assert set(recorded()) == set(REGISTER.query("basis != 'none'")["id"])
    for entry in REGISTER.query("basis == 'none'").itertuples():
        with pytest.raises(dogfish.InputError, match="cannot be drawn. [A-Z]"):
            dogfish.figure(entry.id)


@pytest.mark.slow
@pytest.mark.parametrize("entry", one_for_each_script(), ids=lambda entry: entry.id)
def test_script_draws_the_data_of_the_book(entry, tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    assert run("figure", entry.id, "--script", "draw.py").status == 0
    script = (tmp_path / "draw.py").read_text("utf-8")
    assert not [call for call in ("page.figure(", "dogfish.figure(") if call in script]
    # The digest is of the figure as it is handed over, before saving lays it out.
    plotted, save = [], plt.Figure.savefig

    def digest_and_save(figure, name, dpi):
        plotted.append(digest(figure, pd.DataFrame()).splitlines()[1:])
        save(figure, name, dpi=20)

    monkeypatch.setattr(plt.Figure, "savefig", digest_and_save)
    try:
        names = runpy.run_path("draw.py")
    except dogfish.InputError as absent:
        if "dogfish download" not in str(absent):
            raise
        pytest.skip(str(absent))
    assert (tmp_path / f"{entry.id}.png").stat().st_size
    assert len(names["data"])
    of_table = digest(names["drawn"], names["data"]).splitlines()[0]
    assert [of_table, *plotted[0]] == recorded()[entry.id].splitlines()
    assert ("SIMULATED" in names["drawn"].get_suptitle()) == (entry.basis == "simulated")


def test_the_table_and_image_are_saved_and_overwrite_nothing(tmp_path, run, refuse):
    table, image = tmp_path / "returns.csv", tmp_path / "returns.svg"
    assert run("figure", "taylor2008-3.7", "--data", table, "-o", image).status == 0
    pd.testing.assert_frame_equal(
        pd.read_csv(table), dogfish.figure_data("taylor2008-3.7"), check_dtype=False
    )
    assert "<svg" in image.read_text("utf-8")
    assert "--force" in refuse("figure", "taylor2008-3.7", "--data", table)
    assert "must end in .py" in refuse("figure", "taylor2008-3.7", "--script", table)


def test_a_simulated_table_says_so():
    identifier = REGISTER.query("basis == 'simulated'")["id"].iloc[0]
    assert set(dogfish.figure_data(identifier).iloc[:, 0]) == {"simulated"}


@pytest.mark.slow
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_changed_parameter_moves_a_figure_and_leaves_the_ledger(chapter, monkeypatch):
    metadata, (parameters, *cells) = notebook(chapter)
    assert parameters.metadata["tags"] == ["parameters"]
    names = {n.targets[0].id: ast.literal_eval(n.value) for n in ast.parse(parameters.source).body}
    change = metadata["dogfish"]["try"]
    assert set(change) <= set(names)
    names |= change
    shown, moved = [], set()

    def show(table=None, simulated=False):
        shown.append(digest(plt.gcf(), table))
        plt.close("all")

    monkeypatch.setattr(page, "show", show)
    for cell in cells:
        exec(cell.source, names)
        moved |= {name for name in drawing.shown_by(cell) if shown[-1] != recorded()[name]}
    assert moved
    ledger._claims.cache_clear()
    assert dogfish.check(chapter).changes() == []


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax, y: ax.plot(y),
        lambda ax, y: ax.bar(range(len(y)), y),
        lambda ax, y: ax.scatter(range(len(y)), y),
        lambda ax, y: ax.fill_between(range(len(y)), y),
        lambda ax, y: ax.imshow([y]),
        lambda ax, y: ax.pcolormesh([y]),
    ],
)
def test_the_digest_sees_a_negated_or_reversed_curve_but_not_the_last_bits(draw):
    def of(y):
        figure, ax = plt.subplots()
        draw(ax, y)
        return digest(figure, pd.DataFrame())

    wave = np.sin(np.linspace(0, 2 * np.pi, 40))
    assert of(wave) == of(wave * (1 + 1e-13))
    assert of(wave) not in (of(-wave), of(wave[::-1]), of(wave + 0.1))


@pytest.mark.parametrize(
    ("earlier", "last", "kept"),
    [
        ("a = 1\na = 2", "a", ["a = 2"]),
        ("a = 1\na += 2", "a", ["a = 1", "a += 2"]),
        ("a = {}\nb = 1\na['k'] = b", "a", ["a = {}", "b = 1", "a['k'] = b"]),
        ("x = 1\nb = 2", "[x for x in b]", ["b = 2"]),
        ("ax = 1\nb = 2", "for ax in b: ax.plot()", ["b = 2"]),
        ("a = 1\nb = 2\nif b: a = 3", "a", ["a = 1", "b = 2", "if b: a = 3"]),
        ("x = 1\nk = 2\ndef f(x): return k * x", "f(3)", ["k = 2", "def f(x): return k * x"]),
        ("from m import page, other\npage.show()", "page", ["from m import page"]),
    ],
)
def test_a_script_keeps_what_its_figure_depends_on(earlier, last, kept):
    found = needed_by(list(statements(last, 1)), list(statements(earlier, 0)))
    assert [statement.text for statement in found] == kept
