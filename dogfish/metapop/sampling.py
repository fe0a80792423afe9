"""The posterior by the No-U-Turn sampler of NumPyro."""

import warnings
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from dogfish.errors import DogfishError, InputError
from dogfish.metapop.arrays import Arrays, arrays
from dogfish.metapop.backend import MISSING, jax, jnp
from dogfish.metapop.mode import Fit, described
from dogfish.metapop.objective import potential
from dogfish.metapop.search import in_parallel
from dogfish.stats.bootstrap import check_replicates

MOST_CHAINS, MOST_DRAWS = 16, 20_000
ENOUGH_TO_ADAPT = 200
HIGHEST_R_HAT, FEWEST_EFFECTIVE = 1.01, 400
# Compiled code cannot hold a progress bar, so it ticks whichever are open.
_BARS: list[tqdm] = []


def _tick() -> None:
    for bar in _BARS:
        bar.update()


def _numpyro(module: str) -> Any:
    with warnings.catch_warnings():
        # In a notebook, NumPyro's import asks for widgets that it does not need.
        warnings.filterwarnings("ignore", "IProgress not found")
        try:
            return import_module(f"numpyro.{module}")
        except ImportError as error:
            raise DogfishError(MISSING) from error


def _chain(
    key: Any, mode: Any, root: Any, data: Arrays, warmup: int, draws: int
) -> tuple[Any, Any]:
    # The Hessian at the mode makes the posterior nearly round. A long warmup refines its scales.
    hmc = _numpyro("infer.hmc").hmc
    start, step = hmc(lambda z: potential(mode + root @ z, data), algo="NUTS")
    place, moves = jax.random.split(key)
    state = start(
        jax.random.normal(place, jnp.shape(mode)),
        warmup,
        step_size=0.3,
        adapt_mass_matrix=warmup >= ENOUGH_TO_ADAPT,
        target_accept_prob=0.85,
        max_tree_depth=8,
        rng_key=moves,
    )

    def advance(state: Any, _: None) -> tuple[Any, Any]:
        jax.debug.callback(_tick)
        state = step(state)
        return state, (mode + root @ state.z, state.diverging)

    _, (free, diverged) = jax.lax.scan(advance, state, length=warmup + draws)
    return free[warmup:], diverged[warmup:]


def check_chains(chains: int, *lengths: int) -> None:
    if not (2 <= chains <= MOST_CHAINS and 20 <= min(lengths) <= max(lengths) <= MOST_DRAWS):
        raise InputError(
            f"Sampling needs from 2 to {MOST_CHAINS} chains, of 20 to {MOST_DRAWS:,} draws."
        )


def sample(
    found: Fit, *, chains: int = 4, draws: int = 1000, warmup: int = 300, seed: int = 0
) -> Fit:
    """The fit with `diagnostics`, and with posterior medians and intervals if the chains converged.

    That takes an R-hat of at most 1.01, an effective size of at least 400, and no divergence.
    Otherwise the fit keeps its mode and its normal approximation, and is not `sampled`.
    Each chain keeps `draws`. The chains start around the best mode, and may not find another.
    """
    check_replicates(0, seed)
    check_chains(chains, draws, warmup)
    keys, given = (
        jax.random.split(jax.random.PRNGKey(seed), chains),
        (found._mode, found._root, arrays(found.model)),
    )
    compiled = (
        jax.jit(_chain, static_argnums=(4, 5)).lower(keys[0], *given, warmup, draws).compile()
    )
    with tqdm(total=chains * (warmup + draws), desc="NUTS", disable=None, leave=False) as bar:
        _BARS.append(bar)
        try:
            runs = in_parallel(lambda key: jax.device_get(compiled(key, *given)), keys, "chains")
        finally:
            _BARS.remove(bar)
    free, diverged = (np.array(part) for part in zip(*runs, strict=True))

    return _judged(found, free, int(diverged.sum()))


def _judged(found: Fit, free: np.ndarray, divergences: int) -> Fit:
    """`free` has the shape (chains, draws, parameters)."""
    tests, fixed = _numpyro("diagnostics"), list(found.model.settings.fixed)
    measures = {"r_hat": tests.split_gelman_rubin(free), "ess": tests.effective_sample_size(free)}
    diagnostics = pd.DataFrame(measures, found.model.bounds.index).drop(fixed)
    r_hat, ess = diagnostics["r_hat"].max(skipna=False), diagnostics["ess"].min(skipna=False)
    note = (
        f"{len(free)} chains of {free.shape[1]:,} draws: R-hat at most {r_hat:.3f}, effective "
        f"sample size at least {ess:,.0f}, {divergences} divergences."
    )
    if r_hat <= HIGHEST_R_HAT and ess >= FEWEST_EFFECTIVE and not divergences:
        drawn = described(found, free.reshape(-1, free.shape[-1]))
        drawn["summary"]["value"] = drawn["draws"].median().to_numpy()
        found = replace(found, **drawn, sampled=True)
        note += " The estimates are posterior medians, with posterior intervals."
    else:
        note += (
            f" Convergence takes {HIGHEST_R_HAT}, {FEWEST_EFFECTIVE} and none, so these chains are "
            "not used: the estimates are the mode, and the intervals its normal approximation. "
            "Run more --draws, or fix what the data cannot tell."
        )
    table = diagnostics.rename_axis("parameter").reset_index()
    return replace(found, diagnostics=table, divergences=divergences, notes=(*found.notes, note))
