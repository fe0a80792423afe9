from importlib.util import find_spec

NEED_JAX = ["test_dynamics.py", "test_metapop_command.py", "test_modes.py"]
collect_ignore = [] if find_spec("jax") else NEED_JAX
