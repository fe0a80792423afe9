"""The manual's tables, made from the vocabulary and the commands' declarations."""

import re
from collections.abc import Iterable

import pandas as pd

from dogfish.commands import COMMANDS
from dogfish.commands.declaration import Option
from dogfish.io.vocabulary import CODES, COLUMNS, UNITS

MOST_NAMES = 9


def commands() -> pd.DataFrame:
    every = [form for command in COMMANDS.values() for form in (command, *command.modes)]
    rows = [(x.name, x.needs, x.example, _plain(x.gives)) for x in every]
    return pd.DataFrame(rows, columns=["Command", "Columns", "Example", "Gives"])


def options(shared: Iterable[Option]) -> pd.DataFrame:
    rows = [(f"{x.flag} {x.metavar or ''}", x.help[0].upper() + x.help[1:]) for x in shared]
    return pd.DataFrame(rows, columns=["Option", "Use"])


def headers() -> pd.DataFrame:
    rows = []
    for name, entry in COLUMNS.items():
        names = [*entry.get("names", ())[:6], *entry.get("loose", ())][:MOST_NAMES]
        rows.append(
            (re.sub(r"^prey_(.*)", r"\1, in diet", name), _plain(entry["means"]), ", ".join(names))
        )
    return pd.DataFrame(rows, columns=["Column", "Meaning", "Some other headers"])


def units() -> pd.DataFrame:
    return _by_meaning(UNITS, ["Measure", "Unit", "Written as"])


def codes() -> pd.DataFrame:
    return _by_meaning(CODES, ["Column", "Meaning", "Codes"])


def _by_meaning(words: dict[str, dict[str, str]], columns: list[str]) -> pd.DataFrame:
    rows = [
        (subject, meaning, ", ".join(word for word in known if known[word] == meaning))
        for subject, known in words.items()
        for meaning in dict.fromkeys(known.values())
    ]
    return pd.DataFrame(rows, columns=columns)


def _plain(text: str) -> str:
    return text.replace("`", "")
