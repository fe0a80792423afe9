"""JAX, which has no build for some machines. There a model can be described, and not run."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

from dogfish.errors import DogfishError

MISSING = (
    "The metapopulation model needs JAX and NumPyro, which are not installed. Try `pip install jax "
    "numpyro`; JAX has no build for an Intel Mac."
)
# A fit spends longer compiling than searching. These halve that time, and the code runs as fast.
QUICK_TO_COMPILE = {
    "xla_cpu_use_fusion_emitters": False,
    "xla_backend_optimization_level": 1,
    "xla_llvm_disable_expensive_passes": True,
}


class _Absent:
    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name) if name.startswith("_") else DogfishError(MISSING)


jax: Any
jnp: Any
try:
    jax, jnp, _ = (import_module(name) for name in ("jax", "jax.numpy", "jax.scipy.special"))
except ImportError:
    jax = jnp = _Absent()
else:
    jax.config.update("jax_enable_x64", True)
INSTALLED = not isinstance(jax, _Absent)


def compiled(function: Callable) -> Any:
    """The function as machine code. Other compiled code must call its `__wrapped__` instead."""
    return jax.jit(function, compiler_options=_offered()) if INSTALLED else function


@cache
def _offered() -> dict[str, Any]:
    """Those of `QUICK_TO_COMPILE` that this XLA knows."""
    nothing, known = jax.jit(lambda: None).lower(), {}
    for name, value in QUICK_TO_COMPILE.items():
        with suppress(RuntimeError):
            nothing.compile({name: value})
            known[name] = value
    return known
