"""A life table in any of the textbooks' columns, as survival and fecundity by age."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.io.matching import argument
from dogfish.io.records import Records
from dogfish.stats.arrays import Floats
from dogfish.stats.display import listing

# How each column gives the share that lives another year.
_SURVIVAL = {
    "px": lambda px: px,
    "survival": lambda survival: survival,
    "lx": lambda lx: np.append(
        np.divide(lx[1:], lx[:-1], out=0 * lx[1:], where=lx[:-1] > 0), np.nan
    ),
    "qx": lambda qx: 1 - qx,
    "z": lambda z: np.exp(-z),
}


@dataclass(frozen=True)
class Schedule:
    """As `dogfish.demography.life_table` takes it: pups are born at the end of each year."""

    survival: Floats
    fecundity: Floats
    first_age: int
    notes: tuple[str, ...]


def check_columns(records: Records, per: str | None) -> None:
    present = listing(map(repr, [*records.columns.values(), *records.unused]), 30)
    if not set(_SURVIVAL) & set(records.frame):
        raise InputError(
            f"{records.name} has no column for survival. Its columns are {present}. Name the share "
            "that lives another year with --column px=HEADER; or survivorship from birth with lx=, "
            "the share that dies with qx=, or instantaneous mortality with z=."
        )
    births = [records.columns[name] for name in ("mx", "fecundity") if name in records.frame]
    if not births:
        raise InputError(
            f"{records.name} has no column for fecundity. Its columns are {present}. Name the "
            "female pups born at age x with --column mx=HEADER, or those born a year later with "
            "fecundity=."
        )
    if len(births) > 1:
        raise InputError(
            f"{records.name}: {listing(map(repr, births))} could each give the births. Set one "
            f"aside, as with --ignore {argument(births[1])}."
        )
    if "share_mature" in records.frame and per is None:
        mature, pups = (
            records.frame["share_mature"],
            records.frame.filter(["mx", "fecundity"]).iloc[:, 0],
        )
        if ((mature < 1) & (pups > 0)).any():
            raise InputError(
                f"{records.name} has {records.columns['share_mature']!r} beside {births[0]!r}. Is "
                "that per mature female? If so, use --fecundity-per mature; if it allows for "
                "maturity already, --fecundity-per female."
            )
    elif per == "mature" and "share_mature" not in records.frame:
        raise InputError(
            "--fecundity-per mature needs the share mature: --column share_mature=HEADER."
        )


def schedule(
    records: Records, rows: pd.DataFrame, plus_group: bool, census: str | None, per: str | None
) -> Schedule:
    """One group's table. In a "pre" `census`, the pups are counted at age 1, the first row."""
    rows = _in_order(records, rows)
    first, births = int(rows["age"].iloc[0]), "mx" if "mx" in rows else "fecundity"
    survival, pups, notes = _survival(records, rows), rows[births].to_numpy(float, copy=True), []
    if (blank := np.isnan(pups) & (np.nancumsum(pups) == 0)).any():
        pups[blank] = 0
        notes.append(f"Blanks in {records.columns[births]!r} before the first breeding age are 0.")
    if per == "mature":
        pups = np.where(pups > 0, pups * rows["share_mature"].to_numpy(), pups)
    _require(records, rows, pups, births)
    if census == "pre" and first != 1:
        raise InputError(f"{records.name}: --census pre is for a table that starts at age 1.")
    born = 1.0 if census == "pre" else _first_year(rows, first, census)
    if born is not None:
        survival, pups, first = np.append(born, survival), np.append(0, pups), 0
        notes.append(
            "The census is before breeding. Age 0 stands for the pups that will live to age 1."
            if census == "pre"
            else f"The survivorship at age 1, {born:g}, is the survival of the first year."
        )
    if births == "mx" or census == "pre":
        if pups[0] > 0:
            raise InputError(
                f"{records.name}: mx is {pups[0]:g} at age {first}, but newborns cannot breed. If "
                "pups are born a year later, use --column "
                f"{argument('fecundity=' + records.columns[births])}."
            )
        pups = np.append(pups[1:], pups[-1] * plus_group)
        notes += ["mx is born at age x, as in the textbooks: Σ lx mx λ^−x = 1."] * (census != "pre")
    if np.isnan(survival[-1]) and not plus_group and not pups[-1]:
        survival[-1] = 0
    if np.isnan(survival[-1]) and "lx" in rows:
        textbook = argument("mx=" + records.columns[births])
        later = "" if plus_group else f", or if pups are born at age x, use --column {textbook}"
        raise InputError(
            f"{records.name}: lx does not give the survival of the last age. Add px{later}."
        )
    _require(records, rows, survival[-len(rows) :], next(x for x in _SURVIVAL if x in rows))
    return Schedule(survival, pups, first, tuple(notes))


def _first_year(rows: pd.DataFrame, first: int, census: str | None) -> float | None:
    """Survivorship that starts below 1 at age 1 holds the survival of the year before."""
    start = rows["lx"].iloc[0] if "lx" in rows else np.nan
    return float(start) if first == 1 and census is None and start < 1 else None


def _in_order(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    """A life table with a row missing would give a wrong answer, so that is an error."""
    records.require_whole("Every age needs its values.")
    rows = rows.sort_values("age", kind="stable")
    ages = rows["age"].to_numpy()
    if len(steps := set(np.diff(ages).round(6))) == 1 and steps - {0, 1} and len(ages) > 2:
        raise InputError(
            f"{records.name}: the ages rise in steps of {steps.pop():g} years. The rates must be "
            "for one year, with a row for each age. Convert them."
        )
    due = min(np.floor(ages[0]), 1) + np.arange(len(rows))
    if (wrong := ages != due).any():
        raise InputError(
            f"{records.name}, row {rows.index[wrong][0]}: age {ages[wrong][0]:g} comes where age "
            f"{due[wrong][0]:g} is due. Give each whole age once, from birth; or groups, with --by."
        )
    return rows


def _survival(records: Records, rows: pd.DataFrame) -> Floats:
    given = {name: rows[name].to_numpy(float, copy=True) for name in _SURVIVAL if name in rows}
    if "survival" in given and _is_survivorship(given["survival"]) and len(given) == 1:
        header = records.columns["survival"]
        births = (
            f" (with --column {argument('mx=' + records.columns['fecundity'])} for births at age x)"
            if "fecundity" in rows
            else ""
        )
        raise InputError(
            f"{records.name}: {header!r} starts at {given['survival'][0]:g} and only falls, as "
            "survivorship from birth does. If it is that, use --column "
            f"{argument('lx=' + header)}{births}. If it is the share that lives one more year, "
            f"use --column {argument('px=' + header)}."
        )
    if "lx" in given and (rising := np.diff(given["lx"]) > 0).any():
        raise InputError(
            f"{records.name}, row {rows.index[1:][rising][0]}: survivorship cannot rise with age. "
            "Mend it."
        )
    (name, survival), *others = ((x, _SURVIVAL[x](column)) for x, column in given.items())
    for other, second in others:
        # Survivorship is rounded, and so says little once few are left.
        clear = given["lx"] > 0.05 * given["lx"][0] if "lx" in (name, other) else True
        if (differ := (np.abs(survival - second) > 0.05) & clear).any():
            one, two = records.columns[name], records.columns[other]
            raise InputError(
                f"{records.name}, row {rows.index[differ][0]}: {one!r} and {two!r} give different "
                f"survival. Set one aside, as with --ignore {argument(two)}."
            )
        survival = np.where(np.isnan(survival), second, survival)
    return survival


def _is_survivorship(column: Floats) -> bool:
    steps = np.diff(column[np.isfinite(column)])
    return bool(
        len(steps) > 1
        and column[0] in (1, 100, 1000)
        and (steps <= 0).all()
        and (steps < 0).mean() > 0.7
    )


def _require(records: Records, rows: pd.DataFrame, column: Floats, name: str) -> None:
    if (blank := np.isnan(column)).any():
        raise InputError(
            f"{records.name}, row {rows.index[blank][0]}: a row where {records.columns[name]!r} is "
            "missing. Every age needs its values."
        )
