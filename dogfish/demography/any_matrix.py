"""Any one projection matrix, whose newborns may enter any stage (Caswell 2001)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.demography.model import shares
from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.display import listing
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_STAGES = 500
# Printed survivals are rounded, and may sum to a little over 1.
MOST_SURVIVAL = 1.005
RATES = ("lambda", "r", "r0", "generation_time", "time_between_generations", "damping_ratio")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StageMatrix(Result):
    """The demography of one matrix, in its own time step.

    Attributes
    ----------
    summary
        `lambda`, `r`, `r0`, `generation_time` (ln R₀ / r), `time_between_generations` (the mean age
        of parents in the stable stock) and the `damping_ratio`.
    by_stage
        Each `stage`'s `stable` share, `reproductive_value` (the first stage has 1), the
        `elasticity` of its column, and its `life_expectancy`.
    elasticities
        Of λ to each entry, laid out as the matrix.
    """

    by_stage: pd.DataFrame
    elasticities: pd.DataFrame

    def plot(self, ax: Axes | None = None) -> Axes:
        """Each stage's share of the stable numbers, and of the elasticity."""
        ax = style.axes_or_new(ax)
        place = np.arange(len(self.by_stage))
        for shift, name, label, colour in (
            (-0.2, "stable", "Stable numbers", style.BLUE),
            (0.2, "elasticity", "Elasticity of λ", style.GREEN),
        ):
            ax.bar(place + shift, 100 * self.by_stage[name], 0.4, color=colour, label=label)
        every = -(-len(place) // 8)
        ax.set_xticks(place[::every], [style.plain(x) for x in self.by_stage["stage"][::every]])
        ax.set(xlabel="Stage", ylabel="Share of the total (%)")
        ax.legend(frameon=False)
        return ax


@np.errstate(all="ignore")
def stage_matrix(
    matrix: ArrayLike, births: ArrayLike | None = None, stages: Sequence[str] | None = None
) -> StageMatrix:
    """Growth rate, stable stages, reproductive values, elasticities, R₀ and generation time.

    Checked against Rage's and popbio's matrices, and `Leslie`.

    Parameters
    ----------
    matrix
        The whole matrix A = U + F. A column is the stage that is left, and a row the one entered.
    births
        Its part F. By default the top row, whose first entry is survival if other stages, the
        last apart, also keep their fish.
    stages
        Their names.

    Examples
    --------
    >>> round(stage_matrix([[0, 8], [0.5, 0]]).value("lambda"), 6)
    2.0
    """
    a = _square("The matrix", matrix)
    names = [str(x) for x in (range(1, len(a) + 1) if stages is None else stages)]
    if len(names) != len(a):
        raise InputError(f"The matrix has {len(a)} stages, but {len(names)} names.")
    f, notes = _top_row(a) if births is None else (_square("The matrix of births", births), [])
    if f.shape != a.shape or (f > a + 1e-12).any():
        raise InputError("The births must be a part of the whole matrix, and of its size.")
    u = a - f
    cycles = _cycles(a)
    if not cycles:
        raise FitError(
            "No stage leads back to itself, so the stock dies out and has no growth rate. Check "
            "that the matrix holds the births."
        )
    growth = cycles[0][0]
    values = dict.fromkeys(RATES, np.nan) | {"lambda": growth, "r": np.log(growth)}
    w = v = expectancy = np.full(len(a), np.nan)

    breeding = [members for _, members in cycles if f[np.ix_(members, members)].any()]
    tied = len(cycles) > 1 and cycles[1][0] > growth * (1 - 1e-9)
    sound = len(breeding) == 1 and breeding[0] is cycles[0][1] and not tied
    outside = listing([x for i, x in enumerate(names) if i not in cycles[0][1]])
    if sound:
        w, v = _dominant(a, growth), _dominant(a.T, growth)
        sizes = np.sort(np.abs(np.linalg.eigvals(a)))
        values["damping_ratio"] = growth / sizes[-2] if len(a) > 1 and sizes[-2] else np.nan
        if outside:
            notes.append(
                f"The matrix is reducible: the life cycle leaves out {outside}. That is usual for "
                "a stage past breeding; otherwise look for a missing transition."
            )
        if values["damping_ratio"] < 1 + 1e-9:
            notes.append("Numbers will cycle round the stable stages, and never settle on them.")
    else:
        notes.append(
            "The matrix is reducible, and no one life cycle with births sets its growth. λ is that "
            f"of {listing([names[i] for i in cycles[0][1]])} alone. There are no stable stages, "
            "elasticities or generation time. Look for a missing transition or missing births, or "
            "analyse each part by itself."
        )

    survival = u.sum(axis=0)
    if survival.max() > MOST_SURVIVAL or np.abs(np.linalg.eigvals(u)).max() > 1 - 1e-12:
        notes.append(
            f"Without the births, stage {names[survival.argmax()]} has a survival of "
            f"{survival.max():.4g}, so there is no R₀, generation time or life expectancy. Check "
            "that columns are the stages left and rows those entered, or give survival and births "
            "as two matrices, matU and matF."
        )
    else:
        years = np.linalg.inv(np.eye(len(a)) - u)
        expectancy = years.sum(axis=0)
        if sound:
            values["r0"] = np.abs(np.linalg.eigvals(f @ years)).max()
            between = values["time_between_generations"] = growth * (v @ w) / (v @ f @ w)
            level = abs(values["r"]) < 1e-9
            values["generation_time"] = between if level else np.log(values["r0"]) / values["r"]
    elasticities = a * np.outer(v, w) / (growth * (v @ w))
    by_stage = {
        "stage": names,
        "stable": w,
        "reproductive_value": v / v[np.argmax(v > 0)],
        "elasticity": elasticities.sum(axis=0),
        "life_expectancy": expectancy,
    }
    return StageMatrix(
        summary=estimates(values),
        notes=tuple(notes),
        by_stage=pd.DataFrame(by_stage),
        elasticities=pd.DataFrame(elasticities, names, names),
    )


def _square(name: str, values: ArrayLike) -> Floats:
    try:
        matrix = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers only, in rows of one length.") from error
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        shape = " × ".join(map(str, matrix.shape))
        raise InputError(f"{name} is {shape}, and not square. Give each stage a row and a column.")
    if len(matrix) > MOST_STAGES:
        raise InputError(f"{name} has over {MOST_STAGES} stages. Give ages as a life table.")
    if len(bad := np.argwhere(~np.isfinite(matrix) | (matrix < 0))):
        row, column = bad[0] + 1
        raise InputError(f"{name} is missing or negative in row {row}, column {column}.")
    return matrix


def _top_row(a: Floats) -> tuple[Floats, list[str]]:
    births = a * (np.arange(len(a)) == 0)[:, None]
    if a[0, 0] and np.diag(a)[1:-1].any() and a[:, 0].sum() <= MOST_SURVIVAL:
        births[0, 0] = 0
        return births, ["The matrix's top row is read as births, but its first entry as survival."]
    also = ", its first entry too" if a[0, 0] else ""
    return births, [f"The matrix's top row is read as births{also}."]


def _cycles(a: Floats) -> list[tuple[float, np.ndarray]]:
    """The sets of stages that lead back to themselves, with their own λ, fastest first."""
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(a > 0, connection="strong")
    parts = (np.flatnonzero(labels == label) for label in range(count))
    rated = ((float(np.abs(np.linalg.eigvals(a[np.ix_(x, x)])).max()), x) for x in parts)
    return sorted((cycle for cycle in rated if cycle[0] > 0), key=lambda cycle: -cycle[0])


def _dominant(a: Floats, growth: float) -> Floats:
    values, vectors = np.linalg.eig(a)
    return shares(np.abs(vectors[:, np.abs(values - growth).argmin()]))
