"""The share of a known number of fish that one haul takes (chapter 2 of Wright 2013)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Efficiency(Result):
    """`efficiency` is the mean percentage caught per haul, with a t interval, as Wright gives it.

    `pooled_efficiency` divides all catches by all fish present, with a binomial interval. It gives
    less weight to the last hauls, where one fish is a large share. `hauls` holds `trial`, `haul`,
    `catch`, `present` and `percent`.
    """

    hauls: pd.DataFrame

    def plot(self, ax: Axes | None = None) -> Axes:
        """The percentage caught in each haul."""
        ax = style.axes_or_new(ax)
        trials = dict(iter(self.hauls.groupby("trial")))
        for trial, colour in style.colours(trials).items():
            ax.plot(
                "haul", "percent", "o-", data=trials[trial], color=colour, label=f"trial {trial}"
            )
        ax.axhline(self.value("efficiency"), color=style.GREY, linestyle="--", linewidth=1)
        ax.set(
            xlabel="Haul; the dashed line is the mean", ylabel="Fish caught (% of those present)"
        )
        style.label_lines(ax)
        return ax


def catch_efficiency(catch: ArrayLike, start: ArrayLike, trial: ArrayLike = 1) -> Efficiency:
    """The efficiency of the hauls, in order, of trials that each `start` with a known number.

    For the minimum efficiency, that is the number released. For the maximum, it is the number ever
    caught, a final overnight set included.

    Checked against a worked example, and simulated corrals.

    >>> catch_efficiency([10, 27], 100).value("efficiency")
    20.0
    """
    (caught,) = vectors({"catch": catch})
    hauls = pd.DataFrame({"trial": np.broadcast_to(trial, len(caught)), "catch": caught})
    trials = hauls.groupby("trial")
    hauls["haul"] = trials.cumcount() + 1
    hauls["present"] = np.asarray(start, dtype=float) - trials["catch"].cumsum() + caught
    if not (hauls["present"] >= caught).all() or np.isinf(hauls["present"]).any():
        raise InputError(
            "More fish were caught than there were at the start. Check the starting number."
        )
    hauls = hauls[hauls["present"] > 0]
    if hauls.empty:
        raise FitError("No fish was present, so there is no efficiency.")
    percent = 100 * hauls["catch"] / hauls["present"]
    taken, present = hauls[["catch", "present"]].sum()
    reach = stats.t.ppf(0.975, len(percent) - 1) * percent.sem()
    limits = {
        "efficiency": np.clip(percent.mean() + reach * np.array([-1, 1]), 0, 100),
        "pooled_efficiency": 100
        * stats.beta.ppf([0.025, 0.975], taken + 0.5, present - taken + 0.5),
    }
    values = {"efficiency": percent.mean(), "pooled_efficiency": 100 * taken / present}
    errors = {
        "efficiency": percent.sem(),
        "pooled_efficiency": 100 * np.sqrt(taken * (present - taken) / present**3),
    }
    share = taken / present
    misfit = ((hauls["catch"] - share * hauls["present"]) ** 2 / hauls["present"]).sum()
    uneven = misfit > share * (1 - share) * stats.chi2.isf(0.1, len(hauls) - 1) > 0
    note = (
        "The hauls differ by more than chance, so the pooled limits are too narrow. Use the mean's."
    )
    return Efficiency(
        notes=(note,) * bool(uneven),
        summary=estimates(values, limits, errors),
        hauls=hauls.assign(percent=percent),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FishPresent(Result):
    """The `density` and the `number` of fish behind each catch, which is the `item`."""

    catch: Floats
    largest: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """The line, dashed beyond the catches that it was fitted to."""
        ax = style.axes_or_new(ax)
        number = self.summary.query("quantity == 'number'")["value"].to_numpy()
        inside = self.catch <= self.largest
        ax.plot(self.catch, number, "--", color=style.BLUE, linewidth=1)
        ax.plot(self.catch[inside], number[inside], color=style.BLUE, linewidth=3)
        ax.set(xlabel="Fish caught in a set", ylabel="Fish present")
        return ax


def fish_present(
    catch: ArrayLike, intercept: float, slope: float, *, area: float, largest: float
) -> FishPresent:
    """Apply a line of density on catch, fitted to catches up to the `largest`, to an `area`."""
    (caught,) = vectors({"catch": np.atleast_1d(catch)})
    density = intercept + slope * caught
    parts = [
        estimates({"density": d, "number": d * area}, item=f"{c:g}")
        for c, d in zip(caught, density, strict=True)
    ]
    beyond = int((caught > largest).sum())
    warning = (
        f"Warning: the line was fitted to catches of {largest:g} at most, so {beyond} of "
        f"these {len(caught)} are extrapolations."
    )
    return FishPresent(
        summary=pd.concat(parts, ignore_index=True),
        notes=(warning,) * (beyond > 0),
        catch=caught,
        largest=largest,
    )
