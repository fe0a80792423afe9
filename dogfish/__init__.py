"""An executable research compendium of the spiny dogfish.

Each name loads on first use, so that `import dogfish` costs nothing.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "analyse_ageing": "analyses.ageing",
    "analyse_demography": "analyses.demography",
    "analyse_depletion": "analyses.depletion",
    "analyse_diet": "analyses.diet",
    "analyse_fecundity": "analyses.fecundity",
    "analyse_growth": "analyses.growth",
    "analyse_maternity": "analyses.maternity",
    "analyse_maturity": "analyses.maturity",
    "analyse_metapop": "analyses.metapop",
    "analyse_mortality": "analyses.mortality",
    "analyse_selectivity": "analyses.selectivity",
    "analyse_spines": "analyses.spines",
    "analyse_stock": "analyses.stock",
    "analyse_tag_growth": "analyses.tag_growth",
    "analyse_weight": "analyses.weight",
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

__all__ = [*_HOMES, *_METHODS]
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"dogfish.{_HOMES[name]}"), name)
    if name in _METHODS:
        return import_module(f"dogfish.{name}")
    raise AttributeError(f"module 'dogfish' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
