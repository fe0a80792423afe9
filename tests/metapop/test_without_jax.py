import json
import subprocess
import sys

import pytest


def dogfish_without_jax(*arguments):
    script = (
        "import sys; sys.modules.update(jax=None, numpyro=None); "
        "from dogfish.cli import main; sys.exit(main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_ledger_checks_what_it_can_and_names_what_is_missing():
    result = dogfish_without_jax("check", "metapopulation", "--json")
    assert (result.returncode, result.stderr) == (0, "")
    claims = {claim["id"]: claim for claim in json.loads(result.stdout)}
    assert claims["taylor2008-table-5.8-a-survival"]["status"] == "approximate"
    assert "needs JAX" in claims["taylor2008-text-5-gillnet-fall"]["note"]


@pytest.mark.parametrize(
    "arguments", [("metapop", "--example"), ("figure", "taylor2008-5.11", "-o")], ids=lambda x: x[0]
)
def test_a_command_that_runs_the_model_names_what_is_missing(tmp_path, arguments):
    result = dogfish_without_jax(*arguments, tmp_path / "out.png")
    assert (
        result.returncode == 1 and "needs JAX" in result.stderr and "Traceback" not in result.stderr
    )
    assert not list(tmp_path.iterdir())
