"""The fit at the posterior's best mode, with intervals from the Hessian, and its other modes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.model import Model
from dogfish.metapop.objective import bounded, bounded_slopes, evaluate
from dogfish.metapop.projection import Projection, project, quantities
from dogfish.metapop.search import (
    Mode,
    Start,
    find_modes,
    given_start,
    in_parallel,
    mode_at,
    spread_starts,
)
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import check_replicates, interval
from dogfish.stats.display import listing
from dogfish.stats.result import correlations
from dogfish.stats.style import Axes

MOST_STARTS = 200
# The logit of a uniform prior has an SD of 1.8. Above this, the data add little to it.
VAGUE = 1.0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Fit(Projection):
    """A projection from the posterior mode, with 95% intervals from `draws`.

    Attributes
    ----------
    objective
        The negative log posterior at the mode, with the parameters on the logit scale.
    modes
        The objective that each start reached.
    rivals
        A fit at each other mode that was found, the better first. The intervals of a fit describe
        its own mode alone.
    draws, histories
        Every quantity by name, and the biomass with shape (draws, years, areas). They are from the
        normal approximation at the mode or, if `sampled`, from chains that converged.
    diagnostics
        After `sample`: each parameter's `r_hat` and effective sample size, `ess`.
    """

    objective: float
    modes: Floats
    draws: pd.DataFrame
    histories: Floats
    diagnostics: pd.DataFrame | None = None
    divergences: int | None = None
    sampled: bool = False
    rivals: tuple[Fit, ...] = ()
    _mode: Floats
    _root: Floats
    _starts: int = 1
    _series: Mapping[str, Floats] | None = None

    @property
    def correlation(self) -> pd.DataFrame:
        """Of the estimated parameters."""
        free = self.values.index.drop(list(self.model.settings.fixed))
        if self.sampled:
            return self.draws[free].corr()
        return correlations(self._root @ self._root.T, list(self.values.index)).loc[free, free]

    def mode_table(self) -> pd.DataFrame:
        """A row for this mode and for each rival: its `starts`, its stock, and its misfit."""
        return pd.DataFrame(
            {
                "mode": number,
                "starts": found._starts,
                "objective": found.objective,
                "b0": found.biomass.iloc[0].sum(),
                "depletion": found.depletion["all"].iloc[-1],
                **found.misfit,
            }
            for number, found in enumerate((self, *self.rivals), 1)
        )

    def series(self, area: str | None = None) -> pd.DataFrame:
        """As for a projection at the mode, with limits such as `spawning_lower` from the draws."""
        series, drawn = super().series(area), {}
        if self._series:
            here = [area in (None, name) for name in self.model.settings.areas]
            drawn = {name: draws @ here for name, draws in self._series.items()}
            drawn["spawning_depletion"] = drawn["spawning"] / drawn["spawning"][:, :1]
        for name, draws in drawn.items():
            series[f"{name}_lower"], series[f"{name}_upper"] = interval(draws)
        return series

    def bands(self) -> pd.DataFrame:
        """The `biomass` (t) with its 95% limits, by `year` and `area`, and for "all" areas."""
        biomass = self.biomass.assign(all=self.biomass.sum(axis="columns"))
        lower, upper = interval(np.dstack([self.histories, self.histories.sum(axis=-1)]))
        rows = biomass.melt(var_name="area", value_name="biomass", ignore_index=False)
        return rows.assign(lower=lower.T.ravel(), upper=upper.T.ravel()).reset_index()

    @property
    def standard_errors(self) -> pd.Series:
        """Of the parameters, from the Hessian by the delta method."""
        slopes = np.asarray(bounded_slopes(self._mode, arrays(self.model).prior))
        return pd.Series(np.linalg.norm(slopes @ self._root, axis=1), self.values.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The biomass of each area, with its 95% band."""
        ax = style.axes_or_new(ax)
        for (lower, upper), colour in zip(
            np.moveaxis(interval(self.histories), -1, 0) / 1000,
            style.colours(self.biomass).values(),
            strict=True,
        ):
            ax.fill_between(self.model.years, lower, upper, color=colour, alpha=0.2, linewidth=0)
        return super().plot(ax)


def fit(
    model: Model,
    *,
    starts: int = 8,
    near: Fit | None = None,
    initial: Iterable[Mapping[str, float]] = (),
    draws: int = 1000,
    seed: int = 0,
) -> Fit:
    """Find the posterior's modes, and return the best, with the others as its `rivals`.

    Of the `starts`, the first is a depleted stock and the second a healthy one, and the rest range
    from small to large. One may instead be `near` the fit of a variant of the model, and each of
    its rivals, which is much faster. Each of the `initial` values, named as in `model.bounds`, is
    one more start. A mode is that of the parameters' logits, so it never lies on a bound.

    Checked against the coverage of its intervals on simulated data.
    """
    check_replicates(draws, seed)
    if not 1 <= starts <= MOST_STARTS:
        raise InputError(f"--starts must be from 1 to {MOST_STARTS}, not {starts}.")
    if not (len(model.indices) or len(model.compositions) or len(model.recaptures)):
        raise InputError("A fit needs indices, compositions or recaptures.")
    generator = np.random.default_rng(seed)
    points = [given_start(model, dict(values)) for values in initial]
    if near is not None:
        points += [Start(x._mode, x._root) for x in (near, *near.rivals)]
    points += spread_starts(model, starts - (near is not None), generator)
    modes, reached = find_modes(model, points)
    best, *rivals = (_fit_at(mode, model, reached, draws, generator) for mode in modes)
    best = replace(best, rivals=tuple(rivals))
    return replace(best, notes=(*_search_notes(best), *best.notes))


def fit_at(
    model: Model, values: Mapping[str, float] | pd.Series, *, draws: int = 1000, seed: int = 0
) -> Fit:
    """The fit at estimates made elsewhere, without a search. They must be a mode of the model."""
    check_replicates(draws, seed)
    given = project(model, values).values.drop(list(model.settings.fixed)).to_dict()
    if (mode := mode_at(model, given)) is None:
        raise FitError("These estimates are not a mode of the model, so they have no intervals.")
    return _fit_at(mode, model, np.array([mode.objective]), draws, np.random.default_rng(seed))


def fit_each(models: Mapping[Any, Model], **options: Any) -> dict[Any, Fit]:
    """Fit several models in parallel, with the options of `fit`."""
    fits = in_parallel(lambda model: fit(model, **options), models.values(), "fits")
    return dict(zip(models, fits, strict=True))


def described(found: Projection, free: Floats) -> dict[str, Any]:
    """The `draws`, `histories` and `summary` that follow from draws on the logit scale."""
    data, kept = arrays(found.model), ("biomass", "movement", "q", "spawning", "recruits")
    values = np.asarray(bounded(free, data.prior))
    stacks = {name: np.empty((len(values), *found._found[name].shape)) for name in kept}
    for i, row in enumerate(values):
        run = evaluate(row, data)
        for name in kept:
            stacks[name][i] = run[name]
    draws = pd.DataFrame(quantities(found.model, values, stacks))
    fixed = draws.columns.isin(found.model.settings.fixed)
    lower, upper, se = np.where(fixed, np.nan, [*interval(draws.to_numpy()), draws.std()])
    return {
        "draws": draws,
        "histories": stacks["biomass"],
        "_series": {name: stacks[name] for name in ("spawning", "recruits")},
        "summary": found.summary.assign(lower=lower, upper=upper, se=se),
    }


def _fit_at(
    mode: Mode, model: Model, reached: Floats, draws: int, generator: np.random.Generator
) -> Fit:
    values = np.asarray(bounded(mode.free, arrays(model).prior))
    found = project(model, dict(zip(model.bounds.index, values, strict=True)))
    free = mode.free + generator.standard_normal((draws, len(values))) @ mode.root.T
    drawn = described(found, free)
    drawn["notes"] = (*found.notes, *_cautions(found, mode))
    return Fit(
        **vars(found) | drawn,
        objective=mode.objective,
        modes=reached,
        _mode=mode.free,
        _root=mode.root,
        _starts=mode.starts,
    )


def _search_notes(best: Fit) -> list[str]:
    table, notes = best.mode_table(), []
    if best.rivals:
        each = "; ".join(
            f"{x.depletion:.3g} from {x.starts} of {len(best.modes)} starts, "
            + (f"worse by {x.objective - best.objective:.1f}" if x.mode > 1 else "the best")
            for x in table.itertuples()
        )
        notes.append(
            f"The search found {len(table)} modes. Their depletions are {each}. The estimates and "
            "their intervals describe the best alone, and cannot show this doubt; other weights "
            "on the data may change which that is."
        )
    if lost := len(best.modes) - table["starts"].sum():
        notes.append(f"{lost} of {len(best.modes)} starts ended at no mode, and at a worse fit.")
    return notes


def _cautions(found: Projection, mode: Mode) -> list[str]:
    model, notes, spread = found.model, [], np.linalg.norm(mode.root, axis=1)
    # The prior of a biomass spans five orders of magnitude, so its logit must be known more
    # closely.
    limits = np.where(model.bounds.index.str.startswith("b0 "), VAGUE / 4, VAGUE)
    if vague := [x for x in model.bounds.index[spread > limits] if x not in model.settings.fixed]:
        notes.append(
            f"The data say little about: {', '.join(vague)}. These rest largely on their priors."
        )
    if len(tags := found.recaptures().query("observed > 0 and expected < 1e-5")):
        notes.append(
            f"{tags['observed'].sum():,.0f} tags came back from where the model has no "
            "catch or no such fish. Check the catch and the links."
        )
    design = jax.device_get(arrays(model).tags)
    if (totals := design.fitted[-1] & ~design.total_fitted[-1]).any():
        notes.append(
            f"The returns of {listing(model.groups.index[totals])} have no years, and span an "
            "ignored one. Their shares by area are fitted, and their totals are not."
        )
    first, last = found.unfished.sum(axis="columns").iloc[[0, -1]]
    if abs(last / first - 1) > 0.01:
        notes.append(
            f"Depletion is against the biomass of {model.years[0]}. The biology changes, so with "
            f"no catch it would be {last / first:.2f}; against that stock it is "
            f"{found.biomass.iloc[-1].sum() / last:.2f}."
        )
    return notes
