"""The part of a notebook's code that some last statements depend on, found by their names."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_SCOPES = (ast.Lambda, ast.FunctionDef, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
# These may leave a name as it was, so its earlier value is needed too.
_BRANCHES = (ast.If, ast.For, ast.While, ast.Try, ast.Match)
# Python evaluates these parts of a node before the others.
_FIRST = ("generators", "iter", "value")


@dataclass(frozen=True)
class Statement:
    """A top-level statement of the cell numbered `cell`. Its `text` keeps its comments."""

    node: ast.stmt
    text: str
    cell: int


def statements(code: str, cell: int) -> Iterator[Statement]:
    lines, start = code.splitlines(), 0
    for node in ast.parse(code).body:
        yield Statement(node, "\n".join(lines[start : node.end_lineno]), cell)
        start = node.end_lineno or start


def needed_by(last: Sequence[Statement], earlier: Sequence[Statement]) -> list[Statement]:
    """The `earlier` statements that make or change a name which the `last` ones read.

    >>> earlier = list(statements("a = [1]\\nb = 2\\na.append(3)", 0))
    >>> [kept.text for kept in needed_by(list(statements("print(a)", 1)), earlier)]
    ['a = [1]', 'a.append(3)']
    """
    imports = [s for s in earlier if isinstance(s.node, ast.Import | ast.ImportFrom)]
    modules = {name for statement in imports for name in _names([statement.node])[1]}
    wanted, kept = _names([statement.node for statement in last])[0], []
    for statement in reversed(earlier):
        node = statement.node
        reads, binds = _names([node])
        if not wanted & (binds | (_changed(node) - modules)):
            continue
        if isinstance(node, ast.Import | ast.ImportFrom):
            aliases = [alias for alias in node.names if _bound_by(alias) in wanted]
            trimmed = type(node)(**{**dict(ast.iter_fields(node)), "names": aliases})
            statement = Statement(trimmed, ast.unparse(trimmed), statement.cell)
        kept.append(statement)
        wanted = (wanted if isinstance(node, _BRANCHES) else wanted - binds) | reads
    return kept[::-1]


def _bound_by(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _names(nodes: Sequence[ast.AST]) -> tuple[set[str], set[str]]:
    """The names that the nodes read from outside, and those that they bind."""
    reads: set[str] = set()

    def visit(node: ast.AST, bound: set[str]) -> None:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound.add(node.name)
        elif isinstance(node, ast.alias):
            bound.add(_bound_by(node))
        elif isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
            reads.update({node.target.id} - bound)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            bound.add(node.id)
        elif isinstance(node, ast.Name):
            reads.update({node.id} - bound)
        if isinstance(node, ast.arguments):
            for default in filter(None, (*node.defaults, *node.kw_defaults)):
                visit(default, bound)
            bound.update(x.arg for x in ast.walk(node) if isinstance(x, ast.arg))
            return
        inside = set(bound) if isinstance(node, _SCOPES) else bound
        for field in (*_FIRST, *(name for name in node._fields if name not in _FIRST)):
            part = getattr(node, field, None)
            for child in part if isinstance(part, list) else [part]:
                if isinstance(child, ast.AST):
                    visit(child, inside)

    binds: set[str] = set()
    for node in nodes:
        visit(node, binds)
    return reads, binds


def _changed(statement: ast.stmt) -> set[str]:
    """The names changed in place: by `x[i] = `, `x.a = `, `del x[i]` or a bare `x.method()`."""
    names = set()
    for node in () if isinstance(statement, ast.FunctionDef) else ast.walk(statement):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func
        elif isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
            target = node
        else:
            continue
        while isinstance(target, ast.Subscript | ast.Attribute):
            target = target.value
            if isinstance(target, ast.Name):
                names.add(target.id)
    return names
