"""Handing pages that have run to MyST-NB, which then renders them as it would any notebook."""

import hashlib
import json
import re
from contextvars import ContextVar
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from unittest.mock import patch

from docutils import nodes
from myst_nb import sphinx_
from myst_nb.core.execute import NotebookClientBase
from myst_nb.core.read import NbReader
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util import logging

from dogfish.book.execute import execute
from dogfish.book.sources import SUFFIXES, Page
from dogfish.errors import DogfishError

TARGET = re.compile(r"^\(\S+\)=$", re.M)
LABEL = re.compile(r"(?:name|label)\"?: *\"?([\w:.-]+)|\$\$ *\((\S+)\)")


@dataclass
class Plan:
    """The pages of a build, with their outputs, and the reason for each that is `absent`."""

    pages: list[Page]
    absent: dict[Page, str] = field(default_factory=dict)

    def notebook(self, name: str) -> Any:
        return next((p.notebook for p in self.pages if p.name == name and p.runs), None)

    def stand_in(self, name: str) -> str | None:
        """The text that keeps an absent page's place, so that links to it still hold."""
        for page, why in self.absent.items():
            if page.name == name and page.path.suffix != ".rst":
                prose = "\n".join(c.source for c in page.notebook.cells if c.cell_type != "code")
                title = re.search(r"^# .+", prose, re.M)
                lines = [*TARGET.findall(prose), title[0] if title else f"# {page.short_name}"]
                return "\n".join(lines) + f"\n\nThis page was left out: {why}.\n"
        return None

    def absent_labels(self) -> set[str]:
        texts = (page.path.read_text("utf-8-sig") for page in self.absent)
        return {"".join(found).lower() for text in texts for found in LABEL.findall(text)}


PLAN: ContextVar[Plan | None] = ContextVar("plan", default=None)


class _Replay(NotebookClientBase):
    cell_index = 0

    def eval_variable(self, name: str) -> list[Any]:
        values = self.notebook.cells[self.cell_index].metadata.get("user_expressions", ())
        for value in values:
            if value["expression"] == name.strip():
                kind = "error" if value["result"]["status"] == "error" else "display_data"
                return [{**deepcopy(value["result"]), "output_type": kind}]
        raise LookupError(f"{name} must stand in the page's own prose, or in a figure's caption")


class _Renderer(sphinx_.SphinxNbRenderer):
    """Tells the client which cell an `{eval}` belongs to."""

    def render_nb_cell_markdown(self, token: Any) -> None:
        self.nb_client.cell_index = token.meta["index"]
        super().render_nb_cell_markdown(token)

    def render_nb_cell_code(self, token: Any) -> None:
        self.nb_client.cell_index = token.meta["index"]
        super().render_nb_cell_code(token)


class Parser(sphinx_.Parser):
    def parse(self, inputstring: str, document: nodes.document) -> None:
        name, plan = document.settings.env.docname, PLAN.get() or Plan([])
        # MyST-NB has no hook for a reader or a client, so ours stand in while it parses one page.
        parts: dict[str, Any] = {"create_client": sphinx_.create_client}
        if (text := plan.stand_in(name)) is not None:
            inputstring, parts = text, {"create_nb_reader": lambda *_: None}
        elif notebook := plan.notebook(name):
            parts = {
                "create_nb_reader": lambda _, md, *__: NbReader(lambda _: deepcopy(notebook), md),
                "create_client": lambda nb, path, *more: _Replay(nb, Path(path), *more[:2]),
                "SphinxNbRenderer": _Renderer,
            }
        with patch.multiple(sphinx_, **parts):
            super().parse(inputstring, document)


def _own_plan(app: Sphinx) -> Plan:
    """For plain `jupyter-book build`, where nothing has run the pages yet."""
    names = [name for name in app.env.found_docs if str(app.env.doc2path(name)).endswith(SUFFIXES)]
    pages = [Page(Path(app.srcdir), name) for name in sorted(names)]
    try:
        absent = {page: why for page in pages if (why := page.lacks())}
        for page, why in absent.items():
            logging.getLogger(__name__).info(f"Left out {page.name}: {why}.")
        plan = Plan([page for page in pages if page not in absent], absent)
        execute(plan.pages, Path(app.doctreedir).parent / "executed")
    except DogfishError as error:
        raise SphinxError(str(error)) from None
    return plan


def _outdated(app: Sphinx, env: Any, *_: Any) -> list[str]:
    """The pages whose text or outputs have changed, whatever their files' dates say."""
    if not (plan := PLAN.get()):
        PLAN.set(plan := _own_plan(app))
        app.connect("build-finished", lambda *_: PLAN.set(None))
    known = {page.name: page for page in (*plan.pages, *plan.absent)}
    before, env.dogfish_digests = getattr(env, "dogfish_digests", {}), {}
    for name in env.found_docs & known.keys():
        page, text = known[name], plan.stand_in(name)
        if text is None and page.code and not page.runs:
            continue  # What it reads is not known.
        cells = [{**cell, "id": None} for cell in page.notebook.cells]
        content = text or json.dumps([page.path.read_bytes().hex(), cells], default=str)
        env.dogfish_digests[name] = hashlib.sha256(content.encode()).hexdigest()
    return [x for x in env.found_docs if before.get(x, "") != env.dogfish_digests.get(x)]


def _into_absent_page(app: Sphinx, env: Any, node: Any, text: nodes.Element) -> Any:
    plan = PLAN.get()
    return text if plan and node["reftarget"].lower() in plan.absent_labels() else None


def setup(app: Sphinx) -> None:
    app.setup_extension("myst_nb")
    app.add_source_parser(Parser, override=True)
    app.connect("env-get-outdated", _outdated)
    app.connect("missing-reference", _into_absent_page)
