"""Building a small book of a user's own: `init`, `--chapter`, the cache, and `record`."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from dogfish.book import sources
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


@pytest.mark.slow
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


def test_a_page_keeps_the_link_that_it_was_given(book, run):
    fish(80).to_csv("spring.csv", index=False)
    (book / "fish.csv").symlink_to("spring.csv")
    assert add_page(run).status == 0
    page = (book / "chapters/updates/my_fish.md").read_text("utf-8")
    assert "fish.csv" in page and "spring" not in page


def test_a_page_needs_a_book_and_a_plain_name(refuse, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "dogfish init" in refuse("growth", save(fish(50)), "--chapter", "mine")
    assert "use letters" in refuse("growth", save(fish(50)), "--chapter", "../mine")
