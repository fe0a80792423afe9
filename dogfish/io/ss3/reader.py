"""A Stock Synthesis file as a stream of numbers, each of which knows its line."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

from dogfish.errors import InputError

VERSION = "3.30.19"
END_OF_LIST, END_OF_FILE = -9999, 999


def lines_of(path: Path) -> list[str]:
    try:
        return re.split(r"\r\n?|\n", path.read_bytes().decode("utf-8-sig", "replace"))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def finite(word: str) -> float | None:
    try:
        return value if math.isfinite(value := float(word)) else None
    except ValueError:
        return None


class Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.line, self.notes = path, 1, list[str]()
        self._words: list[tuple[int, str]] = []
        for self.line, text in enumerate(lines_of(path), 1):
            if (stated := re.match(r"#V(\d[\w.]*)", text)) and not stated[1].startswith(VERSION):
                self.refuse(f"version {stated[1]} (only {VERSION} is read)")
            self._words += [(self.line, word) for word in text.partition("#")[0].split()]
        self._words.reverse()

    def fail(self, message: str, line: int | None = None) -> NoReturn:
        raise InputError(f"{self.path}, line {line or self.line}: {message}")

    def refuse(self, feature: str, line: int | None = None) -> NoReturn:
        self.fail(f"not supported: {feature}.", line)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.path.name}, line {self.line}: {text}")

    def word(self, what: str) -> str:
        if not self._words:
            self.fail(f"the file ends before {what}.")
        self.line, word = self._words.pop()
        return word

    def number(self, what: str) -> float:
        word = self.word(what)
        if (value := finite(word)) is None:
            self.fail(f"expected a number for {what}, not {word[:30]!r}.")
        return value

    def whole(self, what: str, least: int = -9999, most: int = 9999) -> int:
        value = self.number(what)
        if value % 1 or not least <= value <= most:
            self.fail(f"{what} must be a whole number from {least} to {most}, not {value:g}.")
        return int(value)

    def numbers(self, count: int, what: str) -> list[float]:
        return [self.number(what) for _ in range(count)]

    def only(self, what: str, *supported: float) -> float:
        """A setting, which is refused unless it has one of the supported values."""
        self.require(value := self.number(what), what, *supported)
        return value

    def require(self, value: float, what: str, *supported: float, line: int | None = None) -> None:
        if value not in supported:
            choices = " or ".join(f"{x:g}" for x in supported)
            self.refuse(f"{what} (it is {value:g}, and must be {choices})", line)

    def row(self, count: int, what: str) -> list[float]:
        """Numbers that end a line, so that a slip is caught where it is."""
        values = self.numbers(count, what)
        if self._words and self._words[-1][0] == self.line:
            self.fail(f"{what} needs {count} numbers in a line, here or just above.")
        return values

    def rows(self, count: int, what: str) -> Iterator[list[float]]:
        while (values := self.row(count, what))[0] != END_OF_LIST:
            yield values

    def end(self, mark: float = END_OF_FILE) -> None:
        if (found := self.number(f"the closing {mark:g}")) != mark:
            self.fail(f"expected the closing {mark:g}, not {found:g}. Is this version {VERSION}?")
