"""The yearly cycle: census, tagging, movement, harvest, natural deaths, tagging, births, growth."""

from typing import Any, NamedTuple

from dogfish.metapop.arrays import Arrays, Stock, Tags
from dogfish.metapop.backend import jax, jnp

# Where a share starts to be held back, and the value that it never passes.
HARVEST_CAP, MOVEMENT_CAP = (0.7, 0.95), (0.9, 1.0)


class Parameters(NamedTuple):
    b0: Any
    movement: Any
    a50: Any
    delta: Any
    retention: Any
    reporting: Any

    @classmethod
    def of(cls, values: Any, data: Arrays) -> "Parameters":
        """From a vector in the order of `Model.bounds`."""
        _, areas, gears = data.stock.removals.shape
        sizes = (areas, len(data.stock.links), gears, gears, data.tags.kind.shape[1])
        return cls(*jnp.split(values, [sum(sizes[: i + 1]) for i in range(len(sizes))]))


class History(NamedTuple):
    numbers: Any  # years, areas, ages, at the census
    harvest: Any  # years, areas, ages
    survival: Any  # years, areas
    taken: Any  # years, areas: the share of the catch that could be taken
    selectivity: Any  # gears, ages
    movement: Any  # to, from
    moved: Any  # areas: the share of the emigration that was possible


def allowed(share: Any, cap: tuple[float, float]) -> Any:
    """The factor that holds a share below its cap: exactly 1 at first, and twice differentiable."""
    start, limit = cap
    above = jnp.maximum(share, start)
    return (start + (limit - start) * jnp.tanh((above - start) / (limit - start))) / above


def movement_matrix(b0: Any, neutral: Any, links: Any) -> tuple[Any, Any]:
    """Eq. 5.9, with the destination's biomass above the line, so that unfished flows balance."""
    rates = jnp.tensordot(neutral, links, 1) * 2 * b0[:, None] / (b0[:, None] + b0)
    moved = allowed(rates.sum(axis=0), MOVEMENT_CAP)
    return rates * moved + jnp.diag(1 - rates.sum(axis=0) * moved), moved


def _product(left: Any, right: Any) -> Any:
    """`left @ right`. At these sizes a sum that XLA can fuse is faster than its matrix call."""
    return (left[..., None] * right[..., None, :, :]).sum(axis=-2)


def _older(numbers: Any, newborn: Any) -> Any:
    parts = [newborn[..., None], numbers[..., :-2], numbers[..., -2:-1] + numbers[..., -1:]]
    return jnp.concatenate(parts, axis=-1)


def population(parameters: Parameters, stock: Stock) -> History:
    """Checked against a plain loop over areas, sexes, ages and tag groups."""
    b0, ages = parameters.b0, jnp.arange(stock.weight.shape[1])
    selectivity = jax.nn.sigmoid(
        jnp.log(19) * (ages - parameters.a50[:, None]) / parameters.delta[:, None]
    )
    movement, moved = movement_matrix(b0, parameters.movement, stock.links)

    def year(numbers: Any, given: tuple) -> tuple[Any, Any]:
        weight, births, removals = given
        gain = stock.compensation * (1 - stock.survival) * (1 - (numbers * weight).sum(axis=1) / b0)
        survival = jnp.maximum(stock.survival + gain, 0.01)
        present = _product(movement, numbers)
        wanted = removals / ((present[:, None] * (selectivity * weight)).sum(axis=-1) + 1e-9)
        taken = allowed(wanted.sum(axis=1), HARVEST_CAP)
        harvest = _product(wanted * taken[:, None], selectivity)
        left = present * (1 - harvest) * survival[:, None]
        return _older(left, (left * births).sum(axis=1)), (numbers, harvest, survival, taken)

    _, (numbers, harvest, survival, taken) = jax.lax.scan(
        year, b0[:, None] * stock.per_tonne, (stock.weight, stock.births, stock.removals)
    )
    return History(numbers, harvest, survival, taken, selectivity, movement, moved)


def recaptures(parameters: Parameters, history: History, tags: Tags) -> Any:
    """The tags expected back, with shape (steps + 1, groups, areas); the last step is the sum.

    Tagged fish live as the others do and are too few to affect them, so they follow afterwards.
    Half of a year's releases come before the harvest, and half after it.
    """
    in_area = history.numbers[tags.year, tags.area.argmax(axis=1)]
    per_fish = tags.unaged / (in_area @ history.selectivity.T + 1e-30)
    halves = (tags.aged + in_area * (per_fish @ history.selectivity)) / 2
    kept = history.survival[tags.year] * (tags.kind @ parameters.retention)[:, None]

    def year(tagged: Any, given: tuple) -> tuple[Any, Any]:
        half, harvest, survival = given
        new = tags.area[:, :, None] * half[:, None, :]
        present = _product(history.movement, tagged + new)
        left = present * (1 - harvest) * survival[..., None] + new
        return _older(left, jnp.zeros(left.shape[:-1])), (present * harvest).sum(axis=-1)

    start = jnp.zeros((*tags.area.shape, halves.shape[-1]))
    _, caught = jax.lax.scan(year, start, (halves, history.harvest[tags.year], kept))
    reported = parameters.reporting * caught * tags.followed[..., None]
    return jnp.concatenate([reported, reported.sum(axis=0, keepdims=True)])
