"""Natural mortality from life history. The equations are those of Table 2.2 in Tribuzio (2010)."""

from collections.abc import Callable
from inspect import signature
from typing import Any

import numpy as np

from dogfish.errors import InputError
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing


def _chen_watanabe(k: float, t0: float, a50: float, max_age: float) -> float:
    """The median over the ages of a rate that falls until maturity."""
    age = np.arange(int(max_age) + 1)
    gap, beyond = np.exp(-k * (a50 - t0)), k * (age - a50)
    adult = 1 - gap + gap * beyond - gap * beyond**2 / 2
    return float(np.median(k / np.where(age < a50, 1 - np.exp(-k * (age - t0)), adult)))


def _pauly_length(linf: Any, k: Any, temperature: Any) -> Any:
    return np.exp(-0.0152) * linf**-0.279 * k**0.6543 * temperature**0.4634


def _pauly_weight(winf: Any, k: Any, temperature: Any) -> Any:
    return np.exp(-0.4852) * winf**-0.0824 * k**0.6757 * temperature**0.4627


_ESTIMATORS: dict[str, Callable[..., Any]] = {
    "alverson_carney": lambda k, max_age: 3 * k / np.expm1(0.38 * k * max_age),
    "chen_watanabe": np.vectorize(_chen_watanabe, otypes=[float]),
    "frisk": lambda k: np.exp(1.10 * np.log(k) - 0.8),
    "gunderson_dygert": lambda gsi: 0.03 + 1.68 * gsi,
    "hoenig": lambda max_age: np.exp(1.44 - 0.982 * np.log(max_age)),
    "jensen_maturity": lambda a50: 1.65 / a50,
    "jensen_theory": lambda k: 1.5 * k,
    "jensen_empirical": lambda k: 1.6 * k,
    "pauly_length": _pauly_length,
    "pauly_weight": _pauly_weight,
    "longevity": lambda max_age: 5.4 / max_age,
    "then_age": lambda max_age: 4.899 * max_age**-0.916,
    "then_growth": lambda linf, k: 4.118 * k**0.73 * linf**-0.33,
}
MORTALITY_ESTIMATORS = tuple(_ESTIMATORS)
"""Their names. `longevity`, 5.4 / maximum age, and the two rules of Then et al. (2015, as cited in
FSA) are later than Tribuzio's table. `then_growth` takes `linf` in cm, as FSA does; mm, which some
papers use, gives 47% of that M."""

MORTALITY_ERROR = 0.31
"""The SD of log M about the rule `longevity` (Hamel and Cope 2022, as assessments cite it).

It stands for the error of the other rules too.
"""


def natural_mortality(estimator: str, **inputs: Any) -> Any:
    """M per year by one of `MORTALITY_ESTIMATORS`. Inputs may be arrays; spare ones are ignored.

    The inputs are `k` (per year), `t0`, `a50` and `max_age` (years), `linf` (cm), `winf` (g),
    `temperature` (°C) and `gsi` (ovary weight as a share of body weight).

    Checked against FSA, and Table 2.2 in Tribuzio (2010); the ledger gives the rows that differ.

    >>> round(natural_mortality("jensen_maturity", a50=33), 3)
    0.05
    """
    require_choice("mortality estimator", estimator, MORTALITY_ESTIMATORS)
    formula = _ESTIMATORS[estimator]
    needs = signature(getattr(formula, "pyfunc", formula)).parameters
    if missing := [name for name in needs if inputs.get(name) is None]:
        raise InputError(f"The estimator {estimator} also needs: {listing(missing)}.")
    return formula(*(inputs[name] for name in needs))
