"""One stock's book, with hostile text in it: moved, built, recorded and seen in Chromium."""

import re
import subprocess
import sys
import threading
from contextlib import chdir
from functools import partial
from http.server import ThreadingHTTPServer

import numpy as np
import pytest
import test_browser
from test_browser import browser, visit  # noqa: F401

import dogfish
from dogfish.analyses.stock.example import Shark
from dogfish.book import sources
from dogfish.book.record import record

pytestmark = pytest.mark.slow
NAME = "<img src=x onerror=alert(1)>\n---\n```{raw} html\n'\"); {math}`x` @file@ =A1 😀"
HEADER, SHEET = 'Size <b>"); x(', "it's {a} `b`.csv"
FISH = Shark().sheet(200, np.random.default_rng(0))
# With no litter to count, that chapter has to say why it is empty.
FISH = FISH.assign(Litter=0, **{"<script>alert(1)</script>": "=1+1"})
FISH = FISH.drop(columns=["Read 2", "Maternal", "Weight (kg)"])
FISH = FISH.rename(columns={"Length (cm)": HEADER, "Read 1": "Age"})


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    (first := tmp_path_factory.mktemp("stock") / "first").mkdir()
    FISH[:150].to_csv(first / SHEET, index=False)
    options = {"name": NAME, "columns": {"length": HEADER}, "bootstrap": 40}
    dogfish.write_stock(first / SHEET, first / "book", **options)
    with (first / "book/stock.toml").open("a") as settings:
        settings.write("[assumed]\nbreeding = {cycle = 2}\nlitter = {mean = 8}\n")
    dogfish.write_stock(first / SHEET, first / "book")
    with chdir(book := first.rename(first.with_name("second")) / "book"):
        dogfish.build()
    return book


@pytest.fixture(scope="module")
def site(book):
    folder = book / "_build/html"
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(test_browser.Quiet, directory=folder)) as x:
        threading.Thread(target=x.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{x.server_port}/"
        x.shutdown()


def test_text_stays_text_and_an_empty_chapter_says_why(book):
    html = {x.stem: x.read_text("utf-8") for x in (book / "_build/html").rglob("*.html")}
    html["index"] = (book / "_build/html/chapters/index.html").read_text("utf-8")
    assert not [x for x in html if re.search(r"<img src=x|<script>alert|Size <b>", html[x])]
    assert "&lt;script&gt;alert(1)" in html["data"] and "{math}`x` @file@ =A1 😀" in html["index"]
    assert "cannot support" in html["fecundity"] and "Tribuzio" not in html["growth"]
    assert "<figure" not in html["fecundity"]


@pytest.mark.skipif(not test_browser.BROWSER, reason="needs Chromium on the PATH")
@pytest.mark.parametrize("width", test_browser.WIDTHS)
def test_every_page_is_whole_in_the_browser(book, site, visit, width):  # noqa: F811
    pages = sources.core_pages(book)
    assert pages[-1].short_name == "doubt"
    for page in pages:
        test_browser.test_a_page_is_whole(site, visit, page, width)


def test_nbval_tells_when_new_fish_move_a_number(book, monkeypatch):
    monkeypatch.chdir(book)
    record(["maturity"])
    nbval = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "tests"]
    assert subprocess.run(nbval, capture_output=True).returncode == 0
    FISH.to_csv(book.parent / SHEET, index=False)
    assert subprocess.run(nbval, capture_output=True).returncode == 1
