"""The yearly cycle: census, tagging, movement, harvest, natural deaths, tagging, births, growth."""

from typing import Any, NamedTuple

from dogfish.metapop.arrays import Arrays, Tags
from dogfish.metapop.backend import jax, jnp
from dogfish.metapop.gears import Selection, selection
from dogfish.metapop.stock import Stock, Year

# Where a share starts to be held back, and the value that it never passes.
HARVEST_CAP, MOVEMENT_CAP = (0.7, 0.95), (0.9, 1.0)
# Each pass cuts the error in a catch by about half of the year's F.
PASSES = 3


class Setup(NamedTuple):
    """What the parameters fix for all years."""

    stock: Stock
    parameters: dict[str, Any]  # by kind; 1 where a gear or an index has none of that kind
    selection: Selection
    movement: Any  # to, from
    moved: Any  # areas: the share of the emigration that was possible

    @classmethod
    def of(cls, values: Any, data: Arrays) -> "Setup":
        """From a vector in the order of `Model.bounds`."""
        padded = jnp.append(values, 1)
        given = {kind: padded[slots] for kind, slots in data.slots.items()}
        movement = movement_matrix(given["b0"], given["movement"], data.stock.links)
        return cls(data.stock, given, selection(given, data), *movement)


class History(NamedTuple):
    """One year; or from `population`, all of them along a leading axis."""

    numbers: Any  # areas, sexes, ages, at the census
    sampled: Any  # the same at mid-year, under continuous fishing; else None
    harvest: Any  # areas, sexes, ages: the share that is caught
    escape: Any  # the share that continuous fishing alone would leave; else None
    survival: Any  # areas
    rates: Any  # areas, gears: F under continuous fishing, else the harvest rate, if fully selected
    caught: Any  # areas, gears: tonnes
    taken: Any  # areas: the share of the catch that could be taken
    pups: Any  # areas: the spawning output behind the next census's recruits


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


def _combined(shares: Any, parts: Any) -> Any:
    """For each area, its shares of the parts, which are by sex and age."""
    return _product(shares, parts.reshape(len(parts), -1)).reshape(-1, *parts.shape[1:])


def _tonnes(numbers: Any, weights: Any) -> Any:
    """By area and gear."""
    return (numbers[:, None] * weights).sum(axis=(-2, -1))


def _mean_alive(mortality: Any) -> Any:
    return -jnp.expm1(-mortality) / mortality


def _rates(present: Any, weights: Any, removals: Any, mortality: Any, setup: Setup) -> tuple:
    """The rates that take the removals, and the share of them that can be taken."""
    if mortality is None:
        wanted = removals / (_tonnes(present, weights) + 1e-9)
        taken = allowed(wanted.sum(axis=1), HARVEST_CAP)
        return wanted * taken[:, None], taken
    # Baranov's equation is solved for 1 - exp(-F), in which it is nearly linear.
    total, stretch = mortality, 1.0
    for _ in range(1 + PASSES):
        wanted = removals / (_tonnes(present * _mean_alive(total), weights) * stretch + 1e-9)
        taken = allowed(wanted.sum(axis=1), HARVEST_CAP)
        share = (wanted.sum(axis=1) * taken + 1e-12)[:, None]
        stretch = -jnp.log1p(-share) / share
        rates = wanted * taken[:, None] * stretch
        total = mortality + _combined(rates, setup.selection.of_fish)
    return rates, taken


def advance(numbers: Any, setup: Setup, year: Year, rates: Any = None) -> tuple[Any, History]:
    """The next census and this year's record, under the year's removals or else under `rates`."""
    stock, b0, selected = setup.stock, setup.parameters["b0"], setup.selection
    room = 1 - (numbers * year.weight).sum(axis=(1, 2)) / b0
    survival = jnp.maximum(stock.survival + stock.compensation * (1 - stock.survival) * room, 0.01)
    present = _combined(setup.movement, numbers)
    weights, lived = selected.of_weight * year.fished_weight, survival[:, None, None]
    mortality = None if stock.continuous is None else jnp.maximum(-jnp.log(lived), 1e-9)
    taken = jnp.ones_like(b0)
    if rates is None:
        rates, taken = _rates(present, weights, year.removals, mortality, setup)
    harvest = _combined(rates, selected.of_fish)
    sampled, escape, exposed = None, None, present
    if mortality is None:
        left = present * (1 - harvest) * lived
    else:
        total = mortality + harvest
        sampled, escape = present * jnp.exp(-total / 2), jnp.exp(-harvest)
        harvest, exposed = harvest * _mean_alive(total), present * _mean_alive(total)
        left = present * escape * lived
    recruits = pups = (left * year.births).sum(axis=(1, 2))
    if (curve := stock.recruitment) is not None:
        scarcity = 1 - (pups / (b0 * stock.pups_per_tonne) + 1e-30) ** curve.beta
        recruits = pups * jnp.exp(curve.mortality * (curve.fraction * scarcity - 1))
    newborn = jnp.broadcast_to(recruits[:, None] / left.shape[1], left.shape[:-1])
    caught = rates * _tonnes(exposed, weights)
    record = History(numbers, sampled, harvest, escape, survival, rates, caught, taken, pups)
    return _older(left, newborn), record


def population(setup: Setup) -> tuple[Any, History]:
    """The numbers after the last year, and the history up to them.

    Checked against a plain loop over areas, sexes, ages and tag groups, and Stock Synthesis.
    """
    start = setup.parameters["b0"][:, None, None] * setup.stock.per_tonne
    return jax.lax.scan(lambda now, year: advance(now, setup, year), start, setup.stock.years)


def recaptures(setup: Setup, history: History, tags: Tags) -> Any:
    """The tags expected back, with shape (steps + 1, groups, areas); the last step is the sum.

    Tagged fish live as the others do and are too few to affect them, so they follow afterwards.
    Half of a year's releases come before the harvest, and half after it.
    """
    if not len(tags.area):
        return jnp.zeros(tags.observed.shape)
    selected, (sexes, ages) = setup.selection.of_fish, history.numbers.shape[-2:]
    in_area = history.numbers[tags.year, tags.area.argmax(axis=1)]
    per_fish = tags.unaged / (jnp.einsum("tjsx,gsx->tjg", in_area, selected) + 1e-30)
    unaged = in_area * jnp.einsum("tjg,gsx->tjsx", per_fish, selected)
    halves = (tags.aged[:, :, None] / sexes + unaged) / 2
    kept = history.survival[tags.year] * (tags.kind @ setup.parameters["retention"])[:, None]

    def year(tagged: Any, given: tuple) -> tuple[Any, Any]:
        half, harvest, escape, survival = given
        new = tags.area[:, :, None, None] * half[:, None]
        flat = (tagged + new).reshape(*tags.area.shape, -1)
        present = _product(setup.movement, flat).reshape(new.shape)
        left = present * (1 - harvest if escape is None else escape) * survival[..., None, None]
        caught = (present * harvest).sum(axis=(-2, -1))
        return _older(left + new, jnp.zeros(left.shape[:-1])), caught

    escape = None if history.escape is None else history.escape[tags.year]
    start = jnp.zeros((*tags.area.shape, sexes, ages))
    _, caught = jax.lax.scan(year, start, (halves, history.harvest[tags.year], escape, kept))
    reported = setup.parameters["reporting"] * caught * tags.followed[..., None]
    return jnp.concatenate([reported, reported.sum(axis=0, keepdims=True)])
