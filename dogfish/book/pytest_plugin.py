"""Has nbval run a book's snapshots as the build runs its pages: same kernel, same folder.

pytest loads this wherever dogfish is installed, so it does nothing until it meets a snapshot.
"""

from functools import partial
from pathlib import Path
from typing import Any

import pytest


def _book_of(snapshot: Path) -> Path | None:
    homes = (folder for folder in snapshot.parents if folder.parts[-2:] == ("tests", "snapshots"))
    books = (home.parents[1] for home in homes)
    return next((book for book in books if (book / "_toc.yml").exists()), None)


def pytest_collection_modifyitems(items: list[Any]) -> None:
    pages: dict[Path, dict[Path, Any]] = {}
    for item in items:
        if type(item).__module__ != "nbval.plugin" or not (book := _book_of(item.path)):
            continue
        if book not in pages:
            from dogfish.book import sources

            found = (*sources.core_pages(book), *sources.update_pages(book))
            pages[book] = {page.snapshot: page for page in found}
        if page := pages[book].get(item.path):
            item.parent.setup = partial(_start, item.parent, page)


def _start(snapshot: Any, page: Any) -> None:
    from nbval import kernel

    from dogfish.book.kernel import Kernels

    if why := page.obstacle():
        pytest.skip(f"{page.short_name}: {why}")
    if [c.source.strip() for c in snapshot.nb.cells] != [c.source.strip() for c in page.code]:
        remedy = f"Run `dogfish record {page.short_name}`."
        pytest.fail(f"The code of {page.name} is not that of its snapshot. {remedy}", pytrace=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "NbvalKernelspecManager", Kernels)
        patience = snapshot.config.option.nbval_kernel_startup_timeout
        snapshot.kernel = kernel.RunningKernel("python3", str(page.path.parent), patience)
    snapshot.setup_sanitize_files()
    # A figure with no digest leaves only its layout in a snapshot, and that is no result.
    snapshot.sanitize_patterns[r"<Figure size \S+ with \d+ Axes>"] = "<Figure>"
