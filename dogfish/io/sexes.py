"""Cells as "female" and "male"."""

import re

from dogfish.errors import InputError
from dogfish.io.headers import legend
from dogfish.io.matching import argument
from dogfish.io.measures import Column
from dogfish.io.reading import Reading
from dogfish.io.table import Table
from dogfish.io.values import code
from dogfish.io.vocabulary import CODES, UNKNOWN
from dogfish.stats.display import listing

SEXES = {text: sex for text, sex in CODES["sex"].items() if sex != "unknown"}
_SURVEY = {"1": "male", "2": "female"}
_OTHER = {"female": "male", "male": "female"}


def read_sexes(table: Table, position: int, reading: Reading) -> Column:
    """NaN where the sex is not known. A code that many fish share must be explained."""
    labels, where = table.labels(position), f"{table.name}, column {table.headers[position]!r}"
    counts = labels.value_counts()
    key, notes = _key(table, position, set(counts.index), where, reading)
    meanings = {x: key.get(x) or _spelled(x) for x in counts.index}
    strange = [x for x, sex in meanings.items() if sex is None]
    if strange and counts[strange].sum() > max(1, 0.02 * len(labels)):
        codes = argument(",".join(f"{x[:20]}=SEX" for x in strange[:4]))
        raise InputError(
            f"{where} holds {listing(map(repr, strange), 4)}. Give each as female, male or unknown "
            f"with --sex-codes {codes}, or pool the fish with --by none."
        )
    return Column(labels.map({x: sex for x, sex in meanings.items() if sex in _OTHER}), notes)


def _spelled(text: str) -> str | None:
    """A sex in words, as in "F" or "adult female". Numbers outside the key are unknown."""
    if text in UNKNOWN or re.fullmatch(r"-?\d+", text):
        return "unknown"
    found = {SEXES[word] for word in re.findall(r"[^\W\d_]+", text) if word in SEXES}
    return CODES["sex"].get(text) or ("unknown" if len(found) > 1 else next(iter(found), None))


def _key(
    table: Table, position: int, present: set[str], where: str, reading: Reading
) -> tuple[dict[str, str], list[str]]:
    """What the numbers mean: by the option, the header, the title, or the surveys' custom."""
    if (given := reading.get("sex_codes")) is not None:
        meanings = CODES["sex"] | {"unknown": "unknown"}
        if any(sex.lower() not in meanings for sex in given.values()):
            raise InputError("--sex-codes must name each sex, as in 1=female,2=male.")
        return {code(x): meanings[sex.lower()] for x, sex in given.items()}, []
    header = table.parsed[position]
    about_sex = "\n".join(x for x in table.title.lower().splitlines() if "sex" in x or "male" in x)
    key = legend(header.text, SEXES) or legend(about_sex, SEXES)
    if len(key) == 1 and len(rest := (present & {"0", "1", "2"}) - set(key)) == 1:
        key[rest.pop()] = _OTHER[next(iter(key.values()))]
    if len(set(key.values())) == 2 and present & set(key):
        return key, [
            f"Sex is coded as the file says: {listing(f'{x} is {y}' for x, y in key.items())}."
        ]
    if header.words[-1:] in (("female",), ("male",)) and header.words[:-1] in (
        (),
        ("is",),
        ("sex",),
    ):
        sex, answers = header.words[-1], CODES["yes"] | {"1": "yes", "0": "no"}
        if present - UNKNOWN <= set(answers):
            return {x: sex if answer == "yes" else _OTHER[sex] for x, answer in answers.items()}, []
        if present - UNKNOWN - set(SEXES):
            raise InputError(
                f"{where} is neither a sex nor a yes or no. Use --ignore {argument(header.text)}."
            )
    if {"0", "1"} <= present and "2" not in present:
        raise InputError(
            f"{where} codes sex as 0 and 1. Say which is which, as in --sex-codes 0=female,1=male."
        )
    if present == {"false"}:
        return {"false": "female"}, ["The sex FALSE was read as F, which R takes for false."]
    note = "Sex code 1 was read as male and 2 as female; --sex-codes changes this."
    return _SURVEY, [note] * bool(present & set(_SURVEY))
