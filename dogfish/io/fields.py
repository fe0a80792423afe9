"""What an analysis needs from a table, and how a header is recognised as it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Literal

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
_SPELLINGS = {
    "millimet(er|re)s?": "mm",
    "centimet(er|re)s?": "cm",
    "met(er|re)s?": "m",
    "inch(es)?": "in",
    "years?|yrs?|y": "years",
    "months?|mo": "months",
    "days?": "days",
}
YEARS = {"years": 1.0, "months": 1 / 12, "days": 1 / 365.25}


@dataclass(frozen=True)
class Field:
    """A column that an analysis reads.

    A "length" becomes cm, a "diameter" mm and an "age" years, where the header names a unit.
    Numbers below zero are refused, and so is zero if the field is `positive`. A row without a
    value is left out, unless the field `may_be_blank`.
    """

    name: str
    kind: Literal["number", "age", "length", "diameter", "sex", "text"] = "number"
    aliases: tuple[str, ...] = ()
    required: bool = True
    positive: bool = False
    may_be_blank: bool = False

    def matches(self, header: str) -> bool:
        names = {parse_header(name)[0] for name in (self.name, *self.aliases)}
        return parse_header(header)[0] in names


def optional(field: Field) -> Field:
    """The field, where a table or any row may lack it."""
    return replace(field, required=False, may_be_blank=True)


def parse_header(header: str) -> tuple[str, str | None]:
    """A header's name, free of case and punctuation, and the unit that ends it.

    >>> parse_header("TL (mm)"), parse_header("Total_Length"), parse_header("lengthInCm")
    (('tl', 'mm'), ('totallength', None), ('length', 'cm'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header))
    words = re.findall(r"[^\W_]+", spaced.lower())
    unit = words[-1] if len(words) > 1 else ""
    unit = next((name for form, name in _SPELLINGS.items() if re.fullmatch(form, unit)), unit)
    if unit not in MILLIMETRES and unit not in YEARS:
        return "".join(words), None
    return "".join(words[:-2] if len(words) > 2 and words[-2] == "in" else words[:-1]), unit


AGE = Field("age", "age", ("ages", "agecap", "final age", "estimated age", "age estimate"))
LENGTH = Field(
    "length",
    "length",
    (
        *("lengths", "len", "lencap", "tl", "tlext", "tlnat", "stl", "fl", "pcl"),
        *("total length", "fork length", "precaudal length", "natural length", "standard length"),
    ),
    positive=True,
)
MATURE = Field(
    "mature", "text", ("maturity", "mat", "is mature", "maturity code", "maturity status")
)
LITTER = Field(
    "litter",
    aliases=(
        "litter size",
        "pups",
        "embryos",
        "fecundity",
        "n pups",
        "number of pups",
        "pup count",
    ),
)
SEX = Field("sex", "sex", ("gender", "sex code"), required=False)
