"""`--chapter`: an editable page that reruns an analysis of a user's file."""

import re
from collections.abc import Mapping
from os.path import normpath
from pathlib import Path

import jupytext
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from dogfish.book.sources import PAGE_FORMAT, UPDATES, require_book
from dogfish.errors import InputError


def page_path(name: str) -> Path:
    if not re.fullmatch(r"[^\W_][\w -]{0,79}", name):
        raise InputError(f"--chapter {name!r}: use letters, digits, spaces, - and _, up to 80.")
    return require_book() / UPDATES / f"{name.strip().replace(' ', '_')}.md"


def page_text(
    name: str, analysis: str, subject: str, file: Path, options: Mapping[str, object]
) -> bytes:
    """A page that names the file, and does not copy it, so that new rows reach the book."""
    book, given = require_book(), file.absolute()
    # The path stays as given, so that a link may be pointed elsewhere later.
    tidy = Path(normpath(given))
    file = tidy if tidy.resolve() == given.resolve() else given
    location = (file.relative_to(book) if file.is_relative_to(book) else file).as_posix()
    arguments = [f"page.data_file({location!r})", *(f"{k}={v!r}" for k, v in options.items())]
    call = "".join(f"    {argument},\n" for argument in arguments)
    title = re.sub(r"[-_]+", " ", name).strip()
    picture = {"mystnb": {"image": {"alt": f"The {analysis} analysis of the data on this page"}}}
    cells = [
        new_markdown_cell(
            f"# {title[0].upper()}{title[1:]}\n\n{subject} "
            "The page reruns whenever its data change. "
            "Edit it to say where they came from and who collected them."
        ),
        new_code_cell(
            "import dogfish\nfrom dogfish import page\n\n"
            f"report = dogfish.analyse_{analysis}(\n{call})\nreport"
        ),
        new_code_cell("report.plot()\npage.show()", metadata=picture),
        new_markdown_cell(
            "## Beside the published values\n\nThe studies sampled other places and years, with "
            "other gear, so a difference need not be a change in the stock."
        ),
        new_code_cell("page.beside_published(report)", metadata=picture),
    ]
    metadata = {
        "jupytext": {
            "notebook_metadata_filter": "dogfish,-jupytext.text_representation.jupytext_version"
        },
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "dogfish": {"format": PAGE_FORMAT, "files": [location]},
    }
    return jupytext.writes(new_notebook(cells=cells, metadata=metadata), "md:myst").encode()
