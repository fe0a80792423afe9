"""Running one page: its cells, and the `{eval}` roles between them, in order."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from dogfish.book.kernel import Kernels
from dogfish.book.sources import Page
from dogfish.errors import DogfishError

# The notebooks share the cores between them, so each keeps its linear algebra to one.
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
EVAL = re.compile(
    r"\{eval\}(`+)(?P<role>.+?)\1|^\s*[`:]{3,}\{eval(?::figure)?\} +(?P<block>\S+)", re.M | re.S
)
WATCH = """
import os, tempfile, ipykernel.compiler, platformdirs
from dogfish.book.reads import Watch

fonts = [platformdirs.user_cache_dir("matplotlib"), os.path.expanduser("~/.matplotlib")]
passing = [os.environ["IPYTHONDIR"], ipykernel.compiler.get_tmp_directory()]
get_ipython().dogfish_watch = Watch([*fonts, *passing])
"""


def expressions(page: Page) -> Iterator[tuple[int, int, str]]:
    """Each `{eval}` of prose or caption: its cell's index, the code cells run by then, its text."""
    done = 0
    for index, cell in enumerate(page.notebook.cells):
        text = cell.source if cell.cell_type == "markdown" else ""
        if cell.cell_type == "code":
            done += 1
            text = str(cell.metadata.get("mystnb", {}).get("figure", {}).get("caption", ""))
        for match in EVAL.finditer(text):
            yield index, done, " ".join((match["role"] or match["block"]).split("\n")).strip()


class Run:
    """One run of a page, which another thread may stop."""

    def __init__(self, page: Page) -> None:
        self.page, self.stopped = page, False
        self.kernel = AsyncKernelManager(kernel_spec_manager=Kernels())
        self.result: dict[str, Any] = {"outputs": [], "values": {}, "error": None}

    def stop(self) -> None:
        self.stopped = True
        if process := getattr(self.kernel.provisioner, "process", None):
            process.kill()

    def __call__(self) -> dict[str, Any]:
        """The outputs, the values that the prose quotes, any `error`, and what was read."""
        if self.stopped:
            return self.result
        code = [
            nbformat.v4.new_code_cell(cell.source, metadata={"tags": cell.metadata.get("tags", [])})
            for cell in self.page.code
        ]
        try:
            with TemporaryDirectory() as folder, self._client(code, folder) as client:
                self._quietly(client, f"exec({WATCH!r}, {{}})")
                self._run_cells(client, code)
                report, source = Path(folder, "reads.json"), "\n".join(c.source for c in code)
                self._quietly(client, f"get_ipython().dogfish_watch.save{str(report), source}")
                self.result |= json.loads(report.read_text("utf-8"))
                client.set_widgets_metadata()
                self.result["widgets"] = client.nb.metadata.get("widgets")
        except (CellTimeoutError, DeadKernelError, RuntimeError) as error:
            self._fail(len(self.result["outputs"]), str(error))
        return self.result

    @contextmanager
    def _client(self, code: list[NotebookNode], folder: str) -> Iterator[NotebookClient]:
        if os.name == "posix":
            # Private sockets: no port is open, and parallel kernels cannot race for one.
            self.kernel.transport, self.kernel.ip = "ipc", f"{folder}/kernel"
        self.kernel.connection_file = f"{folder}/kernel.json"
        client = NotebookClient(
            nbformat.v4.new_notebook(cells=code),
            self.kernel,
            timeout=self.page.execution.get("timeout"),
            startup_timeout=300,
            allow_errors=True,
            coalesce_streams=True,
            record_timing=False,
        )
        where = {"cwd": str(self.page.path.parent), "env": {**os.environ, **ONE_THREAD}}
        with (
            Path(folder, "log").open("wb") as log,
            client.setup_kernel(cleanup_kc=True, stdout=log, stderr=log, **where),
        ):
            yield client

    def _run_cells(self, client: NotebookClient, code: list[NotebookNode]) -> None:
        quoted = [(done, text) for _, done, text in expressions(self.page)]
        for done in range(len(code) + 1):
            if self.stopped:
                return
            if done:
                cell = client.execute_cell(code[done - 1], done - 1)
                # A figure that cannot be drawn leaves an error, though its cell succeeds.
                errors = [output for output in cell.outputs if output.output_type == "error"]
                expected = "raises-exception" in cell.metadata.tags
                if errors and not expected and not self.page.execution.get("allow_errors"):
                    lines = errors[0].traceback or [f"{errors[0].ename}: {errors[0].evalue}"]
                    self._fail(done - 1, "\n".join(lines))
                    return
                self.result["outputs"].append(cell.outputs)
            if texts := {f"{done} {text}": text for when, text in quoted if when == done}:
                self.result["values"] |= self._quietly(client, "", texts)
        # A later cell may have updated an earlier one's display.
        self.result["outputs"] = [cell.outputs for cell in code]

    def _quietly(self, client: Any, code: str, texts: dict[str, str] | None = None) -> Any:
        """Run code that leaves no trace in the page, and evaluate `texts` as JupyterLab would."""
        request = client.kc.execute(code, silent=True, user_expressions=texts)
        reply = client.wait_for_reply(request)["content"]
        if reply["status"] != "ok":
            raise DogfishError(f"{self.page.name} could not be watched: {reply.get('evalue')}")
        return reply["user_expressions"]

    def _fail(self, number: int, reason: str) -> None:
        page = self.page
        cells = [i for i, cell in enumerate(page.notebook.cells) if cell.cell_type == "code"]
        lines = page.notebook.metadata.get("source_map")
        number = min(number, len(cells) - 1)
        where = f"code cell {number + 1}" + (f" (line {lines[cells[number]]})" if lines else "")
        plain = re.sub(r"\x1b\[[\d;]*m", "", reason)
        self.result["error"] = f"{page.path.relative_to(page.book)} failed in {where}.\n{plain}"
