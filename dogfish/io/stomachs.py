"""Stomach contents, with a row for each prey or a column for each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.fields import Field, Fit, optional
from dogfish.io.matching import argument, candidates, find, named, quoted
from dogfish.io.mixtures import SPECIES, occasions
from dogfish.io.prey_columns import from_columns
from dogfish.io.reading import Reading, open_table, without_totals
from dogfish.io.records import Records, select
from dogfish.io.rows import name_rows
from dogfish.io.table import Source, Table
from dogfish.io.values import code, is_blank
from dogfish.io.vocabulary import CODES

_NUMBER = ("", "id", "no", "number")
HAUL = optional(
    Field("haul", "text", tuple(f"{x} {y}" for x in ("haul", "tow", "set") for y in _NUMBER))
)
_EVERTED = [text for text, meaning in CODES["prey"].items() if meaning == "everted"]
_OF_PREY = {
    "prey",
    "py",
    "digestion",
    "digested",
    "state",
    "stage",
    "group",
    "category",
    "class",
    "order",
    "family",
    "phylum",
}


def read_stomachs(
    source: Source, fields: Sequence[Field], amounts: str | None, reading: Reading
) -> Records:
    """Records of `stomach` (a number), `prey`, and any `count`, `weight` and `haul` (a number)."""
    stomach, prey, *measures = fields
    columns = dict(reading.get("columns", {}))
    table = open_table(source, fields, reading)
    hauls, keys = (_joined(table, columns.pop(name, None)) for name in ("haul", "stomach"))
    if not keys:
        table = _bind_stomach(table, stomach)
        keys = [table.bound["stomach"]] if "stomach" in table.bound else []
    table = table.binding(**{f"stomach{n or ''}": i for n, i in enumerate(keys)})
    if find(table, prey, columns) is None:
        table = _species_as_prey(table, keys) or from_columns(table, amounts, reading)
    elif amounts is not None:
        raise InputError(f"{table.name} has a row for each prey, so --amounts does not apply.")
    if "stomach" in table.bound:
        keys = keys or [table.bound["stomach"]]
        table = _filled_down(without_totals(table, keys[0]), keys, find(table, prey, columns))
    # The species of a prey, beside its name, is no mixture of predators.
    of_prey = [
        i for i in candidates(table, SPECIES, Fit.LOOSE) if keys and _describes_prey(table, keys, i)
    ]
    table = replace(table, ignored=table.ignored | set(of_prey))
    names = [Field(f"stomach{n or ''}", "text") for n in range(1, len(keys))]
    records = select(
        table, [stomach, *names, prey, *measures], reading | {"columns": columns}, False
    )
    # All that is read from here on describes the fish, and so is the same for a row of the file.
    firsts = table.taking(np.flatnonzero(~table.cells.index.duplicated()))
    table = firsts.taking(firsts.cells.index.get_indexer(records.frame.index))
    records = _numbered(records, table, keys, hauls)
    if "weight" in records.frame and "weight" not in columns:
        _refuse_predator_weight(records)
    return _with_states(records, table)


def _joined(table: Table, headers: str | None) -> list[int]:
    if headers is None:
        return []
    return [
        named(table, x) for x in ([headers] if headers in table.headers else headers.split("+"))
    ]


def _bind_stomach(table: Table, stomach: Field) -> Table:
    """Of two names for the stomach, such as a fish's and a row's, the one that joins rows."""
    fits = candidates(table, stomach)
    best = [i for i, fit in fits.items() if fit == max(fits.values())]
    joining = [i for i in best if table.cells[i].duplicated().any()] or best[:1]
    alike = len({tuple(pd.factorize(table.cells[i])[0][:5000]) for i in joining}) == 1
    return table.binding(stomach=joining[0]) if alike else table


def _varies(table: Table, keys: Sequence[int], position: int) -> pd.Series:
    """For each stomach, whether its rows differ in a column."""
    labels = pd.Series(pd.factorize(table.labels(position))[0]).replace(-1, np.nan)
    by = labels.groupby([pd.factorize(table.cells[i])[0] for i in keys])
    return by.max() > by.min()


def _describes_prey(table: Table, keys: Sequence[int], position: int) -> bool:
    return bool(_varies(table, [*keys, *occasions(table)], position).any())


def _species_as_prey(table: Table, keys: Sequence[int]) -> Table | None:
    found = [
        i for i in candidates(table, SPECIES, Fit.LOOSE) if keys and _describes_prey(table, keys, i)
    ]
    return table.binding(prey=found[0]) if found else None


def _filled_down(table: Table, keys: Sequence[int], prey: int | None) -> Table:
    """Where a stomach is named on its first row alone, so is all that is said of the fish."""
    names = table.cells[keys[-1]]
    blank = names.isin([x for x in names.unique() if is_blank(x.strip())]).to_numpy()
    if not blank.any() or blank[0] or prey is None or (names == names.shift())[~blank].any():
        return table
    grid, block = table.cells.copy(), np.cumsum(~blank)
    for i in grid:
        words = set(table.parsed[i].words)
        amount = words & {"count", "n", "number", "weight", "wt", "mass"} or words & _OF_PREY
        if i != prey and not amount and (grid[i][blank].str.strip() == "").all():
            grid[i] = grid[i][~blank].to_numpy()[block - 1]
    note = f"A row with no stomach continues the one above: {name_rows(grid.index[blank], 4)}."
    return replace(table, cells=grid).noting(note)


def _numbered(records: Records, table: Table, keys: list[int], hauls: list[int]) -> Records:
    """A fish has one haul, one year and one group, so a name that has two is two stomachs."""
    frame = records.frame
    names = [name for name in frame if name.startswith("stomach")]
    number = _refined(np.zeros(len(frame), int), *(frame[name] for name in names))
    found = [
        i
        for i, x in enumerate(table.headers)
        if i not in table.ignored and HAUL.fit(table.parsed[i]) >= Fit.EXACT and x
    ]
    hauls = hauls or (found if len(found) == 1 and table.codes(found[0]) else [])
    parted: list[int] = []
    for i in dict.fromkeys([*hauls, *occasions(table)]):
        if (finer := _parted(number, table.labels(i))).max() > number.max():
            number, parted = finer, [*parted, i]
    notes = []
    if parted:
        notes.append(
            f"Some stomach names recur under several values of {quoted(table, parted)}, and were "
            "taken as different stomachs."
        )
    if (finer := _parted(number, frame["group"])).max() > number.max():
        number = finer
        notes.append(
            "Some stomach names recur in several groups, and were taken as different stomachs."
        )
    _refuse_restarts(records, table, number, keys, parted)
    group = frame["group"].groupby(number).transform("first").to_numpy()
    frame = frame.drop(columns=names).assign(stomach=number, group=group)
    used = {table.headers[i] for i in (*parted, *hauls)}
    columns = {name: x for name, x in records.columns.items() if name not in names[1:]}
    columns["stomach"] = "+".join(table.headers[i] for i in (*parted, *keys))
    if hauls:
        labels = pd.DataFrame({i: table.labels(i).to_numpy() for i in hauls})
        labels = labels.groupby(number).transform("first")
        frame["haul"] = labels.groupby(hauls).ngroup().to_numpy()
        columns["haul"] = "+".join(table.headers[i] for i in hauls)
    elif found:
        notes.append(f"{quoted(table, found)} could each be the haul; see --column haul=HEADER.")
    unused = tuple(x for x in records.unused if x not in used)
    return replace(records, frame=frame, columns=columns, unused=unused).noting(*notes)


def _refined(number: np.ndarray, *labels: pd.Series) -> np.ndarray:
    """Numbers for the combinations, in the order of the labels."""
    for column in labels:
        codes = pd.factorize(column, sort=True)[0] + 1
        number = pd.factorize(number * (codes.max() + 1) + codes, sort=True)[0]
    return number


def _parted(number: np.ndarray, labels: pd.Series) -> np.ndarray:
    """The stomachs, parted where their labels differ. A blank has the label above it."""
    codes = pd.Series(pd.factorize(labels)[0]).replace(-1, np.nan)
    if codes.max() > 0 and codes.hasnans:
        by_block = codes.ffill() if codes.groupby(number).count().min() == 0 else codes
        codes = by_block.groupby(number).ffill().groupby(number).bfill()
    return _refined(number, codes) if codes.max() > 0 else number


def _refuse_restarts(
    records: Records, table: Table, number: np.ndarray, keys: list[int], parted: list[int]
) -> None:
    """Names that start again with each value of a column that the vocabulary does not know."""
    runs = 1 + np.count_nonzero(np.diff(number))
    if runs == number.max() + 1:
        return
    prey = records.frame["prey"]
    for i in table.free:
        if (
            table.headers[i] not in records.unused
            or i in parted
            or _OF_PREY & set(table.parsed[i].words)
        ):
            continue
        labels = table.labels(i)
        codes = pd.factorize(labels)[0]
        in_blocks = 1 + np.count_nonzero(np.diff(codes)) == labels.nunique() <= len(codes) / 3
        by_prey = _refined(pd.factorize(prey)[0] + 1, labels).max() < prey.nunique(dropna=False)
        finer = _parted(number, labels).max()
        if in_blocks and not by_prey and finer > number.max() and finer + 1 >= runs:
            joined = "+".join(table.headers[j] for j in (i, *keys))
            raise InputError(
                f"{records.name}: the stomachs' names start again with each {table.headers[i]!r}. "
                f"If they are different fish, use --column {argument('stomach=' + joined)}; if "
                f"not, --ignore {argument(table.headers[i])}."
            )


def _refuse_predator_weight(records: Records) -> None:
    rows = records.frame.dropna(subset=["prey", "weight"])
    if not rows["stomach"].duplicated().any():
        return
    each = rows.assign(prey=pd.factorize(rows["prey"])[0]).groupby("stomach")[["prey", "weight"]]
    differing = each.max() > each.min()
    mixed = differing[differing["prey"]]
    if len(mixed) >= 2 and not mixed["weight"].any() and rows["weight"].nunique() > 1:
        header = records.columns["weight"]
        raise InputError(
            f"{records.name}: {header!r} is the same on every row of a stomach, as the fish's own "
            f"weight would be. Name the prey's with --column weight=HEADER, or do without %W with "
            f"--ignore {argument(header)}."
        )


def _with_states(records: Records, table: Table) -> Records:
    """Empty stomachs have no prey, and everted ones are left out."""
    frame, notes = records.frame.copy(), []
    state = frame["prey"].map(
        {x: CODES["prey"].get(code(x)) for x in frame["prey"].dropna().unique()}
    )
    unnamed, everted = frame["prey"].isna(), (state == "everted").to_numpy(bool)
    columns = dict(records.columns)
    for i in (i for i in table.free if table.headers[i] in records.unused):
        flag = set(table.parsed[i].words) & set(_EVERTED)
        if marks := set(table.codes(i)) & (
            {"1", "y", "yes", "true", "t", "x"} if flag else set(_EVERTED)
        ):
            everted, columns["everted"] = (
                everted | table.labels(i).isin(marks).to_numpy(),
                table.headers[i],
            )
    frame["prey"] = frame["prey"].mask((state == "empty").to_numpy(bool))
    amount = frame.reindex(columns=["count", "weight"]).max(axis="columns")
    if (unnamed := (unnamed & (amount > 0)).to_numpy()).any():
        frame["prey"] = frame["prey"].astype(object).mask(unnamed, "unidentified")
        notes.append(
            f'An amount without a prey counts as "unidentified": {name_rows(frame.index[unnamed])}.'
        )
    everted = frame["stomach"].isin(frame["stomach"][everted]).to_numpy()
    if (absent := (frame["prey"].notna() & amount.eq(0)).to_numpy() & ~everted).any():
        notes.append(
            f"A prey whose amounts are 0 counts as absent: {name_rows(frame.index[absent])}."
        )
    stomachs = frame["stomach"].nunique()
    notes.append(f"There are {stomachs:,} stomachs." if stomachs > 1 else "There is one stomach.")
    unused = tuple(x for x in records.unused if x != columns.get("everted"))
    records = replace(records, frame=frame, columns=columns, unused=unused).noting(*notes)
    return records.without(everted, f"of {frame['stomach'][everted].nunique():,} everted stomachs")
