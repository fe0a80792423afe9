"""A header as words: its name and qualifiers, what its brackets add, and its unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from dogfish.io import vocabulary
from dogfish.io.vocabulary import UNIT_WORDS, UNITS

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})")
_SIGNS = str.maketrans({"%": " percent ", "#": " number ", "♀": " female ", "♂": " male "})
_KNOWN = {*vocabulary.NEUTRAL, *vocabulary.SUBJECTS, *vocabulary.REMARKS, *UNIT_WORDS} | {
    word
    for name, entry in vocabulary.COLUMNS.items()
    for phrase in (name, *(x for key in vocabulary.LISTS for x in entry.get(key, ())))
    for word in re.split("[ _]", phrase)
}
LONGEST = 200


@dataclass(frozen=True)
class Header:
    """`words` stand outside any brackets, and `aside` inside them."""

    text: str
    words: tuple[str, ...]
    aside: tuple[str, ...]

    @property
    def core(self) -> tuple[str, ...]:
        """The words, without the unit that ends them."""
        if len(self.words) < 2 or self.words[-1] not in UNIT_WORDS:
            return self.words
        return self.words[: -2 if len(self.words) > 2 and self.words[-2] == "in" else -1]

    def unit(self, dimension: str) -> str | None:
        """The unit of this dimension that the header names.

        >>> [parse_header(x).unit("time") for x in ("Age (mos)", "AGEDAYS", "Age (M/F)")]
        ['months', 'days', None]
        """
        spellings = UNITS[dimension]
        for words, first in ((self.aside, 0), (self.words, 1)):
            for place, word in reversed(list(enumerate(words))):
                # A letter, or "in", is a unit only where it ends the header or its brackets.
                vague = len(word) == 1 or word == "in"
                last = place == len(words) - 1 and place >= first and "f" not in words
                if word in spellings and (last or not vague):
                    return spellings[word]
        return None

    def meaning(self, codes: Mapping[str, str]) -> str | None:
        """What the first of its words that is one of these codes means."""
        return next((codes[word] for word in (*self.aside, *self.words) if word in codes), None)


@lru_cache(4096)
def parse_header(text: str) -> Header:
    """Case, accents and punctuation are dropped, and words that were run together come apart.

    >>> [parse_header(x).words for x in ("TL (mm)", "lengthInCm", "FISHLEN", "Âge_2")]
    [('tl',), ('length', 'in', 'cm'), ('fish', 'len'), ('age', '2')]
    """
    short = re.sub(r"\b([A-Za-z])[(_ ][xX]\b\)?", r"\1x", text[:LONGEST])
    # A key to the codes is an aside, with or without brackets.
    short = re.sub(r"(?<=\w): +(?=\d)", " (", short, count=1)
    if "=" in _BRACKETS.sub("", short):
        short = re.sub(r"(?<=\s)(?=\w+ ?=)", "(", short, count=1)
    outside, inside = _words(_BRACKETS.sub(" ", short)), _words(" ".join(_BRACKETS.findall(short)))
    return Header(text, outside, inside) if outside else Header(text, inside, ())


def legend(text: str, codes: Mapping[str, str]) -> dict[str, str]:
    """The key to a column's numbers, where a header or a title gives one.

    >>> legend("Sex (1=F, 2=M)", vocabulary.CODES["sex"])
    {'1': 'female', '2': 'male'}
    """
    word = "|".join(map(re.escape, sorted(codes, key=len, reverse=True)))
    code, meaning, link = (
        r"(?<!\d)(?P<code>\d\d?)(?!\d)",
        rf"(?<![a-z])(?P<word>{word})(?![a-z])",
        r"(?:[\s=:._-]|for|is)*",
    )
    keys = [
        list(re.finditer(form, text[:2000].lower()))
        for form in (code + link + meaning, meaning + link + code)
    ]
    # In "1=F 2=M", the F also stands before the 2. The reading that starts first is right.
    best = max(keys, key=lambda pairs: (len(pairs), -pairs[0].start() if pairs else 0))
    key = {pair["code"]: codes[pair["word"]] for pair in best}
    return key if len(key) > 1 or any("=" in pair[0] for pair in best) else {}


def _words(text: str) -> tuple[str, ...]:
    letters = unicodedata.normalize("NFKD", text.translate(_SIGNS))
    plain = _HUMPS.sub(" ", "".join(x for x in letters if not unicodedata.combining(x))).lower()
    found = re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", plain)
    return tuple(part for word in found for part in _apart(word, 3) or (word,))


def _apart(word: str, most: int) -> tuple[str, ...]:
    """A word as up to `most` known words, or nothing."""
    if word in _KNOWN:
        return (word,)
    for cut in range(min(len(word) - 2, 14), 0, -1) if most > 1 else ():
        head, tail = word[:cut], word[cut:]
        if head in _KNOWN and (cut > 1 or head == "n") and (rest := _apart(tail, most - 1)):
            return (head, *rest)
    return ()
