"""A chapter's claims: the rows of `data/claims/<chapter>.csv`, joined to what its code computes."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from operator import itemgetter
from typing import Any, get_args

from dogfish.errors import InputError
from dogfish.io.published import printed_rows
from dogfish.io.registers import read_register
from dogfish.stats.arrays import require_choice
from dogfish.studies.claims import (
    CAUSES,
    STATUSES,
    Claim,
    Computed,
    Estimate,
    Kind,
    Recovery,
    as_estimate,
    is_quantity,
)

COLUMNS = (
    *("id", "table", "row", "column"),
    *("expected", "kind", "cause", "flags", "within"),
    *("where", "what", "reading", "note"),
)
FLAGS = ("observed", "public", "retired")


class Quoting:
    """A `value`, with other computed `numbers` that its row quotes by name."""

    def __init__(self, value: Computed | Recovery, **numbers: object) -> None:
        self.value, self.numbers = value, numbers


@dataclass(frozen=True)
class Unavailable:
    """A value that this machine cannot compute. Its claim waits, and that is no change."""

    reason: str


Outcome = Computed | Recovery | Quoting | Unavailable
Found = Iterator[tuple[str, Outcome]]


class Part:
    """The functions of one module that compute our side of a chapter's claims."""

    def __init__(self) -> None:
        self.functions: list[tuple[str, Callable[[], Found]]] = []

    def under(self, prefix: str) -> Callable[[Callable[[], Found]], None]:
        """Adds a function that yields names and values. An id is the `prefix` and then a name."""
        return lambda function: self.functions.append((prefix, function))


class Claims(Part):
    """Call it for the claims of a `chapter`, in the order of their rows."""

    def __init__(self, chapter: str, *parts: Part) -> None:
        self.chapter = chapter
        self.functions = [function for part in parts for function in part.functions]

    def __call__(self) -> Iterator[Claim]:
        name, file = f"claims/{self.chapter}", f"data/claims/{self.chapter}.csv"
        wording = read_register("claims/wording", ("name", "text"), itemgetter("name", "text"))
        read = partial(_read, wording=dict(wording), tables=cache(printed_rows))
        rows = read_register(name, COLUMNS, read)
        known, found = {row.claim.id for row in rows}, dict[str, Outcome]()
        for prefix, function in self.functions:
            for key, outcome in function():
                identifier = _as_id(f"{prefix} {key}")
                if identifier not in known:
                    raise InputError(f"{identifier} is computed, but has no row in {file}.")
                if identifier in found:
                    raise InputError(f"{identifier} is computed twice.")
                found[identifier] = outcome
        for row in rows:
            try:
                yield row.completed(found.get(row.claim.id))
            except InputError as error:
                raise InputError(f"{file}, {row.claim.id}: {error}") from None


@dataclass(frozen=True)
class _Row:
    """A `claim` without our side, its `within` as written, and the `cells` of its printed row."""

    claim: Claim
    within: str
    cells: Mapping[str, Any]

    def completed(self, outcome: Outcome) -> Claim:
        if isinstance(outcome, Unavailable):
            return replace(self.claim, reading="", note="", unavailable=outcome.reason)
        if outcome is None and self.claim.public:
            return replace(self.claim, reading="", note="")
        quoting = outcome if isinstance(outcome, Quoting) else Quoting(outcome)
        value, names = quoting.value, {**self.cells, **quoting.numbers}
        computed = None if isinstance(value, Recovery) else as_estimate(value)
        if isinstance(computed, Estimate) and not is_quantity(self.claim.printed):
            raise InputError(f"A number is computed, but {self.claim.printed!r} is printed.")
        return replace(
            self.claim,
            computed=computed,
            recovery=value if isinstance(value, Recovery) else None,
            reading=_filled(self.claim.reading, names),
            note=_filled(self.claim.note, names),
            within=_band(_filled(self.within, names)),
        )


def _read(row: dict[str, Any], wording: Mapping[str, str], tables: Callable[..., list]) -> _Row:
    if row["id"] != _as_id(row["id"]):
        raise InputError(f"Write the id as {_as_id(row['id'])}.")
    require_choice("status", row["expected"], STATUSES)
    require_choice("kind", row["kind"], get_args(Kind))
    if row["cause"]:
        require_choice("cause", row["cause"], tuple(CAUSES))
    for flag in row["flags"].split():
        require_choice("flag", flag, FLAGS)
    source, table = row["id"].partition("-")[0], row["table"]
    cells = _printed_row(tables(source, table), row["row"], table)
    numbered = table.replace("-", " ").title() if table.startswith("table-") else ""
    where = row["where"] or _text(cells.get("where")) or numbered
    what = row["what"] or _text(cells.get("what"))
    if not (where and what):
        raise InputError(f"Fill in `{'what' if where else 'where'}`, since {table} does not say.")

    def worded(text: str) -> str:
        return re.sub(r"\{(\w+)\}", lambda name: wording.get(name[1], name[0]), text)

    claim = Claim(
        row["id"],
        source,
        where,
        what,
        _printed_value(cells, row["column"] or "value"),
        computed=None,
        expected=row["expected"],
        kind="bookkeeping" if "observed" in row["flags"] else row["kind"],
        cause=row["cause"],
        reading=worded(row["reading"]),
        note=worded(row["note"]),
        observed="observed" in row["flags"],
        public="public" in row["flags"],
        retired="retired" in row["flags"],
    )
    return _Row(claim, row["within"], cells)


def _as_id(words: str) -> str:
    return re.sub(r"[^a-z0-9.]+", "-", words.lower()).strip("-")


def _text(cell: Any) -> str:
    return "" if cell is None else cell.text


def _printed_row(rows: list[dict], label: str, table: str) -> dict:
    """The one row that starts with the cells of a `label`, such as "male | autumn".

    A cell further along is named, as in "North Sea | reference=Holden".
    """
    found, cells = rows, label.split("|")
    if len(cells) > len(rows[0]):
        raise InputError(f"{label!r} has more cells than {table}.")
    for place, cell in zip(rows[0], cells, strict=False):
        column, named, text = (part.strip() for part in cell.rpartition("="))
        if named:
            require_choice("column", column, tuple(rows[0]))
        found = [row for row in found if _text(row[column or place]) == text]
    if not found:
        raise InputError(f"No row of {table} matches {label!r}.")
    if found[1:]:
        raise InputError(f"{len(found)} rows of {table} match {label!r}. Add a cell, after |.")
    return found[0]


def _printed_value(cells: Mapping[str, Any], column: str) -> Any:
    """The cell of a `column`; or the text of a range, such as "lower to upper"."""
    names = column.split(" to ")
    for name in names:
        require_choice("column", name, tuple(key for key in cells if cells[key] is not None))
    return " to ".join(cells[name].text for name in names) if names[1:] else cells[column]


def _filled(text: str, names: Mapping[str, Any]) -> str:
    try:
        return text.format_map({name: x for name, x in names.items() if x is not None})
    except KeyError as name:
        raise InputError(
            f"It quotes {name}, which is not computed for it, nor in its printed row or in "
            "data/claims/wording.csv."
        ) from None
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"The braces of {text!r} cannot be filled: {error}.") from None


def _band(text: str) -> float | None:
    if text and not re.fullmatch(r"\d*\.?\d+(e-?\d+)?", text):
        raise InputError(f"`within` must be a number of 0 or more, not {text!r}.")
    return float(text) if text else None
