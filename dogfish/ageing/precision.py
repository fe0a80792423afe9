"""How closely repeated reads of the same fish agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.ageing.bias import age_bias, plot_age_bias, symmetry_tests
from dogfish.errors import InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.bootstrap import interval, replicate, resample_counts, spread
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MEASURES = ("ape", "acv", "agreement", "agreement_10")
FEWEST_PER_CELL = 10
SPARSE = (
    "Few fish disagree at each pair of ages, so Bowker's test seldom finds a bias. Rely on "
    "McNemar's, and on Evans and Hoenig's."
)
TO_THE_MEAN = (
    "The second read differs from the first at some ages. In a large sample unbiased reads do so "
    "too, since the first has its own error. Trust it only where a test of symmetry agrees."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ReadComparison(Result):
    """Precision and bias of repeated `reads`.

    `summary` holds `n` and the percentages `ape`, `acv`, `agreement` and `agreement_10`, then
    `_chi2`, `_df` and `_p` of `mcnemar`, `evans_hoenig` and `bowker`. With three reads or more,
    these follow for each pair, named in `item`. `bias` holds the age-bias table of each pair.
    """

    reads: pd.DataFrame
    bias: Mapping[tuple[str, str], pd.DataFrame]

    def plot(self, ax: Axes | None = None, pair: tuple[str, str] | None = None) -> Axes:
        """The age-bias plot of a pair of reads, by default the first two."""
        first, second = pair = pair or next(iter(self.bias))
        ax = plot_age_bias(self.bias[pair], ax)
        ax.set_xlabel(style.plain(f"{first} (years)"))
        ax.set_ylabel(style.plain(f"{second} − {first} (years)"))
        return ax


def compare_reads(
    reads: pd.DataFrame | Mapping[str, ArrayLike], *, bootstrap: int = 0, seed: int = 0
) -> ReadComparison:
    """Precision and bias of two or more reads, one column a read and one row a fish.

    APE is each fish's mean absolute deviation over its mean, and ACV its standard deviation over
    its mean, averaged over fish. A fish that all call 0 has no error. `agreement_10` allows a read
    to lie within 10% of the first. A fish counts if it has two reads or more, and each pair of
    reads uses the fish that it shares. Bias is tested on whole years.

    Checked against FSA's and the NEFSC's values for the alewife reads.

    >>> round(compare_reads({"a": [10, 0], "b": [12, 0]}).value("ape"), 2)
    4.55
    """
    columns = {str(name): reads[name] for name in reads}
    if len(columns) < 2:
        raise InputError("Precision needs two or more reads of each fish.")
    given = pd.DataFrame(dict(zip(columns, vectors(columns, allow_missing=True), strict=True)))
    fish = given[given.count(axis="columns") >= 2]
    if fish.empty:
        raise InputError("No fish has two reads. Choose reads that cover the same fish.")
    notes = []
    if missing := len(given) - len(fish):
        notes.append(f"{missing} fish with a missing read are left out.")
    if partial := int(fish.isna().any(axis="columns").sum()):
        notes.append(f"{partial} fish lack some reads, and count with those that they have.")
    # Fractional ages would give each fish a cell of its own, and the tests no power.
    years = np.floor(fish.round(9))
    if not years.equals(fish):
        notes.append("Some ages are fractional. Bias is tested on their whole years.")

    overall, bootstrap_notes = _precision(fish.to_numpy(), bootstrap, seed, None)
    parts, bias = [estimates({"n": len(fish)}, item=None), overall], {}
    for first, second in combinations(columns, 2):
        both = fish[[first, second]].dropna()
        if both.empty:
            continue
        item = f"{first} vs {second}" if len(columns) > 2 else None
        if item:
            parts += [estimates({"n": len(both)}, item=item)] * bool(partial)
            parts.append(_precision(both.to_numpy(), bootstrap, seed, item)[0])
        pair = years.loc[both.index, first], years.loc[both.index, second]
        tests, bias[first, second] = symmetry_tests(*pair), age_bias(*pair)
        flat = {f"{test}_{name}": tests.at[test, name] for test in tests.index for name in tests}
        parts.append(estimates(flat, item=item))
        if tests["p"].isna().any():
            notes.append(f"{first} and {second} never disagree, so there is no symmetry to test.")
        elif (pair[0] != pair[1]).sum() < FEWEST_PER_CELL * tests.at["bowker", "df"]:
            notes.append(SPARSE)
        notes += [TO_THE_MEAN] * bool((bias[first, second]["p"] < 0.05).any())
    return ReadComparison(
        summary=pd.concat(parts, ignore_index=True),
        notes=tuple(dict.fromkeys([*notes, *bootstrap_notes])),
        reads=fish,
        bias=bias,
    )


def _precision(
    reads: Floats, bootstrap: int, seed: int, item: str | None
) -> tuple[pd.DataFrame, list[str]]:
    mean = np.nanmean(reads, axis=1)
    divisor = np.where(mean > 0, mean, 1.0)
    first = np.take_along_axis(reads, np.isfinite(reads).argmax(axis=1)[:, None], axis=1)
    gaps = np.nan_to_num(np.abs(reads - first))
    by_fish = 100 * np.column_stack(
        [
            np.nanmean(np.abs(reads - mean[:, None]), axis=1) / divisor,
            np.nanstd(reads, axis=1, ddof=1) / divisor,
            (gaps == 0).all(axis=1),
            (10 * gaps <= first).all(axis=1),
        ]
    )
    n = len(reads)
    draws, notes = replicate(
        lambda generator, size: resample_counts(generator, size, n) @ by_fish / n,
        count=bootstrap,
        seed=seed,
        rows=n,
        width=len(MEASURES),
    )
    values, limits, errors = (
        dict(zip(MEASURES, x, strict=True))
        for x in (by_fish.mean(axis=0), interval(draws).T, spread(draws))
    )
    return estimates(values, limits, errors, item=item), notes
