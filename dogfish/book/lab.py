"""Opening the book's pages as notebooks in JupyterLab."""

import sys
from importlib.util import find_spec
from urllib.parse import quote

from dogfish.book import sources
from dogfish.errors import InputError


def lab(page: str | None = None, port: int | None = None, browser: bool = True) -> None:
    """Serve the book around the working folder, on this machine alone, until interrupted.

    `page`, such as `"growth"`, is opened at once. It needs the extra `dogfish[lab]`.
    """
    if not all(map(find_spec, ("jupyterlab", "jupyterlab_myst"))):
        raise InputError(
            "JupyterLab comes with the extra dogfish[lab]. Add it to this environment with "
            "`pip install jupyterlab jupyterlab-myst`, or run `make lab` in a checkout."
        )
    if port is not None and not 0 <= port < 2**16:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    book = sources.require_book()
    start = "chapters" if (book / "chapters").is_dir() else ""
    if page is not None:
        start = sources.named_pages(book, [page])[0].path.relative_to(book).as_posix()
    print("Open a page, and choose Run > Run All Cells to fill in its numbers.", file=sys.stderr)
    from dogfish.book.lab_server import serve

    serve(book, quote(start), port, browser)
