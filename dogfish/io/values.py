"""Cells as numbers, sexes and maturity. Where two readings are possible, the user is asked."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.stats.display import listing

BLANKS = {"", "na", "n/a", "#n/a", "nan", "<na>", "null", "none", "-", "--", "–", "—", ".", "?"}
MISSING_CODES = (-999, -9999, -99)
SEXES = {
    **dict.fromkeys(["f", "female", "females", "fem", "♀"], "female"),
    **dict.fromkeys(["m", "male", "males", "♂"], "male"),
}
MATURITIES = {
    **dict.fromkeys(["mature", "mat", "m", "yes", "y", "true", "t", "adult", "pregnant"], 1),
    **dict.fromkeys(["immature", "imm", "im", "i", "no", "n", "false", "f", "juvenile"], 0),
    "not mature": 0,
}
SURVEY_SEX_CODES = {"1": "male", "2": "female"}

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FORMS = {
    ".": re.compile(r"[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?)([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([. ']\d{3})+(,\d*)?)([eE][-+]?\d+)?"),
}


def tidy(cell: str) -> str:
    """A cell without the invisible and look-alike characters that pasting leaves in it."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    return " ".join(text.replace("\u200b", "").split())


def is_blank(text: str) -> bool:
    return text.lower() in BLANKS or text in map(str, MISSING_CODES)


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove: 85,1 proves a comma, and 1,234 proves nothing."""
    readings = ([mark for mark, form in _FORMS.items() if form.fullmatch(cell)] for cell in cells)
    return {marks[0] for marks in readings if len(marks) == 1}


def numbers(
    cells: pd.Series, where: str, decimal: str | None, elsewhere: set[str]
) -> tuple[pd.Series, pd.Series]:
    """The numbers in a column, NaN for the rest, and which of the rest are not mere blanks.

    A cell like 1,234 takes the `decimal` mark given, or else the one that its own column proves.
    Failing that it is a decimal only if its mark is the one used `elsewhere` in the file.
    """
    codes, raw = pd.factorize(cells)
    texts = [tidy(cell).removeprefix("'") for cell in raw]
    proved = {decimal} if decimal else decimal_marks(texts)
    values = np.full(len(texts), np.nan)
    for i, text in enumerate(texts):
        marks = {mark for mark, form in _FORMS.items() if form.fullmatch(text)}
        if either := _EITHER.fullmatch(text):
            marks = proved or (elsewhere if elsewhere == {either[1]} else marks)
            if len(marks) > 1:
                raise InputError(
                    f"{where}, row {cells.index[np.argmax(codes == i)]}: {text} may have a decimal "
                    "mark or a thousands separator. Name the decimal mark with --decimal."
                )
        if marks:
            mark = max(marks)
            values[i] = float(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))
    coded = np.isin(values, MISSING_CODES)
    values[coded | np.isinf(values)] = np.nan
    unreadable = np.isnan(values) & ~coded & ~np.array([is_blank(text) for text in texts], bool)
    return pd.Series(values[codes], cells.index), pd.Series(unreadable[codes], cells.index)


def labels(cells: pd.Series) -> tuple[pd.Series, list[str]]:
    """Text as written, NaN where blank. Spellings of one name take the commonest, with a note."""
    spellings: dict[str, str] = {}
    written, joined = {}, []
    for cell in cells.value_counts().index:
        if not is_blank(text := " ".join(cell.split())):
            written[cell] = spellings.setdefault(tidy(text).casefold().rstrip("."), text)
            joined += [f"{text!r} as {written[cell]!r}"] * (text != written[cell])
    return cells.map(written), [f"Read {listing(joined, 4)}."] if joined else []


def sexes(
    cells: pd.Series, where: str, codes: Mapping[str, str] | None
) -> tuple[pd.Series, list[str]]:
    """The cells as "female", "male" or NaN, with a note if the survey's codes were assumed."""
    keys = {cell: re.sub(r"([.,]0*)$", "", tidy(cell).lower()) for cell in cells.unique()}
    present, notes = set(keys.values()), []
    if codes is not None:
        given = {str(code).lower(): SEXES.get(sex.lower()) for code, sex in codes.items()}
        if None in given.values():
            raise InputError("--sex-codes must name each sex, as in 1=female,2=male.")
    elif {"0", "1"} <= present and "2" not in present:
        raise InputError(
            f"{where} codes sex as 0 and 1. Say which is which, as in --sex-codes 0=female,1=male."
        )
    else:
        given = dict(SURVEY_SEX_CODES)
        if present & set(given):
            notes.append("Sex code 1 was read as male and 2 as female; --sex-codes changes this.")
    known = SEXES | given
    return cells.map({cell: known[key] for cell, key in keys.items() if key in known}), notes


def maturities(
    cells: pd.Series, where: str, mature_from: float | pd.Series | None, unstaged: Iterable[str]
) -> pd.Series:
    """Text cells as 1 for mature, 0 for immature, and NaN for the rest.

    Stages from `mature_from` up are mature. Without it, numbers other than 0 and 1 are a question.
    """

    def key(cell: object) -> str:
        return re.sub(r"(?<=\d)[.,]0*$", "", tidy(str(cell)).lower())

    skipped = set(map(key, unstaged))
    keys = cells.map({cell: key(cell) for cell in cells.dropna().unique()}).astype(object)
    keys = keys.mask(keys.isin(skipped))
    stages = pd.to_numeric(keys, errors="coerce").astype(float)
    stages = stages.mask(stages.isin(MISSING_CODES))
    words = keys.map(MATURITIES).astype(float)
    if mature_from is not None:
        return stages.ge(mature_from).astype(float).where(stages.notna(), words)
    if len(others := stages[stages.notna() & ~stages.isin([0, 1])]):
        raise InputError(
            f"{where}, row {others.index[0]}: {others.iloc[0]:g} is neither 0 nor 1. For stages, "
            "name the first mature one with --mature-from, and codes to leave out with --unstaged."
        )
    if {"m", "f"} <= set(keys) or {"i", "ii"} <= set(keys):
        raise InputError(f"{where} looks like sexes or Roman stages. Recode it as 0 and 1.")
    if words.isna().all() and stages.isna().all() and keys.notna().any():
        raise InputError(
            f"{where} holds no known code ({keys.dropna().iloc[0][:20]!r} is the first). Use 0 "
            "and 1, yes and no, or immature and mature."
        )
    return stages.fillna(words)
