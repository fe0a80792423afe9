"""Which column is which. A header that nearly fits is asked about, never passed over."""

from collections.abc import Collection, Mapping, Sequence

from dogfish.errors import InputError
from dogfish.io.counts import could_be_tallied, is_doubtful, other_meaning
from dogfish.io.fields import Field, Fit, column
from dogfish.io.headers import Header, parse_header
from dogfish.io.table import Table
from dogfish.io.vocabulary import CODES, UNITS, UNKNOWN
from dogfish.stats.display import listing

_ORDINARY = [column(x) for x in ("length", "weight", "age", "fish", "occasion", "circumstance")]


def quoted(table: Table, positions: Collection[int], most: int = 8) -> str:
    return listing((repr(table.headers[i]) for i in positions), most)


def argument(text: str) -> str:
    """Text as a shell takes it."""
    return text if all(x.isalnum() or x in "=_.,+-" for x in text) else f'"{text}"'


def named(table: Table, header: str) -> int:
    """The position of a header that the user named, if need be in other case or without a unit."""
    given, places = parse_header(header), [i for i, text in enumerate(table.headers) if text]
    tests = (
        lambda i: table.headers[i] == " ".join(header.split()),
        lambda i: _letters(table.headers[i]) == _letters(header),
        lambda i: "".join(table.parsed[i].core) == "".join(given.core),
    )
    hits = next((found for test in tests if (found := list(filter(test, places)))), [])
    if len(hits) > 1:
        raise InputError(
            f"{table.name}: {quoted(table, hits)} could each be {header!r}. Rename or remove one."
        )
    if not hits:
        raise InputError(
            f"{table.name} has no column {header!r}. Its columns are "
            f"{quoted(table, places, 30)}. Name one of them."
        )
    return hits[0]


def has(table: Table, header: str) -> bool:
    """Whether the header is there to be `named`."""
    try:
        return named(table, header) >= 0
    except InputError:
        return False


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def candidates(table: Table, field: Field, least: Fit = Fit.LIKELY) -> dict[int, Fit]:
    """The free columns whose header and cells suit the field, the best first."""
    fits = {i: field.fit(table.parsed[i]) for i in table.free}
    kept = [i for i, fit in fits.items() if fit >= least and _suits(table, i, field, fit)]
    return {i: fits[i] for i in sorted(kept, key=lambda i: -fits[i])}


def find(table: Table, field: Field, columns: Mapping[str, str]) -> int | None:
    """The column that the user named for the field, or else one that fits it best."""
    if field.name in columns:
        return named(table, columns[field.name])
    return table.bound.get(field.name, next(iter(candidates(table, field)), None))


def locate(table: Table, fields: Sequence[Field], columns: Mapping[str, str]) -> Table:
    """The table with each field that it holds bound to its column."""
    for field in fields:
        if field.name in columns and field.name not in table.bound:
            position = named(table, columns[field.name])
            if position in table.bound.values():
                twice = table.headers[position]
                raise InputError(
                    f"{table.name}: the column {twice!r} is used twice. Check --column."
                )
            table = table.binding(**{field.name: position})
    # A column that two fields could take goes to the one that it fits better.
    waiting = [field for field in fields if field.name not in table.bound]
    waiting.sort(key=lambda field: -max(candidates(table, field).values(), default=0))
    for field in waiting:
        table = _bind(table, field)
    for field in fields:
        if field.name not in table.bound:
            table = _missed(table, field)
    return table


def _suits(table: Table, position: int, field: Field, fit: Fit) -> bool:
    if not (codes := table.codes(position)):
        return False
    if _is_tally(field) and other_meaning(table, position):
        return False
    # A column that never varies changes nothing, unless its header is sure.
    if field.decisive and fit <= Fit.LOOSE and len(codes) == 1 and not field.amount:
        return field.required
    if fit == Fit.EXACT or field.kind in ("text", "date"):
        return True
    if field.kind == "sex":
        answers = {*CODES["yes"], *"01"}
        if table.parsed[position].words in (("female",), ("male",)):
            return set(codes) <= answers
        return fit == Fit.DESCRIBED or bool({*CODES["sex"], *answers, "2"}.intersection(codes))
    if field.kind == "state":
        return len(codes) <= 30 or table.holds_numbers(position)
    return table.holds_numbers(position)


def _is_tally(field: Field) -> bool:
    return field.name == "count" and field.decisive and not field.amount


def _bind(table: Table, field: Field) -> Table:
    fits = candidates(table, field)
    if not fits:
        return table
    best = [i for i, fit in fits.items() if fit == max(fits.values())]
    choose = f"Name it with --column {field.name}=HEADER."
    # Columns that are copies leave nothing to choose.
    if any(
        not table.cells[i].equals(table.cells[best[0]]) or _differ_in_unit(table, i, best[0])
        for i in best[1:]
    ):
        doubt = f"{quoted(table, best)} could each be the {field.name}."
        if field.required or field.decisive or fits[best[0]] >= Fit.EXACT:
            alike = len({table.headers[i] for i in best}) == 1
            raise InputError(
                f"{table.name}: {doubt} {'Rename or remove one.' if alike else choose}"
            )
        return table.noting(f"{doubt} None was used. {choose}")
    if _is_tally(field) and is_doubtful(table, best[0]):
        raise _unsettled(table, field, best)
    if others := [i for i in fits if i not in best and field.kind != "text" and not field.prefers]:
        table = table.noting(
            f"{quoted(table, best[:1])} was read as the {field.name}, and not "
            f"{quoted(table, others)}. --column {field.name}=HEADER changes this."
        )
    return table.binding(**{field.name: best[0]})


def _differ_in_unit(table: Table, first: int, second: int) -> bool:
    units = ({table.parsed[i].unit(x) for i in (first, second)} - {None} for x in UNITS)
    return any(len(found) > 1 for found in units)


def _missed(table: Table, field: Field) -> Table:
    """Refuses or notes the columns that nearly fit a field that has none."""
    near = [i for i, fit in candidates(table, field, Fit.NEAR).items() if fit == Fit.NEAR]
    if not near and field.kind == "sex":
        near = [i for i in table.free if _holds_sexes(table, i)]
    if field.required:
        if blank := [i for i in table.free if field.fit(table.parsed[i]) >= Fit.DESCRIBED]:
            return table.binding(**{field.name: blank[0]})
        present = quoted(table, [i for i, text in enumerate(table.headers) if text], 30)
        hint = f"If {quoted(table, near)} holds it, say so with" if near else "Name it with"
        raise InputError(
            f"{table.name} has no column for {field.name}. Its columns are {present}. "
            f"{hint} {_use(table, field, near)}."
        )
    if not near:
        return table.noting(*_no_counts(table, field), *_unknown_numbers(table, field))
    if field.decisive and (not _is_tally(field) or could_be_tallied(table, near)):
        raise _unsettled(table, field, near)
    use = _use(table, field, near)
    return table.noting(f"{quoted(table, near)} may be the {field.name}, and was not used: {use}.")


def _use(table: Table, field: Field, places: Sequence[int]) -> str:
    header = table.headers[places[0]] if len(places) == 1 else "HEADER"
    return "--column " + argument(f"{field.name}={header}")


def _unsettled(table: Table, field: Field, places: Sequence[int]) -> InputError:
    what = "number of fish that a row stands for" if _is_tally(field) else field.name
    return InputError(
        f"{table.name}: {quoted(table, places)} may be the {what}, which would change the answer. "
        f"Use it with {_use(table, field, places)}, or set it aside with --ignore "
        f"{argument(table.headers[places[0]])}."
    )


def _no_counts(table: Table, field: Field) -> list[str]:
    return [
        f"{table.headers[i]!r} was taken for {meaning}. If it counts the fish of each row, use "
        f"{_use(table, field, [i])}."
        for i in table.free
        if _is_tally(field) and field.fit(table.parsed[i]) > Fit.NEAR
        if (meaning := other_meaning(table, i))
    ]


def _unknown_numbers(table: Table, field: Field) -> list[str]:
    """A note on a column of numbers whose header says nothing, where it could be the field."""
    if not (_is_tally(field) or field.kind == "effort") or len(table.free) > 3:
        return []
    unknown = [
        i
        for i in table.free
        if not _is_explained(table.parsed[i]) and table.holds_numbers(i) and len(table.codes(i)) > 1
    ]
    if _is_tally(field):
        unknown = [
            i
            for i in unknown
            if all(map(str.isdigit, table.codes(i)))
            and not table.cells.drop(columns=i).duplicated().any()
        ]
    taken = "Each row counts as one fish" if _is_tally(field) else "Effort is taken as equal"
    return [
        f"{taken}. If {table.headers[i]!r} is the {field.name}, use {_use(table, field, [i])}."
        for i in unknown[:1]
    ]


def _is_explained(header: Header) -> bool:
    vague = header.words in (("total",), ("time",))
    return not vague and any(x.fit(header) > Fit.NONE for x in _ORDINARY)


def _holds_sexes(table: Table, position: int) -> bool:
    """Whatever its header, unless that says whose sex it is."""
    codes = set(table.codes(position)) - UNKNOWN
    meanings = {CODES["sex"].get(x) for x in codes}
    other = {"embryo", "emb", "pup", "pups", "prey", "fetus"} & set(table.parsed[position].words)
    numbered = "sex" in table.parsed[position].words and {"1", "2"} <= codes <= set("0123")
    return (numbered or {"female", "male"} <= meanings and None not in meanings) and not other
