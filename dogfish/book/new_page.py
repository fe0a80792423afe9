"""Pages on a user's data, from the MyST files in `templates`: for `--chapter`, and for a stock.

In a template, `@name@` is a slot, and the lines from `@if stock` or `@if single` to `@end` are for
that kind of page alone. A user's text enters only as a Python or YAML literal, or as a title.
"""

import re
from collections.abc import Mapping, Sequence
from os.path import normpath
from pathlib import Path

import yaml

from dogfish.book.sources import PAGE_FORMAT, UPDATES, require_book
from dogfish.commands.stock import CHAPTERS
from dogfish.errors import InputError

TEMPLATES = Path(__file__).with_name("templates")
# The theme puts a title into HTML as it is, so these give way to their like.
_LIKE = str.maketrans({"<": "‹", ">": "›", '"': "”", "\\": "/"})


def page_path(name: str) -> Path:
    if not re.fullmatch(r"[^\W_][\w -]{0,79}", name):
        raise InputError(f"--chapter {name!r}: use letters, digits, spaces, - and _, up to 80.")
    return require_book() / UPDATES / f"{name.strip().replace(' ', '_')}.md"


def page_text(name: str, command: str, file: Path, options: Mapping[str, object]) -> bytes:
    """A page that names the file, and does not copy it, so that new rows reach the book."""
    book, given = require_book(), file.absolute()
    # The path stays as given, so that a link may be pointed elsewhere later.
    tidy = Path(normpath(given))
    file = tidy if tidy.resolve() == given.resolve() else given
    location = (file.relative_to(book) if file.is_relative_to(book) else file).as_posix()
    title = re.sub(r"[-_]+", " ", name).strip()
    listed = "".join(f"\n    {key!r}: {value!r}," for key, value in options.items())
    return _filled(
        _template(command),
        "single",
        about={"files": [location]},
        title=title[0].upper() + title[1:],
        file=repr(location),
        function=f"analyse_{command.replace('-', '_')}",
        options=f"{{{listed}\n}}" if options else "{}",
    )


def stock_page(
    name: str, title: str, settings: str, options: Mapping[str, object], analyses: Sequence[str]
) -> bytes:
    """A page of the book whose stock.toml is at `settings`, and which has these `analyses`."""
    text = _template(name).replace("@methods@", "\n\n".join(map(_method, analyses)))
    given = "".join(f", {key}={value!r}" for key, value in options.items())
    slots = {"title": title, "file": repr(settings), "name": f'"{name}"', "given": given}
    return _filled(text, "stock", {}, **slots)


def as_title(name: str) -> str:
    printable = "".join(x if x.isprintable() else " " for x in name.translate(_LIKE))
    return " ".join(printable.split())[:120] or "A stock"


def _template(name: str) -> str:
    """With the shared parts, such as `_opening`, in their slots."""
    text = (TEMPLATES / f"{name}.md").read_text("utf-8")
    return re.sub(r"@(opening|closing|stock)@\n", lambda x: _template(f"_{x[1]}"), text)


def _method(name: str) -> str:
    """A chapter's section on its method, for the page that gathers them."""
    section = _template(name).split("## Method\n")[1].split("\n## ")[0].strip()
    own = f'stock.analyse("{name}", bootstrap=0), "{name}", stock.options("{name}")'
    return f"## {CHAPTERS[name].title}\n\n" + section.replace(f'report, "{name}", used', own)


def _filled(text: str, kind: str, about: Mapping[str, object], **slots: str) -> bytes:
    text = re.sub(r"(?ms)^@if (\w+)\n(.*?)^@end\n", lambda x: x[2] * (x[1] == kind), text)
    text = _template("_front") + re.sub(r"\n{3,}", "\n\n", text)
    facts = {"format": PAGE_FORMAT, **about}
    slots["about"] = yaml.safe_dump(facts, default_flow_style=True, width=10**6).strip()
    slots["title"] = re.sub(r"[!#-&*+:=@\[-`{-~]", r"\\\g<0>", slots["title"])
    # One pass, so that no value is taken for a slot.
    return re.sub(r"@(\w+)@", lambda x: slots[x[1]], text).encode(errors="backslashreplace")
