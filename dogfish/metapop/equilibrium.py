"""The stock that a constant rate of fishing would leave, with the last year's biology and gears."""

from typing import NamedTuple

import numpy as np

from dogfish.errors import FitError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.projection import Projection
from dogfish.stats.arrays import Floats

# A trickle of recruits and of biomass keeps the logarithms of an emptied area finite.
TRICKLE = 1e-10
MOST_STEPS = 200


class State(NamedTuple):
    """By area, along the last axis."""

    recruits: Floats
    biomass: Floats
    pups: Floats
    catch: Floats


class Equilibria:
    """A `rate` is the sum over the gears in the most fished area; the rest keep their `shares`."""

    def __init__(self, found: Projection, shares: Floats) -> None:
        self.stock = stock = jax.device_get(arrays(found.model).stock)
        selection, self.movement = found._found["selection"], found._found["movement"]
        self.b0, self.unfished_pups = found._found["biomass"][0], found._found["spawning"][0]
        self.first = np.array([found._found["recruits"][0], self.b0])
        self.loss = np.tensordot(shares, selection.of_fish, 1)
        self.tonnes = np.tensordot(shares, selection.of_weight, 1) * stock.fished_weight[-1]

    def cohort(self, rate: float, recruits: Floats, biomass: Floats) -> State:
        """What the recruits come to, at the survival that the biomass allows; with a first axis."""
        stock, moves = self.stock, self.movement
        gain = stock.compensation * (1 - stock.survival) * (1 - biomass / self.b0)
        survival = np.maximum(stock.survival + gain, 0.01)[..., None, None]
        left, exposed = survival * (1 - rate * self.loss), 1.0
        if stock.continuous is not None:
            total = np.maximum(rate * self.loss - np.log(survival), 1e-9)
            left, exposed = np.exp(-total), -np.expm1(-total) / total
        left = left.transpose(3, 0, 2, 1)  # ages, cases, sexes, areas
        numbers = np.empty(left.shape)
        numbers[0] = recruits[:, None] / left.shape[2]
        for age in range(len(left) - 1):
            numbers[age + 1] = left[age] * (numbers[age] @ moves.T)
        staying = np.eye(len(moves)) - (1 - 1e-14) * left[-1, ..., None] * moves
        numbers[-1] = np.linalg.solve(staying, numbers[-1, ..., None])[..., 0]
        present = numbers @ moves.T
        return State(
            recruits,
            np.einsum("xcsa,sx->ca", numbers, stock.weight[-1]),
            np.einsum("xcsa,sx->ca", present * left, stock.births[-1]),
            (present.transpose(1, 3, 2, 0) * exposed * rate * self.tonnes).sum(axis=(2, 3)),
        )

    def pup_survival(self, pups: Floats) -> Floats:
        if (curve := self.stock.recruitment) is None:
            return np.ones(pups.shape)
        scarcity = 1 - (pups / self.unfished_pups) ** curve.beta
        return np.exp(np.maximum(curve.mortality * (curve.fraction * scarcity - 1), -50))

    def rebound(self, rate: float) -> float:
        """The recruits that one recruit leaves when the stock is nearly gone. It lasts above 1."""
        each = np.eye(len(self.b0))
        pups = self.cohort(rate, each, 0 * each).pups
        return np.abs(np.linalg.eigvals(pups * self.pup_survival(0 * pups))).max()

    def solve(self, rate: float, near: State | None = None) -> State:
        """By Newton's method in the logarithms of each area's recruits and biomass."""
        point = np.log(self.first if near is None else near[:2]).ravel()
        nudges = np.vstack([np.zeros(len(point)), 1e-6 * np.eye(len(point))])
        for _ in range(MOST_STEPS):
            recruits, biomass = np.hsplit(np.exp(point + nudges), 2)
            state = self.cohort(rate, recruits, biomass)
            after = np.hstack([state.pups * self.pup_survival(state.pups), state.biomass])
            gaps = np.log(after + TRICKLE * self.first.ravel()) - point - nudges
            if np.abs(gaps[0]).max() < 1e-11:
                return State(recruits[0], biomass[0], state.pups[0], state.catch[0])
            # The damping gives a step where an area is dying out, and its gap has no slope.
            slopes = (gaps[1:] - gaps[0]).T / 1e-6 - np.abs(gaps[0]).max() / 10 * np.eye(len(point))
            step = -np.linalg.solve(slopes, gaps[0])
            point += step / max(1, np.abs(step).max())
        raise FitError(f"No steady stock was found at a fishing rate of {rate:.3g}.")
