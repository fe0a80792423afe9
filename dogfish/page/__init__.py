"""What the book's notebooks use to show things: quoted numbers, tables, figures and the ledger."""

from dogfish.page.figures import figure, show
from dogfish.page.inputs import data_file, example, one_of, within
from dogfish.page.prose import quote, quote_claims, say
from dogfish.page.reports import (
    as_fitted,
    cautions,
    comparison,
    draw,
    estimates,
    headline,
    part,
    points,
    quote_findings,
    reading,
)
from dogfish.page.stock import assumptions, missing, overview, parameters
from dogfish.page.tables import beside, beside_published, filtered, ledger, notes, table
from dogfish.stats.style import PALETTE, SEX, label_lines, mark_simulated, subplots

__all__ = [
    "PALETTE",
    "SEX",
    "as_fitted",
    "assumptions",
    "beside",
    "beside_published",
    "cautions",
    "comparison",
    "data_file",
    "draw",
    "estimates",
    "example",
    "figure",
    "filtered",
    "headline",
    "label_lines",
    "ledger",
    "mark_simulated",
    "missing",
    "notes",
    "one_of",
    "overview",
    "parameters",
    "part",
    "points",
    "quote",
    "quote_claims",
    "quote_findings",
    "reading",
    "say",
    "show",
    "subplots",
    "table",
    "within",
]
