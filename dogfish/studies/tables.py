"""Every table of the studies, and what becomes of it."""

import pandas as pd

from dogfish.io.registers import read_register
from dogfish.studies.ledger import Ledger

__all__ = ["tables"]


def tables(ledger: Ledger) -> pd.DataFrame:
    """Each `table` of each `source`, with its number of `claims`, or else a `note`."""
    places = [(claim.source, claim.where) for claim in ledger]
    rows = read_register("tables", ("source", "table", "note"), dict, keys=2)
    counts = [places.count((row["source"], f"Table {row['table']}")) for row in rows]
    return pd.DataFrame(rows).assign(claims=counts)[["source", "table", "claims", "note"]]
