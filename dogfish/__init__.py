"""An executable research compendium of the spiny dogfish.

Each name loads on first use, so that `import dogfish` costs nothing.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "analyse_stock": "analyses.stock",
    "build": "book.build",
    "check": "studies.ledger",
    "download": "io.public",
    "figure": "studies.register",
    "figure_data": "studies.register",
    "figure_script": "studies.register",
    "figures": "studies.register",
    "init": "book.sources",
    "lab": "book.lab",
    "public_file": "io.public",
    "public_table": "io.public_tables",
    "published_table": "io.published",
    "import_ss3": "analyses.metapop_folder",
    "write_metapop": "analyses.metapop_folder",
    "read_stock": "analyses.stock",
    "write_stock": "book.stock",
    "DogfishError": "errors",
    "FitError": "errors",
    "InputError": "errors",
    "Report": "analyses.report",
    "Result": "stats.result",
}
_METHODS = (
    "ageing",
    "demography",
    "diet",
    "gillnet",
    "growth",
    "life_history",
    "metapop",
    "tagging",
)

__version__ = "0.1.0"


def _commands() -> dict[str, Any]:
    """The declarations, by the name of their function, such as `analyse_growth`."""
    return {x.function: x for x in import_module("dogfish.commands").COMMANDS.values()}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"dogfish.{_HOMES[name]}"), name)
    if name in _METHODS:
        return import_module(f"dogfish.{name}")
    if name == "__all__":
        return __dir__()
    if name.startswith("analyse_") and (command := _commands().get(name)):
        if command.method:
            return import_module("dogfish.analyses.declared").analysis(command)
        return getattr(import_module(f"dogfish.analyses.{name.removeprefix('analyse_')}"), name)
    raise AttributeError(f"module 'dogfish' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_HOMES, *_METHODS, *_commands()])
