"""The data frames and matrices in R's usual binary format, read a whole column at a time.

A survey's file of a million rows takes seconds here, and minutes in a reader that builds an object
for each cell. Functions and other objects beside the tables are stepped over.
"""

import bz2
import gzip
import lzma
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

# R's codes for its types.
SYMBOL, PAIRS, ENVIRONMENT, CALL, TEXT, LOGICAL, INTEGER, REAL = 1, 2, 4, 6, 9, 10, 13, 14
COMPLEX, TEXTS, LIST, EXPRESSIONS, BYTECODE, POINTER, WEAK, RAW = 15, 16, 19, 20, 21, 22, 23, 24
S4, COMPACT, SHARED, SHARED_AGAIN, REFERENCE = 25, 238, 244, 243, 255
# Functions and promises are stored as pairs are. Each constant, NULL among them, is its code alone.
LINKED, PRIMITIVES, PACKAGES = (PAIRS, 3, 5, CALL, 17), (7, 8), (248, 249, 250)
CONSTANTS, CODE_WITH_ATTRIBUTES = (241, 242, 247, 251, 252, 253, 254), (239, 240)
HAS_ATTRIBUTES, HAS_TAG, LATIN_1 = 1 << 9, 1 << 10, 1 << 14
MISSING_INTEGER, LONGEST = -(2**31), 50_000_000
UNPACK = {b"\x1f\x8b": gzip.decompress, b"BZ": bz2.decompress, b"\xfd7": lzma.decompress}


@dataclass
class _Vector:
    values: Any
    attributes: dict = field(default_factory=dict)
    logical: bool = False

    def attribute(self, name: str) -> list:
        return list(getattr(self.attributes.get(name), "values", []))


class _Stream:
    def __init__(self, content: bytes) -> None:
        self.content, self.seen = content, list[str | None]()
        self.at = 5 if content.startswith(b"RDX") else 0
        if self.take(2) != b"X\n":
            raise ValueError("This is not R's usual binary format.")
        version, _, _ = (self.integer() for _ in range(3))
        self.encoding = self.take(self.integer()).decode() if version == 3 else "utf-8"

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.content) - self.at:
            raise ValueError("The file ends early.")
        self.at += size
        return self.content[self.at - size : self.at]

    def integer(self) -> int:
        return int.from_bytes(self.take(4), signed=True)

    def texts(self, count: int) -> list[str | None]:
        header, content, at = struct.Struct(">ii").unpack_from, self.content, self.at
        known: dict[bytes, str] = {}
        found: list[str | None] = []
        for _ in range(count):
            flags, size = header(content, at)
            if flags & 255 != TEXT:
                raise ValueError("A column of text holds something else.")
            start, at = at, at + 8 + max(size, 0)
            if (whole := content[start:at]) not in known:
                # R marks text that is Latin-1, UTF-8 or ASCII. The rest is in the file's encoding.
                unmarked = "utf-8" if flags >> 12 & 72 else self.encoding
                known[whole] = whole[8:].decode("latin-1" if flags & LATIN_1 else unmarked)
            found.append(known[whole] if size >= 0 else None)
        self.take(at - self.at)
        return found

    def item(self) -> Any:
        flags = self.integer()
        kind = flags & 255
        if kind in CONSTANTS:
            return None
        if kind == REFERENCE:
            return self.seen[(flags >> 8 or self.integer()) - 1]
        if kind == SYMBOL:
            self.seen += self.texts(1)
            return self.seen[-1]
        if kind in LINKED:
            pairs = self.pairs(flags)
            return pairs if kind in (PAIRS, CALL) else None
        if kind in (ENVIRONMENT, *PACKAGES):
            self.seen.append(None)
            self.integer()
            _ = (
                [self.item() for _ in range(4)]
                if kind == ENVIRONMENT
                else self.texts(self.integer())
            )
            return None
        if kind == COMPACT:
            about, state, attributes = self.item(), self.item(), self.item()
            return replace(_expanded(about[0], state), attributes=attributes or {})
        values = self.values(kind)
        return _Vector(values, self.item() if flags & HAS_ATTRIBUTES else {}, kind == LOGICAL)

    def pairs(self, flags: int) -> dict:
        """A linked list, by tag or else by position."""
        found: dict = {}
        while True:
            if flags & HAS_ATTRIBUTES:
                self.item()
            tag = self.item() if flags & HAS_TAG else None
            found[len(found) if tag is None else tag] = self.item()
            if (flags := self.integer()) & 255 != PAIRS:
                self.at -= 4
                rest = self.item()
                return found if rest is None else found | {len(found): rest}

    def bytecode(self) -> None:
        self.item()
        for _ in range(self.integer()):
            kind = self.integer()
            self.bytecode() if kind == BYTECODE else self.code(kind)

    def code(self, kind: int) -> None:
        """A call among the constants of a compiled function."""
        while kind in (SHARED, PAIRS, CALL, *CODE_WITH_ATTRIBUTES):
            if kind == SHARED:
                _, kind = self.integer(), self.integer()
            if kind in CODE_WITH_ATTRIBUTES:
                self.item()
            self.item()
            self.code(self.integer())
            kind = self.integer()
        self.integer() if kind == SHARED_AGAIN else self.item()

    def values(self, kind: int) -> Any:
        if kind == REAL:
            return np.frombuffer(self.take(8 * self.integer()), ">f8").astype(float)
        if kind in (LOGICAL, INTEGER):
            numbers = np.frombuffer(self.take(4 * self.integer()), ">i4").astype(int)
            missing = numbers == MISSING_INTEGER
            return np.where(missing, np.nan, numbers) if missing.any() else numbers
        if kind == TEXTS:
            return self.texts(self.integer())
        if kind in (LIST, EXPRESSIONS):
            return [self.item() for _ in range(self.integer())]
        if kind in (POINTER, WEAK):
            # Every data.table carries a pointer.
            self.seen.append(None)
            return [self.item(), self.item()] if kind == POINTER else []
        if kind in (RAW, COMPLEX, *PRIMITIVES):
            self.take(self.integer() * (16 if kind == COMPLEX else 1))
            return []
        if kind == BYTECODE:
            self.integer()
            self.bytecode()
        if kind in (BYTECODE, S4):
            return []
        raise ValueError(f"R's type {kind} is not understood.")


def _expanded(form: str, state: Any) -> _Vector:
    """A vector that R keeps as a rule, such as 1:100."""
    if form in ("compact_intseq", "compact_realseq"):
        count, first, step = state.values
        if count > LONGEST:
            raise ValueError("A sequence is too long.")
        return _Vector((first + step * np.arange(count)).astype(int))
    inner = state[0] if isinstance(state, dict) else state.values[0]
    if form == "deferred_string":
        return _Vector([None if np.isnan(x) else f"{x:.15g}" for x in inner.values])
    if form.startswith("wrap_"):
        return inner
    raise ValueError(f"R's form {form} is not understood.")


def stream_frames(path: Path) -> dict[str, pd.DataFrame]:
    """By name, with those inside a list named as in R. Dates and times are ISO text."""
    content = path.read_bytes()
    return dict(_frames(_Stream(UNPACK.get(content[:2], bytes)(content)).item(), ""))


def _frames(item: Any, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    if isinstance(item, _Vector):
        names = item.attribute("names")
        if "data.frame" in item.attribute("class"):
            yield name, _frame(item)
            return
        if len(item.attribute("dim")) == 2 and isinstance(item.values, np.ndarray):
            yield name, _matrix(item)
        item = dict(zip(names, item.values, strict=False))
    for key, value in item.items() if isinstance(item, dict) else ():
        yield from _frames(value, f"{name}${key}" if name else str(key))


def _frame(item: _Vector) -> pd.DataFrame:
    """Columns that hold lists or matrices are left out."""
    plain = [
        (name, _column(vector))
        for name, vector in zip(item.attribute("names"), item.values, strict=True)
        if vector.attribute("dim")[1:] in ([], [1])
        and len(vector.values) == len(item.values[0].values)
        and (
            isinstance(vector.values, np.ndarray)
            or all(isinstance(x, str | None) for x in vector.values[:1])
        )
    ]
    frame = pd.DataFrame({i: cells for i, (_, cells) in enumerate(plain)})
    return frame.set_axis([name for name, _ in plain], axis="columns")


def _matrix(item: _Vector) -> pd.DataFrame:
    """The names of its rows, if it has any, are its first column."""
    rows, columns = (getattr(x, "values", None) for x in item.attribute("dimnames") or (None, None))
    grid = item.values.reshape(item.attribute("dim"), order="F")
    frame = pd.DataFrame(grid, columns=columns or range(1, grid.shape[1] + 1))
    if rows:
        frame.insert(0, "", rows, allow_duplicates=True)
    return frame


def _column(vector: _Vector) -> Any:
    kinds = vector.attribute("class")
    if "Date" in kinds or "POSIXct" in kinds:
        return iso_dates(vector.values, "Date" in kinds, vector.attribute("tzone"))
    if "integer64" in kinds:
        whole = vector.values.view(np.int64)
        return np.where(whole == np.iinfo(np.int64).min, np.nan, whole)
    levels = (
        {0: False, 1: True} if vector.logical else dict(enumerate(vector.attribute("levels"), 1))
    )
    return pd.Series(vector.values).map(levels).to_numpy() if levels else vector.values


@np.errstate(invalid="ignore")
def iso_dates(numbers: Any, in_days: bool, zone: list) -> np.ndarray:
    """R's days or seconds since 1970, as a workbook's dates read."""
    places, distinct = pd.factorize(np.asarray(numbers, dtype=float) * (86400 if in_days else 1))
    times = pd.to_datetime(np.where(np.abs(distinct) < 9e9, distinct, np.nan), unit="s", utc=True)
    with suppress(KeyError, ValueError):
        times = times.tz_convert(zone[0]) if zone and zone[0] else times
    texts = times.strftime("%Y-%m-%d %H:%M:%S").to_numpy(object)
    return np.array(
        [*(x.removesuffix(" 00:00:00") if isinstance(x, str) else None for x in texts), None]
    )[places]
