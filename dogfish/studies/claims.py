"""A claim: one printed result, what we compute for it, and the status that follows."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from dogfish.io.published import Printed
from dogfish.stats.display import format_value

Status = Literal["reproduced", "approximate", "differs", "needs_data"]
STATUSES = get_args(Status)
Kind = Literal["result", "bookkeeping"]
# Why a claim differs, as far as we can tell.
CAUSES = {
    "equation": "The printed equation or method gives another value",
    "text_against_table": "The text and a table, or two tables, disagree",
    "arithmetic": "Arithmetic or units",
    "lost_input": "An input is not printed, or is lost from our scan",
    "our_reading": "Perhaps our own reading of the method",
    "unknown": "Not known",
    "scan": "Probably the scan",
    "last_digit": "The last digit",
}
NEGLIGIBLE = ("last_digit",)
APPROXIMATE = 0.10
MONTE_CARLO_ERRORS = 3
RECOVERY_ERRORS = 4
_BOUNDS = {"<": operator.lt, ">": operator.gt, "≤": operator.le, "≥": operator.ge}


@dataclass(frozen=True)
class Estimate:
    """A computed `value`, and the range that the rounding of its inputs, or chance, allows it."""

    value: float
    low: float
    high: float


Computed = Estimate | float | np.ndarray | str | None


def as_estimate(computed: Computed) -> Estimate | str | None:
    """A plain number is exact, and a bool becomes "yes" or "no"."""
    if isinstance(computed, bool | np.bool_):
        return "yes" if computed else "no"
    if computed is None or isinstance(computed, Estimate | str):
        return computed
    return Estimate(*[float(computed)] * 3)


def is_quantity(printed: Printed | str) -> bool:
    """Whether it is a number or a bound, and not words."""
    return isinstance(printed, Printed) or printed[0] in _BOUNDS


def rounded(formula: Callable[..., Any], *inputs: float) -> Estimate:
    """`formula(*inputs)`, and its range when each `Printed` input moves within its rounding.

    Every input is pushed the way that lowers the result, and then the way that raises it.

    >>> rounded(lambda a, b: a - b, Printed("3"), Printed("1"))
    Estimate(value=2.0, low=1.0, high=3.0)
    """

    def at(values: np.ndarray) -> float:
        return float(np.asarray(formula(*values.tolist())).item())

    centre = np.array(inputs, dtype=float)
    slack = np.array([x.rounding if isinstance(x, Printed) else 0.0 for x in inputs])
    value = at(centre)
    signs = [np.sign(at(centre + step) - value) if step.any() else 0 for step in np.diag(slack)]
    ends = (value, at(centre - signs * slack), at(centre + signs * slack))
    return Estimate(value, min(ends), max(ends))


def rounded_sum(*parts: float) -> Estimate:
    """A sum, and its range over the rounding of its `parts`."""
    return rounded(lambda *x: sum(x), *parts)


def monte_carlo(value: float, standard_error: float) -> Estimate:
    """A result of random draws, which may lie three standard errors from the true one."""
    reach = MONTE_CARLO_ERRORS * float(standard_error)
    return Estimate(float(value), float(value) - reach, float(value) + reach)


@dataclass(frozen=True)
class Recovery:
    """What our method returns from a sample of `size` that was simulated from a known `truth`."""

    truth: float
    estimate: float
    standard_error: float
    size: int

    @classmethod
    def of(cls, truth: float, fit: Any, quantity: str, size: int) -> "Recovery":
        """From the value and the standard error of a `quantity` of a fitted result."""
        return cls(truth, fit.value(quantity), fit.standard_error(quantity), size)

    @property
    def succeeded(self) -> bool:
        return abs(self.estimate - self.truth) <= RECOVERY_ERRORS * self.standard_error

    @property
    def outcome(self) -> str:
        """A test that an estimate of zero would pass too is "not informative"."""
        if not np.isfinite(self.estimate):
            return "not identified"
        if not self.succeeded:
            return "missed"
        informative = abs(self.truth) > RECOVERY_ERRORS * self.standard_error
        return "recovered" if informative else "not informative"

    def __str__(self) -> str:
        truth, estimate = (format_value(float(x), 3) for x in (self.truth, self.estimate))
        error = format_value(float(self.standard_error), 2)
        estimated = f"we estimate {estimate} (SE {error})"
        outcome = {
            "recovered": estimated,
            "not informative": f"{estimated}, which is not informative, since 0 would pass too",
            "missed": f"{estimated}, a miss",
            "not identified": "the sample does not identify it",
        }[self.outcome]
        return f"Simulated sample of {self.size:,}, true value {truth}: {outcome}."


@dataclass(frozen=True)
class Claim:
    """`printed` is a number, a bound such as "<0.05", or text. `computed` is None without data.

    A `reading` is our choice where the text leaves the method open, or an input that was solved
    backwards. Either makes the claim `approximate` at best. A `public` claim rests on public data:
    until they are downloaded it needs data, and that is no change.

    A result takes a method to recompute; a sum, a share or a repeated number is of the `kind`
    "bookkeeping", and so is one that was `observed`. `within` is an absolute band in place of the
    10% that a reading is allowed. A `retired` claim is found by its id, and is otherwise left out.
    One that this machine cannot compute says why it is `unavailable`, and waits as public ones do.
    """

    id: str
    source: str
    where: str
    what: str
    printed: Printed | str
    computed: Estimate | str | None
    expected: Status
    note: str = ""
    reading: str = ""
    recovery: Recovery | None = None
    public: bool = False
    kind: Kind = "result"
    observed: bool = False
    cause: str = ""
    within: float | None = None
    retired: bool = False
    unavailable: str = ""

    @property
    def recovery_outcome(self) -> str | None:
        """What stands in for a check, where the data were never printed."""
        if self.status != "needs_data":
            return None
        if self.observed:
            return "observed"
        return self.recovery.outcome if self.recovery else "untested"

    @property
    def awaits_download(self) -> bool:
        return bool(self.unavailable) or (self.public and self.computed is None)

    @property
    def value(self) -> float | str | None:
        """The computed side."""
        return self.computed.value if isinstance(self.computed, Estimate) else self.computed

    @property
    def status(self) -> Status:
        if self.computed is None:
            return "needs_data"
        if self._agrees():
            return "approximate" if self.reading else "reproduced"
        if self.reading and isinstance(self.printed, Printed) and isinstance(self.value, float):
            band = APPROXIMATE * abs(self.printed) if self.within is None else self.within
            return "approximate" if abs(self.value - self.printed) <= band else "differs"
        return "differs"

    @property
    def explanation(self) -> str:
        if self.awaits_download:
            waiting = "It rests on public data. Run `dogfish download` to check it."
            return self.unavailable or waiting
        reading = f"Our reading: {self.reading}" if self.reading else ""
        data = "An observation, with no method to test." if self.observed else ""
        return " ".join(filter(None, (reading, self.note, data, str(self.recovery or ""))))

    def _agrees(self) -> bool:
        if not isinstance(self.computed, Estimate):
            return self.computed == getattr(self.printed, "text", self.printed)
        low, high = self.computed.low, self.computed.high
        if isinstance(self.printed, Printed):
            # A value exactly halfway may be rounded either way.
            slack = self.printed.rounding * (1 + 1e-9)
            return low <= self.printed + slack and self.printed - slack <= high
        holds = _BOUNDS[self.printed[0]]
        return any(holds(end, float(self.printed[1:])) for end in (low, high))
