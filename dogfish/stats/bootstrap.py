"""Bootstrap replicates in batches of bounded memory, and their percentile intervals."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.special import ndtr, stdtrit
from tqdm import tqdm

from dogfish.errors import InputError
from dogfish.stats.arrays import Floats

MAX_REPLICATES = 100_000
FEWEST_FOR_INTERVAL = 20
BATCH_CELLS = 500_000
CACHED_CELLS = 30_000
MOST_KEPT = 50_000_000


def check_replicates(count: int, seed: int) -> None:
    if not 0 <= count <= MAX_REPLICATES:
        raise InputError(f"--bootstrap must be from 0 to {MAX_REPLICATES:,}, not {count:,}.")
    if seed < 0:
        raise InputError(f"--seed must be 0 or more, not {seed}.")


def replicate(
    draw: Callable[[np.random.Generator, int], Floats],
    *,
    count: int,
    seed: int,
    rows: int,
    width: int,
) -> tuple[Floats, list[str]]:
    """Collect `count` replicates of `width` numbers, and notes on those that failed.

    `draw(generator, size)` returns (size, width), with NaN in the row of a failed replicate.
    `rows` is the size of the sample, which sets the size of a batch.
    """
    check_replicates(count, seed)
    if count * width > MOST_KEPT:
        raise InputError(
            f"With so many estimates, --bootstrap can be {MOST_KEPT // width:,} at most."
        )
    generator = np.random.default_rng(seed)
    batch = max(1, BATCH_CELLS // rows)
    draws = np.empty((count, width))
    with tqdm(total=count, desc="bootstrap", disable=None, delay=1, leave=False) as progress:
        for first in range(0, count, batch):
            size = min(batch, count - first)
            draws[first : first + size] = draw(generator, size)
            progress.update(size)
    kept = draws[np.isfinite(draws).all(axis=1)]
    notes = []
    if failed := count - len(kept):
        caution = ", so the intervals are too narrow" if failed > 0.025 * count else ""
        notes.append(f"{failed} of {count} bootstrap replicates failed and are left out{caution}.")
    if count and len(kept) < FEWEST_FOR_INTERVAL:
        notes.append(f"No intervals: they need at least {FEWEST_FOR_INTERVAL} replicates.")
    return kept, notes


def pieces(size: int, rows: int) -> Iterator[int]:
    """`size` resamples split into pieces small enough to stay in the processor's cache."""
    most = max(1, CACHED_CELLS // rows)
    return (min(most, size - first) for first in range(0, size, most))


def resample_counts(generator: np.random.Generator, size: int, rows: int) -> Floats:
    """How often each row is drawn in each of `size` resamples, with shape (size, rows)."""
    drawn = generator.integers(rows, size=(size, rows))
    drawn += rows * np.arange(size)[:, None]
    return np.bincount(drawn.ravel(), minlength=size * rows).reshape(size, rows).astype(float)


def interval(draws: Floats, units: int | None = None) -> Floats:
    """The 2.5th and 97.5th percentiles over the first axis; NaN if the draws are too few.

    Percentiles of few resampled `units` lie too close. If their number is given, the percentiles
    move out as far as Student's t lies beyond the normal.
    """
    if len(draws) < FEWEST_FOR_INTERVAL:
        return np.full((2, *draws.shape[1:]), np.nan)
    tail = 2.5
    if units is not None and units > 1:
        tail = 100 * ndtr(stdtrit(units - 1, 0.025) * np.sqrt(units / (units - 1)))
    return np.percentile(draws, [tail, 100 - tail], axis=0)


def spread(draws: Floats) -> Any:
    """The standard error: the standard deviation over the first axis; NaN if the draws are few."""
    if len(draws) < FEWEST_FOR_INTERVAL:
        return np.full(draws.shape[1:], np.nan)
    return np.std(draws, axis=0, ddof=1)
