"""The one kernel that runs pages, in the build, in nbval and in JupyterLab.

It is this interpreter, with the book's settings and none of the user's.
"""

import os
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ipykernel.kernelspec import RESOURCES
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


class Kernels(KernelSpecManager):
    """Answers every kernel's name with ours."""

    def find_kernel_specs(self) -> dict[str, str]:
        return {"python3": str(RESOURCES)}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(
            argv=[sys.executable, "-m", __name__, "-f", "{connection_file}"],
            display_name="Python 3",
            language="python",
            resource_dir=str(RESOURCES),
        )


def _plain_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> str:
    """Without the path of its source, which differs between runs and machines."""
    return f"{category.__name__}: {message}\n"


def _start() -> None:
    from ipykernel.kernelapp import launch_new_instance

    # IPython puts the page's folder back once it has started.
    sys.path[:] = [place for place in sys.path if Path(place) != Path.cwd()]
    folders = (Path.cwd(), *Path.cwd().parents)
    book = next((folder for folder in folders if (folder / "_toc.yml").exists()), Path.cwd())
    style = book / "matplotlibrc"
    os.environ.pop("PYTHONSTARTUP", None)
    warnings.formatwarning = _plain_warning
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        os.environ.update(
            IPYTHONDIR=profile,
            MATPLOTLIBRC=str(style) if style.exists() else str(Path(__file__).parent),
            MPLBACKEND="module://matplotlib_inline.backend_inline",
        )
        launch_new_instance([*sys.argv[1:], "--HistoryManager.enabled=False"])


if __name__ == "__main__":
    _start()
