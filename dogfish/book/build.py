"""Rendering the book: the executed notebooks are staged, and Jupyter Book builds from them."""

import re
import shutil
import subprocess
import sys
from collections.abc import Container, Mapping, Sequence
from os import PathLike
from os.path import normpath
from pathlib import Path

import nbformat
import yaml

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.book.sources import Page
from dogfish.errors import DogfishError, InputError
from dogfish.io import ROOT

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


def build(out: str | PathLike[str] | None = None, fresh: bool = False) -> Path:
    """Run and render the book around the working folder, or else the installed one.

    Everything is written inside `out/_build`. A page reruns when its code, the package, the data
    or a file that it declares has changed, or if `fresh`. Returns the path of `index.html`.
    """
    own = sources.find_book()
    book, home = own or ROOT, Path(out or own or ".").resolve() / "_build"
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {home}: {error.strerror}. Choose another --out.") from error
    pages, left_out = sources.runnable_pages(book)
    for line in left_out:
        print(line, file=sys.stderr)
    if fresh:
        shutil.rmtree(home / "executed", ignore_errors=True)
    execute(pages, home / "executed")

    # Sphinx rereads only what changed, but would keep a removed page or forget an old warning.
    finished = home / "finished"
    if _stage(home / "source", _staged_files(book, pages)) or fresh or not finished.exists():
        for folder in ("html", ".doctrees", "jupyter_execute"):
            shutil.rmtree(home / folder, ignore_errors=True)
    finished.unlink(missing_ok=True)
    options = ["--path-output", str(home.parent), "-W", "-n", "--keep-going", "-q"]
    command = [sys.executable, "-c", _JUPYTER_BOOK, "build", str(home / "source"), *options]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode:
        warnings = re.sub(r"\x1b\[[\d;]*m", "", run.stderr)
        raise DogfishError(f"The book did not render.\n{warnings}")
    finished.touch()
    return home / "html" / "index.html"


def _staged_files(book: Path, pages: Sequence[Page]) -> dict[Path, bytes]:
    files = {path: (book / path).read_bytes() for path in sources.source_files(book)}
    for page in (page for page in pages if page.code):
        del files[Path(f"{page.name}.md")]
        for number, cell in enumerate(page.notebook.cells):
            cell.id = f"cell-{number}"
        page.notebook.metadata.pop("jupytext", None)
        files[Path(f"{page.name}.ipynb")] = nbformat.writes(page.notebook).encode()
    for path in [path for path in files if path.suffix in (".md", ".ipynb")]:
        files[path] = _relinked(files[path], path.parent, files)

    config, toc = yaml.safe_load(files[Path("_config.yml")]), sources.contents(book)
    config["execute"] = {"execute_notebooks": "off"}
    config["exclude_patterns"] = [p for p in config.get("exclude_patterns", []) if "ipynb" not in p]
    if updates := pages[len(sources.core_pages(book)) :]:
        part = {"caption": "New data", "chapters": [{"file": page.name} for page in updates]}
        toc["parts"].insert(-1, part)
    files[Path("_config.yml")] = yaml.safe_dump(config).encode()
    files[Path("_toc.yml")] = yaml.safe_dump(toc).encode()
    return files


def _relinked(text: bytes, folder: Path, staged: Container[Path]) -> bytes:
    """Links to `page.md` follow the page when it is staged as `page.ipynb`."""

    def link(match: re.Match[bytes]) -> bytes:
        notebook = Path(normpath(folder / f"{match[1].decode()}.ipynb"))
        return b"](" + match[1] + b".ipynb" if notebook in staged else match[0]

    return re.sub(rb"\]\(([\w./-]+)\.md(?=[)#])", link, text)


def _stage(folder: Path, files: Mapping[Path, bytes]) -> bool:
    """Make `folder` hold just these files, and say whether more than pages' content changed."""
    present = {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}
    changed = [f for f in files if f not in present or (folder / f).read_bytes() != files[f]]
    for path in present - set(files):
        (folder / path).unlink()
    for path in changed:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(files[path])
    return present != set(files) or any(path.suffix not in (".md", ".ipynb") for path in changed)
