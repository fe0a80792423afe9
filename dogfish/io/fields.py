"""What an analysis needs from a table, and how well a header fits it."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, Literal

from dogfish.io.headers import Header, parse_header
from dogfish.io.vocabulary import COLUMNS, NEUTRAL, REMARKS, SUBJECTS, UNIT_WORDS, UNITS

Kind = Literal[
    "number", "count", "age", "length", "diameter", "weight", "share", "effort",
    "date", "sex", "state", "text",
]  # fmt: skip
# The dimension of each kind that has one, and the unit that it is turned into.
MEASURES = {
    "age": ("time", "years"),
    "length": ("length", "cm"),
    "diameter": ("length", "mm"),
    "weight": ("weight", None),
    "share": ("share", "proportion"),
    "effort": ("effort", None),
}
# A header that holds one of these is that column, and no other.
_NOUNS = {"age", "length", "len", "weight", "wt", "wgt", "sex", "maturity", "catch", "effort"}
_NOUNS |= {"count", "depth", "species", "year", "male", "males", "female", "females"}


class Fit(IntEnum):
    """How well a header fits a field. One that is only NEAR is never taken unasked."""

    NONE = 0
    NEAR = 1  # Kept length
    LIKELY = 2  # Length kept
    LOOSE = 3  # Size
    DESCRIBED = 4  # Observed length (stretched)
    EXACT = 5  # Length (mm)
    PREFERRED = 6  # Prey weight, beside Weight


@dataclass(frozen=True)
class Field:
    """A column that an analysis reads. vocabulary.toml describes most of the attributes.

    Numbers below zero are left out, and so is zero if the field is `positive`. So is a row without
    a value, unless the field `may_be_blank`. An `amount` may be a trace or a word, and its row
    stays. A `plus_group` is kept, at its first age. A row stands for `repeats` fish.
    """

    name: str
    kind: Kind = "number"
    names: tuple[str, ...] = ()
    required: bool = True
    positive: bool = False
    may_be_blank: bool = False
    means: str = ""
    loose: tuple[str, ...] = ()
    doubtful: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    prefers: tuple[str, ...] = ()
    unit: str | None = None
    most: float = float("inf")
    decisive: bool = False
    nines: bool = False
    symbol: bool = False
    amount: bool = False
    plus_group: bool = False
    repeats: bool = False

    def matches(self, header: str) -> bool:
        return self.fit(parse_header(header)) > Fit.NEAR

    def fit(self, header: Header) -> Fit:
        """
        >>> [LENGTH.fit(parse_header(x)).name for x in ("TL_mm", "Fish length", "Clasper length")]
        ['EXACT', 'DESCRIBED', 'NONE']
        """
        if any(word in SUBJECTS and word not in self._own for word in header.aside):
            return Fit.NONE
        every = (*header.words, *header.aside)
        if self.symbol and self.name in every and not self.strange(every):
            return Fit.PREFERRED
        fit = self._fit_words(header)
        if fit >= Fit.LOOSE and set(self.prefers) & {*header.words, *header.aside}:
            return Fit.PREFERRED
        return Fit.DESCRIBED if fit == Fit.EXACT and set(header.aside) - UNIT_WORDS else fit

    def strange(self, words: tuple[str, ...]) -> list[str]:
        """The words that are no part of the field's names, and that could change its meaning."""
        return [x for x in _outside(words, self._names)[1] if x not in self._harmless]

    def _fit_words(self, header: Header) -> Fit:
        words = header.words
        # "Catch year" is no catch in years.
        dated = self.kind not in ("age", "effort") and words[-1:] in (
            ("year",),
            ("month",),
            ("day",),
        )
        whole = {"".join(words), "".join(words if dated else header.core)}
        if whole & self._names:
            return Fit.EXACT
        start, rest = _outside(words, self._names)[0], self.strange(words)
        if start is not None and not rest:
            return Fit.DESCRIBED
        if whole & self._loose or any(
            "".join(words[:end]) in self._loose and set(words[end:]) <= self._harmless
            for end in range(1, len(words))
        ):
            return Fit.LOOSE
        if start is None and self.kind == "effort" and header.aside and header.unit("effort"):
            return Fit.NEAR
        if start is None:
            start, others = _outside(words, _joined(self.doubtful))
            foreign = {x for x in others if x not in self._harmless} & (SUBJECTS | REMARKS)
            return Fit.NONE if start is None or foreign else Fit.NEAR
        if any(word in SUBJECTS or word in REMARKS or word in _NOUNS for word in rest):
            return Fit.NONE
        # What follows a name describes it, but after an age it may be a unit that we do not know.
        follows = not set(rest) & set(words[:start]) and not any(x[0].isdigit() for x in rest)
        sure = self.kind not in ("age", "text", "count")
        return Fit.LIKELY if follows and sure else Fit.NEAR

    @cached_property
    def _names(self) -> frozenset[str]:
        return _joined((self.name, *self.names))

    @cached_property
    def _loose(self) -> frozenset[str]:
        return _joined(self.loose)

    @cached_property
    def _own(self) -> set[str]:
        phrases = (self.name, *self.names, *self.loose, *self.words)
        return {word for phrase in phrases for word in parse_header(phrase).words}

    @cached_property
    def _harmless(self) -> frozenset[str]:
        dimension = "share" if self.kind == "state" else MEASURES.get(self.kind, ("",))[0]
        codes = ("m", "f", "u", "y", "n") if self.kind in ("sex", "state") else ()
        return NEUTRAL | {*self.words, *UNITS.get(dimension, ()), *codes}


def _joined(phrases: tuple[str, ...]) -> frozenset[str]:
    return frozenset("".join(parse_header(phrase).words) for phrase in phrases)


def _outside(words: tuple[str, ...], names: frozenset[str]) -> tuple[int | None, list[str]]:
    """Where the first of the names starts among the words, and the words outside all of them."""
    first, rest, start = None, [], 0
    while start < len(words):
        ends = range(min(len(words), start + 5), start, -1)
        end = next((end for end in ends if "".join(words[start:end]) in names), None)
        if end is None:
            rest.append(words[start])
        elif first is None:
            first = start
        start = end or start + 1
    return first, rest


def column(entry: str, /, **changes: Any) -> Field:
    """A column of the vocabulary, with any `changes` that one analysis needs."""
    return Field(**{"name": entry, **COLUMNS[entry], **changes})


def optional(field: Field) -> Field:
    """The field, where a table or any row may lack it."""
    return replace(field, required=False, may_be_blank=True)


AGE, LENGTH, MATURE, LITTER = map(column, ("age", "length", "mature", "litter"))
SEX = column("sex", required=False)
# Among an analysis's fields, this turns a row that stands for several fish into a row for each.
TALLY = optional(column("count", repeats=True))
