"""Recording what nbval and the ledger compare later runs with."""

import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat

from dogfish.book import sources
from dogfish.book.execute import execute
from dogfish.book.kernel import KERNEL
from dogfish.book.sources import Page
from dogfish.errors import InputError
from dogfish.io import ROOT

UNCHECKED = "nbval-ignore-output"


def record(names: Sequence[str] = ()) -> list[Path]:
    """Rerun the pages named, or all that can run, and write their snapshots."""
    book = sources.require_book()
    pages, left_out = (
        (sources.named_pages(book, names), []) if names else sources.runnable_pages(book)
    )
    if names and (idle := [page.name for page in pages if not page.runs]):
        raise InputError(f"{idle[0]} has no Python cells that run, so there is nothing to record.")
    for line in left_out:
        print(line, file=sys.stderr)
    pages = [page for page in pages if page.runs]
    # The ledger belongs to the package, so only a checkout of it may accept changes.
    if book == ROOT:
        from dogfish.studies import CHAPTERS
        from dogfish.studies.ledger import check

        check([name for name in CHAPTERS if name in {page.short_name for page in pages}]).record()
    execute(pages, book / "_build" / "executed", fresh=True)
    for page in pages:
        page.snapshot.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(_snapshot(page), page.snapshot)
    return [page.snapshot for page in pages]


def _snapshot(page: Page) -> nbformat.NotebookNode:
    """The code and its text outputs, so that neither prose nor pixels call for a new recording."""
    cells = []
    for number, cell in enumerate(page.code, 1):
        given = cell.metadata.get("tags", ())
        tags = [tag for tag in given if tag.startswith("nbval")]
        tags += ["nbval-skip"] * ("skip-execution" in given)
        tags += ["raises-exception"] * any(x.output_type == "error" for x in cell.outputs)
        outputs = [] if UNCHECKED in tags else cell.outputs
        for output in outputs:
            for kind in ("image/png", "image/jpeg"):
                output.get("data", {}).pop(kind, None)
            output.get("traceback", []).clear()
        details = {"execution_count": number, "metadata": {"tags": tags} if tags else {}}
        cells.append(
            nbformat.v4.new_code_cell(cell.source, id=f"cell-{number}", outputs=outputs, **details)
        )
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
