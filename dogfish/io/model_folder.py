"""A metapopulation model's folder: one TOML file of settings, and a table for each kind of data."""

import json
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from dogfish.errors import InputError
from dogfish.io.formats import R_FILES, WORKBOOKS
from dogfish.stats.display import listing

FORMAT, MOST_INLINE = 1, 4
TABLES = (".csv", ".tsv", ".txt", *WORKBOOKS, *R_FILES)


def find_file(folder: Path, stem: str | None, suffixes: tuple[str, ...] = TABLES) -> Path | None:
    """The one file of that name, in any case, or of any name."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. `dogfish metapop DIR --example` writes one.")
    files = [
        x
        for x in sorted(folder.glob("[!.]*"))
        if x.suffix.lower() in suffixes and stem in (None, x.stem.lower())
    ]
    if len(files) > 1:
        raise InputError(f"{folder} has {listing(x.name for x in files)}. Keep one of them.")
    return files[0] if files else None


def other_tables(folder: Path, stems: Collection[str]) -> list[str]:
    """The names of the folder's tables that have none of these stems."""
    files = (x for x in sorted(folder.glob("[!.]*")) if x.suffix.lower() in TABLES)
    return [x.name for x in files if x.stem.lower() not in stems]


def read_settings(path: Path) -> dict[str, Any]:
    try:
        settings = tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not readable TOML: {error}") from error
    if (found := settings.pop("format", None)) != FORMAT:
        remedy = (
            "Upgrade dogfish."
            if isinstance(found, int) and found > FORMAT
            else f"Put format = {FORMAT} at its top."
        )
        raise InputError(f"{path} is not in format {FORMAT}. {remedy}")
    return settings


def settings_bytes(settings: Mapping[str, Any]) -> bytes:
    """TOML with one setting to a line, and one line for each row of a schedule."""

    def text(value: Any) -> str:
        if isinstance(value, Mapping):
            return (
                "{ "
                + ", ".join(
                    f"{k if k.isidentifier() and k.isascii() else text(k)} = {text(v)}"
                    for k, v in value.items()
                )
                + " }"
            )
        if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
            return "[\n" + "".join(f"    {text(row)},\n" for row in value) + "]"
        return json.dumps(value, ensure_ascii=False)

    given = {name: x for name, x in {"format": FORMAT, **settings}.items() if x is not None}
    long = [name for name, x in given.items() if isinstance(x, Mapping) and len(x) > MOST_INLINE]
    lines = [f"{name} = {text(x)}" for name, x in given.items() if name not in long]
    for name in long:
        lines += ["", f"[{name}]", *(f"{text(key)} = {text(x)}" for key, x in given[name].items())]
    return "\n".join([*lines, ""]).encode()
