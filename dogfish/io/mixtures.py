"""Columns that no analysis asks for, but that show rows which must not be pooled."""

from collections.abc import Collection

from dogfish.errors import InputError
from dogfish.io.counts import FISH, OCCASION
from dogfish.io.fields import Fit, column
from dogfish.io.matching import argument, candidates, quoted
from dogfish.io.table import Table
from dogfish.io.vocabulary import CODES, UNKNOWN
from dogfish.stats.display import listing

SPECIES, LENGTH_TYPE, READER = map(column, ("species", "length_type", "reader"))


def refuse_mixtures(table: Table, settled: Collection[int], lengths: bool) -> None:
    """`settled` are the columns by which the user has grouped or chosen the rows."""
    kinds = dict.fromkeys(candidates(table, SPECIES, Fit.LOOSE), "species")
    kinds |= dict.fromkeys(length_types(table) if lengths else (), "kinds of length")
    for position, what in kinds.items():
        codes = CODES["length"] if what != "species" else {}
        found = {codes.get(x, x) for x in table.codes(position) if x not in UNKNOWN}
        # A "Spec" that differs from row to row is the specimen.
        if 1 < len(found) <= max(3, len(table.cells) / 2) and not _settled(
            table, position, settled
        ):
            raise _mixed(table, position, f"{len(found)} {what}")
    for position in candidates(table, READER, Fit.DESCRIBED) if "age" in table.bound else ():
        if not _settled(table, position, settled) and _read_twice(table, position):
            raise _mixed(table, position, "several reads of the same fish")


def length_types(table: Table) -> list[int]:
    """The columns that say how each fish was measured, known by their header or their cells."""
    return [
        i
        for i, header in enumerate(table.headers)
        if header
        and i not in table.ignored
        and (codes := set(table.codes(i)) - UNKNOWN)
        and (
            codes <= set(CODES["length"])
            or (LENGTH_TYPE.fit(table.parsed[i]) >= Fit.DESCRIBED and len(codes) <= 12)
        )
    ]


def occasions(table: Table) -> list[int]:
    """The columns that say where and when a fish was caught."""
    return [
        i
        for i, header in enumerate(table.headers)
        if header and i not in table.ignored and OCCASION.fit(table.parsed[i]) >= Fit.DESCRIBED
    ]


def _settled(table: Table, position: int, settled: Collection[int]) -> bool:
    """Grouping by a species' name also settles the column of its code."""
    labels = table.labels(position)
    return any(
        other == position or labels.groupby(table.labels(other).to_numpy()).nunique().max() == 1
        for other in settled
    )


def _read_twice(table: Table, reader: int) -> bool:
    if not (fish := list(candidates(table, FISH))):
        return False
    same = [*fish, *occasions(table), *(i for name, i in table.bound.items() if name != "age")]
    keys = [table.cells[i].to_numpy() for i in same]
    return bool((table.labels(reader).groupby(keys).nunique() > 1).mean() > 0.05)


def _mixed(table: Table, position: int, what: str) -> InputError:
    header = table.headers[position]
    cells = table.cells[position][table.labels(position).notna().to_numpy()]
    values = cells.str.strip().value_counts().index
    return InputError(
        f"{table.name}: {quoted(table, [position])} shows {what} ({listing(values, 4)}), which "
        f"would be pooled. Keep one with --where {argument(f'{header}={values[0]}')}, part them "
        f"with --by {argument(header)}, or pool them with --ignore {argument(header)}."
    )
