"""A column of numbers. A code that tells something about the fish is read, or asked about."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io import values
from dogfish.io.fields import MEASURES, Field
from dogfish.io.matching import argument
from dogfish.io.reading import Reading
from dogfish.io.rows import name_rows
from dogfish.io.table import Table
from dogfish.io.units import converted
from dogfish.io.vocabulary import CODES, UNITS, UNKNOWN
from dogfish.stats.display import listing

_NUMBER = r"\d[\d.,]*|[.,]\d+"
_CODED = re.compile(rf"([<>≤≥~]=?|ca?\.?)? ?({_NUMBER}) ?(?:(?:-|–|to) ?({_NUMBER}))? ?(.*)")
# A code for "unknown", and the share of it below which the other values must lie to betray it.
_NINES = {99: 0.7, 99.9: 0.7, 999: 0.5, 999.9: 0.5, 999.99: 0.5, 9999: 0.5, 99999: 0.5}


@dataclass
class Column:
    """A column's values, with the rows that each fault rules out."""

    values: pd.Series
    notes: list[str] = field(default_factory=list)
    faults: dict[str, np.ndarray] = field(default_factory=dict)
    unit: str | None = None
    plus_group: bool = False


def missing_codes(item: Field, reading: Reading) -> list[str] | None:
    """The codes that the user calls missing; None if they have said nothing."""
    given = reading.get("missing", {})
    codes = given.get(item.name, given.get(item.kind))
    return None if codes is None else [values.code(x) for x in str(codes).split(",")]


def plain_numbers(
    table: Table, position: int, reading: Reading, cells: pd.Series | None = None
) -> tuple[pd.Series, pd.Series]:
    """As `values.numbers`, for a column of the table, or for other `cells` in its style."""
    where = f"{table.name}, column {table.headers[position]!r}"
    cells = table.cells[position] if cells is None else cells
    return values.numbers(cells, where, reading.get("decimal"), _usual_marks(table))


def measure(table: Table, item: Field, reading: Reading) -> Column:
    position = table.bound[item.name]
    header, cells = table.headers[position], table.cells[position]
    if (missing := missing_codes(item, reading)) is not None:
        cells = cells.mask(table.labels(position).isin(missing).to_numpy(), "")
    numbers, unreadable = plain_numbers(table, position, reading, cells)
    found, in_cells = Column(numbers), None
    if unreadable.any():
        found, in_cells = _with_codes(table, item, reading, numbers, cells, unreadable.to_numpy())
    numbers = found.values
    if item.may_be_blank and (coded := numbers.isin([-1, -9]).to_numpy()).any():
        numbers = numbers.mask(coded)
        found.notes.append(f"-1 and -9 in {header!r} are missing: {name_rows(cells.index[coded])}.")
    if item.nines and missing is None:
        refuse_nines(numbers, f"{table.name}, column {header!r}", item)
    found.values, found.unit, notes = converted(table, item, numbers, in_cells, reading)
    found.notes += notes
    if item.kind == "length" and found.unit is None:
        _refuse_two_units(numbers, f"{table.name}, column {header!r}")
    if (over := (found.values > item.most).to_numpy()).any():
        raise InputError(
            f"{table.name}, {name_rows(cells.index[over])}: {header!r} cannot be "
            f"{cells[over].iloc[0][:20]}. Give its unit with --unit {item.name}=UNIT, or leave "
            "the rows out with --drop-rows."
        )
    found.faults[f"where {header!r} is negative"] = (numbers < 0).to_numpy()
    found.faults[f"where {header!r} is 0"] = (numbers == 0).to_numpy() & item.positive
    return found


def refuse_nines(numbers: pd.Series, where: str, item: Field) -> None:
    """Refuses a 99 or a 999 that stands far above all the other values."""
    top = numbers.max()
    if top not in _NINES or (top < 100 and item.kind in ("length", "weight")):
        return
    coded, others = (numbers == top).to_numpy(), numbers[numbers < top]
    # The more fish share the value, the smaller the gap that betrays it.
    gap = 0.85 if coded.sum() >= 3 and top < 100 else _NINES[top]
    if len(others) >= 3 and others.max() < gap * top:
        name = "age" if item.kind == "age" and item.name.startswith("read") else item.name
        raise InputError(
            f"{where}, {name_rows(numbers.index[coded])}: {top:g} looks like a code for unknown, "
            f"since the next value is {others.max():g}. Drop it with --missing {name}={top:g}, or "
            f"keep it with --missing {name}=none."
        )


def _refuse_two_units(lengths: pd.Series, where: str) -> None:
    """Lengths in two clumps, of which one is ten times the other, are mm beside cm."""
    distinct = np.sort(lengths[lengths > 0].unique())
    if len(distinct) < 6 or (steps := distinct[1:] / distinct[:-1]).max() < 2.2:
        return
    small, large = np.split(distinct, [steps.argmax() + 1])
    if (
        min(len(small), len(large)) >= 3
        and 6 < np.median(large) / np.median(small) < 16
        and large[0] > 200
    ):
        fewer = (
            lengths >= large[0] if len(large) < len(small) else lengths.between(small[0], small[-1])
        )
        raise InputError(
            f"{where}, {name_rows(lengths.index[fewer.to_numpy()])}: some lengths are ten times "
            "the others, as if mm and cm were mixed. Add a column 'length unit'; or if all have "
            "one unit, name it with --length-unit."
        )


def _usual_marks(table: Table) -> set[str]:
    """The file's decimal mark. Semicolons suggest a locale in which a point may group thousands."""
    if table.delimiter is None:
        return {"."}
    proved = values.decimal_marks(map(values.tidy, set(table.cells.head(500).to_numpy().ravel())))
    return proved or ({"."} if table.delimiter != ";" else set())


def _decode(text: str, item: Field) -> tuple[str, str, str, str | None]:
    """How a cell that is no plain number is read, its one or two numbers, and its unit."""
    if text in UNKNOWN or values.is_number(text):
        return "unknown", "", "", None
    if item.kind == "age" and text in CODES["age"]:
        return "word", CODES["age"][text], "", None
    if item.amount and text in CODES["amount"]:
        return "trace", "", "", None
    if not (parts := _CODED.fullmatch(text)):
        return "strange", "", "", None
    sign, first, second, after = parts.groups("")
    spellings = UNITS[MEASURES[item.kind][0]] if item.kind in MEASURES else {}
    unit = spellings.get(after.replace("%", "percent").strip("+ "))
    if after == "+" or (unit and "+" in after) or (sign in (">=", "≥") and not after):
        how = "plus" if item.kind == "age" and not second else "vague"
    elif after and not unit:
        how = "vague" if after in ("?", "*") else "strange"
    elif sign:
        how = "trace" if item.amount and sign[0] in "<≤" else "vague"
    elif second:
        how = "class" if item.kind == "length" else "vague"
    else:
        how = "unit" if unit else "strange"
    return (how, first, second, unit) if how not in ("vague", "strange") else (how, "", "", None)


def _with_codes(
    table: Table,
    item: Field,
    reading: Reading,
    numbers: pd.Series,
    cells: pd.Series,
    odd: np.ndarray,
) -> tuple[Column, pd.Series]:
    position = table.bound[item.name]
    header = table.headers[position]
    places, distinct = pd.factorize(cells[odd])
    decoded = np.full((len(cells), 4), "", dtype=object)
    decoded[odd] = np.array([_decode(values.code(x), item) for x in distinct], object)[places]
    how = decoded[:, 0]
    first, second = (
        plain_numbers(table, position, reading, pd.Series(decoded[:, i], cells.index))[0].to_numpy()
        for i in (1, 2)
    )
    read = np.where(odd, np.where(how == "class", (first + second) / 2, first), numbers)
    found = Column(pd.Series(read, cells.index))

    def such(mask: np.ndarray) -> str:
        return listing((repr(x.strip()[:20]) for x in cells[mask].unique()), 3)

    if (trace := how == "trace").any():
        least = np.min(read[read > 0], initial=np.inf)
        read[trace] = (
            np.where(np.isnan(read[trace]), least if least < np.inf else 1, read[trace]) / 2
        )
        found.notes.append(f"Traces in {header!r} ({such(trace)}) count as half their limit.")
    if (classes := how == "class").any():
        found.notes.append(f"Classes of {header!r} ({such(classes)}) count as their midpoints.")
    if (words := how == "word").any():
        found.notes.append(f"{such(words)} in {header!r} is age 0.")
    if (plus := how == "plus").any():
        oldest = np.nanmax(read)
        if (read[plus] < oldest).any():
            found.notes.append(f"In {header!r}, the + of {such(plus)} is dropped: 3+ is age 3.")
        elif item.plus_group:
            found.plus_group = True
        elif item.may_be_blank:
            read[plus] = np.nan
            rows = name_rows(cells.index[plus])
            found.notes.append(f"{such(plus)} in {header!r} is a plus group, not an age: {rows}.")
        else:
            found.faults[f"in the plus group {such(plus)}, whose ages are not known"] = plus
    unread = odd & np.isnan(read) & ~plus
    strange = unread & (how != "unknown")
    if item.amount and strange.any():
        found.notes.append(f"{such(strange)} in {header!r} is no amount, but the prey is present.")
    elif (how == "vague").any() or _is_a_code(cells[strange], np.isfinite(read).sum()):
        codes = ",".join(x.strip()[:20] for x in cells[strange].unique()[:12])
        name = "age" if item.kind == "age" and item.name.startswith("read") else item.name
        raise InputError(
            f"{table.name}, {name_rows(cells.index[strange])}: {header!r} holds {such(strange)}. "
            "To leave out fish for a code could bias the rest. Write a number for each, or if "
            f"nothing is known of them, use --missing {argument(f'{name}={codes}')}."
        )
    elif (faulty := strange if item.may_be_blank else unread).any():
        example = cells[faulty].iloc[0][:20]
        found.faults[f"where {header!r} is not a number (such as {example!r})"] = faulty
    found.values = pd.Series(read, cells.index)
    units = pd.Series(decoded[:, 3], cells.index, dtype=object)
    return found, units.where(units.astype(bool).to_numpy(), None)


def _is_a_code(strange: pd.Series, readable: int) -> bool:
    """A slip of the keys is rare, and differs each time."""
    return (
        len(strange) > 1
        and readable > 0
        and (len(strange) > 0.02 * readable or strange.value_counts().max() > 2)
    )
