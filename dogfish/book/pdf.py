"""The built book as one PDF: its pages are joined into one, which headless Chromium prints."""

import os
import posixpath
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from datetime import date
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from pypdf import PdfReader

from dogfish.errors import DogfishError, InputError

BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
SCREEN_ONLY = (
    "a.headerlink, .cell > details > :is(summary, .cell_input), .dogfish-filter > p, "
    ".toctree-wrapper, .tag_screen-only"
)
UNFINISHED = "Not yet typeset"
Parts = Sequence[tuple[str | None, Sequence[str]]]


def find_browser() -> str | None:
    named = os.environ.get("DOGFISH_BROWSER")
    return next(filter(None, map(shutil.which, [named] if named else BROWSERS)), None)


def require_browser() -> str:
    if browser := find_browser():
        return browser
    raise InputError(
        "--pdf needs Chromium, Chrome or Edge, and none was found. Install one (on Debian, "
        "`apt install chromium`), or set DOGFISH_BROWSER to the path of its program."
    )


def write_pdf(html: Path, parts: Parts, config: Mapping[str, Any], target: Path) -> None:
    """Print the pages that were built into `html`, under the title and author of `config`."""
    names = [name for _, part in parts for name in part]
    pages = [BeautifulSoup((html / f"{x}.html").read_text("utf-8"), "html.parser") for x in names]
    articles = {x: _article(page, x, names) for x, page in zip(names, pages, strict=True)}
    lines = (escape(str(config.get(key) or "")) for key in ("title", "author"))
    cover = '<div class="cover"><h1>{}</h1><p>{}</p><p>{}</p></div>'.format(*lines, date.today())
    head, body = _head(pages, names), "".join(map(str, articles.values()))
    with TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True) as folder:
        joined, printed = html / "_print.html", Path(folder, "book.pdf")
        numbers: dict[str, int] = {}
        # The first printing tells on which page each chapter starts.
        for _ in range(2):
            front = cover + _contents(parts, articles, numbers)
            joined.write_text(f"<!doctype html>{head}<body>{front}{body}</body></html>", "utf-8")
            numbers = _print(joined, printed)
        joined.unlink()
        try:
            printed.replace(target)
        except OSError as error:
            raise InputError(f"Cannot write {target}: {error.strerror}.") from error


def _article(page: Any, name: str, names: Sequence[str]) -> Any:
    """A page's content, with ids and links that hold among all the others."""
    article, folder = page.select_one("article.bd-article"), posixpath.dirname(name)
    for element in article.select(SCREEN_ONLY):
        element.decompose()
    for fold in article.select(".cell > details"):
        fold.unwrap()
    for fold in article.select("details"):
        fold["open"] = ""
    for element in article.select("[id]"):
        element["id"] = f"page{names.index(name)}-{element['id']}"
    article["id"] = f"page{names.index(name)}"
    for image in article.select("img[src]"):
        image["src"] = _from_root(image["src"], folder)
    for link in article.select("a[href]"):
        address = urlsplit(_from_root(link["href"], folder))
        target = unquote(address.path).removesuffix(".html") or name
        if not address.scheme:
            del link["href"]
            if target in names:
                place = [f"page{names.index(target)}", address.fragment]
                link["href"] = "#" + "-".join(filter(None, place))
    return article


def _from_root(address: str, folder: str) -> str:
    if urlsplit(address).scheme or address.startswith("#"):
        return address
    return posixpath.normpath(posixpath.join(quote(folder), address))


def _head(pages: Sequence[Any], names: Sequence[str]) -> str:
    """The book's own styles and scripts, without the theme's."""
    wanted: dict[str, None] = {}
    for page, name in zip(pages, names, strict=True):
        for element in page.select("head script, head link[rel=stylesheet]"):
            key = "href" if element.name == "link" else "src"
            if element.has_attr(key):
                element[key] = _from_root(element[key], posixpath.dirname(name))
            text = str(element).lower()
            if any(x in text for x in ("mathjax", "pygments", "dogfish.css", "explorer.js")):
                wanted[str(element)] = None
    style, script = (Path(__file__).with_name(f"print.{x}").read_text() for x in ("css", "js"))
    return (
        f'<html lang="en" data-theme="light"><head><meta charset="utf-8">'
        f"<title>{UNFINISHED}</title>"
        f"{''.join(wanted)}<style>{style}</style><script>{script}</script></head>"
    )


def _contents(parts: Parts, articles: Mapping[str, Any], numbers: Mapping[str, int]) -> str:
    lines = []
    for caption, names in parts:
        lines.append(f"<p>{escape(caption or '')}</p>")
        for name in names:
            anchor, heading = articles[name]["id"], articles[name].find("h1")
            title = escape(heading.get_text() if heading else name)
            lines.append(f'<a href="#{anchor}">{title}<span>{numbers.get(anchor, 0)}</span></a>')
    return f"<nav><h1>Contents</h1>{''.join(lines)}</nav>"


def _print(page: Path, pdf: Path) -> dict[str, int]:
    """Print a page, and give the number of the sheet on which each of its anchors lies."""
    pdf.unlink(missing_ok=True)
    command = [
        require_browser(),
        "--headless",
        f"--user-data-dir={pdf.parent / 'profile'}",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--disable-background-networking",
        "--virtual-time-budget=600000",
        "--no-pdf-header-footer",
        "--generate-pdf-document-outline",
        f"--print-to-pdf={pdf}",
        # Chromium's sandbox does not start for root, as in a container.
        *["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0),
        page.as_uri(),
    ]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if not pdf.exists():
        raise DogfishError(f"{command[0]} did not print the book.\n{run.stderr[-2000:]}")
    reader = PdfReader(pdf)
    if reader.metadata and reader.metadata.title == UNFINISHED:
        raise DogfishError(
            "The maths could not be typeset offline. List sphinx-mathjax-offline under "
            "`sphinx: extra_extensions` in _config.yml."
        )
    places = reader.named_destinations.items()
    return {x.lstrip("/"): (reader.get_destination_page_number(at) or 0) + 1 for x, at in places}
