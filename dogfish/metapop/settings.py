"""What is fixed in a metapopulation model: its areas, its biology and its error structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from dogfish.errors import InputError

MOST_AREAS, MOST_GEARS, MOST_BINS = 12, 8, 100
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
}
WHOLE = ("max_age", "age_bin", "years_followed", "year")
SCHEDULES = {
    "growth": ("year", "linf", "k", "t0", "winf"),
    "maturity": ("year", "a50", "delta"),
    "litter": ("year", "at_100", "slope"),
}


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
        Whether `winf` / `linf`³, the weight at a given length, changes linearly in place of `winf`.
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

    def __post_init__(self) -> None:
        for name in RANGES.keys() & vars(self).keys():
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
        bins = _listed("length_bins", self.length_bins, Real)
        usable = len(bins) == 3 and 0 < bins[2] <= bins[1] - bins[0] <= MOST_BINS * bins[2] < 1e9
        _require(
            usable, f"length_bins must be [first, last, width], with at most {MOST_BINS} classes."
        )
        _require(
            isinstance(self.interpolate_condition, bool),
            "interpolate_condition must be true or false.",
        )
        _listed("ignored_years", self.ignored_years, int)
        _require(isinstance(self.fixed, Mapping), "fixed must be a table of names and values.")
        _listed("the fixed values", list(self.fixed.values()), Real)

    @property
    def sexes(self) -> list[str]:
        return sorted({str(row.get("sex")) for row in self.growth})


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
