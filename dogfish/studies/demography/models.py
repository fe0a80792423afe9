"""Tribuzio's two Monte Carlo models, with the readings that her text leaves open as options."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, cached_property, partial
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.demography import Leslie, Stages, relative_numbers, selected_ages, staged_life_cycle
from dogfish.demography.model import MatrixModel
from dogfish.io.published import printed_values
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.bootstrap import check_replicates, interval
from dogfish.stats.result import estimates
from dogfish.studies.growth import alaska_curve
from dogfish.studies.life_history.printed import SOURCE

BATCH = 1000
STAGES = ("Neonate", "Juvenile", "Sub-adult", "Pregnant", "Resting")


@cache
def inputs() -> dict:
    return printed_values(SOURCE, "inputs-4")


def thresholds() -> dict[str, float]:
    """The three levels of risk, as shares of the stock in 2006."""
    return {"B_MSY": printed_values(SOURCE, "results-4")["msy_share"] / 100, "B50": 0.5, "B40": 0.4}


def mortality_triangle() -> list[float]:
    return [inputs()[f"mortality_{x}"] for x in ("low", "mode", "high")]


def longevity_triangle() -> list[float]:
    """The ages that 1% reach under the triangle of M, cut off at the last age class."""
    ages = -np.log(inputs()["last_survivors"]) / np.array(mortality_triangle()[::-1])
    return np.minimum(ages, inputs()["ages"] - 1).tolist()


@dataclass(frozen=True)
class Outcomes:
    """The `rates` of each draw that breeds, and the means `by_class` with their `errors`."""

    rates: pd.DataFrame
    by_class: pd.DataFrame
    errors: pd.DataFrame

    @property
    def summary(self) -> pd.DataFrame:
        """The mean and the 95% range of each rate. The doubling time is that of the mean r."""
        means = dict(self.rates.mean()) | {"doubling_time": np.log(2) / self.rates["r"].mean()}
        return estimates(means, {name: interval(values) for name, values in self.rates.items()})


@dataclass(frozen=True)
class Draws(ABC):
    """Random life histories from the printed distributions.

    Attributes
    ----------
    divisor
        What the printed fecundity is divided by: 2 for the two-year cycle, or 4 if it also counts
        pups of both sexes.
    mortality
        "per_class" draws M anew for each age or stage, and "per_draw" once for a whole life. A
        number fixes it.
    batch
        Which part of a larger Monte Carlo this is.
    likeliest_mortality
        The triangle of M is scaled to peak here. Longevity keeps its printed distribution.
    spread
        The share of the triangle's width that is kept, around its peak.
    age_at_maturity
        The mean of its distribution, in place of the printed one.
    """

    divisor: float
    mortality: str | float = "per_class"
    count: int = 10_000
    seed: int = 0
    batch: int = 0
    _: KW_ONLY
    likeliest_mortality: float | None = None
    spread: float = 1.0
    age_at_maturity: float | None = None

    @abstractmethod
    def model(self, f: ArrayLike = 0.0) -> MatrixModel:
        """One matrix for each draw, under the fishing mortality `f` in each class."""

    @abstractmethod
    def selectivity(self, first: Any = None) -> Floats:
        """1 from the `first` class that is caught; by default, from the printed one."""

    def batches(self) -> Iterator[Self]:
        """Parts that fit in the processor's cache, so that memory does not grow with the draws."""
        check_replicates(self.count, self.seed)
        if self.count <= BATCH:
            yield self
            return
        for number, first in enumerate(range(0, self.count, BATCH)):
            yield replace(self, count=min(BATCH, self.count - first), batch=number)

    def outcomes(self, f: ArrayLike = 0.0) -> Outcomes:
        """Solve every draw under the fishing mortality `f` in each class."""
        rates, moments = [], np.zeros(1)
        for part in self.batches():
            model = part.model(f)
            rates.append(breeding(model, pd.DataFrame(model.rates())))
            classes = {name: breeding(model, x) for name, x in model.by_class().items()}
            moments = moments + [
                [x.sum(axis=0), np.einsum("ij,ij->j", x, x)] for x in classes.values()
            ]
        table = pd.concat(rates, ignore_index=True)
        mean, square = moments.T.swapaxes(0, 1) / len(table)
        error = np.sqrt(np.maximum(square - mean**2, 0) / len(table))
        return Outcomes(table, *(pd.DataFrame(x, columns=list(classes)) for x in (mean, error)))

    def rates(self) -> pd.DataFrame:
        """The unfished rates of each draw that breeds: those of `outcomes`, at less cost."""
        models = (part.unfished for part in self.batches())
        return pd.concat([breeding(x, pd.DataFrame(x.rates())) for x in models], ignore_index=True)

    def mean_r(self, f: float, first: Any = None) -> float:
        return _mean_r(f, self.batches(), first)

    def limit(self, first: Any = None) -> float:
        """The F at which the mean r is 0: NaN if it is negative unfished, inf if F = 1 is safe."""
        from scipy.optimize import brentq

        mean_r = cache(partial(_mean_r, parts=list(self.batches()), first=first))
        if mean_r(0.0) < 0:
            return np.nan
        return np.inf if mean_r(1.0) > 0 else brentq(mean_r, 0, 1, xtol=1e-5)

    def remaining(self, f: ArrayLike) -> Floats:
        """Each draw's numbers after 20 years under `f`, as a share of its unfished start."""
        return relative_numbers(self.model(f), self.unfished.stable, int(inputs()["risk_years"]))

    @cached_property
    def unfished(self) -> MatrixModel:
        return self.model()

    @cached_property
    def maturity(self) -> Floats:
        ages = self._random("maturity").normal(self._maturity, inputs()["maturity_sd"], self.count)
        return np.maximum(ages.round(), 1)

    @property
    def _maturity(self) -> float:
        return inputs()["maturity_mean"] if self.age_at_maturity is None else self.age_at_maturity

    @property
    def _peak(self) -> float:
        if not isinstance(self.mortality, str):
            return self.mortality
        chosen = self.likeliest_mortality
        return inputs()["mortality_mode"] if chosen is None else chosen

    def _mortality(self, classes: int) -> Floats:
        if not isinstance(self.mortality, str):
            return np.full((self.count, classes), self.mortality)
        require_choice("way to draw M", self.mortality, ("per_class", "per_draw"))
        low, mode, high = mortality_triangle()
        shape = (self.count, classes if self.mortality == "per_class" else 1)
        drawn = self._random("mortality").triangular(low, mode, high, shape)
        return self._peak * (1 + self.spread * (drawn / mode - 1)) * np.ones(classes)

    def _random(self, name: str) -> np.random.Generator:
        """Each input has its own stream, so that readings differ in nothing but the reading."""
        return np.random.default_rng([self.seed, *name.encode(), self.batch])


@dataclass(frozen=True)
class AgeDraws(Draws):
    """The 120-age model, with knife-edge maturity, and litters from a female `growth` model.

    The text names no growth model; the ledger takes number "2". The SD of the litter at each age
    is not printed either. That of all litters stands in for it.
    """

    divisor: float = 4
    _: KW_ONLY
    growth: str = "1"
    first_capture: int | None = None

    def model(self, f: ArrayLike = 0.0) -> Leslie:
        return self._leslie.fished(f) if np.any(f) else self._leslie

    def selectivity(self, first: Any = None) -> Floats:
        usual = inputs()["first_capture"] if self.first_capture is None else self.first_capture
        return selected_ages(self._leslie, usual if first is None else first)

    def litters(self, age: ArrayLike) -> Floats:
        """The printed line of pups on length, at each `age`. It is negative for the young."""
        length = alaska_curve("female", self.growth)(age)
        return inputs()["litter_intercept"] + inputs()["litter_slope"] * length

    @cached_property
    def longevity(self) -> Floats:
        low, mode, high = longevity_triangle()
        return self._random("longevity").triangular(low, mode, high, self.count).round()

    @cached_property
    def _leslie(self) -> Leslie:
        age = np.arange(int(inputs()["ages"]))
        litter = self.litters(age)
        scatter = printed_values(SOURCE, "results-2")["litter_sd"]
        litter = np.maximum(
            self._random("litter").normal(litter, scatter, (self.count, len(age))), 0
        )
        survival = np.exp(-self._mortality(len(age))) * (age <= self.longevity[:, None])
        return Leslie(survival, litter * (age >= self.maturity[:, None]) / self.divisor)


@dataclass(frozen=True)
class StageDraws(Draws):
    """The five-stage model. Its λ for the stage durations is solved once, without the draws."""

    divisor: float = 2

    def model(self, f: ArrayLike = 0.0) -> Stages:
        mortality, years, pups = self.drawn
        return staged_life_cycle(np.exp(-mortality - np.asarray(f)), years, pups, self._growth)

    def selectivity(self, first: Any = None) -> Floats:
        return (np.arange(len(STAGES)) >= STAGES.index(first or "Sub-adult")).astype(float)

    @cached_property
    def drawn(self) -> tuple[Floats, Floats, Floats]:
        """M and the years in each stage, and the female pups a year."""
        juvenile = self._random("juvenile").integers(1, inputs()["juvenile_years"] + 1, self.count)
        pups = self._random("litter").normal(inputs()["pups_mean"], inputs()["pups_sd"], self.count)
        years = _durations(juvenile, self.maturity)
        return self._mortality(len(STAGES)), years, np.maximum(pups, 0) / self.divisor

    @cached_property
    def _growth(self) -> float:
        from scipy.optimize import brentq

        years = _durations((1 + inputs()["juvenile_years"]) / 2, self._maturity)
        cycle = (np.exp(-self._peak), years, inputs()["pups_mean"] / self.divisor)
        return brentq(lambda growth: np.exp(staged_life_cycle(*cycle, growth).r) - growth, 0.5, 2)


def _mean_r(f: float, parts: Iterable[Draws], first: Any) -> float:
    r = np.concatenate([part.model(f * part.selectivity(first)).r for part in parts])
    return float(r[np.isfinite(r)].mean())


def _durations(juvenile: Any, maturity: Any) -> Floats:
    stages = (1, juvenile, np.maximum(maturity - juvenile - 1, 1), inputs()["pregnant_years"], 1)
    return np.stack(np.broadcast_arrays(*stages), axis=-1)


def breeding(model: MatrixModel, values: Any) -> Any:
    """The draws that breed. In the rare other, fish die before they mature, and r has no value."""
    return values[model.r0 > 0]


def readings(**draws: Draws) -> pd.DataFrame:
    """One row for each named reading: r with its range, R₀, generation time and the F limit."""
    rows = []
    for name, reading in draws.items():
        outcomes = reading.outcomes()
        rates = outcomes.summary.set_index("quantity")
        r, lower, upper = rates.loc["r"]
        declining = (outcomes.rates["r"] < 0).mean()
        rest = rates.at["r0", "value"], rates.at["generation_time", "value"], reading.limit()
        rows.append((name, r, lower, upper, 100 * declining, *rest))
    columns = ["reading", "r", "2.5%", "97.5%", "% declining", "R₀", "T", "F at r = 0"]
    return pd.DataFrame(rows, columns=columns)
