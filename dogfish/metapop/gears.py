"""What each gear selects, by age and by length."""

from typing import Any, NamedTuple

from dogfish.metapop.arrays import Arrays, Sizes
from dogfish.metapop.backend import jax, jnp


class Selection(NamedTuple):
    at_age: Any  # gears, ages
    at_length: Any  # gears, bins; or None
    of_fish: Any  # gears, sexes, ages: the share of the fish that is selected
    of_weight: Any  # the share of their weight


def selection(parameters: dict[str, Any], data: Arrays) -> Selection:
    def curve(kind: str, values: Any) -> Any:
        return jnp.where(data.slots[kind][:, None] >= 0, values, 1)

    def ogive(x: Any, middle: str, spread: str) -> Any:
        rise = (x - parameters[middle][:, None]) / parameters[spread][:, None]
        return curve(middle, jax.nn.sigmoid(jnp.log(19) * rise))

    at_age = ogive(jnp.arange(data.stock.weight.shape[-1]), "a50", "delta")
    if (sizes := data.sizes) is None:
        return Selection(at_age, None, at_age[:, None], at_age[:, None])
    at_length = jnp.ones((len(at_age), len(sizes.length)))
    if "l50" in parameters:
        at_length *= ogive(sizes.length, "l50", "width")
    if "peak" in parameters:
        at_length *= curve("peak", _dome(parameters, data.slots, sizes))
    of_fish, of_weight = (
        at_age[:, None] * jnp.einsum("gl,sxl->gsx", at_length, key)
        for key in (sizes.key, sizes.weight_key)
    )
    return Selection(at_age, at_length, of_fish, of_weight)


def _dome(parameters: dict[str, Any], slots: dict[str, Any], sizes: Sizes) -> Any:
    """The double normal of Stock Synthesis (pattern 24): two limbs, joined to a plateau."""
    sigmoid, given = jax.nn.sigmoid, {name: x[:, None] for name, x in parameters.items()}
    smallest, largest = sizes.length[sizes.smallest], sizes.length[-1]
    length = jnp.maximum(sizes.length, smallest)
    peak = given["peak"]
    start = peak + sizes.length[1] - sizes.length[0]
    end = start + (0.99 * largest - start) * sigmoid(given["top"])

    def limb(centre: Any, spread: str, far: Any, level: str) -> Any:
        plain, lowest = (
            jnp.exp(-((x - centre) ** 2) / jnp.exp(given[spread])) for x in (length, far)
        )
        scaled = 1 - (1 - sigmoid(given[level])) * (1 - plain) / (1 - lowest + 1e-12)
        return jnp.where(slots[level][:, None] >= 0, scaled, plain)

    risen, falling = (sigmoid(20 * (length - x) / (1 + jnp.abs(length - x))) for x in (peak, end))
    after = 1 - falling + falling * limb(end, "fall", largest, "last")
    joined = (1 - risen) * limb(peak, "rise", smallest, "first") + risen * after
    return joined * (sizes.length / length) ** 2
