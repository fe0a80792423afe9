"""Growth curves, and the ten ways in which they are fitted.

Every curve is written with the length at birth, `l0`. That form is the closest to linear, so it
converges best, and a birth length is fixed by holding one parameter still.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from dogfish.errors import InputError
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.least_squares import Slopes

DEFAULT_SLOPE = 1.0
MOST_YEARLY_STEPS = 1000


def _von_bertalanffy(age: Floats, linf: Floats, k: Floats, l0: Floats) -> Floats:
    return linf - (linf - l0) * np.exp(-k * age)


def _von_bertalanffy_slopes(age: Floats, linf: Floats, k: Floats, l0: Floats) -> Sequence[Floats]:
    to_grow = np.exp(-k * age)
    return 1 - to_grow, (linf - l0) * age * to_grow, to_grow


def _gompertz(age: Floats, linf: Floats, k: Floats, l0: Floats) -> Floats:
    return l0 * np.exp(np.log(linf / l0) * (1 - np.exp(-k * age)))


def _logistic(age: Floats, linf: Floats, k: Floats, l0: Floats) -> Floats:
    return linf / (1 + (linf / l0 - 1) * np.exp(-k * age))


def _two_phase(
    age: Floats, linf: Floats, k: Floats, l0: Floats, h: Floats, th: Floats, slope: Floats
) -> Floats:
    """Yearly von Bertalanffy steps, with k scaled by the pace A at the start of each year.

    The steps telescope into one von Bertalanffy curve over the running sum of A.
    """
    if age.max(initial=0) > MOST_YEARLY_STEPS or age.min(initial=0) < 0:
        raise InputError(f"The two-phase model needs ages from 0 to {MOST_YEARLY_STEPS} years.")
    whole = age.astype(int)
    pace = 1 - h * expit(slope * (np.arange(whole.max(initial=0) + 1) - th))
    pace = np.where(h <= 1, pace, np.nan)  # beyond 1, fish would shrink
    elapsed = (np.cumsum(pace, axis=-1) - pace)[..., whole] + pace[..., whole] * (age - whole)
    return _von_bertalanffy(elapsed, linf, k, l0)


@dataclass(frozen=True)
class Family:
    """A curve. Most have a second form, in which an age, the `location`, replaces `l0`."""

    curve: Callable[..., Floats]
    parameters: tuple[str, ...] = ("linf", "k", "l0")
    location: str | None = None
    # l0 / linf as a function of exp(k * location), and its inverse.
    birth_share: Callable[[Floats], Floats] | None = None
    inverse_share: Callable[[Floats], Floats] | None = None
    # The curve's derivative by each parameter. It only saves time.
    slopes: Callable[..., Sequence[Floats]] | None = None

    def predict(self, age: Floats, parameters: Floats) -> Floats:
        """Lengths (sets, ages) for parameters (sets, p)."""
        return self.curve(age, *parameters.T[:, :, None])

    def derivatives(self, age: Floats) -> Slopes | None:
        slopes = self.slopes
        return (lambda parameters: slopes(age, *parameters.T[:, :, None])) if slopes else None

    @np.errstate(all="ignore")
    def named(self, parameters: Floats) -> dict[str, Floats]:
        """The columns of `parameters` by name, and the location that follows from them."""
        values = dict(zip(self.parameters, parameters.T, strict=True))
        if self.location and self.inverse_share:
            share = values["l0"] / values["linf"]
            values[self.location] = np.log(self.inverse_share(share)) / values["k"]
        return values


VON_BERTALANFFY = Family(
    _von_bertalanffy,
    location="t0",
    birth_share=lambda x: 1 - x,
    inverse_share=lambda s: 1 - s,
    slopes=_von_bertalanffy_slopes,
)
GOMPERTZ = Family(
    _gompertz, location="t0", birth_share=lambda x: np.exp(-x), inverse_share=lambda s: -np.log(s)
)
LOGISTIC = Family(
    _logistic, location="a", birth_share=lambda x: 1 / (1 + x), inverse_share=lambda s: 1 / s - 1
)
TWO_PHASE = Family(_two_phase, ("linf", "k", "l0", "h", "th", "slope"))


@dataclass(frozen=True)
class Model:
    family: Family
    birth: Literal["free", "fixed", "from_vb"] = "free"


SPECIFICATIONS = {
    "vb": Model(VON_BERTALANFFY),
    "vb_fixed": Model(VON_BERTALANFFY, "fixed"),
    "two_phase": Model(TWO_PHASE),
    "two_phase_vb": Model(TWO_PHASE, "from_vb"),
    "two_phase_fixed": Model(TWO_PHASE, "fixed"),
    "gompertz": Model(GOMPERTZ),
    "gompertz_l0": Model(GOMPERTZ),
    "gompertz_fixed": Model(GOMPERTZ, "fixed"),
    "gompertz_vb": Model(GOMPERTZ, "from_vb"),
    "logistic": Model(LOGISTIC),
}
MODELS = tuple(SPECIFICATIONS)
"""Names of the models. `_fixed` holds the birth length at a given value, `_vb` at that of `vb`."""


def specification(model: str) -> Model:
    require_choice("growth model", model, MODELS)
    return SPECIFICATIONS[model]


def length_at_age(age: ArrayLike, model: str = "vb", **parameters: float) -> Floats:
    """Mean length at `age` (years), in the unit of `linf`.

    Give `linf`, `k` (per year), and either `l0` or the curve's own location: `t0`, or `a` for the
    logistic. The two-phase curve takes `l0`, `h`, `th` and, optionally, `slope`. The equations
    are those of Table 3.2 in Tribuzio (2010).

    Checked against the equations as printed, and the two-phase recursion step by step.

    >>> length_at_age([0, 10], linf=100, k=0.1, t0=-2).round(1)
    array([18.1, 69.9])
    """
    family = specification(model).family
    known = {"slope": DEFAULT_SLOPE, **parameters}
    if "l0" not in known and family.birth_share and {"linf", "k", family.location} <= set(known):
        located = np.exp(known["k"] * known[str(family.location)])
        known["l0"] = known["linf"] * float(family.birth_share(located))
    if missing := [name for name in family.parameters if name not in known]:
        raise InputError(f"The {model} curve also needs: {', '.join(missing)}.")
    ages = np.asarray(age, dtype=float)
    values = np.array([[known[name] for name in family.parameters]], dtype=float)
    return family.predict(ages.ravel(), values).reshape(ages.shape)
