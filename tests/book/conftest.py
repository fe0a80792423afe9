import re
import subprocess
import sys
from html import unescape

import nbformat
import pytest

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.io import ROOT

FRONT = "---\nfile_format: mystnb\nkernelspec: {name: python3, display_name: Python 3}\n%s---\n"


class Book:
    """A book with our settings, a title page, and whichever small pages a test writes."""

    def __init__(self, folder):
        self.folder = folder
        self.write("_config.yml", (ROOT / "_config.yml").read_text("utf-8"))
        self.write(
            "chapters/_static/dogfish.css", (ROOT / "chapters/_static/dogfish.css").read_text()
        )
        self.write("chapters/references.bib", "")
        self.write("chapters/index.md", "# Title\n")
        self.contents("[{file: chapters/one}]")

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    def contents(self, chapters):
        self.write("_toc.yml", f"format: jb-book\nroot: chapters/index\nchapters: {chapters}\n")

    def page(self, *cells, name="one", front=""):
        """Each cell is code, unless it starts with `> `, which marks prose."""
        parts = [x[2:] if x[:2] == "> " else f"```{{code-cell}}\n{x}\n```" for x in cells]
        text = FRONT % front + "\n\n".join([f"# Page {name}", *parts]) + "\n"
        return self.write(f"chapters/{name}.md", text)

    def notebook(self, name, code, saved="stale"):
        output = nbformat.v4.new_output("stream", text=saved)
        cells = [
            nbformat.v4.new_markdown_cell("# A notebook"),
            nbformat.v4.new_code_cell(code, outputs=[output]),
        ]
        self.write(f"chapters/{name}.ipynb", nbformat.writes(nbformat.v4.new_notebook(cells=cells)))

    def printed(self, name="one"):
        """What the page prints, from the cache where that is current. Nothing is rendered."""
        execute(pages := sources.runnable_pages(self.folder)[0], self.folder / "_build/executed")
        (page,) = (page for page in pages if page.short_name == name)
        return "".join(x.get("text", "") for cell in page.code for x in cell.outputs).strip()

    def html(self, name="one", under="_build"):
        page = (self.folder / under / f"html/chapters/{name}.html").read_text("utf-8")
        return page[page.index('<article class="bd-article">') : page.index("</article>")]

    def text(self, *where, **more):
        return " ".join(unescape(re.sub("<.*?>", "", self.html(*where, **more))).split())

    def nbval(self):
        plugin = ["-p", "dogfish.book.pytest_plugin", "-p", "no:hypothesispytest"]
        command = [sys.executable, "-m", "pytest", *plugin, "--nbval", "-ra", "tests"]
        return subprocess.run(command, capture_output=True, text=True, cwd=self.folder)


@pytest.fixture
def small(tmp_path, monkeypatch):
    book = Book(tmp_path / "my book")
    monkeypatch.chdir(book.folder)
    return book
