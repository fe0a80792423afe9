"""The book as one PDF."""

import re

import pytest
from pypdf import PdfReader

from dogfish.book.pdf import find_browser

WIDE = """\
import pandas as pd
from dogfish import page
page.table(pd.DataFrame([{f"c{i}": 1000.5 + i for i in range(30)}]), 5, caption="Wide.")"""
FIGURE = ":tags: [hide-input]\nimport matplotlib.pyplot as plt; plt.plot([1, 2]); plt.show()"
SEARCHED = ":tags: [screen-only]\nprint('To be searched')"
FOLDED = [f":tags: [hide-{part}]\nprint('Folded', '{part}')" for part in ("cell", "output")]


@pytest.mark.slow
@pytest.mark.skipif(not find_browser(), reason="needs Chromium")
def test_the_pdf_has_contents_maths_figures_and_whole_tables(small, run):
    small.page("> The rate $\\lambda = e^r$, as [later](updates/two.md).", WIDE, "> Text.\n\n" * 80)
    small.page(FIGURE, SEARCHED, *FOLDED, name="updates/two")
    result = run("build", "--pdf")
    assert result.status == 0, result.err
    sheets = PdfReader(small.folder / "_build/dogfish.pdf").pages
    texts = [sheet.extract_text() for sheet in sheets]
    number = int(re.search(r"New data\s+Page updates/two\s*(\d+)", texts[1])[1])
    assert number > 5 and "Page updates/two" in texts[number - 1] and sheets[number - 1].images
    whole = "".join(texts)
    assert "λ" in whole and "lambda" not in whole
    assert "1029.5" in whole and "plt.plot" not in whole
    assert "Folded cell" in whole and "Folded output" in whole
    assert "'cell'" not in whole and "code cell" not in whole
    web = (small.folder / "_build/html/chapters/updates/two.html").read_text("utf-8")
    assert "To be searched" in web and "To be searched" not in whole


def test_without_a_browser_the_command_says_what_to_install(small, refuse, monkeypatch):
    monkeypatch.setenv("DOGFISH_BROWSER", "no-such-browser")
    assert "apt install chromium" in refuse("build", "--pdf")
