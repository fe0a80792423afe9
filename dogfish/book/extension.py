"""The book's Sphinx extension: pages that are never stale, numbered tables, and a `gallery`."""

import shutil
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from dogfish.book import replay

NUMBER = '<span class="dogfish-number">{}</span>'


def _round() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ")


@dataclass
class RoundCitations(AuthorYearReferenceStyle):
    """Taylor (2008), as the field's journals write it."""

    bracket_parenthetical: BracketStyle = field(default_factory=_round)
    bracket_textual: BracketStyle = field(default_factory=_round)


class Placeholder(nodes.General, nodes.Element):
    pass


class Gallery(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [Placeholder()]


def _pages(app: Sphinx) -> dict[str, Any]:
    return {
        name: app.env.get_doctree(name)
        for name in app.env.collect_relations()
        if name in app.env.all_docs
    }


def _fill(app: Sphinx, doctree: nodes.document, here: str) -> None:
    for placeholder in list(doctree.findall(Placeholder)):
        gallery = nodes.container(classes=["dogfish-gallery"])
        for name, page in _pages(app).items():
            for figure in page.findall(nodes.figure):
                if figure["ids"] and (image := figure.next_node(nodes.image)) is not None:
                    address = f"{app.builder.get_relative_uri(here, name)}#{figure['ids'][0]}"
                    link = nodes.reference("", "", image.deepcopy(), refuri=address, internal=True)
                    gallery += nodes.paragraph(
                        "", "", link, nodes.Text(app.env.titles[name].astext())
                    )
        placeholder.replace_self(gallery)


def _always_rewritten(app: Sphinx, _: Any) -> list[str]:
    """Any page may have changed a figure."""
    return [name for name, page in _pages(app).items() if page.next_node(Placeholder) is not None]


def _without_thebe(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Jupyter Book adds these scripts twice, which is an error, and we do not use them."""
    scripts = context["script_files"]
    scripts[:] = [x for x in scripts if "thebe" not in f"{x.filename}{x.attributes.get('body')}"]


def _number_tables(app: Sphinx, doctree: nodes.document) -> None:
    """Count the captioned tables of a page, be they outputs or prose, in one series."""
    numbers, in_prose = count(1), {}
    for node in list(doctree.findall(nodes.Element)):
        if isinstance(node, nodes.raw) and NUMBER.format("") in node.astext():
            first, *rest = node.astext().split(NUMBER.format(""))
            numbered = (NUMBER.format(f"Table {next(numbers)} ") + part for part in rest)
            node[:] = [nodes.Text(first + "".join(numbered))]
        elif isinstance(node, nodes.table) and isinstance(node[0], nodes.title) and node["ids"]:
            in_prose[node["ids"][0]] = (next(numbers),)
    app.env.metadata[app.env.docname]["dogfish_tables"] = in_prose


def _renumber_prose_tables(app: Sphinx, env: Any) -> list[str]:
    for name, numbers in env.toc_fignumbers.items():
        numbers.get("table", {}).update(env.metadata[name].get("dogfish_tables", {}))
    return []


def _offer_notebook(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Put the notebook, with its outputs, in the page's download menu."""
    plan, name = replay.PLAN.get(), f"{page}.ipynb"
    if plan and plan.notebook(page) and context.get("page_source_suffix") != ".ipynb":
        copy = Path(app.outdir, "_sources", name)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(Path(app.outdir).parent / "jupyter_execute" / name, copy)
        context["ipynb_source"] = name


def setup(app: Sphinx) -> dict[str, bool]:
    replay.setup(app)
    register_plugin("sphinxcontrib.bibtex.style.referencing", "round", RoundCitations)
    app.connect("doctree-read", _number_tables, priority=900)
    app.connect("env-get-updated", _renumber_prose_tables, priority=900)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.add_directive("gallery", Gallery)
    app.connect("doctree-resolved", _fill)
    app.connect("env-updated", _always_rewritten)
    app.connect("html-page-context", _without_thebe)
    return {"parallel_read_safe": True}
