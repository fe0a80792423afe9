"""Building the book: run its pages, and have Jupyter Book render them where they lie."""

import io
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from os import PathLike
from pathlib import Path
from typing import Any
from warnings import catch_warnings

import yaml
from jupyter_book.config import get_final_config
from jupyter_book.sphinx import build_sphinx
from sphinx_external_toc.api import Document, FileItem, SiteMap, TocTree
from sphinx_external_toc.parsing import create_toc_dict

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.book.replay import PLAN, Plan
from dogfish.book.sources import Page
from dogfish.errors import DogfishError, InputError
from dogfish.io import ROOT

EXTENSION = "dogfish.book.extension"


def build(
    out: str | PathLike[str] | None = None,
    fresh: bool = False,
    *,
    pages: Sequence[str] = (),
    pdf: bool = False,
) -> Path:
    """Run and render the book around the working folder, or else the installed one.

    Everything is written inside `out/_build`. A page reruns when its code or anything that it read
    has changed, or if `fresh`. Returns the path of `index.html`.

    With `pages`, such as `["growth"]`, only those are built, in `_build/preview`, and the path
    returned is that of the first. With `pdf`, Chromium also prints them all to `dogfish.pdf`, which
    lies beside the folder `html`.
    """
    if pdf:
        from dogfish.book.pdf import require_browser, write_pdf

        require_browser()
    own = sources.find_book()
    book, home = own or ROOT, Path(out or own or ".").resolve() / "_build"
    pages = [pages] if isinstance(pages, str) else pages
    plan = _preview_plan(book, pages) if pages else _whole_plan(book)
    target = home / "preview" if pages else home
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {home}: {error.strerror}. Choose another --out.") from error
    execute(plan.pages, home / "executed", fresh)
    site = _contents(book, [*plan.pages, *plan.absent])
    _render(book, plan, site, target, fresh)
    if pdf:
        parts = [(None, [x.name for x in plan.pages])] if pages else sources.parts(book, site)
        write_pdf(target / "html", parts, sources.settings(book), target / "dogfish.pdf")
        print(f"Wrote {target / 'dogfish.pdf'}", file=sys.stderr)
    return target / "html" / (f"{plan.pages[0].name}.html" if pages else "index.html")


def _whole_plan(book: Path) -> Plan:
    pages, left_out = sources.runnable_pages(book)
    for line in left_out:
        print(line, file=sys.stderr)
    absent = [page for page in sources.core_pages(book) if page not in pages]
    return Plan(pages, {page: str(page.lacks()) for page in absent})


def _preview_plan(book: Path, names: Sequence[str]) -> Plan:
    """The pages named, and those that define the terms and citations that they use."""
    plan = Plan(sources.named_pages(book, names))
    for page in (*sources.core_pages(book), *sources.update_pages(book)):
        if page not in plan.pages:
            if re.search(rb"\{(glossary|bibliography)\}", page.path.read_bytes()):
                plan.pages.append(page)
            else:
                plan.absent[page] = "only the pages named were built"
    return plan


def _contents(book: Path, pages: Sequence[Page]) -> SiteMap:
    """The book's own contents, and a part for the update pages before the last one."""
    site, core = sources.contents(book), sources.core_pages(book)
    if updates := sorted(page.name for page in pages if page not in core):
        for name in updates:
            site[name] = Document(name)
        trees = site.root.subtrees
        part = TocTree([FileItem(name) for name in updates], caption="New data", titlesonly=True)
        trees.insert(len(trees) - bool(trees and trees[-1].caption), part)
    return site


def _render(book: Path, plan: Plan, site: SiteMap, target: Path, fresh: bool) -> None:
    toc, finished = target / "contents.yml", target / "finished"
    toc.write_text(contents := yaml.safe_dump(create_toc_dict(site)), "utf-8")
    # Sphinx rereads only what changed, but would keep a removed page or forget an old warning.
    stamp = ascii([book, contents, sorted(page.name for page in (*plan.pages, *plan.absent))])
    if fresh or not finished.exists() or finished.read_text() != stamp:
        for folder in ("html", ".doctrees", "jupyter_execute"):
            shutil.rmtree(target / folder, ignore_errors=True)
    finished.unlink(missing_ok=True)

    messages, token = io.StringIO(), PLAN.set(plan)
    try:
        with redirect_stdout(messages), redirect_stderr(messages), catch_warnings(action="ignore"):
            outcome = build_sphinx(
                book,
                target / "html",
                noconfig=True,
                path_config=book / "_config.yml",
                confoverrides=_overrides(book, plan, toc),
                force_all=True,
                quiet=True,
                warningiserror=True,
                keep_going=True,
            )
    finally:
        PLAN.reset(token)
    if isinstance(outcome, KeyboardInterrupt):
        raise outcome
    if outcome:
        warnings = re.sub(r"\x1b\[[\d;]*m", "", messages.getvalue())
        raise DogfishError(f"The book did not render.\n{warnings.strip()}")
    finished.write_text(stamp)


def _overrides(book: Path, plan: Plan, toc: Path) -> dict[str, Any]:
    ours = {"external_toc_path": toc.as_posix(), "nitpicky": True, "latex_individualpages": False}
    try:
        config = get_final_config(user_yaml=book / "_config.yml", cli_config=dict(ours))[0]
    except Exception as error:  # Jupyter Book raises whatever a wrong value leads to.
        raise InputError(f"Cannot use {book / '_config.yml'}: {error}") from error
    # Earlier books hid their snapshots by excluding every notebook, which would hide pages too.
    excluded = [pattern for pattern in config["exclude_patterns"] if pattern != "**.ipynb"]
    excluded += ["**/_build", sources.SNAPSHOTS.as_posix()]
    left_out = [page for page in sources.update_pages(book) if page not in plan.pages]
    excluded += [f"{page.name}.*" for page in left_out if page not in plan.absent]
    extensions = list(dict.fromkeys([*config["extensions"], EXTENSION]))
    return ours | {"exclude_patterns": excluded, "extensions": extensions}
