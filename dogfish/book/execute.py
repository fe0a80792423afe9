"""Running the pages in parallel, and keeping each run until anything that it read changes."""

import hashlib
import json
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import cache as remembered
from importlib.metadata import distributions
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

import nbformat
from tqdm import tqdm

from dogfish.book.reads import state
from dogfish.book.run import Run, expressions
from dogfish.book.sources import Page
from dogfish.errors import DogfishError

Result = dict[str, Any]


def execute(pages: Sequence[Page], cache: Path, fresh: bool = False) -> None:
    """Fill in the pages' notebooks: their cells' outputs, and the values of `{eval}` roles."""
    pages, setting = [page for page in pages if page.runs], _setting()
    keys = {page: _key(page, setting) for page in pages}
    stores = {page: cache / f"{page.name}.json" for page in pages}
    now = remembered(state)
    results = {} if fresh else {page: _stored(stores[page]) for page in pages}
    due = [page for page in pages if not _is_current(page, results.get(page), keys[page], now)]
    # A page may read what another writes. The number of pages bounds the longest such chain.
    for _ in pages:
        if not due:
            break
        for page, result in _run_all(due):
            results[page] = result | {"key": keys[page]}
            _store(stores[page], results[page])
        due = [page for page in pages if _was_overtaken(page, results)]
    if errors := [results[page]["error"] for page in pages if results[page]["error"]]:
        raise DogfishError("\n\n".join(errors))
    if due:
        names = " and ".join(page.name for page in due)
        raise DogfishError(f"{names} never settled: pages keep rewriting each other's files.")
    for page in pages:
        if unseen := results[page]["unseen"]:
            uses = " and ".join(unseen)
            print(f"{page.name} runs every time, as it may read through {uses}.", file=sys.stderr)
        _fill(page, results[page])


def _setting() -> str:
    """What every page rests on: the interpreter, its libraries, and the code that runs pages."""
    libraries = sorted({f"{d.name} {d.version}" for d in distributions()})
    runners = [Path(__file__).with_name(f"{name}.py") for name in ("kernel", "reads", "run")]
    sources = [state("read", str(x)) for x in (*runners, Path(__file__).parents[1] / "__init__.py")]
    return repr((sys.executable, sys.version, os.environ.get("PYTHONPATH"), libraries, sources))


def _key(page: Page, setting: str) -> str:
    deciding = ("raises-exception", "skip-execution")
    code = [(c.source, [tag in c.metadata.get("tags", ()) for tag in deciding]) for c in page.code]
    style = state("read", str(page.book / "matplotlibrc"))
    facts = (setting, str(page.path), code, style, page.execution.get("allow_errors"))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def _is_current(page: Page, result: Result | None, key: str, now: Any) -> bool:
    if not result or result.get("key") != key or result["error"] or result["unseen"]:
        return False
    quoted = all(f"{done} {text}" in result["values"] for _, done, text in expressions(page))
    return quoted and all(now(kind, name) == found for kind, name, found in result["found"])


def _was_overtaken(page: Page, results: dict[Page, Result]) -> bool:
    """Whether another page has since written to a file or a folder that this one read."""
    others = (result for other, result in results.items() if other != page)
    written = {os.path.realpath(name) for result in others for name in result.get("written", ())}
    if not written:
        return False
    written |= {str(Path(name).parent) for name in written}
    own = results[page].get("written", ())
    return any(
        name not in own and os.path.realpath(name) in written and state(kind, name) != found
        for kind, name, found in results[page].get("found", ())
    )


def _run_all(pages: Sequence[Page]) -> Any:
    # The longest pages go first, so that no core waits for one at the end.
    order = sorted(pages, key=lambda p: -p.notebook.metadata.get("dogfish", {}).get("seconds", 0))
    runs = [Run(page) for page in order]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            futures = {pool.submit(run): run.page for run in runs}
            bar = {"total": len(runs), "desc": "pages", "disable": None, "leave": False}
            for future in tqdm(as_completed(futures), **bar):
                yield futures[future], future.result()
        finally:
            for run in runs:
                run.stop()


def _stored(path: Path) -> Result:
    try:
        return json.loads(path.read_text("utf-8"))
    except (OSError, ValueError):
        return {}


def _store(path: Path, result: Result) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with NamedTemporaryFile("w", encoding="utf-8", dir=path.parent, delete=False) as file:
        json.dump(result, file)
    Path(file.name).replace(path)


def _fill(page: Page, result: Result) -> None:
    notebook = page.notebook
    for number, (cell, outputs) in enumerate(zip(page.code, result["outputs"], strict=True), 1):
        cell.outputs, cell.execution_count = nbformat.from_dict(outputs), number
    for cell in notebook.cells:
        cell.metadata.pop("user_expressions", None)
    # Where JupyterLab keeps them, so that a downloaded notebook opens with its numbers.
    for index, done, text in expressions(page):
        value = {"expression": text, "result": result["values"][f"{done} {text}"]}
        notebook.cells[index].metadata.setdefault("user_expressions", []).append(value)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.pop("widgets", None)
    if result["widgets"]:
        notebook.metadata.widgets = result["widgets"]
