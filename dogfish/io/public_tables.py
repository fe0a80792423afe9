"""A downloaded file as a data frame."""

import pandas as pd

from dogfish.io.public import public_file
from dogfish.io.table import read_table
from dogfish.io.vocabulary import BLANKS


def public_table(name: str, *columns: str, sheet: str | None = None) -> pd.DataFrame:
    """The `columns` of a file of the download register, or all of them. Blanks become NaN."""
    table = read_table(public_file(name), lambda header: header in columns, sheet)
    found = {}
    for position, header in enumerate(table.headers):
        if header and (header in columns or not columns):
            cells = table.cells[position].str.strip()
            cells = cells.mask(cells.str.lower().isin(BLANKS))
            numbers = pd.to_numeric(cells, errors="coerce")
            found[header] = numbers if numbers.count() == cells.count() else cells
    return pd.DataFrame(found).reset_index(drop=True)
