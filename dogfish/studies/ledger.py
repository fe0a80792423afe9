"""The ledger: every claim, and whether anything has moved since it was recorded.

A wrong input or formula can leave a status as it was: what differed still differs. So
`data/recorded` keeps a digest of each published table and each computed value. They are only ever
compared with; no result is read from them.
"""

import csv
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import get_args

import numpy as np
import pandas as pd

from dogfish.io import ROOT
from dogfish.io.published import Printed, checksums, printed_rows
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import format_value
from dogfish.studies import CHAPTERS, study
from dogfish.studies.claims import STATUSES, Claim, Estimate, Kind

RECORDED = ROOT / "data" / "recorded"
# What another processor may change: a share of a claim's own uncertainty, and rounding error.
DRIFT_SHARE, DRIFT_RELATIVE = 0.05, 1e-5


@dataclass(frozen=True)
class Ledger:
    """The `claims` of some chapters, by chapter."""

    claims: Mapping[str, tuple[Claim, ...]]
    retired: tuple[Claim, ...] = ()

    def __getitem__(self, identifier: str) -> Claim:
        return {claim.id: claim for claim in (*self.retired, *self)}[identifier]

    def __iter__(self) -> Iterator[Claim]:
        return (claim for claims in self.claims.values() for claim in claims)

    def only(self, kind: Kind) -> "Ledger":
        """The claims of one kind: "result" or "bookkeeping"."""
        require_choice("kind", kind, get_args(Kind))
        chapters = self.claims.items()
        return Ledger({name: tuple(c for c in own if c.kind == kind) for name, own in chapters})

    def counts(self) -> dict[str, int]:
        """The number of claims of each status."""
        return {status: sum(claim.status == status for claim in self) for status in STATUSES}

    def to_list(self) -> list[dict]:
        """The claims as `dogfish check --json` prints them."""
        return [
            {
                "id": claim.id,
                "chapter": chapter,
                "source": claim.source,
                "where": claim.where,
                "what": claim.what,
                "printed": _json(claim.printed),
                "computed": _json(claim.value),
                "status": claim.status,
                "kind": claim.kind,
                "cause": (claim.cause or None) if claim.status == "differs" else None,
                "recovery": claim.recovery_outcome,
                "note": claim.explanation,
            }
            for chapter, claims in self.claims.items()
            for claim in claims
        ]

    def table(self) -> pd.DataFrame:
        """The claims for reading: printed values with their own digits, ours with one more."""
        shown = [(getattr(c.printed, "text", c.printed), _shown(c)) for c in self]
        table = pd.DataFrame(self.to_list())
        table[["printed", "computed"]] = shown
        return table

    def beside(self, source: str, name: str) -> pd.DataFrame:
        """A published table as text, with our value in brackets where a claim recomputes one."""
        ours = {
            cell: f" [{'≠ ' if claim.status == 'differs' else ''}{_shown(claim)}]"
            for claim in self
            if claim.computed is not None and (cell := getattr(claim.printed, "cell", None))
        }
        return pd.DataFrame(
            {
                column: None if value is None else value.text + ours.get(value.cell, "")
                for column, value in row.items()
            }
            for row in printed_rows(source, name)
        )

    def changes(self) -> list[str]:
        """What no longer stands as it was recorded; empty if all is well."""
        tables, digests = _read("published"), checksums()
        found = [
            f"data/published/{name} has changed."
            for name in sorted({*tables, *digests})
            if tables.get(name) != digests.get(name)
        ]
        for chapter, claims in self.claims.items():
            recorded = _read(chapter)
            for claim in claims:
                before = recorded.pop(claim.id, None)
                if claim.awaits_download:
                    continue
                if claim.status != claim.expected:
                    found.append(f"{claim.id} is now {claim.status}, not {claim.expected}.")
                elif before is None:
                    found.append(f"{claim.id} is not recorded.")
                elif _moved(claim, before):
                    found.append(f"{claim.id} moved from {before} to {_recordable(claim)}.")
            found += [f"{identifier} is gone." for identifier in recorded]
        return found

    def record(self) -> None:
        """Accept today's tables and computed values. Expected statuses stay in their rows."""
        _write("published", checksums())
        for chapter, claims in self.claims.items():
            before = _read(chapter)
            kept = {c.id: before.get(c.id, "") for c in claims if c.awaits_download}
            _write(chapter, {claim.id: _recordable(claim) for claim in claims} | kept)


def check(chapters: str | Iterable[str] = CHAPTERS) -> Ledger:
    """Recompute the claims of one chapter, of several, or of the whole book."""
    names = [chapters] if isinstance(chapters, str) else chapters
    made = {chapter: _claims(chapter) for chapter in names}
    current = {name: tuple(c for c in own if not c.retired) for name, own in made.items()}
    return Ledger(current, tuple(c for own in made.values() for c in own if c.retired))


@cache
def _claims(chapter: str) -> tuple[Claim, ...]:
    return tuple(study(chapter).claims())


def _json(value: float | str | None) -> float | str | None:
    if isinstance(value, float):
        return float(value) if np.isfinite(value) else None
    return value


def _shown(claim: Claim) -> str:
    if isinstance(claim.printed, Printed) and isinstance(claim.value, float):
        if "e" in claim.printed.text.lower() and abs(claim.value) >= 1e6:
            return f"{claim.value:.3e}".replace("e+0", "e").replace("e+", "e")
        decimals = claim.printed.decimals + 1
        if not claim.value.is_integer() and decimals < 7:
            return f"{claim.value:z.{decimals}f}"
    return format_value(claim.value)


def _recordable(claim: Claim) -> str:
    value = claim.recovery.estimate if claim.recovery else claim.value
    return f"{value:.7g}" if isinstance(value, float) else value or ""


def _moved(claim: Claim, before: str) -> bool:
    now = _recordable(claim)
    if now == before:
        return False
    try:
        old, new = float(before), float(now)
    except ValueError:
        return True
    spread = claim.recovery.standard_error if claim.recovery else 0.0
    if isinstance(claim.computed, Estimate):
        spread = claim.computed.high - claim.computed.low
    return not abs(new - old) <= DRIFT_SHARE * spread + DRIFT_RELATIVE * abs(old) + 1e-12


def _read(name: str) -> dict[str, str]:
    path = RECORDED / f"{name}.csv"
    lines = path.read_text("utf-8").splitlines() if path.is_file() else []
    return {row[0]: row[1] for row in csv.reader(lines) if row}


def _write(name: str, values: Mapping[str, str]) -> None:
    RECORDED.mkdir(exist_ok=True)
    with (RECORDED / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(values.items())
