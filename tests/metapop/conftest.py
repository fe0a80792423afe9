from importlib.util import find_spec

NEED_JAX = ["test_dynamics.py", "test_metapop_command.py", "test_modes.py"]
NEED_JAX += ["test_assessment.py", "test_options.py"]
collect_ignore = [] if find_spec("jax") else NEED_JAX
