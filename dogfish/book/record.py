"""Recording what nbval and the ledger compare later runs with."""

import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.book.sources import Page
from dogfish.io import ROOT
from dogfish.stats.arrays import require_choice
from dogfish.studies import CHAPTERS
from dogfish.studies.ledger import check

UNCHECKED = "nbval-ignore-output"


def record(names: Sequence[str] = ()) -> list[Path]:
    """Rerun the pages named, or all that can run, and write their snapshots."""
    book = sources.require_book()
    pages, left_out = sources.runnable_pages(book)
    named = {page.name.removeprefix("chapters/"): page for page in pages if page.code}
    for name in names:
        require_choice("page", name, tuple(named))
    for line in () if names else left_out:
        print(line, file=sys.stderr)
    # The ledger belongs to the package, so only a checkout of it may accept changes.
    if book == ROOT:
        check([chapter for chapter in CHAPTERS if chapter in (names or named)]).record()
    chosen = [named[name] for name in names or named]
    execute(chosen, book / "_build" / "executed")
    for page in chosen:
        page.snapshot.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(_snapshot(page), page.snapshot)
    return [page.snapshot for page in chosen]


def _snapshot(page: Page) -> nbformat.NotebookNode:
    """The code and its text outputs, so that neither prose nor pixels call for a new recording."""
    cells = []
    for number, cell in enumerate(page.code, 1):
        tags = [tag for tag in cell.metadata.get("tags", ()) if tag.startswith("nbval")]
        outputs = [] if UNCHECKED in tags else cell.outputs
        for output in outputs:
            output.get("data", {}).pop("image/png", None)
        details = {"execution_count": number, "metadata": {"tags": tags} if tags else {}}
        cells.append(
            nbformat.v4.new_code_cell(cell.source, id=f"cell-{number}", outputs=outputs, **details)
        )
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
