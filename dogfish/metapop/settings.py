"""What is fixed in a metapopulation model: its areas, its biology and its error structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from dogfish.errors import InputError

MOST_AREAS, MOST_GEARS, MOST_BINS = 12, 24, 100
# The least and the greatest value of each number.
RANGES = {
    "max_age": (2, 150),
    "length_cv": (0.01, 1),
    "cycle": (0.1, 10),
    "least_litter": (-1e4, 1e4),
    "compensation": (0, 1),
    "discard_mortality": (0, 1),
    "ageing_cv": (0, 1),
    "age_bin": (1, 50),
    "sample_divisor": (0.01, 1e6),
    "overdispersion": (1, 1e3),
    "years_followed": (0, 50),
    "year": (0, 3000),
    "linf": (1, 2000),
    "k": (1e-4, 10),
    "t0": (-100, 1),
    "winf": (1e-4, 1e5),
    "a50": (0, 150),
    "delta": (0.01, 150),
    "at_100": (-1e4, 1e4),
    "slope": (-100, 100),
    "exponent": (1, 5),
    "cv_young": (0.001, 1),
    "cv_old": (0.001, 1),
    "l50": (0, 2000),
    "natural_mortality": (0.001, 3),
    "z_fraction": (0, 1),
    "z_beta": (0.01, 20),
    "first_mature_age": (0, 150),
    "plus_group_decay": (0.001, 10),
    "added_share": (1e-12, 0.1),
    "mean_weight_df": (1, 1e6),
    "edge_weight": (1e-4, 1),
}
WHOLE = ("max_age", "age_bin", "years_followed", "year", "first_mature_age")
SCHEDULES = {
    "growth": ("year", "linf", "k", "t0", "winf"),
    "maturity": ("year", "a50", "delta"),
    "litter": ("year", "at_100", "slope"),
}
# What a row may hold besides, or instead, in a model with `population_bins`.
BY_LENGTH = {
    "growth": ("year", "linf", "k", "t0", "winf", "exponent", "cv_young", "cv_old"),
    "maturity": ("year", "l50", "delta"),
}
SHAPES = ("age", "length", "dome", "flat")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Lengths are in cm and weights in kg. Schedules change linearly between their years.

    Attributes
    ----------
    areas, links, gears
        Names. Fish move directly only between the two areas of a link.
    growth
        Rows of `sex`, `year`, `linf`, `k`, `t0` and `winf`. Weight is `winf` × (length / `linf`)³.
        With "female" alone, both sexes grow alike.
    maturity, litter
        Rows of `year`, `a50` and `delta`; and of `year`, the pups `at_100` cm and their `slope`.
    interpolate_condition
        Whether `winf / linf³`, the weight at a given length, changes linearly in place of `winf`.
    least_litter
        The floor under the litter's straight line, which would otherwise be negative in small fish.
    max_age, length_cv, cycle
        The plus group, the scatter of length at age, and the years between litters.
    compensation
        The share of natural deaths that stops as an area empties.
    length_bins, age_bin
        The first and last lower edge and the width of the length classes; the width of age classes.
    sample_divisor
        Fish measured per independent observation.
    overdispersion
        τ, the variance of a year's recaptures over their mean.
    years_followed, ignored_years
        Years after a group's last release; years whose total recaptures are not fitted. A total
        without years is not fitted if its group is followed through one; its areas still are.
    fixed
        Parameters held at a value, by name, such as "reporting" or "retention dart".
    natural_mortality, z_fraction, z_beta
        Without M, survival is what holds the unfished stock level, and every pup is a recruit. With
        M, pups are counted on 1 January, and their mortality z₀ holds it level. That falls to
        `z₀ (1 − z_fraction (1 − depletion^z_beta))` as pups grow scarce. `compensation` still
        acts on the older fish, unless it is 0.
    continuous
        Whether gears fish all year beside natural deaths, and are sampled at mid-year. Otherwise
        they fish in one pulse, and are sampled at the census.
    population_bins
        The first and last lower edge and the width of the lengths over which weight, litters and
        selectivity are averaged. Then growth has one row a sex, which may add the `exponent` of
        weight with `cv_young` and `cv_old`, the scatter at birth and at `linf`; and maturity may
        have `l50` for `a50`.
    first_mature_age, plus_group_decay
        Younger fish bear nothing. With a decay, the plus group is longer than its youngest fish: it
        spans as many ages again, whose numbers fall at that rate and whose length rises to `linf`.
    selectivity, mirrors
        Each gear's shape: "age" (logistic, the default), "length" (logistic), "dome" (the double
        normal) or "flat". A gear among the `mirrors` takes the curve of the gear that it names.
    counted
        The indices that are of numbers, not of weight.
    weights
        Multipliers of a data set's misfit: "index NAME", or "length", "age" or "mean_weight GEAR".
    added_share, mean_weight_df
        What is added to every class's share; the degrees of freedom of a mean weight's t error.
    priors
        By parameter, any of `low` and `high`, and of a normal `mean` and `sd` (for b0, of its
        logarithm). Four kinds of parameter exist only if named here or in `fixed`: "log_q INDEX",
        else solved for; "extra_sd INDEX", added to its cv; and "first GEAR" and "last GEAR", the
        logits of a dome at its ends.
    edge_weight
        How hard the search is kept from the bounds. At 1 it finds the mode of the logits; at 0.001,
        as in Stock Synthesis, very nearly that of the parameters themselves.
    """

    areas: Sequence[str]
    links: Sequence[Sequence[str]] = ()
    gears: Sequence[str]
    growth: Sequence[Mapping[str, Any]]
    maturity: Sequence[Mapping[str, float]]
    litter: Sequence[Mapping[str, float]]
    interpolate_condition: bool = False
    least_litter: float = 0.0
    max_age: int = 60
    length_cv: float = 0.13
    cycle: float = 2.0
    compensation: float = 0.5
    discard_mortality: float = 0.5
    length_bins: Sequence[float] = (20, 120, 5)
    age_bin: int = 2
    ageing_cv: float = 0.19
    sample_divisor: float = 10.0
    overdispersion: float = 2.0
    years_followed: int = 15
    ignored_years: Sequence[int] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)
    natural_mortality: float | None = None
    z_fraction: float = 0.0
    z_beta: float = 1.0
    continuous: bool = False
    population_bins: Sequence[float] | None = None
    first_mature_age: int = 0
    plus_group_decay: float | None = None
    selectivity: Mapping[str, str] = field(default_factory=dict)
    mirrors: Mapping[str, str] = field(default_factory=dict)
    counted: Sequence[str] = ()
    weights: Mapping[str, float] = field(default_factory=dict)
    added_share: float = 0.001
    mean_weight_df: float = 30.0
    priors: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    edge_weight: float = 1.0

    def __post_init__(self) -> None:
        for name in RANGES.keys() & vars(self).keys():
            if getattr(self, name) is not None or getattr(Settings, name) is not None:
                _check_number(name, getattr(self, name))
        for name, most in (("areas", MOST_AREAS), ("gears", MOST_GEARS)):
            names = _listed(name, getattr(self, name), str)
            _require(
                0 < len(set(names)) == len(names) <= most,
                f"{name} needs from 1 to {most} different names.",
            )
        pairs = [
            frozenset(_listed("a link", x, str)) for x in _listed("links", self.links, list | tuple)
        ]
        for pair, link in zip(pairs, self.links, strict=True):
            known = len(link) == len(pair) == 2 and pair <= set(self.areas)
            _require(
                known and pairs.count(pair) == 1,
                f"the link {list(link)} must join two of the areas, once.",
            )
        for name, keys in SCHEDULES.items():
            rows = _listed(name, getattr(self, name), Mapping)
            _require(
                len({(str(x.get("sex")), str(x.get("year"))) for x in rows}) == len(rows) > 0,
                f"{name} needs rows of different years.",
            )
            if set(rows[0]) - {"sex"} == set(BY_LENGTH.get(name, keys)) != set(keys):
                keys = BY_LENGTH[name]
                _require(bool(self.population_bins), f"this {name} needs population_bins.")
            for row in rows:
                _require(
                    set(row) - {"sex"} == set(keys),
                    f"each row of {name} needs just {', '.join(keys)}.",
                )
                for key in keys:
                    _check_number(key, row[key], f" in {name}")
        _require(
            set(self.sexes) in ({"female"}, {"female", "male"}),
            'growth needs the sex "female", and may have "male".',
        )
        _check_bins("length_bins", self.length_bins, MOST_BINS)
        for name in ("interpolate_condition", "continuous"):
            _require(isinstance(getattr(self, name), bool), f"{name} must be true or false.")
        _listed("counted", self.counted, str)
        _listed("ignored_years", self.ignored_years, int)
        kinds: dict[str, Any] = {"selectivity": str, "mirrors": str, "priors": Mapping}
        for name, kind in ({"fixed": Real, "weights": Real} | kinds).items():
            table = getattr(self, name)
            _require(isinstance(table, Mapping), f"{name} must be a table of names and values.")
            _listed(f"the {name} values", list(table.values()), kind)
        _require(all(0 <= x <= 1e6 for x in self.weights.values()), "weights go from 0 to 1e6.")
        _require(
            self.natural_mortality is not None or self.z_fraction == 0,
            "z_fraction needs natural_mortality.",
        )
        self._check_gears()
        self._check_lengths()

    @property
    def sexes(self) -> list[str]:
        return sorted({str(row.get("sex")) for row in self.growth})

    @property
    def shapes(self) -> dict[str, str]:
        """The shape of each gear that has a curve of its own."""
        return {x: self.selectivity.get(x, "age") for x in self.gears if x not in self.mirrors}

    def _check_gears(self) -> None:
        for gear, shape in self.selectivity.items():
            _require(
                gear in self.shapes, f"selectivity names {gear!r}, which is no gear or a mirror."
            )
            _require(shape in SHAPES, f"the selectivity of {gear!r} must be one of {SHAPES}.")
            _require(
                shape in ("age", "flat") or bool(self.population_bins),
                f"the selectivity of {gear!r} needs population_bins.",
            )
        for gear, other in self.mirrors.items():
            _require(
                gear in self.gears and other in self.shapes,
                f"mirrors must pair a gear with one that has its own curve, not {gear!r} with "
                f"{other!r}.",
            )

    def _check_lengths(self) -> None:
        if self.population_bins is None:
            _require(self.plus_group_decay is None, "plus_group_decay needs population_bins.")
            return
        _check_bins("population_bins", self.population_bins, 3 * MOST_BINS)
        _require(
            len(self.growth) == len(self.sexes), "with population_bins, growth has one row a sex."
        )
        (first, last, width), (low, high, step) = self.population_bins, self.length_bins
        steps = ((low - first) / width, step / width)
        _require(
            0 <= first <= low and high <= last and all(abs(x - round(x)) < 1e-6 for x in steps),
            "each edge of length_bins must be an edge of population_bins.",
        )


def _check_bins(name: str, given: Any, most: int) -> None:
    bins = _listed(name, given, Real)
    usable = len(bins) == 3 and 0 < bins[2] <= bins[1] - bins[0] <= most * bins[2] < 1e9
    _require(usable, f"{name} must be [first, last, width], with at most {most} classes.")


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(f"settings: {message}")


def _listed(name: str, values: Any, kind: Any) -> Sequence:
    kinds: dict[Any, str] = {
        str: "names in quotes",
        Real: "numbers",
        int: "whole numbers",
        Mapping: "tables",
    }
    valid = isinstance(values, list | tuple) and all(isinstance(x, kind) for x in values)
    _require(valid, f"{name} must be a list of {kinds.get(kind, 'lists')}.")
    return values


def _check_number(name: str, value: Any, where: str = "") -> None:
    low, high = RANGES[name]
    valid = isinstance(value, int if name in WHOLE else int | float) and low <= value <= high
    _require(
        valid,
        f"{name}{where} must be a {'whole ' * (name in WHOLE)}number from {low:g} to "
        f"{high:g}, not {value!r}.",
    )
