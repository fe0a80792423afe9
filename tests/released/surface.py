"""Describes the installed package's public surface. Run it on a release, to store that release's.

python tests/released/surface.py > tests/released/<commit>.json
"""

import argparse
import contextlib
import inspect
import io
import json
import pkgutil
from importlib import import_module

import dogfish
from dogfish.cli import main, parser
from dogfish.io import ROOT
from dogfish.io.published import PUBLISHED

COMMANDS = (
    "ageing reads.csv",
    "demography life_table.csv",
    "demography --specimens fish.csv",
    "depletion passes.csv --start 300",
    "diet stomachs.csv --by season",
    "fecundity fish.csv",
    "growth fish.csv",
    "maturity fish.csv",
    "spines spines.csv",
)


def parameters(member):
    """Each parameter's name, kind, and whether it is required."""
    try:
        found = inspect.signature(member).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, p.default is p.empty and "VAR" not in p.kind.name] for p in found]


def attributes(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("dogfish")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def describe(member):
    if not inspect.isclass(member):
        return {"parameters": parameters(member)} if callable(member) else {}
    methods = {name: getattr(member, name, None) for name in attributes(member)}
    return {
        "parameters": parameters(member),
        "attributes": {k: parameters(v) if callable(v) else None for k, v in methods.items()},
    }


def names():
    found = pkgutil.walk_packages(dogfish.__path__, "dogfish.")
    modules = [dogfish, *(import_module(m.name) for m in found if "__main__" not in m.name)]
    return {
        f"{module.__name__}:{name}": describe(getattr(module, name))
        for module in modules
        for name in getattr(module, "__all__", ())
    }


def flags():
    (commands,) = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: sorted(flag for action in command._actions for flag in action.option_strings)
        for name, command in commands.choices.items()
    }


def json_of(command, examples=ROOT / "chapters/examples"):
    """The fields that a command prints, and what it estimates."""
    words = [str(examples / word) if word.endswith(".csv") else word for word in command.split()]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*words, "--bootstrap", "0", "--json"]) == 0
    report = json.loads(printed.getvalue())
    labels = ("group", "model", "item", "quantity")
    return {
        "fields": sorted(report),
        "estimate_fields": sorted(report["estimates"][0]),
        "estimates": sorted({"|".join(str(row[x]) for x in labels) for row in report["estimates"]}),
    }


def tables():
    return {
        f"{path.parent.name} {path.stem}": list(
            dogfish.published_table(path.parent.name, path.stem)
        )
        for path in sorted(PUBLISHED.glob("*/*.csv"))
    }


if __name__ == "__main__":
    claims = dogfish.check().table().groupby("chapter")["id"]
    surface = {
        "names": names(),
        "flags": flags(),
        "json": {command: json_of(command) for command in COMMANDS},
        "tables": tables(),
        "claim_fields": list(dogfish.check().to_list()[0]),
        "claims": {chapter: list(ids) for chapter, ids in claims},
        "figures": dogfish.figures().set_index("id")["basis"].to_dict(),
    }
    lines = (f"{json.dumps(part)}: {json.dumps(value)}" for part, value in surface.items())
    print("{\n" + ",\n".join(lines) + "\n}")
