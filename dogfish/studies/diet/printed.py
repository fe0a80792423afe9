"""The printed diets, ready to compute with."""

from itertools import combinations

import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import entr

from dogfish.diet import shannon
from dogfish.diet.community import proportions
from dogfish.io.published import printed_values, published_table
from dogfish.stats.arrays import Floats

SOURCE = "tribuzio2010"
TEXT = f"{SOURCE}-text-5"
# The study's prey levels are not printed. These are from Cortés (1999), as cited in the R package
# dietr; matching them to her categories is our choice.
PREY_LEVELS = {
    "shrimp": 2.5,
    "cephalopod": 3.2,
    "forage fish": 3.24,
    "other fish": 3.24,
    "fish": 3.24,
    "amphipod": 2.2,
    "crab": 2.5,
    "bivalve": 2.1,
    "worms": 2.5,
    "jelly or salp": 2.5,
    "invertebrates": 2.5,
}


def diets() -> pd.DataFrame:
    """The %IRI of the 27 groups of Table 5.3, by prey."""
    table = published_table(SOURCE, "table-5.3").astype({"group": str})
    return table.set_index("group").drop("ALL")[list(PREY_LEVELS)]


def factors() -> dict[str, list[str]]:
    """The groups of each factor, such as "gear"."""
    table = published_table(SOURCE, "table-5.1").iloc[1:].astype({"group": str})
    return table.groupby("factor", sort=False)["group"].agg(list).to_dict()


def pairs() -> list[tuple[str, str]]:
    """The groups that the study compares: each with the others of its factor."""
    return [pair for groups in factors().values() for pair in combinations(groups, 2)]


def overall() -> pd.DataFrame:
    """Table 5.2 for its eleven categories."""
    table = published_table(SOURCE, "table-5.2").set_index("prey")
    return table[table.pop("part_of").isna()]


def printed_e(diet: ArrayLike) -> Floats:
    """H′ over the largest of its terms, which is what the printed E turns out to be."""
    return shannon(diet) / entr(proportions(diet)).max(axis=-1)


def reference_diet() -> dict:
    """The row that new stomachs are set beside."""
    whole = published_table(SOURCE, "table-5.1").iloc[0]
    return {
        "study": "Gulf of Alaska, Tribuzio (2010)",
        "n_stomachs": whole["n"],
        "percent_empty": whole["empty"],
        "shannon": published_table(SOURCE, "table-5.3").at[0, "diversity"],
        "leading prey": ", ".join(overall()["iri"].nlargest(3).index),
    }


def named(word: str) -> list[tuple[str, list[str]]]:
    """The results in the text whose names start with a word, and the words that follow it."""
    names = printed_values(SOURCE, "results-5")
    return [(name, name.split()[1:]) for name in names if name.split()[0] == word]
