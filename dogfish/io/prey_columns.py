"""A table of stomachs with a column for each prey, turned into a row for each."""

import re
from dataclasses import replace

import numpy as np

from dogfish.errors import InputError
from dogfish.io.counts import FISH, OCCASION
from dogfish.io.fields import AGE, LENGTH, LITTER, MATURE, SEX, Fit, column
from dogfish.io.headers import parse_header
from dogfish.io.layouts import gather, with_units
from dogfish.io.matching import quoted
from dogfish.io.mixtures import SPECIES, occasions
from dogfish.io.reading import Reading
from dogfish.io.table import Table
from dogfish.io.vocabulary import CODES, SUBJECTS, UNITS
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing

AMOUNTS = ("count", "weight", "presence")
_SAYS = dict.fromkeys(("n", "no", "num", "number", "count", "ind"), "count")
_SAYS |= dict.fromkeys(("w", "wt", "wgt", "weight", "mass", *UNITS["weight"]), "weight")
_OF_THE_FISH = (AGE, LENGTH, LITTER, MATURE, SEX, FISH, OCCASION, SPECIES, column("circumstance"))
_AMOUNTS = (column("prey_count"), column("prey_weight"))
_BODY = {"", "body", "total", "whole", "round", "predator", "pred", "shark", "dogfish", "gutted"}
_BODY |= SUBJECTS - {"egg", "eggs", "scale", "scales", "bait", "parasite", "parasites"}
_ZERO = {"0", "no", "n", "false", "f", "absent"}
_MARKS = {"x", "+", "present", *CODES["yes"], *CODES["amount"], *_ZERO}


def from_columns(table: Table, amounts: str | None, reading: Reading) -> Table:
    require_choice("kind of amounts", amounts or "count", AMOUNTS)
    if "stomach" in table.bound:
        names = table.cells[[table.bound["stomach"], *occasions(table)]]
        if names.duplicated().mean() > 0.2:
            return table  # A stomach has several rows, so one column names the prey.
    found = {i: parts for i in table.free if (parts := _prey(table, i, reading))}
    if len({name.casefold() for name, _ in found.values()}) < 2:
        return table
    said = {kind for _, kind in found.values() if kind}
    plain = [i for i, (_, kind) in found.items() if not kind]
    if plain and not amounts:
        if not any(set(table.codes(i)) - _MARKS for i in found):
            amounts = "presence"
        elif not said or len(plain) > len(found) / 2:
            raise InputError(
                f"{table.name} has no column for prey. If {quoted(table, plain, 5)} are the prey, "
                f"say what they hold with --amounts {'|'.join(AMOUNTS)}. If not, name the column "
                "with --column prey=HEADER."
            )
        else:
            table = table.noting(
                f"{quoted(table, plain)} name no unit, and were not taken as prey. --amounts "
                "takes them."
            )
    places: dict[str, dict[str, int]] = {}
    for i, (name, kind) in found.items():
        if kind := kind or amounts:
            if name in places.setdefault(kind, {}):
                raise InputError(
                    f"{table.name}: {quoted(table, [places[kind][name], i])} are the same prey. "
                    "Join them."
                )
            places[kind][name] = i
    return _one_row_each(table, places)


def _prey(table: Table, position: int, reading: Reading) -> tuple[str, str | None] | None:
    """The prey that a column is for, and what its header says that it holds."""
    header = table.parsed[position]
    if header.text in reading.get("by", "").split("+") or header.text in reading.get("where", {}):
        return None
    marks = set(table.codes(position)) <= _MARKS
    if not (marks or table.holds_numbers(position)) or not header.words:
        return None
    kinds = {_SAYS[x] for x in (*header.words, *header.aside) if x in _SAYS}
    tokens = re.split(r"[\s_.]+", re.sub(r"[(\[].*?[)\]]", " ", header.text))
    name = " ".join(x for x in tokens if x and x.lower() not in _SAYS)
    if header.unit("length") and not kinds or not set(parse_header(name).words) - _BODY:
        return None
    # "Fish" may be a prey, once the stomachs have their name.
    fish = name.lower() == "fish" and (
        "stomach" in table.bound and "weight" not in header.words and "wt" not in header.words
    )
    bare = parse_header(name)
    if not fish and any(x.fit(bare) >= Fit.LOOSE for x in _OF_THE_FISH):
        return None
    amount = not fish and any(x.fit(header) >= Fit.DESCRIBED for x in _AMOUNTS)
    if amount or set(header.words) & set(CODES["prey"]):
        return None
    return name, "weight" if "weight" in kinds else "count" if kinds else None


def _one_row_each(table: Table, places: dict[str, dict[str, int]]) -> Table:
    if "stomach" not in table.bound:
        table = table.adding("the row", table.cells.index.astype(str)).binding(
            stomach=len(table.headers)
        )
    units = {name: table.parsed[i].unit("weight") for name, i in places.get("weight", {}).items()}
    long = with_units(gather(table, "prey", places, keep_blanks=True), "weight", "prey", units)
    labels = [long.labels(long.bound[kind]) for kind in places]
    present = np.any([(x.notna() & ~x.isin(_ZERO)).to_numpy() for x in labels], axis=0)
    # A stomach without any prey keeps one row, which is empty.
    index = long.cells.index
    empty = ~index.isin(index[present]) & ~index.duplicated()
    grid = long.cells.copy()
    grid.loc[empty, long.bound["prey"]] = ""
    marks = [i for name, i in long.bound.items() if name == "presence"]
    bound = {name: i for name, i in long.bound.items() if name != "presence"}
    long = replace(long, cells=grid, bound=bound).taking(np.flatnonzero(present | empty))
    long = long.spending(marks)
    # What is left of the weights and counts is the fish's own.
    rest = [
        i
        for i in long.free
        if {*long.parsed[i].words, *long.parsed[i].aside} & set(_SAYS)
        and not OCCASION.matches(long.headers[i])
    ]
    prey = dict.fromkeys(name for columns in places.values() for name in columns)
    long = replace(long, ignored=long.ignored | set(rest))
    return long.noting(f"Each of these has a column, and was read as a prey: {listing(prey, 30)}.")
