"""Refits without the latest years, and Mohn's ρ: whether the estimates drift as data come in."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import Arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.mode import Fit
from dogfish.metapop.objective import bounded, evaluate
from dogfish.metapop.search import Start, in_parallel, refined, searched
from dogfish.stats import style
from dogfish.stats.display import listing
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_PEELS = 30
QUANTITIES = ("spawning", "biomass", "recruits", "depletion")
# An index with this error has no say in its catchability.
VAST = 1e9


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Retrospective(Result):
    """`summary` has `mohn_rho`, with each quantity as the `item`.

    It is the mean over the peels of (peel − full fit) / full fit, in each peel's last year.

    Attributes
    ----------
    table
        By `peel` (0 is the full fit) and `year`, for all areas together: `spawning` output and
        `recruits` (thousands), `biomass` (t), and `depletion`, the spawning output as a share of
        the first year's.
    """

    table: pd.DataFrame

    def plot(self, ax: Axes | None = None) -> Axes:
        """The spawning output of the full fit and of each peel, with a dot at its last year."""
        from matplotlib import colormaps

        ax, most = style.axes_or_new(ax), self.table["peel"].max()
        for peel, rows in self.table.groupby("peel"):
            colour = colormaps["viridis"](0.2 + 0.65 * peel / most) if peel else style.INK
            label = str(rows["year"].max())
            line: dict[str, Any] = {"color": colour, "markevery": [-1], "label": label}
            ax.plot(rows["year"], rows["spawning"], "o-", markersize=4, **line)
        ax.set(xlabel="Year", ylabel="Spawning output (1,000 pups)", ylim=(0, None))
        ax.set_title(f"Mohn's ρ = {self.value('mohn_rho', item='spawning'):.3f}", loc="right")
        ax.legend(title="Data to", frameon=False, loc="lower left", ncols=min(most + 1, 3))
        return ax


def retrospective(found: Fit, peels: int = 5) -> Retrospective:
    """Refit without the last year, the last two, and so on up to `peels`.

    Each peel is searched from every mode of the fit, and its best is kept. Tag returns without
    years cannot be split, so they leave once their group is followed past the peel's end.

    Checked against fresh fits of a model whose tables are cut short.
    """
    years = found.model.years
    most = min(MOST_PEELS, len(years) - 2)
    if not (isinstance(peels, Integral) and 1 <= peels <= most):
        raise InputError(f"A retrospective takes from 1 to {most} peels, not {peels!r}.")
    data = searched(found.model)
    cuts = [_peeled(data, len(years) - peel) for peel in range(1, peels + 1)]
    if empty := [peel for peel, cut in enumerate(cuts, 1) if not _has_data(cut)]:
        raise InputError(f"No data are left up to {years[-1] - empty[0]}. Take fewer peels.")
    starts = [Start(x._mode, x._root) for x in (found, *found.rivals)]
    ends = in_parallel(lambda cut: [refined(x, cut) for x in starts], cuts, "peels")
    runs, moved, lost = {0: found._found}, [], []
    for peel, (cut, each) in enumerate(zip(cuts, ends, strict=True), 1):
        best = int(np.argmin([objective for _, objective, _ in each]))
        free, _, converged = each[best]
        if not converged:
            lost.append(str(years[-1] - peel))
            continue
        runs[peel] = jax.device_get(evaluate(np.asarray(bounded(free, cut.prior)), cut))
        # Two searches that end at one mode differ only by their tolerance.
        if each[0][1] - each[best][1] > 0.01:
            moved.append(str(years[-1] - peel))
    if len(runs) == 1:
        raise FitError("No peel converged. Fix the parameters that the data cannot tell.")
    table = pd.concat(_series(run, years, peel) for peel, run in runs.items())
    last = table[table["peel"] > 0].groupby("peel").tail(1)
    rho = (last / table[table["peel"] == 0].loc[last.index] - 1).mean()
    rows = [estimates({"mohn_rho": rho[name]}, item=name) for name in QUANTITIES]
    notes = _notes(data, cuts[-1], moved, lost)
    return Retrospective(
        summary=pd.concat(rows, ignore_index=True), notes=notes, table=table.reset_index()
    )


def _peeled(data: Arrays, kept: int) -> Arrays:
    """Only the first `kept` years count. The shapes stay, so nothing is compiled again."""
    data = jax.device_get(data)
    stock, indices, samples, tags = data.stock, data.indices, data.compositions, data.tags
    early = tags.year < kept
    early = np.vstack([early, early.all(axis=0)])
    caught = (np.arange(len(stock.removals)) < kept)[:, None, None]
    seen = indices.place[0] < kept
    if (weights := data.mean_weights) is not None:
        weights = weights._replace(weight=weights.weight * (weights.place[0] < kept))
    cut = data._replace(
        stock=stock._replace(removals=stock.removals * caught),
        indices=indices._replace(weight=indices.weight * seen, cv=np.where(seen, indices.cv, VAST)),
        compositions=samples._replace(size=samples.size * (samples.place[0] < kept)),
        tags=tags._replace(fitted=tags.fitted & early, total_fitted=tags.total_fitted & early),
        mean_weights=weights,
    )
    return jax.device_put(cut)


def _has_data(data: Arrays) -> bool:
    parts = (data.indices.weight, data.compositions.size, data.tags.fitted)
    return any(np.any(np.asarray(part)) for part in parts)


def _series(run: Any, years: np.ndarray, peel: int) -> pd.DataFrame:
    kept = len(years) - peel
    columns = {name: run[name][:kept].sum(axis=1) for name in QUANTITIES[:-1]}
    columns["depletion"] = columns["spawning"] / columns["spawning"][0]
    return pd.DataFrame({"peel": peel, **columns}, pd.Index(years[:kept], name="year"))


def _notes(data: Arrays, shortest: Arrays, moved: list[str], lost: list[str]) -> tuple[str, ...]:
    notes = []
    if lost:
        notes.append(
            f"The peels to {listing(lost)} did not converge, and Mohn's ρ leaves them out."
        )
    if moved:
        notes.append(
            f"With data to {listing(moved)}, another mode fits best. Mohn's ρ includes the jump."
        )
    before, after = (np.asarray(x.tags.fitted)[-1].sum() for x in (data, shortest))
    if before > after:
        notes.append(
            f"The returns of {before - after} of the tag groups have no years, so a peel that ends "
            "while such a group is followed loses them all."
        )
    return tuple(notes)
