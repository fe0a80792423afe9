"""What Jupyter Book builds, `dogfish build` builds alike, and a fault stops it."""

import re
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow
FIGURE = """\
---
mystnb:
  figure: {name: fig-a, caption: "Drawn at {eval}`x`."}
---
from IPython.display import HTML
x = 3
HTML('<table><caption><span class="dogfish-number"></span>Ours.</caption></table>')"""
QUOTING = [
    ":tags: [remove-cell]\nx = 1",
    "> First {eval}`x`.\n\n```{table} In prose.\n:name: prose\n|a|\n|-|\n|1|\n```",
    ":tags: [remove-cell]\nx = open('x.txt').read()",
    "> Then {eval}`x`, in {numref}`prose`.",
    FIGURE,
    ":tags: [remove-cell]\nfrom myst_nb import glue; glue('old', 'glued', display=False)",
    "> Still {glue:text}`old`.",
]


def test_prose_and_captions_quote_values_in_cell_order_and_follow_them(small, run):
    small.page(*QUOTING)
    for word in ("two", "deux"):
        small.write("chapters/x.txt", word)
        result = run("build")
        assert result.status == 0, result.err
        for words in ("First 1.", f"Then {word}, in Table 1.", "Drawn at 3.", "Still glued."):
            assert words in small.text()
    assert re.findall(r"Table \d (?:In prose|Ours)", small.text()) == [
        "Table 1 In prose",
        "Table 2 Ours",
    ]
    assert "deux" in (small.folder / "_build/html/_sources/chapters/one.ipynb").read_text()

    plain = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", plain, "build", ".", "-W", "--path-output", "plain"]
    subprocess.run(command, check=True, capture_output=True)
    assert small.text(under="plain/_build") == small.text()


def test_the_gallery_shows_a_figure_and_nbval_compares_its_data(small, run):
    options = "---\ndogfish: {figure: an-id}\nmystnb: {figure: {name: fig-a, caption: A.}}\n---\n"
    code = "import pandas as pd; from dogfish import page\nt = pd.read_csv('t.csv'); t.plot()"
    small.page(f"{options}{code}\npage.show(t)")
    small.write("chapters/index.md", "# Title\n\n```{gallery}\n```\n")
    small.write("chapters/t.csv", "y\n1\n2\n")
    assert run("record").status == 0 and run("build").status == 0
    (image,) = re.findall(r'src="([^"]+png)"', small.html())
    assert image in small.html("index") and (small.folder / "_build/html/chapters" / image).exists()
    small.write("chapters/t.csv", "y\n1\n3\n")
    assert "mismatch 'text/plain'" in small.nbval().stdout


def test_every_kind_of_page_runs_and_is_recorded(small, run):
    small.contents(
        "[{file: chapters/one, sections: [{file: chapters/nested.ipynb}]}, {glob: chapters/more/*}]"
    )
    small.write("chapters/snippet.py", "print('loaded', 6 * 7)")
    path = small.page(":load: snippet.py")
    path.write_text(path.read_text(), "utf-8-sig")
    small.notebook("nested", "print(6 * 8)")
    small.page("print(6 * 9)", name="more/globbed")
    small.notebook("updates/saved", "print(6 * 10)")
    # As in a book copied from the first release.
    small.write(
        "_config.yml", (small.folder / "_config.yml").read_text().replace("tests]", '"**.ipynb"]')
    )
    assert run("record").status == 0
    result = run("build")
    assert result.status == 0, result.err
    shown = {"one": "loaded 42", "nested": "48", "more/globbed": "54", "updates/saved": "60"}
    for name, words in shown.items():
        assert words in small.text(name) and "stale" not in small.text(name)
        assert words in (small.folder / f"tests/snapshots/{name}.ipynb").read_text()
    assert "6 * 7" in small.text() and "kernelspec" not in small.text()


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("1 / 0", "one.md failed in code cell 2 (line 11)"),
        ("import matplotlib.pyplot as plt; plt.xlabel(r'$\\frac{$'); plt.show()", "code cell 2"),
        ("import os; os._exit(1)", "code cell 2"),
        ("> {eval}`unknown`", "NameError"),
        ("> [lost](nowhere.md)", "nowhere"),
    ],
)
def test_a_fault_fails_the_build_and_is_named(small, run, cell, message):
    small.page("pass", cell)
    result = run("build")
    assert result.status == 1 and message in result.err, result.err


def test_a_page_that_needs_a_missing_module_is_named_and_the_rest_is_built(small, run):
    small.page("import absent_module", FIGURE, front="dogfish: {needs: [absent_module]}\n")
    small.write("chapters/index.md", "# Title\n\nSee [it](one.md) and {numref}`fig-a`.\n")
    small.notebook("../tests/snapshots/one", "import absent_module")
    said = "needs the Python package absent_module"
    for command in ("build", "record"):
        result = run(command)
        assert result.status == 0 and said in result.err, result.err
    assert said in small.text() and "See it" in small.text("index")
    checked = small.nbval()
    assert checked.returncode == 0 and said in checked.stdout


def test_a_preview_runs_only_the_page_named_and_still_checks_its_links(small, run, refuse):
    small.contents("[{file: chapters/one}, {file: chapters/two}]")
    small.page("1 / 0", FIGURE, name="two")
    small.page("> See [it](two.md) and {numref}`fig-a`.")
    assert run("build", "one").out.strip() == str(
        small.folder / "_build/preview/html/chapters/one.html"
    )
    small.page("> See {numref}`fig-b`.")
    assert "fig-b" in run("build", "chapters/one.md").err
    assert "Choose from index, one, two" in refuse("build", "three")


def test_a_book_that_is_set_not_to_run_shows_its_saved_outputs(small, run):
    small.write("_config.yml", "execute: {execute_notebooks: 'off'}")
    small.notebook("one", "1 / 0", saved="as saved")
    result = run("build")
    assert "as saved" in small.text(), result.err


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("_toc.yml", "root: [", "_toc.yml"),
        ("_toc.yml", "root: nowhere", "nowhere.md"),
        ("_config.yml", "title: [", "_config.yml"),
        ("chapters/one.ipynb", "{}", "would be one page"),
        ("chapters/updates/bad.ipynb", "{", "bad.ipynb"),
    ],
)
def test_a_book_that_cannot_be_read_is_refused_by_name(small, run, name, text, message):
    small.page("pass")
    small.write(name, text)
    result = run("build")
    assert result.status == 2 and message in result.err
