"""Imports point one way, and the top of the package stays light."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import dogfish
from dogfish.io import ROOT

PACKAGE = Path(dogfish.__file__).parent
METHODS = set(dogfish._METHODS)
LAYERS = [
    {"errors", "scipy_stats"},
    {"stats"},
    METHODS,
    {"io"},
    {"commands"},
    {"studies"},
    {"analyses"},
    {"book"},
    {"page"},
    {"cli"},
    {"__main__"},
]
HEIGHT = {part: height for height, layer in enumerate(LAYERS) for part in layer}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [(prefix + alias.name).split(".") for alias in node.names]
            yield from (name[1] for name in names if name[0] == "dogfish" and name[1:])


def test_imports_point_down_and_make_no_cycle():
    uses = {}
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        uses.setdefault(part, set()).update(set(imported_parts(path)) - {part})
    assert "growth" in uses["studies"]
    assert not [(a, b) for a in uses for b in uses[a] if HEIGHT[b] > HEIGHT[a]]
    assert not [part for part in uses["io"] if part in METHODS]
    TopologicalSorter(uses).prepare()


def loaded_by(code):
    script = f"import sys\ntry: {code}\nfinally: print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    return set(run.stdout.splitlines()[-1].split())


def test_help_loads_no_heavy_library():
    loaded = loaded_by("import dogfish.cli; dogfish.cli.main(['--help'])")
    assert "dogfish" in loaded
    assert not loaded & {"numpy", "pandas", "scipy", "matplotlib", "jax", "sphinx", "rich"}


@pytest.mark.parametrize(
    ("command", "file", "needed"),
    [
        ("ageing", "reads.csv", None),
        ("demography", "life_table.csv", None),
        ("depletion", "passes.csv", "scipy.optimize"),
        ("diet", "stomachs.csv", None),
        ("fecundity", "fish.csv", None),
        ("growth", "fish.csv", None),
        ("maturity", "fish.csv", None),
        ("spines", "spines.csv", None),
    ],
)
def test_a_command_loads_only_what_it_needs(command, file, needed):
    words = [command, str(ROOT / "chapters/examples" / file), "--bootstrap", "20"]
    loaded = loaded_by(f"import dogfish.cli; assert dogfish.cli.main({words!r}) == 0")
    heavy = {"scipy.stats", "scipy.optimize", "statsmodels", "matplotlib", "seaborn", "rich", "jax"}
    assert loaded & heavy <= {needed}


def test_listing_the_figures_does_not_load_jax():
    assert "jax" not in loaded_by("import dogfish; dogfish.figures()")


def test_every_public_name_exists():
    for name in dogfish.__all__:
        member = getattr(dogfish, name)
        assert all(hasattr(member, inner) for inner in getattr(member, "__all__", ()))
