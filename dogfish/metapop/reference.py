"""Reference points: the greatest lasting yield, and the yield at a target."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar

from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.equilibrium import Equilibria, State
from dogfish.metapop.mode import Fit
from dogfish.metapop.objective import bounded, evaluate
from dogfish.metapop.projection import Projection
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.result import Result
from dogfish.stats.style import Axes

HIGHEST_PULSE, HIGHEST_F = 0.95, 3.0
# Shares of the highest rate. Where a refuge keeps the stock alive, MSY lies at a very small one.
GRID = np.r_[0, np.geomspace(1e-3, 0.1, 16), np.linspace(0.125, 0.999, 36)]
MEASURES = ("rate", "yield", "spawning", "depletion", "spr", "harvest_rate")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ReferencePoints(Result):
    """Steady states under the last year's biology, and its shares of fishing by area and gear.

    `summary` has the `msy` (t), the `current_spr`, the `lowest_spr` at which the stock lasts, and
    the `unfished_spawning`. At each of three points, `msy_`, `target_` and `spr_` come before:

    - `rate`: the gears' summed F, or harvest rate, in the most fished area;
    - `yield` (t), and `harvest_rate`, its share of all biomass;
    - `spawning` (1,000 pups), and `depletion`, its share of the unfished steady state;
    - `spr`: pups per recruit as a share of the unfished, at the unfished natural survival.

    They are NaN at a target that cannot be held, and `notes` says why. `curve` has them by rate.
    """

    curve: pd.DataFrame

    def plot(self, ax: Axes | None = None) -> Axes:
        """The lasting yield against depletion."""
        ax = style.axes_or_new(ax)
        ax.plot(self.curve["depletion"], self.curve["yield"], color=style.BLUE)
        marks = {
            "msy": ("MSY", "o"),
            "target": ("Target depletion", "s"),
            "spr": ("Target SPR", "^"),
        }
        for name, (label, marker) in marks.items():
            x, y = (
                self.value(f"{name}_depletion"),
                self.value("msy" if name == "msy" else f"{name}_yield"),
            )
            if np.isfinite(y):
                ax.plot(x, y, marker, color=style.INK, label=label)
        ax.set(xlabel="Spawning output, as a share of the unfished", ylabel="Lasting yield (t)")
        ax.set(xlim=(0, 1), ylim=(0, None))
        ax.legend(frameon=False, loc="lower center")
        return ax


def check_targets(**targets: float) -> None:
    for name, value in targets.items():
        if not (isinstance(value, Real) and 0 < float(value) < 1):
            raise InputError(f"{name} must lie between 0 and 1, not {value!r}.")


def reference_points(
    found: Projection, *, target: float = 0.4, target_spr: float = 0.45
) -> ReferencePoints:
    """MSY, and the stock at a `target` depletion of spawning output and at a `target_spr`.

    For a `Fit`, MSY has lognormal 95% limits by the delta method at the mode.
    Checked against Stock Synthesis, and against the model itself run for many centuries.
    """
    check_targets(target=target, target_spr=target_spr)
    if not (fished := np.flatnonzero(found._found["rates"].any(axis=(1, 2)))).size:
        raise FitError("There are no reference points, since no year has a catch to share out.")
    model, current = found.model, found._found["rates"][fished[-1]].sum(axis=1).max()
    steady = _Steady(found, _shares(found, fished[-1]))
    notes = [f"Reference points keep the shares of area and gear of {model.years[fished[-1]]}."]
    if abs((change := steady.unfished.pups.sum() / steady.unfished_pups.sum()) - 1) > 0.01:
        notes.append(
            f"Their depletion is against the stock that the biology of {model.years[-1]} would "
            f"hold unfished, with {change:.2f} of the "
            "first year's spawning output."
        )
    curve = pd.DataFrame(map(steady.at, steady.limit * GRID))
    top = curve["yield"].idxmax()
    around = curve["rate"][[top - 1, min(top + 1, len(GRID) - 1)]].tolist()
    peak = minimize_scalar(lambda x: -steady.at(x)["yield"], bounds=around, options={"xatol": 1e-9})
    if top == len(GRID) - 1:
        notes.append("The yield still rises at the highest rate tried, so MSY is a lower limit.")
    rates, last = {"msy": peak.x}, curve.iloc[-1]
    if target > last["depletion"]:
        rates["target"] = brentq(lambda x: steady.at(x)["depletion"] - target, 0, last["rate"])
    else:
        notes.append(f"These gears cannot bring the stock down to a depletion of {target:g}.")
    if target_spr > steady.spr(steady.highest):
        rates["spr"] = brentq(lambda x: steady.spr(x) - target_spr, 0, steady.highest)
    else:
        notes.append(f"These gears cannot bring the SPR down to {target_spr:g}.")
    lowest = steady.spr(steady.limit) if steady.limit < steady.highest else np.nan
    values = {"unfished_spawning": steady.unfished.pups.sum(), "lowest_spr": lowest}
    values["current_spr"] = steady.spr(current) if fished[-1] == len(model.years) - 1 else 1
    for name in ("msy", "target", "spr"):
        point = dict.fromkeys(MEASURES, np.nan) | {"rate": rates.get(name, np.nan)}
        if point["rate"] < steady.limit:
            point = steady.at(point["rate"])
        elif name in rates:
            notes.append(
                f"The stock cannot last at an SPR of {target_spr:g}: it dies out below "
                f"{lowest:.3f}."
            )
        values |= {f"{name}_{measure}": x for measure, x in point.items()}
    values = {"msy": values.pop("msy_yield")} | values
    summary = pd.DataFrame({"quantity": list(values), "value": list(values.values())})
    summary = summary.assign(lower=np.nan, upper=np.nan, se=np.nan)
    if isinstance(found, Fit):
        msy, error = values["msy"], _log_error(found, fished[-1], peak.x, steady.state(peak.x))
        limits = msy * np.exp(np.array([-1.96, 1.96]) * error)
        summary.loc[0, ["lower", "upper", "se"]] = [*limits, msy * error]
    curve = pd.concat([curve, pd.DataFrame([steady.at(peak.x)])]).sort_values("rate")
    return ReferencePoints(summary=summary, notes=tuple(notes), curve=curve.reset_index(drop=True))


class _Steady(Equilibria):
    """Each state starts from the nearest one found. The stock lasts at rates below `limit`."""

    def __init__(self, found: Projection, shares: Floats) -> None:
        super().__init__(found, shares)
        if self.rebound(0) < 1 + 1e-6:
            raise FitError(
                "There are no reference points: with the last year's biology even a small, "
                "unfished stock cannot grow, so no catch is sustainable."
            )
        self.limit = self.highest = HIGHEST_F if found.model.settings.continuous else HIGHEST_PULSE
        if self.rebound(self.highest) < 1:
            self.limit = brentq(lambda x: self.rebound(x) - 1, 0, self.highest)
        self.unfished = self.solve(0)
        self.known = {0.0: self.unfished}

    def state(self, rate: float) -> State:
        below = max(x for x in self.known if x <= rate)
        self.known[rate] = self.solve(rate, self.known[below])
        return self.known[rate]

    def spr(self, rate: float) -> float:
        recruits, biomass, pups, _ = self.unfished
        return self.cohort(rate, recruits[None], biomass[None]).pups.sum() / pups.sum()

    def at(self, rate: float) -> dict[str, float]:
        _, biomass, pups, catch = (x.sum() for x in self.state(rate))
        values = (
            rate,
            catch,
            pups,
            pups / self.unfished.pups.sum(),
            self.spr(rate),
            catch / biomass,
        )
        return dict(zip(MEASURES, values, strict=True))


def _shares(found: Projection, year: int) -> Floats:
    rates = found._found["rates"][year]
    return rates / rates.sum(axis=1).max()


def _log_error(found: Fit, year: int, rate: float, near: State) -> float:
    """At a maximum the rate's own change has no effect to first order, so it is held."""
    data = arrays(found.model)

    def log_yield(free: Floats) -> float:
        run = jax.device_get(evaluate(np.asarray(bounded(free, data.prior)), data))
        moved = replace(found, _found=run)
        return np.log(Equilibria(moved, _shares(moved, year)).solve(rate, near).catch.sum())

    free, centre = np.isnan(np.asarray(data.prior.fixed)), log_yield(found._mode)
    slopes = [log_yield(found._mode + x) - centre for x in 1e-4 * np.eye(len(free))[free]]
    return float(np.linalg.norm(np.array(slopes) / 1e-4 @ found._root[free]))
