"""Our own tables in `data`: the claims, the figure register and the like."""

import csv
from collections.abc import Callable, Sequence
from typing import TypeVar

from dogfish.errors import InputError
from dogfish.io import ROOT

T = TypeVar("T")


def read_register(
    name: str, columns: Sequence[str], make: Callable[[dict[str, str]], T], *, keys: int = 1
) -> list[T]:
    """What `make` makes of each row of `data/<name>.csv`. An error names its line.

    The first `keys` columns identify a row. Blank lines, and those that start with #, are skipped.
    """
    file = f"data/{name}.csv"
    try:
        lines = (ROOT / file).read_text("utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{file} must be a CSV file in UTF-8: {error}") from None
    rows = [
        (number, [cell.strip() for cell in next(csv.reader([line]))])
        for number, line in enumerate(lines, 1)
        if line.strip(", ") and not line.startswith(("#", '"#'))
    ]
    if not rows or rows[0][1] != list(columns):
        raise InputError(f"{file} must have the header {','.join(columns)}.")
    made, seen = [], dict[str, int]()
    for number, cells in rows[1:]:
        key = " ".join(cells[:keys])
        try:
            if len(cells) != len(columns):
                raise InputError(
                    f"It has {len(cells)} cells, not {len(columns)}. Quote any text with a comma."
                )
            if seen.setdefault(key, number) != number:
                raise InputError(f"{key} is on line {seen[key]} too.")
            made.append(make(dict(zip(columns, cells, strict=True))))
        except InputError as error:
            raise InputError(f"{file}, line {number}: {error}") from None
    return made
