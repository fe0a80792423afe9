"""nbval passes a notebook that is stale or was never run, so these tests close that gap."""

import re

import nbformat
import pytest

from dogfish.book import sources
from dogfish.io import ROOT

PAGES = [page for page in (*sources.core_pages(ROOT), *sources.update_pages(ROOT)) if page.code]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_snapshot_has_the_code_of_its_page_and_every_cell_was_run(page):
    cells = nbformat.read(page.snapshot, as_version=4).cells
    assert [c.source for c in cells] == [c.source for c in page.code], "Run `dogfish record`."
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert any(cell.outputs for cell in cells)


@each_page
def test_page_shows_no_warning_error_or_raw_text(page):
    outputs = [o for cell in nbformat.read(page.snapshot, as_version=4).cells for o in cell.outputs]
    assert not [output for output in outputs if output.output_type in ("stream", "error")]
    results = [output for output in outputs if output.output_type == "execute_result"]
    assert all("text/html" in output.data for output in results)


@each_page
def test_page_gives_each_quoted_name_one_value(page):
    """JupyterLab fills in the prose after the last cell, and the book does so in order."""
    values = {}
    for cell in nbformat.read(page.snapshot, as_version=4).cells:
        for output in cell.outputs:
            if name := output.get("metadata", {}).get("scrapbook", {}).get("name"):
                assert values.setdefault(name, output.data) == output.data, name


def test_every_snapshot_has_a_page():
    assert set((ROOT / "tests/snapshots").rglob("[!.]*.ipynb")) == {p.snapshot for p in PAGES}


def test_no_line_of_prose_is_lost_as_a_comment():
    """MyST drops a line that starts with a percent sign, as %IRI can after a rewrap."""
    pages = [*ROOT.glob("chapters/**/*.md"), *ROOT.glob("dogfish/book/templates/*.md")]
    assert pages and not [x.name for x in pages if re.search(r"(?m)^ *%", x.read_text("utf-8"))]
