"""Our side of the printed comparisons between the diets of Table 5.3."""

from itertools import combinations
from typing import Any

import numpy as np

from dogfish import diet
from dogfish.io.published import printed_values
from dogfish.studies.diet import printed
from dogfish.studies.diet.printed import TEXT, named
from dogfish.studies.rows import Found, Part, Quoting

part = Part()


@part.under(TEXT)
def _outliers() -> Found:
    outside = diet.prey_ranges(printed.diets()).query("outside")
    for name, words in named("outside"):
        yield name, ", ".join(outside.loc[outside["prey"] == " ".join(words), "group"]) or "none"


@part.under(TEXT)
def _overlaps() -> Found:
    diets, pairs = printed.diets(), printed.pairs()
    high = printed_values(printed.SOURCE, "inputs-5")["overlap"]
    least = min(float(diet.paired_wilcoxon(diets.loc[a], diets.loc[b])) for a, b in pairs)
    yield "wilcoxon", Quoting(least, floor=diet.wilcoxon_floor(diets.shape[1]))
    plain, roots = (diet.morisita_overlap(diets**power) for power in (1, 0.5))
    yield "trawl_overlap", max(plain.at[pair] for pair in pairs if "TRAWL" in pair)
    low, low_roots = (
        sum(overlap.at[pair] < high for pair in pairs if "TRAWL" not in pair)
        for overlap in (plain, roots)
    )
    yield "low_overlaps", Quoting(low_roots, plain=low)


def _branches(node: Any, names: list[str]) -> str:
    if node.is_leaf():
        return names[node.id]
    return f"({', '.join(sorted(_branches(x, names) for x in (node.left, node.right)))})"


@part.under(TEXT)
def _trees() -> Found:
    from scipy.cluster.hierarchy import cophenet, to_tree
    from scipy.spatial.distance import squareform

    diets = printed.diets()
    for name, (factor,) in named("tree"):
        groups = printed.factors()[factor]
        plain, roots = (
            _branches(to_tree(diet.cluster(diets.loc[groups] ** power)), groups)
            for power in (1, 0.5)
        )
        yield name, Quoting(roots, plain=plain) if factor in ("year", "depth") else plain
    heights = cophenet(diet.cluster(diets**0.5))
    for name, groups in named("related"):
        places = combinations(diets.index.get_indexer(groups), 2)
        yield name, max(squareform(heights)[pair] for pair in places) < np.median(heights)


@part.under(TEXT)
def _components() -> Found:
    main = ["bivalve", "cephalopod", "fish", "forage fish", "other fish", "shrimp"]
    first = diet.principal_components(printed.diets())[1].loc[main, "PC1"]
    # Loadings that round to 0 have no sign to speak of.
    yield "pc1", ", ".join(first.index[(first * np.sign(first["shrimp"])).round(2) < 0])
    scores, loadings, _ = diet.principal_components(printed.diets() ** 0.5)
    turn = np.sign(loadings.loc["cephalopod"])
    second = (turn * loadings).loc[main, "PC2"].drop("forage fish")
    yield "pc2", ", ".join(second.index[second < 0])
    for name, (axis, *groups) in named("score"):
        signs = {"positive" if x > 0 else "negative" for x in (turn * scores).loc[groups, axis]}
        yield name, " and ".join(sorted(signs))
