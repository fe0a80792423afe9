"""The printed comparisons between the diets of Table 5.3."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from dogfish import diet
from dogfish.io.published import printed_values
from dogfish.studies.claims import Claim, Results
from dogfish.studies.diet import printed

ROOTS = "the square roots of the %IRI are compared, as found by comparison with the result."
RELATED = (
    "close groups all join lower in the tree than the median pair does, on the square roots of the "
    "%IRI."
)
SINGLE_GROUP = (
    "the limits are the mean ± t SD, which bound one group, and not ± t SE; found by comparison "
    "with the result."
)


def claims(text: Results) -> Iterator[Claim]:
    for part in (_outliers, _overlaps, _trees, _components):
        yield from part(text)


def _named(text: Results, word: str) -> Iterator[tuple[str, list[str]]]:
    """The results whose names start with a word, and the words that follow it."""
    return ((name, name.split()[1:]) for name in text.rows if name.split()[0] == word)


def _outliers(text: Results) -> Iterator[Claim]:
    outside = diet.prey_ranges(printed.diets()).query("outside")
    for name, words in _named(text, "outside"):
        groups = outside.loc[outside["prey"] == " ".join(words), "group"]
        yield text.check(name, ", ".join(groups) or "none", "approximate", reading=SINGLE_GROUP)


def _overlaps(text: Results) -> Iterator[Claim]:
    diets, pairs = printed.diets(), printed.pairs()
    high = printed_values(printed.SOURCE, "inputs-5")["overlap"]
    least = min(float(diet.paired_wilcoxon(diets.loc[a], diets.loc[b])) for a, b in pairs)
    floor = diet.wilcoxon_floor(diets.shape[1])
    note = f"No two diets of eleven prey can give an exact two-sided p below {floor:.4f}."
    yield text.check("wilcoxon", least, note=note)
    plain, roots = (diet.morisita_overlap(diets**power) for power in (1, 0.5))
    yield text.check("trawl_overlap", max(plain.at[pair] for pair in pairs if "TRAWL" in pair))
    low, low_roots = (
        sum(overlap.at[pair] < high for pair in pairs if "TRAWL" not in pair)
        for overlap in (plain, roots)
    )
    note = f"The %IRI themselves give {low}."
    yield text.check("low_overlaps", low_roots, "approximate", reading=ROOTS, note=note)


def _branches(node: Any, names: list[str]) -> str:
    if node.is_leaf():
        return names[node.id]
    return f"({', '.join(sorted(_branches(x, names) for x in (node.left, node.right)))})"


def _trees(text: Results) -> Iterator[Claim]:
    from scipy.cluster.hierarchy import cophenet, to_tree
    from scipy.spatial.distance import squareform

    diets = printed.diets()
    for name, (factor,) in _named(text, "tree"):
        groups = printed.factors()[factor]
        plain, roots = (
            _branches(to_tree(diet.cluster(diets.loc[groups] ** power)), groups)
            for power in (1, 0.5)
        )
        if factor in ("year", "depth"):
            note = f"The %IRI themselves give {plain}."
            yield text.check(name, roots, "approximate", reading=ROOTS, note=note)
        elif factor == "season":
            note = "Summer is almost as close to autumn as to spring, so this is nearly a tie."
            yield text.check(name, plain, "differs", note=note, cause="text_against_table")
        else:
            yield text.check(name, plain)
    heights = cophenet(diet.cluster(diets**0.5))
    for name, groups in _named(text, "related"):
        places = combinations(diets.index.get_indexer(groups), 2)
        close = max(squareform(heights)[pair] for pair in places) < np.median(heights)
        miss = "SET" in groups
        yield text.check(
            name,
            close,
            "differs" if miss else "approximate",
            reading=RELATED,
            note="The set net joins elsewhere. The text is loose, so the miss may be ours." * miss,
            cause="our_reading" * miss,
        )


def _components(text: Results) -> Iterator[Claim]:
    main = ["bivalve", "cephalopod", "fish", "forage fish", "other fish", "shrimp"]
    first = diet.principal_components(printed.diets())[1].loc[main, "PC1"]
    # Loadings that round to 0 have no sign to speak of.
    negative = first.index[(first * np.sign(first["shrimp"])).round(2) < 0]
    yield text.check(
        "pc1",
        ", ".join(negative),
        "approximate",
        reading="components of the covariances of the 27 groups, with shrimp positive.",
        note="The square roots, which PC2 needs, leave shrimp near 0 on this axis.",
    )
    scores, loadings, _ = diet.principal_components(printed.diets() ** 0.5)
    turn = np.sign(loadings.loc["cephalopod"])
    second = (turn * loadings).loc[main, "PC2"].drop("forage fish")
    reading = f"{ROOTS} Cephalopods are positive."
    note = "The text gives no sign for forage fish. The %IRI themselves do not give this axis."
    negative = second.index[second < 0]
    yield text.check("pc2", ", ".join(negative), "approximate", reading=reading, note=note)
    for name, (axis, *groups) in _named(text, "score"):
        signs = {"positive" if x > 0 else "negative" for x in (turn * scores).loc[groups, axis]}
        miss = "DEP100" in groups
        yield text.check(
            name,
            " and ".join(sorted(signs)),
            "differs" if miss else "approximate",
            reading=reading,
            note="Only the deepest is negative. The scaling is our guess, so the miss may be ours."
            * miss,
            cause="our_reading" * miss,
        )
