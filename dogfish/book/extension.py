"""The book's Sphinx extension: a `gallery` of its figures, and pages free of console errors."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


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


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("gallery", Gallery)
    app.connect("doctree-resolved", _fill)
    app.connect("env-updated", _always_rewritten)
    app.connect("html-page-context", _without_thebe)
    return {"parallel_read_safe": True}
