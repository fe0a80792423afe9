"""From catches to a stock (chapter 4 of Wright 2013)."""

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.stats.result import estimates


def area_density(
    catch: float,
    *,
    units: float,
    sampled: float,
    weight: float,
    efficiency: float = 100.0,
    limits: tuple[float, float] = (np.nan, np.nan),
) -> pd.DataFrame:
    """The `number` of fish, (A / a) × Σ catch / efficiency, and their `biomass`.

    The stock falls as the efficiency rises, so the `limits` of the one give those of the other
    exactly. They leave out the variation between sets.

    Parameters
    ----------
    catch
        Summed over the sets.
    units, sampled
        A and a: the units of area that the stock occupies, and those that were fished.
    weight
        Of one fish, in the unit wanted for the biomass.
    efficiency, limits
        The percentage of a unit's fish that a set catches, and its 95% interval.

    Examples
    --------
    >>> area_density(30, units=100, sampled=10, weight=2, efficiency=50)["value"].tolist()
    [600.0, 1200.0]
    """
    percent = np.array([efficiency, *limits[::-1]], dtype=float)
    if (percent <= 0).any() or (percent > 100).any() or min(units, sampled) <= 0:
        raise InputError("Efficiencies must be above 0 and at most 100, and areas above 0.")
    number = units / sampled * catch * 100 / percent
    found = {"number": number, "biomass": weight * number}
    return estimates({k: x[0] for k, x in found.items()}, {k: x[1:] for k, x in found.items()})


def percent_error(estimate: float, accepted: float) -> float:
    """The distance from the accepted value, as a percentage of it."""
    return 100 * abs(estimate - accepted) / accepted
