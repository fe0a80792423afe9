"""Stage-based matrices."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dogfish.demography.model import MatrixModel, shares
from dogfish.errors import InputError
from dogfish.stats.arrays import Floats


class Stages(MatrixModel):
    """Matrices of any life cycle whose newborns all enter the first stage.

    Checked against the killer whale and teasel matrices of popbio, and against `Leslie`.

    Parameters
    ----------
    transitions
        The share of each stage (column) alive in each stage (row) a year later, with shape
        (..., stages, stages).
    fertility
        The newborns counted next year for each female of a stage, with shape (..., stages).
    """

    def __init__(self, transitions: ArrayLike, fertility: ArrayLike) -> None:
        self.transitions = np.asarray(transitions, dtype=float)
        self._fertility = np.broadcast_to(fertility, self.transitions.shape[:-1]).astype(float)
        if (immortal := np.diagonal(self.transitions, axis1=-2, axis2=-1) >= 1).any():
            raise InputError(
                f"Survival is 1 or more in stage {np.argwhere(immortal)[0, -1] + 1}, whose fish "
                "would never die. Give a survival below 1."
            )
        self.matrix = self.transitions.copy()
        self.matrix[..., 0, :] += self._fertility

    def step(self, numbers: Floats) -> Floats:
        return np.einsum("...ij,...j->...i", self.matrix, numbers)

    @property
    def fertility(self) -> Floats:
        return self._fertility

    @cached_property
    def r(self) -> Floats:
        return np.log(np.linalg.eigvals(self.matrix).real.max(axis=-1))

    @cached_property
    def r0(self) -> Floats:
        return (self.fertility * self._years[..., 0]).sum(axis=-1)

    @cached_property
    @np.errstate(all="ignore")
    def parent_age(self) -> Floats:
        return (self.fertility * (self._years @ self._years)[..., 0]).sum(axis=-1) / self.r0

    @cached_property
    def stable(self) -> Floats:
        return _dominant(self.matrix)

    @cached_property
    def reproductive_value(self) -> Floats:
        return _dominant(np.swapaxes(self.matrix, -1, -2))

    @cached_property
    def _years(self) -> Floats:
        """The fundamental matrix: the years spent in each stage, from each stage."""
        return np.linalg.inv(np.eye(self.matrix.shape[-1]) - self.transitions)


def _dominant(matrix: Floats) -> Floats:
    values, vectors = np.linalg.eig(matrix)
    largest = values.real.argmax(axis=-1)[..., None, None]
    return shares(np.abs(np.take_along_axis(vectors, largest, axis=-1)[..., 0]))


@np.errstate(all="ignore")
def staged_life_cycle(
    survival: ArrayLike, years: ArrayLike, pups: ArrayLike, growth: float = 1.0
) -> Stages:
    """Stages passed in order, of which the last two, pregnant and resting, alternate.

    These are Eqs. 4.4 and 4.5 in Tribuzio (2010).

    Parameters
    ----------
    survival, years
        The yearly survival in each stage and the years that it lasts, with shape (..., stages).
    pups
        Female pups per pregnant female per year.
    growth
        The λ that sets the ages within a stage, and so the share that leaves it each year.
    """
    alive, lasting = np.broadcast_arrays(np.asarray(survival, float), np.asarray(years, float))
    ratio = alive / growth
    leaving = (ratio**lasting - ratio ** (lasting - 1)) / (ratio**lasting - 1)
    leaving = np.where(np.abs(ratio - 1) < 1e-9, 1 / lasting, leaving)
    stage = np.arange(alive.shape[-1])
    transitions = np.zeros((*alive.shape, len(stage)))
    transitions[..., stage, stage] = alive * (1 - leaving)
    transitions[..., [*stage[1:], stage[-2]], stage] = alive * leaving
    return Stages(transitions, alive * (stage == stage[-2]) * np.asarray(pups)[..., None])
