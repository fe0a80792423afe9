"""What a command declares, and the forms that its options take."""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dogfish.io.fields import Field

MOST_DROPPED = 1_000_000


class Option:
    """A flag, with the `settings` of argparse. Its `dest` is the library's name for it."""

    def __init__(self, flag: str, metavar: str | None, help: str, **settings: Any) -> None:
        self.flag, self.metavar, self.help = flag, metavar, help
        form = {"metavar": metavar} if metavar else {"action": "store_true"}
        self.settings: dict[str, Any] = form | {"help": help.replace("%", "%%")} | settings


@dataclass(frozen=True, kw_only=True)
class Command:
    """`dogfish NAME FILE`, which runs `dogfish.analyse_NAME(FILE, **options)`.

    Attributes
    ----------
    subject, gives, example
        For the help and the manual. The example is a file in chapters/examples.
    method
        The "module:function" that takes the columns and returns a `Result`. Without one,
        the analysis is `analyse_NAME` in `dogfish/analyses/NAME.py`.
    columns
        What the analysis passes to `read_records`.
    takes
        The columns in words, where a list of their names would mislead.
    headline
        The quantities that a paper would quote, with their labels. A label may hold a field's
        unit, as in "Asymptotic length ({length})".
    ranked_by
        The quantity whose least value picks each group's model for the headline.
    modes
        Other inputs to the same command, such as "demography --specimens", with their options.
    """

    name: str
    subject: str
    gives: str
    example: str
    method: str = ""
    columns: tuple[Field, ...] = ()
    takes: str = ""
    options: tuple[Option, ...] = ()
    headline: Mapping[str, str] = field(default_factory=dict)
    ranked_by: str = ""
    modes: tuple["Command", ...] = ()

    @property
    def function(self) -> str:
        return f"analyse_{self.name.replace('-', '_')}"

    @property
    def needs(self) -> str:
        names = (x.name if x.required else f"[{x.name}]" for x in self.columns)
        return self.takes or ", ".join(names)


class Pairs(argparse.Action):
    """Collects NAME=VALUE into a dict. `const` is a separator between pairs, if there is one."""

    def __call__(self, parser: Any, namespace: Any, text: Any, option: str | None = None) -> None:
        found = dict(getattr(namespace, self.dest, {}))
        for pair in text.split(self.const) if self.const else [text]:
            name, _, value = (part.strip() for part in pair.partition("="))
            if not (name and value) or name in found:
                parser.error(f"{option} takes {self.metavar}, each name once, not {text!r}")
            found[name] = value
        setattr(namespace, self.dest, found)


class Mode(argparse.Action):
    """`--specimens FILE`: the file is the source, and the flag says what it holds."""

    def __call__(self, parser: Any, namespace: Any, file: Any, option: str | None = None) -> None:
        if "source" in namespace:
            parser.error(f"Give a life table or {option}, not both")
        namespace.source = file
        setattr(namespace, self.dest, True)


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.split(",")))


def by_group(text: str) -> float | dict[str, float]:
    if "=" not in text:
        return float(text)
    pairs = (pair.rpartition("=") for pair in text.split(","))
    return {group.strip(): float(value) for group, _, value in pairs}


def rows(text: str) -> list[int]:
    spans = [[int(end) for end in span.split("-", 1)] for span in text.split(",")]
    if any(not 0 <= span[-1] - span[0] <= MOST_DROPPED for span in spans):
        raise ValueError(text)
    return [row for span in spans for row in range(span[0], span[-1] + 1)]
