"""Maturity and maternity as 1 and 0, from answers, words or the stages of a scale."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.matching import argument
from dogfish.io.records import Records
from dogfish.io.values import code
from dogfish.io.vocabulary import CODES, UNKNOWN
from dogfish.stats.display import listing

Threshold = float | Mapping[str, float] | None
_ROMAN = {x: i for i, x in enumerate("i ii iii iv v vi vii viii ix".split(), 1)}  # noqa: SIM905
_STAGE = re.compile(r"(?:stage ?|st\.? ?|[fms])?(-?\d+(?:[.,]\d+)?|[ivx]+)(?:[a-e]|[ :_-]+\D*)?")


def with_states(
    records: Records,
    name: str = "mature",
    first: Threshold = None,
    unstaged: Iterable[str] = (),
    listed: Iterable[str] = (),
) -> Records:
    """The records with the column `name` as 1, 0 or NaN.

    Stages from the `first` up count as 1, for all groups or for each; or else the `listed` codes
    do. `unstaged` codes are NaN. The options are --NAME-from, --NAME-codes and --unstaged.
    """
    frame, header = records.frame, records.columns.get(name, name)
    where, yes = f"{records.name}, column {header!r}", set(_codes(listed))
    if name in records.counted:
        if first is not None or yes:
            raise InputError(
                f"{where} holds counts of fish, not stages. Leave out --{name}-from and "
                f"--{name}-codes."
            )
        return records
    if first is not None and yes:
        raise InputError(f"Give --{name}-from or --{name}-codes, not both.")
    cells = frame[name].astype(object)
    keys = cells.map({cell: code(cell) for cell in cells.dropna().unique()}).astype(object)
    keys = keys.mask(keys.isin({*_codes(unstaged), *(UNKNOWN - yes)}))
    present = set(keys.dropna().unique())
    stages = _stages(present)
    lost = {x for x, stage in stages.items() if stage < 0}
    notes = [f"No stage is negative, so {listing(sorted(lost))} in {header!r} is missing."] * bool(
        lost
    )
    present, stages = present - lost, {x: y for x, y in stages.items() if y >= 0}
    states = _words(present - set(stages), name)
    if yes:
        rest = sorted(present - yes - set(states))
        if not yes & present:
            raise InputError(
                f"{where} holds none of --{name}-codes, but {listing(sorted(present))}."
            )
        states |= dict.fromkeys(rest, 0.0) | dict.fromkeys(yes, 1.0)
        notes += [f"These codes count as not {name}: {listing(rest, 20)}."] * bool(rest)
    elif first is None:
        states |= {x: float(x) for x in present & {"0", "1"}}
        states |= {x: float(y == "yes") for x, y in records.legends.get(name, {}).items()}
    scale = {} if first is None else stages
    _refuse_unknown(keys, present - set(states) - set(scale), stages, where, name)
    found = keys.map(states).astype(float)
    if scale:
        _refuse_nines(scale, where, name)
        stage = keys.map(scale).astype(float)
        found = found.where(stage.isna(), (stage >= _firsts(frame, first, name)).astype(float))
        if zeros := int((stage == 0).sum()):
            notes.append(
                f"{zeros:,} fish at stage 0 count as "
                f"{'immature' if name == 'mature' else 'not ' + name}. If 0 means not examined, "
                "use --unstaged 0."
            )
        if parts := sorted(x for x in scale if re.fullmatch(r"(\d+|[ivx]+)[a-e]", x)):
            notes.append(
                f"{listing(parts)} count as their whole stages; --{name}-codes can part them."
            )
    return replace(records, frame=frame.assign(**{name: found}), remarks=(*records.remarks, *notes))


def _codes(given: Iterable[str]) -> list[str]:
    return [code(x) for x in (given.split(",") if isinstance(given, str) else given)]


def _stages(present: set[str]) -> dict[str, float]:
    """
    >>> sorted(_stages({"3a", "iv", "stage 2", "gravid"}).values()), _stages({"i", "m"})
    ([2.0, 3.0, 4.0], {})
    """
    parts = {x: found[1] for x in present if (found := _STAGE.fullmatch(x))}
    # Alone, an I is "immature".
    roman = _ROMAN if set(parts.values()) & set(_ROMAN) - {"i"} else {}
    return {
        x: float(roman.get(part) or part.replace(",", "."))
        for x, part in parts.items()
        if part in roman or not part.isalpha()
    }


def _words(present: set[str], name: str) -> dict[str, float]:
    known = CODES["yes"] | CODES.get(name, {})
    # F is false only beside T or another answer: it may be a sex, or free embryos.
    if not present <= set(CODES["yes"]):
        known = {x: answer for x, answer in known.items() if x not in ("f", "t")}
    found = {}
    for text in present:
        words = [known[x] for x in re.findall(r"[a-z]{3,}", text) if x in known]
        plain = len(set(words)) == 1 and not re.search(r"\b(not|non|no|pre|sub|never)\b|\?", text)
        if answer := known.get(text) or (words[0] if plain else None):
            found[text] = float(answer == "yes")
    return found


def _firsts(frame: pd.DataFrame, first: Threshold, name: str) -> np.ndarray | float | None:
    if not isinstance(first, Mapping):
        return first
    if absent := sorted(set(frame["group"]) - set(first)):
        raise InputError(f"--{name}-from gives no stage for the group {absent[0]!r}. Add it.")
    return frame["group"].map(first).to_numpy(float)


def _refuse_unknown(
    keys: pd.Series, unknown: set[str], stages: Mapping[str, float], where: str, name: str
) -> None:
    if not unknown:
        return
    cells = keys[keys.isin(unknown).to_numpy()]
    where, leave = f"{where}, row {cells.index[0]}", "and codes to leave out with --unstaged."
    if unknown <= set(stages):
        if all(0 < stages[x] < 1 for x in unknown) or max(stages.values()) == 100:
            raise InputError(
                f"{where}: {cells.iloc[0]} looks like a share of several fish. Add a column n, "
                f"with the number examined, and head percentages '{name} (%)'."
            )
        raise InputError(
            f"{where}: {cells.iloc[0]} is neither 0 nor 1. For stages, name the first {name} one "
            f"with --{name}-from, {leave} For counts, add a column n, with the number examined."
        )
    shown = sorted(x[:20].upper() if len(x) == 1 else x[:20] for x in unknown - set(stages))
    raise InputError(
        f"{where}: it is not known whether {listing(map(repr, shown), 12)} means {name}. List "
        f"the {name} codes with --{name}-codes {argument('CODE,CODE')}, {leave}"
    )


def _refuse_nines(scale: Mapping[str, float], where: str, name: str) -> None:
    *_, below, top = sorted({-2.0, -1.0, *scale.values()})
    if top in (9, 99, 999) and 0 < below < 0.7 * top:
        raise InputError(
            f"{where}: stage {top:g} looks like a code for unknown, since the next is {below:g}. "
            f"Leave it out with --unstaged {top:g}, or list the {name} stages with --{name}-codes."
        )
