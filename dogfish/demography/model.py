"""What a projection matrix tells, whether its classes are ages or stages."""

from abc import ABC, abstractmethod

import numpy as np

from dogfish.stats.arrays import Floats


class MatrixModel(ABC):
    """A female-only model with a yearly step. Leading axes of its arrays hold separate models.

    The definitions are those of Caswell (2001), as cited in Tribuzio (2010, section 4.3.1).
    """

    @property
    @abstractmethod
    def r(self) -> Floats:
        """The rate of increase per year, ln λ; minus infinity if no class breeds."""

    @property
    @abstractmethod
    def r0(self) -> Floats:
        """The net reproductive rate, or female pups in the lifetime of a newborn female."""

    @property
    @abstractmethod
    def parent_age(self) -> Floats:
        """The mean age at which a cohort bears its pups, μ₁, in years."""

    @property
    @abstractmethod
    def stable(self) -> Floats:
        """The stable distribution over the classes. It is the right eigenvector, summing to 1."""

    @property
    @abstractmethod
    def reproductive_value(self) -> Floats:
        """The left eigenvector, summing to 1."""

    @property
    @abstractmethod
    def fertility(self) -> Floats:
        """The newborns counted next year for each female of a class counted now."""

    @abstractmethod
    def step(self, numbers: Floats) -> Floats:
        """The numbers in each class a year later."""

    @np.errstate(all="ignore")
    def rates(self) -> dict[str, Floats]:
        """λ, r, R₀, and in years the generation time, mean age of parents and doubling time.

        The doubling time is ln 2 / r, so that a negative one is a halving time.
        """
        r = self.r
        # ln R₀ / r tends to the mean age of parents as both go to zero.
        generation = np.where(np.abs(r) < 1e-9, self.parent_age, np.log(self.r0) / r)
        return {
            "lambda": np.exp(r),
            "r": r,
            "r0": self.r0,
            "generation_time": generation,
            "parent_age": self.parent_age,
            "doubling_time": np.log(2) / r,
        }

    @np.errstate(all="ignore")
    def by_class(self) -> dict[str, Floats]:
        """The stable distribution, reproductive value, and the elasticities of λ.

        The elasticities are those of Eq. 4.6 in Tribuzio (2010), summed over the survival terms
        of a class's column, and for its fertility term. Together they sum to 1.
        """
        w, v = self.stable, self.reproductive_value
        scale = (v * w).sum(axis=-1, keepdims=True)
        births = self.fertility * v[..., :1] * w / (np.exp(self.r)[..., None] * scale)
        # A column's elasticities sum to its class's share of all reproductive value.
        survival = v * w / scale - births
        return {
            "stable": w,
            "reproductive_value": v,
            "survival_elasticity": np.where(survival <= 1e-13 * births, 0, survival),
            "fecundity_elasticity": births,
        }


def shares(values: Floats) -> Floats:
    return values / values.sum(axis=-1, keepdims=True)
