"""Harvests measured by the reproductive value that they remove (chapter 2 of Taylor 2008)."""

import numpy as np
from numpy.typing import ArrayLike

from dogfish.demography.leslie import Leslie
from dogfish.stats.arrays import Floats

NO_HARVEST = "The stock does not grow even unfished, so no harvest is sustainable."
ANY_HARVEST = "The ages below first capture replace the stock alone, so F has no limit."


def selected_ages(model: Leslie, first: ArrayLike = 0, last: ArrayLike = np.inf) -> Floats:
    """Knife-edge selectivity: 1 from the `first` age to the `last`, on a new last axis."""
    lower, upper = np.asarray(first)[..., None], np.asarray(last)[..., None]
    return ((model.ages >= lower) & (model.ages <= upper)).astype(float)


@np.errstate(all="ignore")
def harvest(model: Leslie, f: ArrayLike, selected: Floats, weight: ArrayLike) -> dict[str, Floats]:
    """What fishing the `selected` ages at the rate `f` does, at the stable age distribution.

    The catch is taken at the start of the year. It gives `f`, the `fraction` of each selected age
    that is caught, `lambda`, `r0`, the `yield` per newborn in the unit of `weight`, and the shares
    of the stock removed each year: `phi` of its reproductive value, its `biomass` and `numbers`.

    Checked against Tables 2.3 and 2.4 in Taylor (2008), and the theorem λ' = λ(1 − Φ).
    """
    rate = np.asarray(f, dtype=float)
    mortality = rate[..., None] * selected
    fished, caught = model.fished(mortality), -np.expm1(-mortality)

    def share(worth: ArrayLike) -> Floats:
        return (caught * (held := np.multiply(fished.stable, worth))).sum(axis=-1) / held.sum(
            axis=-1
        )

    return {
        "f": rate,
        "fraction": -np.expm1(-rate),
        "lambda": np.exp(fished.r),
        "r0": fished.r0,
        "yield": (caught * fished.survivorship * weight).sum(axis=-1),
        "phi": share(model.reproductive_value),
        "biomass": share(weight),
        "numbers": share(1.0),
    }


@np.errstate(all="ignore")
def harvest_for_phi(
    model: Leslie, phi: ArrayLike, selected: Floats, weight: ArrayLike
) -> dict[str, Floats]:
    """The `harvest` that removes the share `phi` of reproductive value; NaN if none can.

    By the theorem its λ' is known. Dividing survival by that λ' turns the search for it into the
    search for a stationary stock.
    """
    log_growth = model.r + np.log1p(-np.asarray(phi, dtype=float))
    rate = model.fished(log_growth[..., None]).break_even(selected)
    # Rounding error would otherwise leave a speck of yield, or none, by the processor.
    rate = np.where(np.equal(phi, 0) & np.isfinite(rate), 0, rate)
    possible = np.isfinite(rate) & (rate > -1e-12)
    found = harvest(model, np.where(possible, np.maximum(rate, 0), 0), selected, weight)
    return {name: np.where(possible, value, np.nan) for name, value in found.items()}


def stationary_harvest(model: Leslie, selected: Floats, weight: ArrayLike) -> dict[str, Floats]:
    """The `harvest` of the `selected` ages that holds the stock level; NaN if none does.

    >>> model = Leslie([0.5, 0.5], [0, 16])
    >>> round(float(stationary_harvest(model, selected_ages(model), 1.0)["phi"]), 6)
    0.5
    """
    return harvest_for_phi(model, -np.expm1(-model.r), selected, weight)
