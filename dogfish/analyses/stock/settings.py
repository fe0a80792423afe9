"""`stock.toml`. Its entries are the commands' own options, and are checked by their parsers."""

import argparse
import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os.path import normpath
from pathlib import Path
from typing import Any, NoReturn, Self

from dogfish.commands import COMMANDS
from dogfish.commands.declaration import Option, Pairs
from dogfish.commands.shared import BOOTSTRAP, READING
from dogfish.commands.stock import CHAPTERS, SHEET_OPTIONS, STATES, STOCK
from dogfish.demography.life_cycle import ESTIMATES, SETTINGS
from dogfish.demography.parameters import Section
from dogfish.errors import InputError
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.display import listing

FORMAT = 1
FILE = "stock.toml"
SEED = Option("--seed", "N", "", type=int)
GENERAL = (*STOCK.options, BOOTSTRAP, SEED)
# These would read the sheet a second time, and in another way.
_SETTLED = {"--reads", "--newborns", "--part-year", *(x.flag for x in SHEET_OPTIONS)}
_SPINY = re.compile(r"(?i)spiny dogfish|spurdog|\bs(qualus|\.) (acanthias|suckleyi)")


@dataclass(frozen=True)
class Settings:
    """What a stock.toml says. `options` are each chapter's, by the library's names for them."""

    file: Path
    name: str
    compare: bool
    replicates: dict[str, int]
    reading: dict[str, Any]
    states: dict[str, dict[str, list]]
    corrections: list[dict[str, Any]]
    assumed: dict[str, dict[str, Any]]
    options: dict[str, dict[str, Any]]
    files: dict[str, Path]

    @classmethod
    def of(cls, entries: Mapping[str, Any], folder: Path) -> Self:
        """Files are named from `folder`."""
        rest = dict(entries)
        if type(version := rest.pop("format", None)) is not int or version < 1:
            raise InputError(f"{FILE} must begin with `format = {FORMAT}`.")
        if version > FORMAT:
            raise InputError(f"This {FILE} is from a newer dogfish. Upgrade the package.")
        sheet, states, assumed = (_table(rest, x) for x in ("specimens", "states", "assumed"))
        file, corrections = _file(sheet, "specimens", folder), rest.pop("corrections", [])
        options = {}
        files: dict[str, Any] = {}
        for name, chapter in CHAPTERS.items():
            if table := _table(rest, name):
                files |= {} if chapter.needs else {name: _file(table, name, folder)}
                options[name] = _parse(f"[{name}] ", table, (*_options(name), BOOTSTRAP, SEED))
        general = _parse("", rest, GENERAL, "specimens", "states", "assumed", "corrections")
        check_replicates(general.get("bootstrap", 0), general.get("seed", 0))
        name = general.pop("name", "").strip() or file.stem
        return cls(
            file=file,
            name=name,
            compare=general.pop("compare", "compare" not in rest and bool(_SPINY.search(name))),
            replicates=general,
            reading=_parse("[specimens] ", sheet, SHEET_OPTIONS),
            states=_states(states),
            corrections=_corrections(corrections),
            assumed=_assumed(assumed),
            options=options,
            files=files,
        )


def load(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Name a sheet of specimens, or a folder with a "
            f"{FILE}; `dogfish stock DIR --example` writes one."
        ) from error
    except ValueError as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from error


def is_settings(source: Path) -> bool:
    return source.is_dir() or source.suffix.lower() == ".toml"


def with_options(entries: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The entries, with `options` that go by the library's names laid over them."""
    found = {**entries, "specimens": _table(dict(entries), "specimens")}
    keys = {_dest(x): (x in GENERAL, x.flag[2:].replace("-", "_")) for x in GENERAL + SHEET_OPTIONS}
    keys["file"] = False, "file"
    if unknown := set(options) - set(keys):
        raise TypeError(f"Unknown option: {listing(sorted(unknown))}")
    for name, value in options.items():
        general, key = keys[name]
        value = str(value) if isinstance(value, Path) else value
        plain = value if isinstance(value, str | int | float | Mapping) else list(value)
        (found if general else found["specimens"])[key] = plain
    return found


def to_toml(entries: Mapping[str, Any]) -> str:
    """Single values, and then tables."""

    def text(value: Any) -> str:
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{text(str(k))} = {text(x)}" for k, x in value.items()) + "}"
        if isinstance(value, list):
            return f"[{', '.join(map(text, value))}]"
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")

    lines = [f"{key} = {text(x)}" for key, x in entries.items() if not isinstance(x, Mapping)]
    for name, table in entries.items():
        if isinstance(table, Mapping):
            lines += [f"\n[{name}]", *(f"{key} = {text(x)}" for key, x in table.items())]
    return "\n".join([*lines, ""])


def _dest(option: Option) -> str:
    return str(option.settings.get("dest", option.flag[2:].replace("-", "_")))


def _options(name: str) -> list[Option]:
    own = COMMANDS[name].options
    if name == "demography":
        return [x for x in own if x.flag == "--first-capture"]
    if not CHAPTERS[name].needs:
        return [*own, *READING]
    return [x for x in (*own, *READING) if x.flag not in _SETTLED]


def _table(entries: dict[str, Any], name: str) -> dict[str, Any]:
    if not isinstance(table := entries.pop(name, {}), Mapping):
        raise InputError(f"{FILE}: {name} must be a table. Write [{name}] above its entries.")
    return dict(table)


def _file(table: dict[str, Any], name: str, folder: Path) -> Path:
    if not isinstance(file := table.pop("file", None), str) or not file or "\0" in file:
        raise InputError(f'{FILE}: [{name}] needs a file, as in file = "{name}.csv".')
    # A book's folder may not exist yet, and then no path leads through it.
    return folder / file if folder.is_dir() else Path(normpath(folder / file))


def _parse(
    where: str, table: Mapping[str, Any], options: Iterable[Option], *others: str
) -> dict[str, Any]:
    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise InputError(f"{FILE}: {where}{message.replace('argument --', '')}.")

    def text(value: Any) -> str:
        if isinstance(value, Mapping):
            return ",".join(f"{key}={text(x)}" for key, x in value.items())
        return ",".join(map(text, value)) if isinstance(value, list | tuple) else str(value)

    parser, known, words = Parser(argument_default=argparse.SUPPRESS, add_help=False), {}, []
    for option in options:
        parser.add_argument(option.flag, **option.settings)
        known[option.flag[2:].replace("-", "_")] = option
    for key, value in table.items():
        if (chosen := known.get(key.replace("-", "_"))) is None:
            names = listing([*known, *others, *(CHAPTERS if others else ())], 40)
            raise InputError(f"{FILE}: {where}{key!r} is unknown. The entries are {names}.")
        action, parts = chosen.settings.get("action"), [value]
        if action is Pairs and isinstance(value, Mapping):
            parts = [{name: x} for name, x in value.items()]
        elif action == "append" and isinstance(value, list):
            parts = value
        if action == "store_true" and isinstance(value, bool):
            words += [chosen.flag] * value
        else:
            words += [f"{chosen.flag}={text(part)}" for part in parts]
    return vars(parser.parse_args(words))


def _listed(value: Any) -> list:
    return value if isinstance(value, list) else [value]


def _states(states: Mapping[str, Any]) -> dict[str, dict[str, list]]:
    for name, table in states.items():
        if name not in STATES or not isinstance(table, Mapping) or not table:
            raise InputError(
                f"{FILE}: [states] takes {listing(STATES)}, each with its headers and codes, as "
                'in mature = {Clasper = ["y"], Uterus = ["C", "D"]}.'
            )
    return {name: {h: _listed(x) for h, x in table.items()} for name, table in states.items()}


def _corrections(corrections: Any) -> list[dict[str, Any]]:
    for number, entry in enumerate(_listed(corrections), 1):
        keys = set(entry) - {"why"} if isinstance(entry, Mapping) else set()
        if (
            keys not in ({"where", "set"}, {"where", "drop"})
            or entry.get("drop", True) is not True
            or not all(isinstance(entry[x], Mapping) and entry[x] for x in keys - {"drop"})
        ):
            raise InputError(
                f'{FILE}: correction {number} needs where = {{HEADER = "value"}}, and either '
                "set = {HEADER = value} or drop = true. It may say why."
            )
    return [
        entry | {"where": {header: _listed(x) for header, x in entry["where"].items()}}
        for entry in _listed(corrections)
    ]


def _assumed(assumed: dict[str, Any]) -> dict[str, dict[str, Any]]:
    for name, table in assumed.items():
        if name not in ESTIMATES or not isinstance(table, Mapping):
            raise InputError(
                f"{FILE}: [assumed] takes the tables {listing(ESTIMATES)}, not {name!r}."
            )
        keys = {*" ".join(ESTIMATES[name][0]).split(), ESTIMATES[name][1], "correlations"}
        if unknown := set(table) - keys - set(SETTINGS.get(name, ())):
            known = listing(sorted({*keys, *SETTINGS.get(name, ())} - {""}), 12)
            raise InputError(f"{FILE}: [assumed.{name}] takes {known}, not {min(unknown)!r}.")
        Section.of(f"assumed.{name}", {key: x for key, x in table.items() if key in keys})
    return assumed
