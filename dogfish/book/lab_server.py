"""JupyterLab, set up for a book. Importing this needs the extra `dogfish[lab]`."""

import json
import os
import secrets
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import jupytext
import nbformat
from jupyter_server.auth.identity import PasswordIdentityProvider
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from jupyterlab.commands import get_app_dir
from jupyterlab.labapp import LabApp
from jupytext.async_contentsmanager import build_async_jupytext_contents_manager_class

from dogfish.book.kernel import KERNEL
from dogfish.book.lab_view import View, stored
from dogfish.io import ROOT

SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {
        "defaultViewers": dict.fromkeys(["markdown", "myst"], "Jupytext Notebook")
    },
    "@jupyterlab/apputils-extension:notification": {"checkForUpdates": False, "fetchNews": "false"},
    # Every cell is drawn, so that the browser can search and print a whole chapter.
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
}
# The names of the book's colours, in JupyterLab's theme.
COLOURS = """body {
  --pst-color-background: var(--jp-layout-color0); --pst-color-border: var(--jp-border-color1);
  --pst-color-text-base: var(--jp-content-font-color1);
  --pst-color-text-muted: var(--jp-content-font-color2);
}
.jp-RenderedHTMLCommon .dogfish-table caption { caption-side: top; text-align: left; }"""
_Jupytext: Any = build_async_jupytext_contents_manager_class(AsyncLargeFileManager)


class Contents(_Jupytext):
    """Opens a page as JupyterLab can show it, and saves it as the book keeps it."""

    async def get(self, path: str, content: bool = True, *more: Any, **options: Any) -> Any:
        model = await super().get(path, content, *more, **options)
        if content and model["type"] == "notebook":
            book = Path(self.root_dir).resolve()
            model["content"] = View(book, book / path.strip("/")).shown(model["content"])
            # Or JupyterLab would ask which kernel should run the glossary.
            model["content"].metadata.setdefault("kernelspec", dict(KERNEL))
        return model

    async def save(self, model: Any, path: str = "") -> Any:
        if model.get("type") != "notebook":
            return await super().save(model, path)
        notebook = stored(nbformat.from_dict(deepcopy(model["content"])))
        if path.endswith(".md"):
            for cell in notebook.cells:
                cell.metadata.pop("user_expressions", None)
            # Running a page changes nothing in its file, not even the layout.
            if await self.file_exists(path) and "formats" not in notebook.metadata.get(
                "jupytext", {}
            ):
                before = (await super().get(path, type="notebook"))["content"]
                if jupytext.writes(before, "md:myst") == jupytext.writes(notebook, "md:myst"):
                    return await super().get(path, content=False)
        return await super().save({**model, "content": notebook}, path)

    async def _read_file(self, os_path: str, *more: Any, **options: Any) -> Any:
        text, *rest = await super()._read_file(os_path, *more, **options)
        marked = isinstance(text, str) and os_path.endswith(".md")
        return (text.removeprefix("\ufeff") if marked else text, *rest)


class Login(PasswordIdentityProvider):
    """The token is ours, so that no setting turns it off. JupyterLab prints only its own."""

    token_generated = True


def serve(book: Path, start: str, port: int | None, browser: bool) -> None:
    with TemporaryDirectory() as folder:
        (settings := Path(folder, "labconfig")).mkdir()
        (settings / "default_setting_overrides.json").write_text(json.dumps(SETTINGS))
        places = filter(None, [folder, os.environ.get("JUPYTER_CONFIG_PATH")])
        os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(places)
        Path(folder, "index.html").write_text(_front_page(), "utf-8")
        options = {
            "ServerApp.ip": "127.0.0.1",
            "IdentityProvider.token": os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24),
            "ServerApp.identity_provider_class": f"{__name__}.Login",
            "LanguageServerManager.autodetect": False,
            "ServerApp.allow_root": True,  # As in most containers.
            "ServerApp.root_dir": book,
            "ServerApp.contents_manager_class": f"{__name__}.Contents",
            "ServerApp.kernel_spec_manager_class": "dogfish.book.kernel.Kernels",
            "LabApp.default_url": f"/lab/tree/{start}",
            "LabApp.templates_dir": folder,
            "LabApp.extension_manager": "readonly",
        }
        options |= {} if port is None else {"ServerApp.port": port}
        arguments = [f"--{name}={value}" for name, value in options.items()]
        LabApp.launch_instance(arguments + ["--no-browser"] * (not browser))


def _front_page() -> str:
    """JupyterLab's own, with the style and the scripts of the book's tables and explorer."""
    static = ROOT / "chapters" / "_static"
    style = COLOURS + (static / "dogfish.css").read_text("utf-8")
    scripts = "".join(path.read_text("utf-8") for path in sorted(static.glob("*.js")))
    ours = f"{{% raw %}}<style>{style}</style><script>{scripts}</script>{{% endraw %}}"
    page = Path(get_app_dir(), "static", "index.html").read_text("utf-8")
    return page.replace("</body>", f"{ours}</body>")
