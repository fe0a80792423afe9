"""What each chapter takes from its study: claims, figures and simulated samples.

A chapter's folder offers `claims()` and `FIGURES`; the ledger and the register collect them.
"""

from importlib import import_module
from types import ModuleType

from dogfish.stats.arrays import require_choice

__all__ = ["CHAPTERS"]

CHAPTERS = (
    "life_history",
    "ageing",
    "growth",
    "demography",
    "reproductive_value",
    "sixty_years",
    "diet",
    "gillnet",
    "tagging",
    "metapopulation",
)


def study(chapter: str) -> ModuleType:
    require_choice("chapter", chapter, CHAPTERS)
    return import_module(f"dogfish.studies.{chapter}")
