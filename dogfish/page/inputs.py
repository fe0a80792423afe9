"""What a page starts from: its parameters and its files."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

from dogfish.errors import InputError
from dogfish.io import ROOT

_REMEDY = "Change it in the parameters cell, and run the page again."


def within(low: float, high: float, /, **parameters: Any) -> None:
    """Stop the page, naming the parameter, unless each number in it is from `low` to `high`."""
    for name, value in _each(parameters):
        if not (isinstance(value, Real) and low <= float(value) <= high):
            raise InputError(f"{name} is {value!r}, but must be {low:g} to {high:g}. {_REMEDY}")


def one_of(choices: Collection[Any], /, **parameters: Any) -> None:
    """Stop the page, naming the parameter, unless each value in it is among the `choices`."""
    for name, value in _each({k: v for k, v in parameters.items() if v not in list(choices)}):
        if value not in list(choices):
            listed = ", ".join(map(repr, choices))
            raise InputError(f"{name} is {value!r}, but must be one of {listed}. {_REMEDY}")


def _each(parameters: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in parameters.items():
        if isinstance(value, Mapping):
            yield from _each({f"{name}[{key!r}]": part for key, part in value.items()})
        elif isinstance(value, Iterable) and not isinstance(value, str):
            yield from _each({f"{name}[{place}]": part for place, part in enumerate(value)})
        else:
            yield name, value


def data_file(path: str) -> Path:
    """A file named from the book's folder, wherever the notebook runs."""
    from dogfish.book.sources import find_book

    return (find_book() or Path()) / path


def example(name: str) -> Path:
    """One of the small, simulated files that ship with the book."""
    return ROOT / "chapters" / "examples" / name
