"""The book in real JupyterLab, driven by a browser on loopback."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import jupytext
import pytest
from playwright.sync_api import expect, sync_playwright

import dogfish
from dogfish.book import lab_view, sources
from dogfish.book.pdf import find_browser
from dogfish.io import ROOT
from dogfish.studies.demography import AgeDraws

PATIENCE = 400_000
PROSE = ".jp-MarkdownCell .myst"
RAW = r"\{(eval|cite|term|glue|numref|ref|doc|eq)\b|say\.\w|Unknown (Role|Directive)"


@contextmanager
def served(book, home):
    """The address of `dogfish lab`, with its token."""
    pytest.importorskip("jupyterlab_myst")
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | dict.fromkeys(names, str(home))
    home.mkdir()
    (home / "jupyter_server_config.py").write_text("c.IdentityProvider.token = ''")
    command = [sys.executable, "-m", "dogfish", "lab", "--no-browser", "--port", "0"]
    with (
        (log := home.with_suffix(".log")).open("w") as file,
        subprocess.Popen(command, cwd=book, env=environment, stderr=file) as server,
    ):
        try:
            while not (found := re.search(r"http://127.0.0.1:[1-9]\d*/\S*=\w+\n", log.read_text())):
                with pytest.raises(subprocess.TimeoutExpired):
                    pytest.fail(f"It ended with {server.wait(0.2)}: {log.read_text()}")
            yield found[0].strip()
        finally:
            server.terminate()


@pytest.mark.slow
@pytest.mark.skipif(not find_browser(), reason="needs Chromium")
def test_a_reader_changes_mortality_and_reads_the_new_rate_in_the_prose(tmp_path):
    book = dogfish.init(tmp_path / "book")
    path = book / "chapters/demography.md"
    before = jupytext.read(path)
    with served(book, tmp_path / "home") as address, sync_playwright() as playwright:
        with pytest.raises(HTTPError, match="403"):
            build_opener(ProxyHandler({})).open(address.split("/lab")[0] + "/api/contents")
        tab = playwright.chromium.launch(executable_path=find_browser()).new_page()
        tab.set_default_timeout(PATIENCE)
        tab.goto(address)
        tab.locator(".jp-DirListing-item", has_text="demography.md").dblclick()
        line = tab.locator(".jp-CodeCell .cm-line", has_text=re.compile("^natural_mortality = "))
        line.first.click()
        for key in ("Home", "Shift+End"):
            tab.keyboard.press(key)
        tab.keyboard.insert_text("natural_mortality = 0.08")
        tab.get_by_text("Python 3 | Idle").wait_for()
        tab.get_by_role("menuitem", name="Run", exact=True).click()
        tab.locator('.lm-Menu-item[data-command="runmenu:run-all"]').click()
        expect(tab.locator(".dogfish-fold").first).to_be_attached(timeout=PATIENCE)
        expect(tab.locator(PROSE, has_text=re.compile(RAW))).to_have_count(0, timeout=PATIENCE)
        prose = " ".join(tab.locator(PROSE).all_inner_texts())
        assert "Tribuzio (2010)" in prose and "Error" not in prose
        expect(tab.locator(".dogfish-explorer output[name=r]")).to_contain_text("a year")
        with tab.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
            tab.keyboard.press("ControlOrMeta+s")

    changed = [
        new.source
        for old, new in zip(before.cells, jupytext.read(path).cells, strict=True)
        if (old.source, old.metadata) != (new.source, new.metadata)
    ]
    assert len(changed) == 1 and "natural_mortality = 0.08" in changed[0]
    rate = AgeDraws(4, growth="2", likeliest_mortality=0.08).outcomes().rates["r"].mean()
    assert rate < 0.02 and f"= {rate:.3f} a year" in " ".join(prose.split())


@pytest.mark.parametrize(
    "page", [*sources.core_pages(ROOT), *sources.update_pages(ROOT)], ids=lambda page: page.name
)
def test_a_page_is_shown_without_raw_roles_and_saved_as_it_was(page):
    def read():
        return jupytext.read(page.path, fmt="md:myst")

    shown = lab_view.View(ROOT, page.path).shown(read())
    prose = "\n".join(cell.source for cell in shown.cells if cell.cell_type == "markdown")
    assert not re.findall(r"(?<!`)\{(?!eval\})[a-z:]+\}`\S+", prose)
    assert jupytext.writes(lab_view.stored(shown), "md:myst") == jupytext.writes(read(), "md:myst")


def test_changes_to_a_caption_and_to_a_terms_words_are_saved(small):
    figure = "---\nmystnb: {figure: {caption: Old.}}\n---\npass"
    path = small.page("> A {term}`cohort`.", figure, ":load: snippet.py")
    shown = lab_view.View(small.folder, path).shown(jupytext.read(path, fmt="md:myst"))
    prose, _, caption, loaded = shown.cells
    assert loaded.source == '%run -i "snippet.py"'
    prose.source = prose.source.replace("[cohort]", "[year class]")
    caption.source = caption.source.replace("Old", "New")
    prose, code, loaded = lab_view.stored(shown).cells
    assert prose.source.endswith("A {term}`year class <cohort>`.") and not loaded.source
    assert code.metadata == {"mystnb": {"figure": {"caption": "New."}}}


def test_without_the_extra_the_command_says_how_to_get_it(refuse, monkeypatch):
    monkeypatch.setitem(sys.modules, "jupyterlab", None)
    assert "dogfish[lab]" in refuse("lab")
