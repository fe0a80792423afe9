"""The tables of a metapopulation model's folder, through the one reader."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.fields import Field, Fit, column, optional
from dogfish.io.formats import R_FILES, WORKBOOKS
from dogfish.io.headers import parse_header
from dogfish.io.matching import argument, candidates, has
from dogfish.io.records import Reading, Records, open_table, select
from dogfish.io.table import Table
from dogfish.io.vocabulary import CODES, REMARKS, SIZES, UNITS


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


_CATCH = _phrases("catches, landings, landed, removals, harvest, retained")
_DISCARDS = _phrases("discard, discarded, bycatch")
_RELEASE = _phrases("release, released, rel, tagging")
_RECAPTURE = _phrases("recapture, recaptured, recap, recovery, return")
_NUMBER = _phrases("n, no, num, number, numbers, count")
YEAR, AREA, GEAR = map(column, ("year", "area", "gear"))
# The reader keeps the name "group" for itself.
GROUP = Field("tag_group", "text", ("group", "release group"), words=("id", "name"))
MEASURE = Field("measure", "text", loose=_phrases("measurement, type, variable"))
VALUE = Field("value", loose=_phrases("bin, class"))
SIZES_OF_FISH = (column("length"), column("age", plus_group=True))
FIELDS = {
    "catch": (
        *(YEAR, AREA, GEAR),
        Field("catch", "weight", _CATCH, words=("total", "weight", "wt"), unit="t"),
        optional(
            Field("discards", "weight", _DISCARDS, words=("weight",), unit="t", decisive=True)
        ),
    ),
    "indices": (
        Field("index", "text", loose=_phrases("survey, series, name"), words=("name", "id")),
        *(YEAR, AREA, GEAR),
        Field("value", loose=_phrases("biomass, cpue, abundance, estimate, obs")),
        Field("cv", "share", _phrases("log se, se log, log sd, sd log, coefficient of variation")),
    ),
    "compositions": (
        *(MEASURE, YEAR, AREA, GEAR, optional(column("sex")), VALUE),
        column("count", kind="number"),
    ),
    "releases": (
        GROUP,
        Field("tag", "text", ("tag type", "type of tag")),
        *(replace(x, words=x.words + _RELEASE) for x in (YEAR, AREA)),
        *(optional(replace(x, words=x.words + _RELEASE)) for x in (GEAR, column("age"))),
        Field("released", names=_phrases("releases, tagged"), loose=_NUMBER, words=_NUMBER),
    ),
    "recaptures": (
        GROUP,
        optional(replace(YEAR, words=YEAR.words + _RECAPTURE, decisive=True)),
        replace(AREA, words=AREA.words + _RECAPTURE),
        Field(
            "recaptured",
            names=_phrases("recaptures, recovered, recoveries, returned, returns"),
            loose=_NUMBER,
            words=_NUMBER,
        ),
    ),
    "mean_weights": (
        *(YEAR, AREA, GEAR),
        Field("value", "weight", loose=_phrases("mean weight, weight"), unit="kg"),
        Field("cv", "share", ("coefficient of variation",)),
    ),
}
# The model has no place for what these words head, though it would change the answer.
_WEIGHTS = {"use", "include", "exclude", "omit", "lambda", "weighting", "raising", "expansion"}
_UNPLACED = {
    "catch": {"catch", "discards", *_CATCH, *_DISCARDS, "recreational", "sport", "dead"},
    "indices": {"extra", "added"},
    "compositions": {"effective", "neff", "nsamp", "ess"},
    "releases": {"mortality", "survival", "shedding"},
    "recaptures": {"reporting"},
    "mean_weights": {"extra", "added"},
}
NOT_FOR_FOLDERS = ("by", "drop_rows", "dates", "length_unit")
_MULTIPLES = {"thousand", "thousands", "million", "millions", "hundreds", "k"}


def read_model_tables(paths: Mapping[str, Path], reading: Reading) -> dict[str, Records]:
    """Each option of `reading` applies to the tables that have its column."""
    if unfit := sorted(set(reading) & set(NOT_FOR_FOLDERS)):
        raise InputError(f"A model's folder takes no option {unfit[0]!r}.")
    found, applied = {}, set()
    for name, path in paths.items():
        try:
            own = _options_for(name, path, reading)
            found[name] = _read(name, path, own)
        except InputError as error:
            if "--by" not in str(error) and "--drop-rows" not in str(error):
                raise
            raise InputError(f"{error} A folder takes no --by or --drop-rows.") from error
        applied |= _choices(own)
    if idle := sorted(_choices(reading) - applied):
        raise InputError(f"{idle[0]} suits no table of the folder. Check it, or edit the table.")
    return found


def _choices(reading: Mapping[str, Any]) -> set[str]:
    flags = {"columns": "--column", "units": "--unit", "missing": "--missing"}
    flags |= {"where": "--where", "ignore": "--ignore"}
    return {f"{flag} {argument(x)}" for key, flag in flags.items() for x in reading.get(key, ())}


def _options_for(name: str, path: Path, reading: Reading) -> Any:
    own: dict[str, Any] = {**reading, "by": "none"}
    if path.suffix.lower() not in (*WORKBOOKS, *R_FILES):
        own.pop("sheet", None)
    if not _choices(reading):
        return own
    fields = (*FIELDS[name], *(SIZES_OF_FISH if name == "compositions" else ()))
    whole: Any = {key: own[key] for key in ("sheet", "decimal") if key in own}
    table, known = open_table(path, fields, whole), {x for f in fields for x in (f.name, f.kind)}

    def spare(header: str) -> bool:
        """One table's spare column may be one that another table needs."""
        return has(table, header) and not any(
            x.fit(parse_header(header)) >= Fit.EXACT for x in FIELDS[name]
        )

    for key in ("units", "missing"):
        own[key] = {x: value for x, value in own.get(key, {}).items() if x in known}
    return own | {
        "columns": {
            x: h for x, h in own.get("columns", {}).items() if x in known and has(table, h)
        },
        "where": {header: x for header, x in own.get("where", {}).items() if has(table, header)},
        "ignore": list(filter(spare, own.get("ignore", ()))),
    }


def _read(name: str, path: Path, reading: Reading) -> Records:
    table = open_table(path, FIELDS[name], reading)
    fields, size = FIELDS[name], _only_size(table, reading) if name == "compositions" else None
    if size:
        fields = (*(x for x in fields if x not in (MEASURE, VALUE)), size)
    elif name == "compositions":
        fields = (*fields, optional(Field("unit", "text", ("units",))))
    wanted = {x for field in fields for x in (field.name, field.kind)}
    mine: Any = {k: v for k, v in reading.get("units", {}).items() if k in wanted}
    records = select(table, fields, {**reading, "units": mine})
    records.require_whole("Mend it, or remove it.")
    if name == "indices" and "holding a total" in records.left_out:
        raise InputError(f"{records.name}: a row reads as a total or a mean. Rename or remove it.")
    _refuse_unplaced(name, table, records)
    _refuse_scales(records, reading)
    frame = records.frame.drop(columns="group").rename(columns={"tag_group": "group"})
    if size:
        frame = frame.rename(columns={size.name: "value"}).assign(measure=size.name)
    elif name == "compositions":
        frame = _in_cm_and_years(records, frame, reading)
    # A column of the format that is left blank is no news.
    unused = [x for x in records.unused if x not in wanted or table.codes(table.headers.index(x))]
    return replace(records, frame=frame, unused=tuple(unused))


def _only_size(table: Table, reading: Reading) -> Field | None:
    """The length or the age, where a table of compositions has that column and no `measure`."""
    given = reading.get("columns", {})
    if "measure" in given or candidates(table, MEASURE):
        return None
    sizes = [x for x in SIZES_OF_FISH if x.name in given or candidates(table, x)]
    if len(sizes) > 1:
        raise InputError(
            f"{table.name} has both lengths and ages. Give each its own rows, with the columns "
            "measure and value, or set one aside with --ignore HEADER."
        )
    return next(iter(sizes), None)


def _in_cm_and_years(records: Records, frame: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """The `value` holds lengths and ages together, so the reader could not convert it."""
    header, measure = parse_header(records.columns["value"]), frame["measure"].str.lower()
    beside = frame.get("unit", pd.Series(None, frame.index, object)).astype(object)
    values = frame["value"].copy()
    for name, dimension, usual in (("length", "length", "cm"), ("age", "time", "years")):
        stated = reading.get("units", {}).get(name) or header.unit(dimension) or usual
        units = beside[measure == name].fillna(stated)
        sizes = units.map(lambda x, d=dimension: SIZES[d].get(UNITS[d].get(x.lower(), "")))
        if sizes.hasnans:
            odd = units[sizes.isna()]
            raise InputError(
                f"{records.name}, row {odd.index[0]}: {odd.iloc[0]!r} is no unit of {name}. Use "
                f"one of {', '.join(SIZES[dimension])}."
            )
        ratio = sizes.to_numpy(float) / SIZES[dimension][usual]
        values[measure == name] = (values[measure == name] * ratio).round(12)
    return frame.assign(value=values, measure=measure)


def _refuse_unplaced(name: str, table: Table, records: Records) -> None:
    watched = _WEIGHTS | _UNPLACED[name]
    for position in table.free:
        header, codes = table.parsed[position], set(table.codes(position))
        if table.headers[position] not in records.unused or not codes:
            continue
        words, numeric = {*header.words, *header.aside}, table.holds_numbers(position)
        amount = numeric and not words & {*REMARKS - {"rate"}, "total", "price", "value", "quota"}
        if words & watched and (amount or codes <= set(CODES["yes"])):
            why = "would change the answer, but the model has no place for it"
        elif name == "catch" and amount and header.unit("weight"):
            why = "may be more catch. If so, add it to the catch"
        elif "year" not in records.columns and words & {"date", "year", "yr"}:
            why = "may date the returns, which would be read as totals. Give each a year"
        elif name == "indices" and {CODES["sex"].get(x) for x in codes} & {"female", "male"}:
            why = "gives a sex, but the model's indices are of both together"
        else:
            continue
        raise InputError(
            f"{table.name}: {table.headers[position]!r} {why}. To go on without it, use "
            f"--ignore {argument(table.headers[position])}."
        )


def _refuse_scales(records: Records, reading: Reading) -> None:
    """Amounts that are not, or may not be, in the model's tonnes, fish and proportions."""
    tonnes = [name for name in ("catch", "discards") if name in records.columns]
    headers = {name: parse_header(text) for name, text in records.columns.items()}
    words_of = {name: {*header.words, *header.aside} for name, header in headers.items()}
    for name in (*tonnes, *{"count", "released", "recaptured"} & set(records.columns)):
        words, unit = words_of[name], "tonnes" if name in tonnes else "fish"
        other = {*_NUMBER, "pcs", "pieces"} if name in tonnes else {"percent", "proportion"}
        if words & (_MULTIPLES | other) or any("00" in x or x == "10" for x in words):
            raise InputError(
                f"{records.name}: {headers[name].text!r} must be in {unit}. Convert and rename it."
            )
    if "discards" in tonnes and {"dead", "mortality"} & words_of["discards"]:
        raise InputError(
            f"{records.name}: {records.columns['discards']!r} is dead already, but the model "
            "applies discard_mortality to discards. Add it to the catch, and remove the column."
        )
    bare = [name for name in tonnes if name not in records.units]
    if bare and any("was converted" in remark for remark in records.remarks):
        raise InputError(
            f"{records.name}: {records.columns[bare[0]]!r} has no unit, beside a column that is "
            f"not in tonnes. Give it with --unit {bare[0]}=UNIT."
        )
    told = {"cv", "share"} & set(reading.get("units", {}))
    if "cv" in records.columns and not told and records.frame["cv"].between(3, 300).all():
        raise InputError(
            f"{records.name}: every cv is above 3. Say what it is, with --unit cv=percent or "
            "--unit cv=proportion."
        )


def respelled(cells: pd.Series, names: Sequence[str]) -> pd.Series:
    """Cells that differ from one of the `names` only in case, spelled as that name."""
    known = {name.casefold(): name for name in names}
    spellings = {x: known.get(x.casefold(), x) for x in cells.dropna().unique() if x not in names}
    return cells.astype(object).replace(spellings)
