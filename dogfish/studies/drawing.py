"""A figure outside the book: the statements of its chapter that compute and draw it.

Its cell has the option `dogfish: {figure: ID}`, and ends with `page.show(table)`.
"""

from __future__ import annotations

import ast
from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

from dogfish.errors import DogfishError
from dogfish.io import ROOT
from dogfish.studies.slicing import Statement, needed_by, statements

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_TYPESETTING = ("page.quote", "page.table", "page.notes")


def shown_by(cell: Any) -> list[str]:
    """The ids of the figures that a notebook's cell draws."""
    named = cell.metadata.get("dogfish", {}).get("figure", [])
    return [named] if isinstance(named, str) else list(named)


def code(identifier: str, parameters: Mapping[str, object] | None = None) -> str:
    """Code that leaves the figure in `drawn`, and its table in `data`."""
    *before, last = _cells_up_to(identifier)
    earlier: list[Statement] = []
    for number, cell in enumerate(before):
        earlier += statements(cell.source, number)
        if parameters and "parameters" in cell.metadata.get("tags", ()):
            earlier += statements("\n".join(f"{k} = {v!r}" for k, v in parameters.items()), number)
    *body, show = statements(last.source, len(before))
    own = [s for s in body if not _is_typesetting(s.node)]
    own += statements(_in_place_of(show.node, identifier), len(before))
    pyplot = statements("import matplotlib.pyplot as plt", -1)
    kept = [*needed_by(own, [*pyplot, *earlier]), *own]
    cells = groupby(
        kept, lambda s: -1 if isinstance(s.node, ast.Import | ast.ImportFrom) else s.cell
    )
    return "\n\n".join("\n".join(s.text for s in group).strip("\n") for _, group in cells) + "\n"


def run(source: str) -> tuple[Figure, pd.DataFrame]:
    """The figure and the table that such code leaves."""
    names: dict[str, Any] = {"__name__": "__main__"}
    exec(source, names)
    return names["drawn"], names["data"]


def _cells_up_to(identifier: str) -> list[Any]:
    import jupytext

    for path in sorted((ROOT / "chapters").rglob("[!.]*.md")):
        text = path.read_text("utf-8-sig")
        if identifier in text and ".ipynb_checkpoints" not in path.parts:
            cells = [c for c in jupytext.reads(text, "md:myst").cells if c.cell_type == "code"]
            for number, cell in enumerate(cells):
                if identifier in shown_by(cell):
                    return cells[: number + 1]
    raise DogfishError(f"No cell in {ROOT / 'chapters'} has the option `figure: {identifier}`.")


def _is_typesetting(node: ast.stmt) -> bool:
    return isinstance(node, ast.Assert) or ast.unparse(node).startswith(_TYPESETTING)


def _in_place_of(show: ast.stmt, identifier: str) -> str:
    match show:
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("page"), "show"), [table], keywords)):
            lines = ["drawn = plt.gcf()", f"data = {ast.unparse(table)}  # the figure's table"]
            for simulated in (ast.unparse(keyword.value) for keyword in keywords):
                guard = "" if simulated == "True" else f"if {simulated}:\n    "
                lines.append(f"{guard}page.mark_simulated(drawn)")
            return "\n".join(lines)
    raise DogfishError(f"The cell of {identifier} must end with `page.show(table)`.")
