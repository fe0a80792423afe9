"""Building a small book of a user's own: `init`, `--chapter`, the cache, and `record`."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.io import ROOT

GROUP = "<script>alert(1)</script> $x$ `a`"
HEADER = 'Size "); import os; ("'


def fish(n):
    age = np.arange(n) % 40
    length = 100 - 75 * np.exp(-0.08 * age) + np.random.default_rng(n).normal(0, 2, n)
    return pd.DataFrame({"age": age, HEADER: length.round(1), "site": GROUP})


@pytest.fixture
def book(tmp_path, run, monkeypatch):
    """A copy of the book, cut down to a title page."""
    assert run("init", tmp_path / "book").status == 0
    monkeypatch.chdir(book := tmp_path / "book")
    for page in (book / "chapters").rglob("*.md"):
        page.unlink()
    (book / "chapters/index.md").write_text("# Title\n")
    (book / "chapters/end.md").write_text("# End\n")
    (book / "_toc.yml").write_text(
        "format: jb-book\nroot: chapters/index\n"
        "parts: [{caption: Reference, chapters: [{file: chapters/end}]}]\n"
    )
    return book


def add_page(run, *more):
    options = ["--column", f"length={HEADER}", "--by", "site", "--model", "vb", "--bootstrap", 0]
    return run("growth", "fish.csv", *options, "--chapter", "my fish", *more)


def test_init_copies_the_sources_and_overwrites_nothing(run, refuse, tmp_path):
    run("init", tmp_path)
    assert sources.source_files(tmp_path) == sources.source_files(ROOT)
    (tmp_path / "_toc.yml").write_text("mine")
    assert "already exist" in refuse("init", tmp_path)
    assert (tmp_path / "_toc.yml").read_text() == "mine"


def test_a_users_page_is_built_follows_its_data_and_is_checked_by_nbval(book, run):
    def built():
        result = run("build")
        assert result.status == 0, result.err
        assert result.out.strip() == str(book / "_build/html/index.html")
        return (book / "_build/html/chapters/updates/my_fish.html").read_text("utf-8")

    def nbval():
        command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "tests"]
        return subprocess.run(command, capture_output=True).returncode

    fish(80).to_csv("fish.csv", index=False)
    assert add_page(run).status == 0
    assert "already exists" in add_page(run).err
    page = built()
    assert "80 rows read" in page and "Tribuzio" in page
    assert "&lt;script&gt;alert(1)" in page and "<script>alert(1)" not in page
    assert run("record", "updates/my_fish").status == 0
    assert nbval() == 0

    fish(120).to_csv("fish.csv", index=False)
    assert "120 rows read" in built()
    assert nbval() == 1

    (book / "fish.csv").unlink()
    assert "Left out chapters/updates/my_fish: fish.csv is missing" in run("build").err
    assert not (book / "_build/html/chapters/updates/my_fish.html").exists()


def write_page(book, prose, code):
    front = "---\nkernelspec: {name: python3, display_name: Python 3}\n---\n"
    text = f"{front}# End\n\n{prose}\n\n```{{code-cell}} ipython3\n{code}\n```\n"
    (book / "chapters/end.md").write_text(text)


def test_a_page_reruns_for_its_code_and_the_package_but_not_for_its_prose(book, monkeypatch):
    def output(prose, code="import uuid; print(uuid.uuid4())"):
        write_page(book, prose, code)
        execute(pages := sources.core_pages(book), book / "cache")
        return pages[-1].code[0].outputs[0].text

    (package := book / "package").mkdir()
    monkeypatch.setattr("dogfish.__file__", str(package / "__init__.py"))
    first = output("One.")
    assert output("Two.") == first
    assert output("Two.", "import uuid; print(uuid.uuid1())") != first
    (package / "formula.py").write_text("changed = True")
    assert output("Two.") != first


@pytest.mark.parametrize(
    ("prose", "code", "message"),
    [("", "1 / 0", "ZeroDivisionError"), ("[lost](nowhere.md)", "pass", "nowhere")],
)
def test_a_failed_cell_or_a_warning_fails_the_build(book, run, prose, code, message):
    write_page(book, prose, code)
    result = run("build")
    assert result.status == 1 and message in result.err


def test_a_page_needs_a_book_and_a_plain_name(refuse, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "dogfish init" in refuse("growth", save(fish(50)), "--chapter", "mine")
    assert "use letters" in refuse("growth", save(fish(50)), "--chapter", "../mine")
