"""A page as JupyterLab shows it, and back again.

JupyterLab knows nothing of the book around a page, so citations and terms are shown as links,
captions as cells, and bookkeeping is folded. Saving undoes all of that.
"""

import os
import re
import textwrap
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat import NotebookNode, v4
from pybtex.database import Entry, parse_file
from pybtex.exceptions import PybtexError

from dogfish.book import sources
from dogfish.errors import InputError

# Inline code is matched too, so that a role that is only quoted there stays as it is.
ROLE = re.compile(
    r"\{(?P<role>cite(?::\w+)?|term|numref|ref|doc|eq|class|func|meth|mod|glue:text)\}"
    r"`(?P<text>[^`\"\[\]]+)`"
    r"|\[\]\((?P<page>[\w./-]+)\.md\)|\{eval\}`[^`]*`|`{3,}|(?P<ticks>``?).*?(?P=ticks)",
    re.S,
)
LINK = re.compile(r'\[(?P<shown>[^\[\]]*)\]\([^\s()]* "\{(?P<role>[\w:]+)\} (?P<text>[^"]+)"\)')
GLUED = re.compile(r"\{eval\}`\(page\.say\.(\w+)\)`")
LISTS = re.compile(r"^```\{(glossary|bibliography|gallery|eval-rst)\}\n(.*?)^```$", re.M | re.S)
TITLED = re.compile(r"(?P<title>.+?)\s*<(?P<target>[^<>]+)>", re.S)
CAPTION, LOAD, MARK = "**Figure.** ", "%run -i ", "dogfish_lab"
FOLDED = {"remove-cell", "remove-input", "hide-cell", "hide-input"}


class View:
    """Shows the page at `path`, which lies in `book`."""

    def __init__(self, book: Path, path: Path) -> None:
        self.book, self.path = book, path

    def shown(self, notebook: NotebookNode) -> NotebookNode:
        cells = stored(notebook).cells
        quotes = any("page.quote" in cell.source for cell in cells if cell.cell_type == "code")
        notebook.cells = []
        for cell in cells:
            notebook.cells.append(cell)
            if cell.cell_type == "markdown" and LISTS.search(cell.source):
                cell.metadata.update({MARK: {"source": cell.source}, "editable": False})
                cell.source = self._linked(LISTS.sub(self._list, cell.source), quotes)
            elif cell.cell_type == "markdown":
                cell.source = self._linked(cell.source, quotes)
            elif cell.cell_type == "code":
                if FOLDED & set(cell.metadata.get("tags", ())) and "jupyter" not in cell.metadata:
                    cell.metadata.update(
                        {MARK: {"folded": True}, "jupyter": {"source_hidden": True}}
                    )
                if "load" in cell.metadata and not cell.source.strip():
                    cell.source = f'{LOAD}"{cell.metadata.load}"'
                if caption := _figure(cell).get("caption"):
                    text = CAPTION + self._linked(str(caption), quotes)
                    notebook.cells.append(v4.new_markdown_cell(text, metadata={MARK: {"of": 1}}))
        return notebook

    def _linked(self, prose: str, quotes: bool) -> str:
        def link(match: re.Match[str]) -> str:
            role, text = match["role"], match["text"]
            if role == "glue:text":
                return (
                    f"{{eval}}`(page.say.{text})`" if quotes and text.isidentifier() else match[0]
                )
            if match["page"]:
                return '[{}]({} "{{page}} {}")'.format(
                    *self._target("doc", match["page"]), match["page"]
                )
            if not role:
                return match[0]
            words, address = self._target(role, text)
            return f'[{words}]({quote(address)} "{{{role}}} {text}")'

        return ROLE.sub(link, prose)

    def _target(self, role: str, text: str) -> tuple[str, str]:
        """The words that stand for a role, and the page that they lead to."""
        titled = TITLED.fullmatch(text)
        title, target = (titled["title"], titled["target"]) if titled else (None, text)
        if role == "term":
            return title or text, self._page_with("{glossary}")
        if role.startswith("cite"):
            return self._citation(role, text), self._page_with("{bibliography}")
        if role in ("class", "func", "meth", "mod"):
            return title or target.lstrip("~"), self._page_with("automodule")
        if role == "doc":
            folder = self.book if target.startswith("/") else self.path.parent
            path = folder / f"{target.lstrip('/')}.md"
            heading = re.search(r"^# (.+)", self._texts.get(path.resolve(), ""), re.M)
            return title or (heading[1] if heading else target), self._address(path)
        kind = "equation" if role == "eq" else "figure" if "fig" in target else "table"
        words = target.replace("-", " ") if role == "ref" else f"the {kind}"
        plain = title if title and not re.search(r"%s|\{", title) else words
        return plain, self._page_with(f"name: {target}\n", f"({target})")

    def _citation(self, role: str, keys: str) -> str:
        shape = "{} ({})" if role.startswith(("cite:t", "cite:ct")) else "{}, {}"
        entries = [(key, self._works.get(key)) for key in map(str.strip, keys.split(","))]
        cited = "; ".join(shape.format(*_author_year(x)) if x else key for key, x in entries)
        return f"({cited})" if role in ("cite", "cite:p", "cite:ps") else cited

    def _list(self, match: re.Match[str]) -> str:
        if match[1] == "glossary":
            entries = re.findall(r"^([^\s:].*)\n((?: +.*\n)+)", match[2], re.M)
            return "\n".join(f"**{term}.** {textwrap.dedent(text)}" for term, text in entries)
        if match[1] == "bibliography":
            lines = (
                "- {} ({}). {}.".format(*_author_year(x), _plain(x.fields.get("title", "")))
                for x in self._works.values()
            )
            return "\n".join(sorted(lines))
        return "*This part is made by `dogfish build`.*"

    @cached_property
    def _texts(self) -> dict[Path, str]:
        with suppress(InputError):
            paths = [page.path.resolve() for page in sources.core_pages(self.book)]
            return {path: path.read_text("utf-8-sig", "replace") for path in paths}
        return {}

    @cached_property
    def _works(self) -> dict[str, Entry]:
        works: dict[str, Entry] = {}
        with suppress(InputError, PybtexError, OSError):
            for name in sources.settings(self.book).get("bibtex_bibfiles") or ():
                works |= dict(parse_file(self.book / name, encoding="utf-8").entries)
        return works

    def _page_with(self, *marks: str) -> str:
        found = (path for path, text in self._texts.items() if any(x in text for x in marks))
        return self._address(next(found, self.path))

    def _address(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.path.parent)).as_posix()


def stored(notebook: NotebookNode) -> NotebookNode:
    """The notebook as the book keeps it, with the reader's changes."""
    cells: list[NotebookNode] = []
    for cell in notebook.cells:
        mark = cell.metadata.pop(MARK, {})
        if mark.get("folded"):
            cell.metadata.pop("jupyter", None)
        if "source" in mark:
            cell.source = mark["source"]
            cell.metadata.pop("editable", None)
        elif cell.cell_type == "markdown":
            cell.source = GLUED.sub(r"{glue:text}`\1`", LINK.sub(_role, cell.source))
        elif cell.source == f'{LOAD}"{cell.metadata.get("load")}"':
            cell.source = ""
        # A caption that was moved from its figure is kept, as prose.
        if "of" in mark and cells and (figure := _figure(cells[-1])):
            figure["caption"] = cell.source.removeprefix(CAPTION)
        else:
            cells.append(cell)
    notebook.cells = cells
    return notebook


def _role(link: re.Match[str]) -> str:
    text = link["text"]
    if link["role"] == "page":
        return f"[]({text}.md)"
    if link["role"] == "term":
        titled = TITLED.fullmatch(text)
        if link["shown"] != (titled["title"] if titled else text):
            text = f"{link['shown']} <{titled['target'] if titled else text}>"
    return f"{{{link['role']}}}`{text}`"


def _figure(cell: NotebookNode) -> Any:
    return cell.metadata.get("mystnb", {}).get("figure", {})


def _plain(tex: str) -> str:
    return re.sub(r"[{}\\\[\]]", "", tex)


def _author_year(entry: Entry) -> tuple[str, str]:
    names = [_plain(" ".join(person.last_names)) for person in entry.persons.get("author", ())]
    authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
    return authors or entry.key, entry.fields.get("year", "no date")
