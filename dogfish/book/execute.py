"""Running the notebooks in parallel, and keeping their outputs until an input changes."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distributions
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from tqdm import tqdm

import dogfish
from dogfish.book.sources import Page
from dogfish.errors import DogfishError
from dogfish.io import ROOT
from dogfish.io.public import register

# The notebooks share the cores between them, so each keeps its linear algebra to one.
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def execute(pages: Sequence[Page], cache: Path) -> None:
    """Fill in the outputs of the pages' notebooks."""
    cache.mkdir(parents=True, exist_ok=True)
    package = _package_digest()
    stores = {page: cache / f"{_digest(page, package)}.json" for page in pages if page.code}
    due = [page for page, store in stores.items() if not store.exists()]
    # The longest pages go first, so that no core waits for one at the end.
    due.sort(key=lambda page: -page.notebook.metadata.get("dogfish", {}).get("seconds", 0))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(lambda page: _run(page, stores[page]), due)
        list(tqdm(runs, total=len(due), desc="chapters", disable=None, leave=False))
    for page, store in stores.items():
        stored = json.loads(store.read_text("utf-8"))
        for number, (cell, outputs) in enumerate(zip(page.code, stored, strict=True), 1):
            cell.outputs, cell.execution_count = nbformat.from_dict(outputs), number
        page.notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}


def _run(page: Page, store: Path) -> None:
    notebook = nbformat.v4.new_notebook(cells=[nbformat.from_dict(cell) for cell in page.code])
    client = NotebookClient(notebook, timeout=None, kernel_name="python3", coalesce_streams=True)
    environment = {
        **os.environ,
        **ONE_THREAD,
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }
    try:
        with TemporaryDirectory() as sockets:
            if os.name == "posix":
                # Private sockets: no port is open, and parallel kernels cannot race for one.
                kernel = client.create_kernel_manager()
                kernel.transport, kernel.ip = "ipc", f"{sockets}/kernel"
            client.execute(cwd=str((page.book / page.name).parent), env=environment)
    except (CellExecutionError, DeadKernelError) as error:
        plain = re.sub(r"\x1b\[[\d;]*m", "", str(error))
        raise DogfishError(f"{page.name}.md failed.\n{plain}") from error
    unfinished = store.with_suffix(".part")
    unfinished.write_text(json.dumps([cell.outputs for cell in notebook.cells]), "utf-8")
    unfinished.replace(store)


def _files(places: Iterable[Path]) -> Iterable[Path]:
    for place in places:
        yield from sorted(
            f for f in (place, *place.rglob("*")) if f.is_file() and f.suffix != ".pyc"
        )


def _package_digest() -> str:
    """Of everything that every page rests on: the code, its data, and the libraries' versions."""
    digest = hashlib.sha256(sys.version.encode())
    digest.update(repr(sorted(f"{d.name} {d.version}" for d in distributions())).encode())
    digest.update(repr([entry.is_intact() for entry in register().values()]).encode())
    for path in _files([Path(dogfish.__file__).parent, ROOT / "data"]):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def _digest(page: Page, package: str) -> str:
    digest = hashlib.sha256(repr((package, page.name, [c.source for c in page.code])).encode())
    for path in _files(
        [page.book / "data", *(page.book / name for name in page.declared("files"))]
    ):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:32]
