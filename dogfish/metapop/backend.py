"""JAX, which has no build for some machines. There a model can be described, and not run."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from dogfish.errors import DogfishError

MISSING = (
    "The metapopulation model needs JAX and NumPyro, which are not installed. Try `pip install jax "
    "numpyro`; JAX has no build for an Intel Mac."
)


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


def compiled(function: Callable, **options: Any) -> Any:
    return jax.jit(function, **options) if INSTALLED else function


@cache
def recompiled(function: Any) -> Any:
    """A compiled function by XLA's older code generator, if this XLA still offers the choice.

    For a model with lengths, that takes two thirds as long to compile, and runs a little slower.
    """
    options = {"xla_cpu_use_fusion_emitters": False}
    try:
        jax.jit(lambda x: x, compiler_options=options).lower(0.0).compile()
    except RuntimeError:
        return function
    return jax.jit(function.__wrapped__, compiler_options=options)
