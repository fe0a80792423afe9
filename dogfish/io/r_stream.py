"""The data frames in R's usual binary format, read a whole column at a time.

A survey's file of a million rows takes seconds here, and minutes in a reader that builds an object
for each cell. Only plain vectors, lists and calls are understood; anything else is a ValueError.
"""

import bz2
import gzip
import lzma
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

# R's codes for its types.
SYMBOL, PAIRS, CALL, TEXT, LOGICAL, INTEGER, REAL, TEXTS = 1, 2, 6, 9, 10, 13, 14, 16
LIST, POINTER, NULL, REFERENCE = 19, 22, 254, 255
HAS_ATTRIBUTES, HAS_TAG, LATIN_1 = 1 << 9, 1 << 10, 1 << 14
MISSING_INTEGER = -(2**31)
UNPACK = {b"\x1f\x8b": gzip.decompress, b"BZ": bz2.decompress, b"\xfd7": lzma.decompress}


@dataclass
class _Vector:
    values: Any
    attributes: dict = field(default_factory=dict)

    def attribute(self, name: str) -> list:
        return list(self.attributes[name].values) if name in self.attributes else []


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
        if kind == NULL:
            return None
        if kind == REFERENCE:
            return self.seen[(flags >> 8 or self.integer()) - 1]
        if kind == SYMBOL:
            self.seen += self.texts(1)
            return self.seen[-1]
        if kind in (PAIRS, CALL):
            if flags & HAS_ATTRIBUTES:
                self.item()
            tag = self.item() if flags & HAS_TAG else None
            return {tag: self.item()} | (self.item() or {})
        values = self.values(kind)
        return _Vector(values, self.item() if flags & HAS_ATTRIBUTES else {})

    def values(self, kind: int) -> Any:
        if kind == REAL:
            return np.frombuffer(self.take(8 * self.integer()), ">f8").astype(float)
        if kind in (LOGICAL, INTEGER):
            numbers = np.frombuffer(self.take(4 * self.integer()), ">i4").astype(int)
            missing = numbers == MISSING_INTEGER
            return np.where(missing, np.nan, numbers) if missing.any() else numbers
        if kind == TEXTS:
            return self.texts(self.integer())
        if kind == LIST:
            return [self.item() for _ in range(self.integer())]
        if kind == POINTER:
            # Every data.table carries one.
            self.seen.append(None)
            return [self.item(), self.item()]
        raise ValueError(f"R's type {kind} is not understood.")


def stream_frames(path: Path) -> dict[str, pd.DataFrame]:
    """By name, with the frames inside a list named as in R. Logicals and dates are numbers."""
    content = path.read_bytes()
    return dict(_frames(_Stream(UNPACK.get(content[:2], bytes)(content)).item(), ""))


def _frames(item: Any, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    if isinstance(item, _Vector):
        names = item.attribute("names")
        if "data.frame" in item.attribute("class"):
            yield (
                name,
                pd.DataFrame(dict(enumerate(map(_column, item.values)))).set_axis(
                    names, axis="columns"
                ),
            )
            return
        item = dict(zip(names, item.values, strict=False))
    for key, value in item.items() if isinstance(item, dict) else ():
        yield from _frames(value, f"{name}${key}" if name else str(key))


def _column(vector: _Vector) -> Any:
    levels = dict(enumerate(vector.attribute("levels"), 1))
    return pd.Series(vector.values).map(levels).to_numpy() if levels else vector.values
