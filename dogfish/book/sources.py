"""Where the book's sources are, and which of its pages can run."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import jupytext
import yaml
from nbformat import NotebookNode

from dogfish.errors import InputError
from dogfish.io import ROOT
from dogfish.io.output import write_files
from dogfish.io.public import is_downloaded

UPDATES = Path("chapters/updates")
PAGE_FORMAT = 1


def find_book() -> Path | None:
    """The book that holds the working folder."""
    folders = (Path.cwd(), *Path.cwd().parents)
    marks = ("_config.yml", "_toc.yml", "chapters")
    return next((f for f in folders if all((f / mark).exists() for mark in marks)), None)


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
    visible = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
    return [Path("_config.yml"), Path("_toc.yml"), *visible]


def init(folder: str | PathLike[str], force: bool = False) -> Path:
    """Copy the book's sources into `folder`, to edit. Only `force` overwrites."""
    write_files({Path(folder) / f: (ROOT / f).read_bytes() for f in source_files(ROOT)}, force)
    return Path(folder)


@dataclass(frozen=True)
class Page:
    """A notebook of the book; `name` is its path without the suffix.

    Under the key `dogfish`, its front matter lists the files that it reads: `public` ones by their
    name in the download register, and a user's `files` from the book's folder.
    """

    book: Path
    name: str

    @cached_property
    def notebook(self) -> NotebookNode:
        path = self.book / f"{self.name}.md"
        try:
            notebook = jupytext.read(path, fmt="md:myst")
        except (OSError, ValueError, yaml.YAMLError) as error:
            raise InputError(f"Cannot read the page {path}: {error}") from error
        if notebook.metadata.get("dogfish", {}).get("format", PAGE_FORMAT) > PAGE_FORMAT:
            raise InputError(f"{path} is from a newer dogfish. Upgrade the package.")
        return notebook

    @property
    def code(self) -> list[NotebookNode]:
        return [cell for cell in self.notebook.cells if cell.cell_type == "code"]

    @property
    def snapshot(self) -> Path:
        return self.book / "tests/snapshots" / f"{self.name.removeprefix('chapters/')}.ipynb"

    def declared(self, kind: str) -> list[str]:
        return list(self.notebook.metadata.get("dogfish", {}).get(kind, ()))

    def obstacle(self) -> str | None:
        """Why the page cannot run, if it cannot."""
        if not is_downloaded(*self.declared("public")):
            return "it needs public data; run `dogfish download`"
        lost = [name for name in self.declared("files") if not (self.book / name).exists()]
        return f"{lost[0]} is missing" if lost else None


def contents(book: Path) -> dict[str, Any]:
    try:
        return yaml.safe_load((book / "_toc.yml").read_text("utf-8"))
    except yaml.YAMLError as error:
        raise InputError(f"{book / '_toc.yml'} is not valid YAML: {error}") from error


def core_pages(book: Path) -> list[Page]:
    toc = contents(book)
    names = [
        entry["file"] for part in toc["parts"] for entry in part["chapters"] if "file" in entry
    ]
    return [Page(book, name.removesuffix(".md")) for name in (toc["root"], *names)]


def update_pages(book: Path) -> list[Page]:
    """The pages in `chapters/updates` that the table of contents does not name itself."""
    core = {page.name for page in core_pages(book)}
    names = ((UPDATES / path.stem).as_posix() for path in sorted((book / UPDATES).glob("[!.]*.md")))
    return [Page(book, name) for name in names if name not in core]


def runnable_pages(book: Path) -> tuple[list[Page], list[str]]:
    """The core pages and the update pages that can run, and a line on each page left out."""
    obstacles = {page: page.obstacle() for page in update_pages(book)}
    left_out = [f"Left out {page.name}: {why}." for page, why in obstacles.items() if why]
    return [*core_pages(book), *(page for page, why in obstacles.items() if not why)], left_out
