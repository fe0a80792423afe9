"""The words of users' tables, from vocabulary.toml."""

import tomllib
from pathlib import Path

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def split(text: str) -> tuple[str, ...]:
    return tuple(" ".join(item.split()) for item in text.split(",") if item.strip())


NEUTRAL, SUBJECTS, REMARKS = (
    frozenset(split(_DATA["words"][name])) for name in ("neutral", "subjects", "remarks")
)
BLANKS = frozenset(_DATA["blanks"]["plain"])
UNKNOWN = BLANKS | set(split(_DATA["blanks"]["words"]))
# By dimension: the size of each unit, and the unit that each spelling names.
SIZES: dict[str, dict[str, float]] = {
    dimension: {unit: size for unit, (size, _) in units.items()}
    for dimension, units in _DATA["units"].items()
}
UNITS: dict[str, dict[str, str]] = {
    dimension: {word: unit for unit, (_, words) in units.items() for word in (unit, *split(words))}
    for dimension, units in _DATA["units"].items()
}
UNIT_WORDS = frozenset(word for name in UNITS if name != "effort" for word in UNITS[name])
# By subject: what each code means.
CODES: dict[str, dict[str, str]] = {
    subject: {code: meaning for meaning, codes in meanings.items() for code in split(codes)}
    for subject, meanings in _DATA["codes"].items()
}
LISTS = ("names", "loose", "doubtful", "words", "prefers")
COLUMNS: dict[str, dict] = {
    name: {key: split(value) if key in LISTS else value for key, value in entry.items()}
    for name, entry in _DATA["columns"].items()
}
