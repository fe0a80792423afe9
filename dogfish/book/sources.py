"""Where the book's sources are, and which of its pages can run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from dogfish.errors import InputError
from dogfish.io import ROOT
from dogfish.io.output import write_files
from dogfish.io.public import is_downloaded
from dogfish.stats.display import listing

if TYPE_CHECKING:
    from nbformat import NotebookNode
    from sphinx_external_toc.api import SiteMap

UPDATES = Path("chapters/updates")
SNAPSHOTS = Path("tests/snapshots")
SUFFIXES = (".md", ".ipynb", ".rst")
PAGE_FORMAT = 1


def is_book(folder: Path) -> bool:
    return (folder / "_config.yml").exists() and (folder / "_toc.yml").exists()


def find_book() -> Path | None:
    """The book that holds the working folder."""
    folders = (Path.cwd(), *Path.cwd().parents)
    return next(filter(is_book, folders), None)


def require_book() -> Path:
    if book := find_book():
        return book
    raise InputError(
        "This folder is not in a book. Make one with `dogfish init DIR`, and go there."
    )


def source_files(book: Path) -> list[Path]:
    """The book's own files, relative to it."""
    inside = (
        path.relative_to(book) for path in sorted((book / "chapters").rglob("*")) if path.is_file()
    )
    visible = [path for path in inside if not _is_hidden(path)]
    return [Path("_config.yml"), Path("_toc.yml"), *visible]


def _is_hidden(path: Path) -> bool:
    return any(part.startswith(".") or part in ("_build", "__pycache__") for part in path.parts)


def init(folder: str | PathLike[str], force: bool = False) -> Path:
    """Copy the book's sources into `folder`, to edit. Only `force` overwrites."""
    write_files({Path(folder) / f: (ROOT / f).read_bytes() for f in source_files(ROOT)}, force)
    return Path(folder)


def settings(book: Path) -> dict[str, Any]:
    """The book's `_config.yml`."""
    path = book / "_config.yml"
    try:
        config = yaml.safe_load(path.read_text("utf-8-sig")) if path.exists() else None
    except (ValueError, yaml.YAMLError) as error:
        raise InputError(f"{path} is not valid YAML: {error}") from error
    if not isinstance(config or {}, dict):
        raise InputError(f"{path} must hold settings, such as `title: My book`.")
    return config or {}


@dataclass(frozen=True)
class Page:
    """A page of the book; `name` is its path without the suffix.

    Under the key `dogfish`, its front matter may list what it cannot run without: modules that it
    `needs`, `public` files by their name in the download register, and a user's `files`.
    """

    book: Path
    name: str

    @property
    def short_name(self) -> str:
        return self.name.removeprefix("chapters/")

    @cached_property
    def path(self) -> Path:
        paths = (self.book / f"{self.name}{suffix}" for suffix in SUFFIXES)
        found = [path for path in paths if path.is_file()]
        if not found:
            raise InputError(f"There is no page {self.book / self.name}.md. Check _toc.yml.")
        if len(found) > 1:
            raise InputError(f"{listing(found)} would be one page. Rename or remove one of them.")
        return found[0]

    @cached_property
    def notebook(self) -> NotebookNode:
        """The page as Jupyter Book reads it."""
        from myst_nb.core.read import read_myst_markdown_notebook
        from nbformat import reads, v4

        path = self.path
        try:
            text = path.read_text("utf-8-sig")
            if path.suffix == ".ipynb":
                notebook = reads(text, as_version=4)
            elif path.suffix == ".md" and text.strip():
                notebook = read_myst_markdown_notebook(text, add_source_map=True, path=path)
            else:
                notebook = v4.new_notebook()
            newer = notebook.metadata.get("dogfish", {}).get("format", PAGE_FORMAT) > PAGE_FORMAT
        except Exception as error:  # The readers' errors share no narrower base.
            raise InputError(f"Cannot read the page {path}: {error}") from error
        if newer:
            raise InputError(f"{path} is from a newer dogfish. Upgrade the package.")
        return notebook

    @property
    def code(self) -> list[NotebookNode]:
        return [cell for cell in self.notebook.cells if cell.cell_type == "code"]

    @cached_property
    def execution(self) -> dict[str, Any]:
        """Jupyter Book's `execute` settings, with the page's own laid over the book's."""
        own = self.notebook.metadata.get("mystnb", {})
        options = {"mode": "execute_notebooks", "allow_errors": "allow_errors"}
        options |= {"timeout": "timeout", "in_temp": "run_in_temp"}
        return (settings(self.book).get("execute") or {}) | {
            name: own[f"execution_{key}"]
            for key, name in options.items()
            if f"execution_{key}" in own
        }

    @property
    def runs(self) -> bool:
        """Whether we run it. Other languages, and pages set not to run, are left to MyST-NB."""
        kernel = self.notebook.metadata.get("kernelspec", {})
        return (
            bool(self.code)
            and str(kernel.get("language", "python")).lower() == "python"
            and self.execution.get("execute_notebooks") not in ("off", False)
            and not self.execution.get("run_in_temp")
            and not any(map(self.path.match, self.execution.get("exclude_patterns") or ()))
        )

    @property
    def snapshot(self) -> Path:
        return self.book / SNAPSHOTS / f"{self.short_name}.ipynb"

    def declared(self, kind: str) -> list[str]:
        names = self.notebook.metadata.get("dogfish", {}).get(kind) or ()
        return [names] if isinstance(names, str) else list(names)

    def lacks(self) -> str | None:
        """What this installation lacks to run the page, if anything."""
        for module in self.declared("needs"):
            if not find_spec(module.partition(".")[0]):
                return f"it needs the Python package {module}, which is not installed"
        if not is_downloaded(*self.declared("public")):
            return "it needs public data; run `dogfish download`"
        return None

    def obstacle(self) -> str | None:
        """Why the page cannot run, if it cannot."""
        lost = [name for name in self.declared("files") if not (self.book / name).exists()]
        return self.lacks() or (f"{lost[0]} is missing" if lost else None)


def contents(book: Path) -> SiteMap:
    from sphinx_external_toc.parsing import MalformedError, parse_toc_yaml

    try:
        return parse_toc_yaml(book / "_toc.yml", "utf-8-sig")
    except (MalformedError, ValueError, TypeError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read {book / '_toc.yml'}: {error}") from error


def _names(book: Path, folder: Path) -> list[str]:
    """Of the files in and below a folder that could be pages."""
    paths = (path.relative_to(book) for x in SUFFIXES for path in (book / folder).rglob(f"*{x}"))
    return sorted({path.with_suffix("").as_posix() for path in paths if not _is_hidden(path)})


def parts(book: Path, site: SiteMap) -> list[tuple[str | None, list[str]]]:
    """The caption of each part, and the names of its pages at any depth. The root comes first."""
    from sphinx.util.matching import patfilter
    from sphinx_external_toc.api import FileItem, GlobItem

    seen: set[str] = set()

    def listed(items: Iterable[Any], deep: bool = True) -> Iterator[str]:
        for item in items:
            found = patfilter(_names(book, Path()), item) if isinstance(item, GlobItem) else []
            for name in [str(item)] if isinstance(item, FileItem) else found:
                bare = name.removesuffix(Path(name).suffix) if name.endswith(SUFFIXES) else name
                if bare not in seen:
                    seen.add(bare)
                    yield bare
                if deep and isinstance(item, FileItem):
                    yield from listed(x for tree in site[name].subtrees for x in tree.items)

    root = list(listed([FileItem(site.root.docname)], deep=False))
    return [(None, root), *((x.caption, list(listed(x.items))) for x in site.root.subtrees)]


def core_pages(book: Path) -> list[Page]:
    """The pages that the table of contents lists, in the book's order."""
    return [Page(book, name) for _, names in parts(book, contents(book)) for name in names]


def update_pages(book: Path) -> list[Page]:
    """The pages in `chapters/updates` that the table of contents does not name itself."""
    core = {page.name for page in core_pages(book)}
    return [Page(book, name) for name in _names(book, UPDATES) if name not in core]


def runnable_pages(book: Path) -> tuple[list[Page], list[str]]:
    """The pages that can run here, and a line on each page left out."""
    # A listed page whose own file is lost is an error, which running it will show.
    obstacles = {page: page.lacks() for page in core_pages(book)}
    obstacles |= {page: page.obstacle() for page in update_pages(book)}
    left_out = [f"Left out {page.name}: {why}." for page, why in obstacles.items() if why]
    return [page for page, why in obstacles.items() if not why], left_out


def named_pages(book: Path, names: Sequence[str]) -> list[Page]:
    """Pages by name, such as `growth` or `updates/sea`, or by the path of their file."""
    pages = [*core_pages(book), *update_pages(book)]

    def find(name: str) -> Page:
        for page in pages:
            if name in (page.short_name, page.name) or Path(name).resolve() == page.path.resolve():
                if why := page.obstacle():
                    raise InputError(f"{page.name} cannot run: {why}.")
                return page
        choices = ", ".join(page.short_name for page in pages)
        raise InputError(f"There is no page {name!r}. Choose from {choices}.")

    return list(dict.fromkeys(map(find, names)))
