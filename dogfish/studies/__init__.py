"""What each chapter takes from its study: claims, figures and simulated samples.

A chapter's folder computes its `claims()`. Their rows, and those of its `FIGURES`, are in `data`.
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
