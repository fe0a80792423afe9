"""The negative log posterior (section 5.2.5 in Taylor 2008), and its gradient."""

from typing import Any

from dogfish.metapop.arrays import Arrays, Compositions, Indices, Prior
from dogfish.metapop.backend import compiled, jax, jnp
from dogfish.metapop.dynamics import Parameters, population, recaptures

ADDED_SHARE = 0.001
PENALTY = 1000.0
NO_PULL = (0.0, 1.0)
# Keeps the likelihood finite where a tag came back from a year and area without any catch.
FEWEST_TAGS = 1e-6


def index_misfit(biomass: Any, indices: Indices) -> tuple[Any, Any]:
    """Eq. 5.12, and each index's catchability from Eq. 5.11."""
    gap = indices.log_value - jnp.log(biomass)
    log_q = indices.member @ (gap * indices.precision) / (indices.member @ indices.precision)
    return 0.5 * (gap - log_q @ indices.member) ** 2 @ indices.precision, jnp.exp(log_q)


def multinomial_misfit(counts: Any, expected: Any) -> Any:
    """Eqs. 5.13 and 5.14 over the last axis: 0 where the shares agree."""
    scaled = (
        expected
        / expected.sum(axis=-1, keepdims=True)
        * jnp.maximum(counts.sum(axis=-1, keepdims=True), 1e-30)
    )
    return (jax.scipy.special.xlogy(counts, counts) - counts * jnp.log(scaled)).sum(axis=-1)


def composition_misfit(expected: Any, samples: Compositions) -> Any:
    """The small share is added to both sides. On the observed side alone it would bias the fit."""
    observed = (samples.observed + ADDED_SHARE) * samples.used
    counts = samples.size[:, None] * observed / observed.sum(axis=1, keepdims=True)
    return multinomial_misfit(counts, expected + ADDED_SHARE * samples.used + 1e-30).sum()


def count_misfit(count: Any, mean: Any, overdispersion: Any) -> Any:
    """The negative binomial of Eq. 5.15, corrected; Poisson where the overdispersion is 1."""
    gammaln = jax.scipy.special.gammaln
    excess = jnp.where(overdispersion > 1, overdispersion - 1, 1)
    size = mean / excess
    spread = (
        gammaln(count + size)
        - gammaln(size)
        + count * jnp.log(excess)
        - (count + size) * jnp.log1p(excess)
    )
    return gammaln(count + 1) - jnp.where(overdispersion > 1, spread, count * jnp.log(mean) - mean)


@compiled
def evaluate(values: Any, data: Arrays) -> dict[str, Any]:
    """Everything that the parameters imply, with the parts of the objective under "misfit"."""
    parameters, stock, tags = Parameters.of(values, data), data.stock, data.tags
    history = population(parameters, stock)
    by_age = history.numbers * stock.weight[:, None]
    selected = by_age @ history.selectivity.T
    indices, q = index_misfit(selected[data.indices.place], data.indices)
    year, area, gear = data.compositions.place
    seen = jnp.einsum(
        "jcx,jx->jc", data.compositions.key, history.numbers[year, area] * history.selectivity[gear]
    )
    shares = seen / seen.sum(axis=1, keepdims=True)
    returned = recaptures(parameters, history, tags) + FEWEST_TAGS
    totals = count_misfit(tags.observed.sum(axis=-1), returned.sum(axis=-1), tags.overdispersion)
    misfit = {
        "indices": indices,
        "compositions": composition_misfit(shares, data.compositions),
        "tag areas": (multinomial_misfit(tags.observed, returned) * tags.fitted).sum(),
        "tag totals": (totals * tags.total_fitted).sum(),
        "penalty": PENALTY
        * ((jnp.log(history.taken) ** 2).sum() + (jnp.log(history.moved) ** 2).sum()),
    }
    return {
        "biomass": by_age.sum(axis=-1),
        "selected": selected,
        "uncaught": (1 - history.taken) * stock.removals.sum(axis=-1),
        "movement": history.movement,
        "q": q,
        "shares": shares,
        "recaptures": returned,
        "misfit": misfit,
    }


def bounded(free: Any, prior: Prior) -> Any:
    """The parameters, from their logits within the priors' bounds."""
    values = prior.low + (prior.high - prior.low) * jax.nn.sigmoid(free)
    values = jnp.where(prior.logged, jnp.exp(values * prior.logged), values)
    return jnp.where(jnp.isnan(prior.fixed), values, prior.fixed)


def potential(free: Any, data: Arrays, pull: Any = NO_PULL) -> Any:
    """The objective on the logit scale, where a uniform prior is a logistic density.

    A fixed parameter keeps its place with that density alone, so the vector's length never changes.
    A search may `pull` the last year's depletion, with a strength, towards a value.
    """
    prior = jax.nn.softplus(free) + jax.nn.softplus(-free)
    run, (strength, towards) = evaluate(bounded(free, data.prior), data), pull
    gap = jnp.log(run["biomass"][-1].sum() / run["biomass"][0].sum() / towards)
    return sum(run["misfit"].values()) + prior.sum() + strength * gap**2


@compiled
def value_and_gradient(free: Any, data: Arrays, pull: Any = NO_PULL) -> tuple[Any, Any]:
    return jax.value_and_grad(potential)(free, data, pull)
