"""The likelihood of `fit_joint_growth`: who has which parameter, and what each fish adds."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from dogfish.growth.models import Family
from dogfish.growth.true_age import TrueAges
from dogfish.stats.arrays import Floats
from dogfish.stats.likelihood import normal_terms

Values = Mapping[str, Floats]


@dataclass(frozen=True)
class Form:
    """A curve, the scatter about it, and which parameters groups share or hold fixed.

    A parameter of one group alone has a key such as "linf:female". With `by_location`, the family's
    age of location (t0) is estimated in place of the birth length.
    """

    family: Family
    error: str
    shared: frozenset[str]
    fixed: Mapping[str, float]
    by_location: bool

    @property
    def scatter(self) -> str:
        return "cv" if self.error == "cv" else "sigma"

    @property
    def curve_names(self) -> list[str]:
        """The curve's estimated parameters."""
        birth = str(self.family.location) if self.by_location else "l0"
        return [birth if x == "l0" else x for x in self.family.parameters if x not in self.fixed]

    def keys(self, group: str) -> dict[str, str]:
        names = [*self.curve_names, self.scatter]
        return {name: name if name in self.shared else f"{name}:{group}" for name in names}

    def of_group(self, group: str, values: Values) -> dict[str, Floats]:
        """The group's parameters by their plain names, with `l0` in any case."""
        own = {name: values[key] for name, key in self.keys(group).items()}
        own |= {name: np.full_like(own["k"], x) for name, x in self.fixed.items()}
        if self.by_location and self.family.birth_share:
            located = np.exp(own["k"] * own[str(self.family.location)])
            own["l0"] = own["linf"] * self.family.birth_share(located)
        return own

    def mean(self, age: Floats, own: Values) -> Floats:
        return self.family.curve(age, *(own[name] for name in self.family.parameters))

    def normal(self, age: Floats, own: Values) -> tuple[Floats, Floats]:
        """The mean and SD of length at each age; of its log, under lognormal error."""
        mean, scatter = self.mean(age, own), own[self.scatter]
        if self.error == "cv":
            # A curve may dip below 0 at ages that no fish is likely to have.
            return mean, scatter * np.maximum(mean, 1e-9)
        if self.error == "lognormal":
            mean = np.log(np.maximum(mean, 1e-9)) - scatter**2 / 2
        return mean, np.broadcast_to(scatter, mean.shape)


@dataclass(frozen=True)
class KnownAges:
    """Fish whose age is taken as exact, as the count, mean and sum of squares at each age."""

    ages: Floats
    count: Floats
    mean: Floats
    within: Floats

    @classmethod
    def of(cls, age: Floats, response: Floats) -> Self:
        ages, at, count = np.unique(age, return_inverse=True, return_counts=True)
        mean = np.bincount(at, response) / count
        within = np.bincount(at, (response - mean[at]) ** 2).astype(float)
        return cls(ages, count.astype(float), mean, within)

    def terms(self, form: Form, own: Values) -> Floats:
        mean, sd = form.normal(self.ages, own)
        return self.count * normal_terms(self.mean, mean, sd) + self.within / (2 * sd**2)


@dataclass(frozen=True)
class ReadAges:
    """Fish whose true age is integrated out. Those alike in length and reads are counted once."""

    response: Floats
    count: Floats
    ages: TrueAges
    laplace: bool
    ages_at: Callable[[int], TrueAges]

    @classmethod
    def of(
        cls, reads: Floats, response: Floats, cv: float, distribution: str, laplace: bool
    ) -> Self:
        rows = np.column_stack([response, np.sort(np.nan_to_num(reads, nan=-1), axis=1)])
        kinds, count = np.unique(rows, axis=0, return_counts=True)
        distinct = np.where(kinds[:, 1:] < 0, np.nan, kinds[:, 1:])
        counts = count.astype(float)
        ages_at = partial(TrueAges.of, distinct, counts, cv, distribution)
        return cls(kinds[:, 0], counts, ages_at(1), laplace, ages_at)

    def coarse(self, form: Form, own: Values) -> bool:
        """Whether the curve rises by over two SDs between the ages that are summed over."""
        (mean,), (sd,) = form.normal(self.ages.grid, own)
        nodes = self.ages.nodes
        wide = np.diff(mean[nodes], axis=1) > 2 * sd[nodes[:, 1:]]
        return not self.laplace and (wide * self.ages.weights[:, 1:]).sum() > 0.1 * len(nodes)

    def terms(self, form: Form, own: Values) -> Floats:
        if self.laplace:
            return self.count * self.ages.laplace(
                lambda age: normal_terms(self.response, *form.normal(age, own)), len(own["k"])
            )
        return self.count * self.ages.integrate(self.response, *form.normal(self.ages.grid, own))


@dataclass(frozen=True)
class OwnScaleNewborns:
    """Newborns as Harry et al. (2019) have them: the SD of each is the CV times its own length."""

    length: Floats

    def terms(self, form: Form, own: Values) -> Floats:
        return normal_terms(self.length, own["l0"], own["cv"] * self.length)


@dataclass(frozen=True)
class Group:
    """One group's fish, at the mean of their reads, and the `parts` of their likelihood."""

    age: Floats
    length: Floats
    parts: tuple[KnownAges | ReadAges | OwnScaleNewborns, ...]

    def coarse(self, form: Form, own: Values) -> bool:
        return any(isinstance(x, ReadAges) and x.coarse(form, own) for x in self.parts)

    def refined(self) -> Self:
        """The same fish, with four times as many true ages to sum over."""
        parts = (
            replace(x, ages=x.ages_at(4)) if isinstance(x, ReadAges) else x for x in self.parts
        )
        return replace(self, parts=tuple(parts))


def fish_terms(form: Form, groups: Mapping[str, Group], values: Values) -> list[Floats]:
    """The negative log-likelihood of every part of every group, each with shape (sets, terms)."""
    return [
        part.terms(form, form.of_group(name, values))
        for name, group in groups.items()
        for part in group.parts
    ]
