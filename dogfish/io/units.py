"""A column's unit: in its header, in a column beside it, in its cells, or in an option."""

import re

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.fields import MEASURES, Field, Fit
from dogfish.io.headers import Header, parse_header
from dogfish.io.matching import argument
from dogfish.io.reading import Reading
from dogfish.io.table import Table
from dogfish.io.vocabulary import CODES, SIZES, UNIT_WORDS, UNITS, UNKNOWN
from dogfish.stats.arrays import require_choice

_UNIT = {"unit", "units", "uom"}


def unit_column(table: Table, field: Field) -> int | None:
    """The column that gives each row's unit for a field: "Age unit", or a bare "Units"."""
    if field.kind not in MEASURES or f"{field.name}_unit" in table.bound:
        return None
    spellings, own, bare = UNITS[MEASURES[field.kind][0]], table.bound[field.name], []
    # One column may give the unit of several fields.
    shared = [i for name, i in table.bound.items() if name.endswith("_unit")]
    for i in (*table.free, *shared):
        words = table.parsed[i].words
        rest = tuple(word for word in words if word not in _UNIT)
        about = field.fit(Header("", rest, ())) >= Fit.LOOSE or (
            rest and set(rest) <= set(table.parsed[own].words)
        )
        if not (_UNIT & set(words) or i == own + 1) or not table.codes(i):
            continue
        known = set(table.codes(i)) - UNKNOWN
        if _UNIT & set(words) and about:
            return i
        # Under another header, one letter could as well be a sex or a stage.
        plain = not rest or (i == own + 1 and any(len(x) > 1 for x in known))
        if plain and known and known <= set(spellings) and (known != {"m"} or i == own + 1):
            bare.append(i)
    return min(bare, key=lambda i: (i < own, abs(i - own)), default=None)


def converted(
    table: Table, field: Field, numbers: pd.Series, in_cells: pd.Series | None, reading: Reading
) -> tuple[pd.Series, str | None, list[str]]:
    """The numbers in the field's unit, that unit if it is known, and a note on the change."""
    if field.kind not in MEASURES:
        return numbers, None, []
    dimension, target = MEASURES[field.kind]
    target, sizes = field.unit or target, SIZES[dimension]
    header = table.headers[table.bound[field.name]]
    where = f"{table.name}, column {header!r}"
    stated = _stated(table, field, where, reading)
    each = _beside(table, field, stated)
    if in_cells is not None:
        each = in_cells if each is None else in_cells.where(in_cells.notna(), each.to_numpy())
    if each is None or each.isna().all():
        unit = stated or (None if field.kind in ("length", "weight") else target)
        if unit is None or target in (None, unit):
            return numbers, unit, []
        used, factor = [unit], sizes[unit] / sizes[target]
    else:
        bare = each.isna().to_numpy() & numbers.notna().to_numpy()
        usual = stated or {"length": None, "weight": "g" if field.amount else None}.get(
            field.kind, target
        )
        usual = usual or (target if set(each.dropna()) == {target} else None)
        if usual is None and bare.any():
            raise InputError(
                f"{where}, row {numbers.index[bare][0]}: other rows have a unit, and this has "
                f"none. Add it, or give it with --unit {field.name}=UNIT."
            )
        each = each.where(~bare, usual)
        used = each.value_counts().index.tolist()
        target = target or max(used, key=sizes.__getitem__)
        factor = each.map(sizes).to_numpy(float) / sizes[target]
    changed = " and ".join(unit for unit in used if unit != target)
    notes = [f"{header!r} was converted from {changed} to {target}."] * bool(changed)
    return (numbers * factor).round(12), target, notes


def _given(field: Field, reading: Reading) -> tuple[str | None, str]:
    units = reading.get("units", {})
    unit, option = units.get(field.name, units.get(field.kind)), "--unit"
    if unit is None and field.kind == "length":
        unit, option = reading.get("length_unit"), "--length-unit"
    if not unit:
        return None, option
    dimension = MEASURES[field.kind][0]
    unit = UNITS[dimension].get(unit.lower(), unit)
    require_choice(f"{field.kind} unit", unit, tuple(SIZES[dimension]))
    return unit, option


def _stated(table: Table, field: Field, where: str, reading: Reading) -> str | None:
    """The unit of the whole column."""
    header, dimension = table.parsed[table.bound[field.name]], MEASURES[field.kind][0]
    unit, (given, option) = header.unit(dimension), _given(field, reading)
    if unit and given and unit != given:
        raise InputError(f"{where} is in {unit}, but {option} says {given}. Drop one.")
    if unit or given or field.kind in ("share", "effort"):
        return unit or given
    remedy = f"Give its unit with --unit {field.name}={'|'.join(SIZES[dimension])}."
    last = (header.aside or header.words)[-1:]
    if last != header.words and last[0] in UNIT_WORDS and len(last[0]) > 1 and field.strange(last):
        raise InputError(f"{where}: {last[0]} is no unit of {field.kind}. {remedy}")
    odd = [x for x in field.strange(header.aside) if x.isalpha() and x not in CODES["length"]]
    # A word with a capital is more likely a person or a method.
    if len(header.aside) == 1 and odd and (len(odd[0]) < 5 or odd[0].title() not in header.text):
        raise InputError(f"{where}: {odd[0]!r} is no unit that is known. {remedy}")
    if field.kind == "age":
        titled = re.search(
            r"\bages?\b(?: is| are| given)*(?: in |[ :(=]+)(\w{2,})", table.title.lower()
        )
        return UNITS["time"].get(titled[1]) if titled else None
    return None


def _beside(table: Table, field: Field, stated: str | None) -> pd.Series | None:
    if (position := table.bound.get(f"{field.name}_unit")) is None:
        return None
    header, dimension = table.headers[position], MEASURES[field.kind][0]
    labels = table.labels(position)
    labels = labels.mask(labels.isin(UNKNOWN))
    spelled = {
        x: UNITS[dimension].get("".join(parse_header(x).words)) for x in labels.dropna().unique()
    }
    if field.kind == "effort" and len(spelled) == 1:
        return None
    ignore = f"--ignore {argument(header)}"
    if unknown := [x for x, unit in spelled.items() if unit is None]:
        row = labels.index[np.argmax(labels == unknown[0])]
        raise InputError(
            f"{table.name}, row {row}: {header!r} holds {unknown[0][:20]!r}, but the unit of "
            f"{field.name} must be one of {', '.join(SIZES[dimension])}. Mend it, or use {ignore}."
        )
    units = set(spelled.values())
    if stated and units - {stated} and not labels.hasnans:
        raise InputError(
            f"{table.name}: the {field.name} is said to be in {stated}, but {header!r} gives "
            f"another unit. Drop one of them, or use {ignore}."
        )
    each = labels.map(spelled).astype(object)
    only = len(units) == 1 and not stated and not field.amount
    return each.where(each.notna(), units.pop()) if only else each
