"""The negative log posterior (section 5.2.5 in Taylor 2008), and its gradient."""

from typing import Any

from dogfish.metapop.arrays import Arrays, Compositions, MeanWeights, Prior
from dogfish.metapop.backend import compiled, jax, jnp
from dogfish.metapop.dynamics import Setup, population, recaptures

PENALTY = 1000.0
NO_PULL = (0.0, 1.0)
# Keeps the likelihood finite where a tag came back from a year and area without any catch.
FEWEST_TAGS = 1e-6


def index_misfit(abundance: Any, setup: Setup, data: Arrays) -> tuple[Any, Any, Any]:
    """Eq. 5.12 for each value, with its standard error and the catchabilities of Eq. 5.11."""
    indices, given = data.indices, setup.parameters
    gap, se, price = indices.log_value - jnp.log(abundance), indices.cv, 0
    if "extra_sd" in given:
        widened = data.slots["extra_sd"] >= 0
        se += (given["extra_sd"] * widened) @ indices.member
        price = jnp.log(se) * (widened @ indices.member)
    log_q = indices.member @ (gap / se**2) / (indices.member @ se**-2)
    if "log_q" in given:
        log_q = jnp.where(data.slots["log_q"] >= 0, given["log_q"], log_q)
    misfit = 0.5 * ((gap - log_q @ indices.member) / se) ** 2 + price
    return indices.weight * misfit, se, jnp.exp(log_q)


def mean_weight_misfit(expected: Any, seen: MeanWeights) -> Any:
    """Student's t, without its constant."""
    squared = ((seen.value - expected) / seen.se) ** 2
    return seen.weight * ((seen.df + 1) / 2 * jnp.log1p(squared / seen.df) + jnp.log(seen.se))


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
    observed = (samples.observed + samples.added) * samples.used
    counts = samples.size[:, None] * observed / observed.sum(axis=1, keepdims=True)
    return multinomial_misfit(counts, expected + samples.added * samples.used + 1e-30)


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


def _shares(numbers: Any, setup: Setup, data: Arrays) -> Any:
    """The share expected in each class of each sample."""
    samples, selected = data.compositions, setup.selection
    year, area, gear = samples.place
    fish = numbers[year, area]
    at_age = fish * selected.of_fish[gear]
    if data.sizes is None:
        seen = jnp.einsum("jcx,jx->jc", samples.key, at_age[:, 0])
    else:
        at_length = jnp.einsum("jsx,sxl->jsl", fish * selected.at_age[gear, None], data.sizes.key)
        both = jnp.concatenate([at_length * selected.at_length[gear, None], at_age], axis=-1)
        each = jnp.einsum(
            "kcf,jf->jkc", samples.key, both.reshape(len(year), samples.key.shape[-1])
        )
        seen = each[jnp.arange(len(year)), samples.kind]
    return seen / seen.sum(axis=1, keepdims=True)


@compiled
def evaluate(values: Any, data: Arrays) -> dict[str, Any]:
    """Everything that the parameters imply, with the parts of the objective under "misfit"."""
    setup, stock, tags = Setup.of(values, data), data.stock, data.tags
    (final, history), selection = population(setup), setup.selection
    seen = history.numbers if history.sampled is None else history.sampled

    def catchable(year: Any, area: Any, gear: Any) -> tuple[Any, Any]:
        weights = selection.of_weight[gear] * stock.fished_weight[year]
        return tuple(
            (seen[year, area] * x).sum(axis=(1, 2)) for x in (weights, selection.of_fish[gear])
        )

    abundance, fish = catchable(*data.indices.place)
    if data.indices.counted is not None:
        abundance = jnp.where(data.indices.counted, fish, abundance)
    indices, se, q = index_misfit(abundance, setup, data)
    shares = _shares(seen, setup, data)
    samples = composition_misfit(shares, data.compositions)
    returned = recaptures(setup, history, tags) + FEWEST_TAGS
    totals = count_misfit(tags.observed.sum(axis=-1), returned.sum(axis=-1), tags.overdispersion)
    misfit = {
        "indices": indices.sum(),
        "compositions": samples.sum(),
        "tag areas": (multinomial_misfit(tags.observed, returned) * tags.fitted).sum(),
        "tag totals": (totals * tags.total_fitted).sum(),
        "penalty": PENALTY
        * ((jnp.log(history.taken) ** 2).sum() + (jnp.log(setup.moved) ** 2).sum()),
    }
    mean_weights = jnp.zeros(0)
    if data.mean_weights is not None:
        mean_weights = jnp.divide(*catchable(*data.mean_weights.place))
        misfit["mean weights"] = mean_weight_misfit(mean_weights, data.mean_weights).sum()
    if data.prior.normal is not None:
        (mean, precision), logged = data.prior.normal, data.prior.logged
        scaled = jnp.where(logged, jnp.log(jnp.where(logged, values, 1)), values)
        misfit["priors"] = 0.5 * (scaled - mean) ** 2 @ precision
    unfished = setup.parameters["b0"] * stock.pups_per_tonne
    return {
        "biomass": (history.numbers * stock.weight[:, None]).sum(axis=(2, 3)),
        "selected": jnp.einsum(
            "yasx,gsx->yag", seen * stock.fished_weight[:, None], selection.of_weight
        ),
        "uncaught": (1 - history.taken) * stock.removals.sum(axis=-1),
        # These two run one year further, to the census after the last catch.
        "spawning": jnp.vstack([unfished, history.pups]),
        "recruits": jnp.vstack([history.numbers[..., 0].sum(axis=-1), final[..., 0].sum(axis=-1)]),
        "final": final,
        "rates": history.rates,
        "caught": history.caught,
        "selection": selection,
        "movement": setup.movement,
        "abundance": abundance,
        "index_se": se,
        "q": q,
        "shares": shares,
        "mean_weights": mean_weights,
        "recaptures": returned,
        "index_misfit": indices,
        "sample_misfit": samples,
        "misfit": misfit,
    }


@compiled
def bounded(free: Any, prior: Prior) -> Any:
    """The parameters, from their logits within the priors' bounds."""
    values = prior.low + (prior.high - prior.low) * jax.nn.sigmoid(free)
    values = jnp.where(prior.logged, jnp.exp(values * prior.logged), values)
    return jnp.where(jnp.isnan(prior.fixed), values, prior.fixed)


@compiled
def bounded_slopes(free: Any, prior: Prior) -> Any:
    return jax.jacfwd(bounded.__wrapped__)(free, prior)


def potential(free: Any, data: Arrays, pull: Any = NO_PULL) -> Any:
    """The objective on the logit scale, where a uniform prior is a logistic density.

    A fixed parameter keeps its place with that density alone, so the vector's length never changes.
    A search may `pull` the last year's depletion, with a strength, towards a value.
    """
    prior = jax.nn.softplus(free) + jax.nn.softplus(-free)
    run = evaluate.__wrapped__(bounded.__wrapped__(free, data.prior), data)
    strength, towards = pull
    gap = jnp.log(run["biomass"][-1].sum() / run["biomass"][0].sum() / towards)
    return sum(run["misfit"].values()) + prior @ data.prior.edge + strength * gap**2


@compiled
def value_and_gradient(free: Any, data: Arrays, pull: Any = NO_PULL) -> tuple[Any, Any]:
    return jax.value_and_grad(potential)(free, data, pull)
