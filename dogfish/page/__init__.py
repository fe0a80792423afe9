"""What the book's notebooks use to show things: quoted numbers, tables, figures and the ledger."""

from dogfish.page.figures import figure, show
from dogfish.page.inputs import data_file, example, one_of, within
from dogfish.page.prose import quote, quote_claims, say
from dogfish.page.tables import beside, beside_published, filtered, ledger, notes, table
from dogfish.stats.style import PALETTE, SEX, label_lines, mark_simulated, subplots

__all__ = [
    "PALETTE",
    "SEX",
    "beside",
    "beside_published",
    "data_file",
    "example",
    "figure",
    "filtered",
    "label_lines",
    "ledger",
    "mark_simulated",
    "notes",
    "one_of",
    "quote",
    "quote_claims",
    "say",
    "show",
    "subplots",
    "table",
    "within",
]
