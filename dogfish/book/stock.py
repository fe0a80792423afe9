"""Writing a stock's own book. A file that its owner has edited is never written over."""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import yaml

from dogfish.analyses.report import Report
from dogfish.analyses.stock import Stock
from dogfish.analyses.stock.example import GUIDE
from dogfish.analyses.stock.settings import (
    FILE,
    FORMAT,
    Settings,
    is_settings,
    load,
    to_toml,
    with_options,
)
from dogfish.book import new_page, sources
from dogfish.commands.stock import CHAPTERS
from dogfish.errors import InputError
from dogfish.io import ROOT

MANIFEST = ".dogfish-stock.json"
STYLE = "chapters/_static/dogfish.css"


def write_stock(source: str | PathLike[str], out: str | PathLike[str], **options: Any) -> Report:
    """Write the sources of a stock's book into the folder `out`, and return its estimates.

    `source` and `options` are those of `read_stock`. Writing again adds the chapters that new data
    support, and keeps every file that was edited.
    """
    book = Path(out)
    options = {name: str(x) if isinstance(x, Path) else x for name, x in options.items()}
    written = _manifest(book)
    home, entries, files = _settings(Path(source), book, written, options)
    folder = Path(os.path.relpath(home.parent.resolve()))
    settings = Settings.of(with_options(entries, options), folder)
    # The pages carry the options that a user's own stock.toml does not hold.
    carried = {} if settings == Settings.of(entries, folder) else options
    stock = Stock(settings)
    report = stock.report()
    if not written and sources.is_book(book):
        raise InputError(f"{book} holds another book. Choose a new folder with --out.")
    files |= _sources(stock, _relative(home, book), carried)
    kept = [name for name in files if _is_edited(book, name, written, files[name])]
    files = {name: content for name, content in files.items() if name not in kept}
    written |= {name: _digest(content) for name, content in files.items()}
    manifest = json.dumps({"format": FORMAT, "files": written}, indent=1).encode()
    _put(book, files | {MANIFEST: manifest})
    for name in kept:
        print(f"Kept your own {book / name}. Delete it to have it written afresh.", file=sys.stderr)
    if "_toc.yml" in kept:
        listed = {f"{page.name}.md" for page in sources.core_pages(book)}
        for name in (x for x in files if x.endswith(".md") and x not in listed):
            print(f"{name} is not in your _toc.yml. Add it there to build it.", file=sys.stderr)
    return report


def _settings(
    source: Path, book: Path, written: Mapping[str, str], options: Mapping[str, Any]
) -> tuple[Path, dict[str, Any], dict[str, bytes]]:
    """Where the stock.toml is, what it says, and its new text if it is ours to write."""
    home = (source / FILE if source.is_dir() else source) if is_settings(source) else book / FILE
    entries: dict[str, Any] = {"format": FORMAT}
    if home.exists() or is_settings(source):
        entries = load(home)
    ours = home.resolve() == (book / FILE).resolve() and not _is_edited(book, FILE, written)
    named = with_options(entries, {})["specimens"].get("file")
    if not is_settings(source) and _relative(book / str(named), book) != _relative(source, book):
        if not ours:
            raise InputError(
                f"{home} is your own, and does not name {source}. Change the file in it, or "
                "choose another --out."
            )
        # Another sheet has other headers and rows.
        entries["specimens"] = {"file": _relative(source, book)}
    if not ours:
        return home, entries, {}
    entries = with_options(entries, options)
    return home, entries, {FILE: (to_toml(entries) + GUIDE).encode(errors="replace")}


def _relative(path: Path, book: Path) -> str:
    """The file's own name stays, so that a link may be pointed elsewhere later."""
    target = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(target, book.resolve())).as_posix()
    except ValueError:  # On another drive.
        return target.as_posix()


def _sources(stock: Stock, settings: str, options: Mapping[str, Any]) -> dict[str, bytes]:
    analyses = stock.chapters
    closing = ["methods", *["doubt"] * ("demography" not in stock.missing())]
    parts = {
        "The fish": ["data", *(x for x in analyses if CHAPTERS[x].needs)],
        "Further data": [x for x in analyses if not CHAPTERS[x].needs],
        "Methods and doubt": closing,
    }
    titles = {name: chapter.title for name, chapter in CHAPTERS.items()}
    titles["index"] = title = new_page.as_title(stock.name)
    pages = {
        f"chapters/{name.replace('-', '_')}.md": new_page.stock_page(
            name, titles.get(name, ""), settings, options, analyses
        )
        for name in ("index", *(name for names in parts.values() for name in names))
    }
    toc = {"format": "jb-book", "root": "chapters/index"} | {
        "parts": [
            {
                "caption": part,
                "chapters": [{"file": f"chapters/{x.replace('-', '_')}"} for x in names],
            }
            for part, names in parts.items()
            if names
        ]
    }
    config = yaml.safe_load((new_page.TEMPLATES / "_config.yml").read_text("utf-8"))
    settings_files = {"_config.yml": {"title": title} | config, "_toc.yml": toc}
    return {
        **pages,
        **{x: yaml.safe_dump(y, sort_keys=False).encode() for x, y in settings_files.items()},
        STYLE: (ROOT / STYLE).read_bytes(),
    }


def _digest(content: bytes) -> str:
    """Git may change the ends of lines, which is no edit."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _manifest(book: Path) -> dict[str, str]:
    """The digest of each file as we last wrote it. Without them, every file counts as edited."""
    if not (book / MANIFEST).is_file():
        return {}
    try:
        found = json.loads((book / MANIFEST).read_bytes())
        newer, files = found["format"] > FORMAT, dict(found["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {MANIFEST: "damaged"}
    if newer:
        raise InputError(f"{book} is from a newer dogfish. Upgrade the package.")
    return files


def _is_edited(book: Path, name: str, written: Mapping[str, str], new: bytes | None = None) -> bool:
    path = book / name
    if path.is_symlink() or path.is_dir():
        return True
    # A page may have been turned into a notebook.
    if not path.exists():
        return path.suffix == ".md" and path.with_suffix(".ipynb").exists()
    return _digest(path.read_bytes()) not in (written.get(name), new and _digest(new))


def _put(book: Path, files: Mapping[str, bytes]) -> None:
    """Write everything aside first. A new book then appears whole, or not at all."""
    aside = None
    try:
        book.absolute().parent.mkdir(parents=True, exist_ok=True)
        aside = Path(mkdtemp(prefix=".dogfish-", dir=book if book.exists() else book.parent))
        for name, content in files.items():
            (aside / "book" / name).parent.mkdir(parents=True, exist_ok=True)
            (aside / "book" / name).write_bytes(content)
        if not book.exists():
            (aside / "book").rename(book)
            return
        # The contents come after the pages that they list.
        for name, content in files.items():
            if not (book / name).is_file() or (book / name).read_bytes() != content:
                (book / name).parent.mkdir(parents=True, exist_ok=True)
                (aside / "book" / name).replace(book / name)
    except OSError as error:
        raise InputError(f"Cannot write {book}: {error.strerror}. Choose another --out.") from error
    finally:
        if aside:
            shutil.rmtree(aside, ignore_errors=True)
