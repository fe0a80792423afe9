"""Every table of the studies, and what becomes of it."""

import pandas as pd

from dogfish.studies.ledger import Ledger

__all__ = ["tables"]

# The number of tables in each chapter of each source.
COUNTS: dict[str, dict[str, int]] = {
    "tribuzio2010": {"2.": 4, "3.": 6, "5.": 3},
    "taylor2008": {"2.": 4, "3.": 2, "4.": 2, "5.": 9, "C.": 1},
    "wright2013": {"": 11},
    "passerotti2022": {"": 3},
}
INPUT = "An input: transcribed, and used."
WITHOUT_CLAIMS = {
    ("tribuzio2010", "3.1"): "Sample sizes: transcribed, and checked against the text.",
    ("tribuzio2010", "3.2"): "The ten growth models, all implemented.",
    ("taylor2008", "2.1"): "Definitions, with no numbers.",
    ("taylor2008", "3.1"): "Absent from our text.",
    ("taylor2008", "5.9"): "The sensitivities, all run.",
    **{("taylor2008", number): INPUT for number in ("2.2", "5.1", "5.2", "5.4", "5.5")},
}


def tables(ledger: Ledger) -> pd.DataFrame:
    """Each `table` of each `source`, with its number of `claims`, or else a `note`."""
    places = [(claim.source, claim.where) for claim in ledger]
    return pd.DataFrame(
        {
            "source": source,
            "table": number,
            "claims": places.count((source, f"Table {number}")),
            "note": WITHOUT_CLAIMS.get((source, number), ""),
        }
        for source, chapters in COUNTS.items()
        for chapter, count in chapters.items()
        for number in (f"{chapter}{i + 1}" for i in range(count))
    )
