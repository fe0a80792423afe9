"""Data simulated from a model."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from dogfish.metapop.model import SAMPLE, Model
from dogfish.metapop.projection import project
from dogfish.stats.counts import multinomial


def simulate(model: Model, values: Mapping[str, float] | pd.Series, seed: int = 0) -> Model:
    """The model with new observations of the same design, drawn from its own likelihoods.

    Every index without a `log_q` has a catchability of 1. Fish come in clusters of
    `sample_divisor`, over their weight.
    """
    truth, generator, settings = project(model, values), np.random.default_rng(seed), model.settings
    indices = truth.indices()
    q = [np.exp(truth.values.get(f"log_q {name}", 0)) for name in indices["index"]]
    indices["value"] = indices["biomass"] * q * generator.lognormal(0, truth._found["index_se"])
    fish = truth.compositions()
    for (measure, _, _, gear), rows in fish.groupby(SAMPLE):
        clusters = multinomial(
            generator, round(rows["size"].iloc[0]), rows["expected"] / rows["expected"].sum()
        )
        weight = settings.weights.get(f"{measure} {gear}", 1) or 1
        fish.loc[rows.index, "count"] = settings.sample_divisor / weight * clusters
    tags, excess = truth.recaptures(), settings.overdispersion - 1
    # A Poisson count whose mean is gamma is negative binomial, and its split is multinomial.
    mean = tags["expected"].to_numpy().reshape(-1, len(settings.areas))
    if excess:
        total = mean.sum(axis=1, keepdims=True)
        mean = mean / total * generator.gamma(total / excess, excess)
    recaptured, weights = generator.poisson(mean).ravel(), model.mean_weights
    errors = weights["cv"] * generator.standard_t(settings.mean_weight_df, len(weights))
    weights = weights.assign(value=truth._found["mean_weights"] * np.exp(errors))
    return replace(
        model,
        indices=indices,
        mean_weights=weights,
        compositions=fish,
        recaptures=tags.assign(recaptured=recaptured),
    )
