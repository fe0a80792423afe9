"""The built book in headless Chromium, with no network."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import dogfish
from dogfish.book import sources
from dogfish.book.pdf import find_browser
from dogfish.io import ROOT
from dogfish.studies.demography import AgeDraws

BROWSER = find_browser()
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not BROWSER, reason="the browser test needs Chromium on the PATH"),
]
PAGES = sources.runnable_pages(ROOT)[0]
WIDTHS = {"desktop": 1280, "phone": 375}
LOOK = """() => {
  const article = document.querySelector("article.bd-article"), prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, .sig, mjx-container, script").forEach((x) => x.remove());
  const images = [...article.querySelectorAll("img")];
  const raw = ".output.stream, .output.stderr, div.output.text_plain";
  return {
    text: prose.textContent,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    "missing images": images.filter((x) => !x.naturalWidth).map((x) => x.src),
    "images without alt text": images.filter((x) => x.alt.split(" ").length < 5).map((x) => x.src),
    "faulty maths": [...article.querySelectorAll("mjx-merror")].map((x) => x.textContent),
    "raw output": [...article.querySelectorAll(raw)].map((x) => x.textContent),
    links: [...document.querySelectorAll("a[href]")].map((x) => x.href),
  };
}"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site():
    """The folder of the built book, and its address on loopback."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        folder = dogfish.build().parent
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def visit(site, browser):
    """Opens a page. Any console error, or any request that would leave the book, fails the test."""
    tab, faults = browser.new_page(), []
    tab.on(
        "console",
        lambda message: (
            message.type == "error" and faults.append(f"{message.text} {message.location}")
        ),
    )
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.route(
        lambda url: not url.startswith(site[1]),
        lambda route: (faults.append(route.request.url), route.abort()),
    )

    def open_page(path, width=1280):
        tab.set_viewport_size({"width": width, "height": 900})
        tab.goto(site[1] + path)
        tab.wait_for_function(
            "!document.querySelector('.math') || window.MathJax?.startup?.promise"
        )
        tab.evaluate("window.MathJax?.startup?.promise?.then(() => true)")
        return tab

    yield open_page
    tab.close()
    assert not faults


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_whole(site, visit, page, width):
    seen = visit(f"{page.name}.html", WIDTHS[width]).evaluate(LOOK)
    text, links = seen.pop("text"), seen.pop("links")
    assert not re.findall(r"\\[a-zA-Z(\[]+|\$|\{(?:glue|cite|numref|eval|term)|\bnan\b", text)
    assert not {fault: found for fault, found in seen.items() if found}
    for link in {urlsplit(link) for link in links if link.startswith(site[1])}:
        target = site[0] / unquote(link.path[1:])
        assert target.is_file(), link
        assert not link.fragment or f'id="{unquote(link.fragment)}"' in target.read_text("utf-8"), (
            link
        )
    assert any(link.endswith(".ipynb") for link in links) == bool(page.code)


def test_the_reference_shows_no_raw_markup(visit):
    assert "`" not in visit("chapters/api.html").evaluate(LOOK)["text"]


def test_search_finds_a_chapter(visit):
    expect(visit("search.html?q=corral").locator("#search-results")).to_contain_text(
        "Gillnet calibration", timeout=30_000
    )


def test_the_explorer_shows_the_packages_values(visit):
    tab = visit("chapters/demography.html")
    for slider, place in {"f": 10, "first": 2, "m": 1}.items():
        tab.locator(f".dogfish-explorer input[name={slider}]").fill(str(place))
    draws = AgeDraws(mortality=0.034, count=1000, growth="2")
    expect(tab.locator("output[name=r]")).to_contain_text(
        f"{draws.mean_r(0.1, 10):.3f} a year".replace("-", "−")
    )
    risk = (draws.remaining(0.1 * draws.selectivity(10)) < 0.5).mean()
    assert tab.locator("meter").nth(1).evaluate("x => x.value") == pytest.approx(risk, abs=0.001)


def test_the_scorecard_filters_and_its_gallery_is_full(visit):
    tab = visit("chapters/scorecard.html")
    ledger = tab.locator(".dogfish-filter").first
    ledger.get_by_label("status").select_option("differs")
    ledger.get_by_label("chapter").select_option("gillnet")
    expect(ledger.locator("tbody tr:visible")).to_have_count(
        dogfish.check("gillnet").counts()["differs"]
    )
    figures = sum(
        (ROOT / f"{page.name}.md").read_text("utf-8").count("name: fig-") for page in PAGES
    )
    expect(tab.locator(".dogfish-gallery img")).to_have_count(figures)
