"""The indices of diet, with a bootstrap over stomachs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, hstack

from dogfish.diet.community import pielou, proportions, shannon
from dogfish.diet.stomachs import Stomachs
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import interval, replicate, resample_counts, spread
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

LABELS = {"percent_iri": "%IRI", "percent_w": "%W", "percent_n": "%N", "percent_fo": "%FO"}
MOST_DRAWN = 15
FEWEST_UNITS = 20


def relative_importance(
    percent_fo: ArrayLike, percent_w: ArrayLike, percent_n: ArrayLike
) -> tuple[Floats, Floats]:
    """IRI = %FO × (%W + %N), and %IRI, with the prey on the last axis.

    >>> relative_importance([100, 50], [50, 50], [25, 75])[0]
    array([7500., 6250.])
    """
    iri = np.asarray(percent_fo, dtype=float) * np.add(percent_w, percent_n)
    return iri, 100 * proportions(iri)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Diet(Result):
    """A diet.

    Attributes
    ----------
    summary
        For each prey, as `item`: `percent_n`, `percent_w`, `percent_fo` (of stomachs with food),
        `iri` and `percent_iri`. For the whole: `n_stomachs`, `n_with_food`, `percent_empty`,
        `percent_multiple` (of stomachs with food), and `shannon` and `pielou` on the `main` index.
    main
        The first of %IRI, %W, %N and %FO that the records support.
    """

    stomachs: Stomachs
    main: str

    def table(self) -> pd.DataFrame:
        """One row for each prey, the most important first."""
        rows = self.summary.dropna(subset="item").pivot(
            index="item", columns="quantity", values="value"
        )
        table = rows.reindex(columns=list(LABELS)).sort_values(self.main, ascending=False)
        return table.rename_axis(index="prey", columns=None).reset_index()

    def plot(self, ax: Axes | None = None) -> Axes:
        """The main index of the leading prey, with its intervals."""
        ax = style.axes_or_new(ax)
        rows = self.summary[self.summary["quantity"] == self.main].nlargest(MOST_DRAWN, "value")[
            ::-1
        ]
        place = np.arange(len(rows))
        ax.barh(place, rows["value"], color=style.SKY)
        ax.hlines(place, rows["lower"], rows["upper"], color=style.INK, linewidth=1)
        ax.set_yticks(place, [style.plain(str(prey)[:30]) for prey in rows["item"]])
        ax.set(xlabel=LABELS[self.main])
        return ax


@np.errstate(all="ignore")
def diet_composition(records: pd.DataFrame, *, bootstrap: int = 0, seed: int = 0) -> Diet:
    """The indices of section 5.3 in Tribuzio (2010), from records as `Stomachs.of` takes them.

    The intervals come from resampling the stomachs with food, or their hauls if the records have
    a column `haul`: fish caught together have eaten alike.

    Checked against a worked example, and a plain pandas calculation on random stomachs.
    """
    stomachs = Stomachs.of(records)
    fed, kinds = stomachs.present.shape
    counts = {
        "n_stomachs": fed + stomachs.empty,
        "n_with_food": fed,
        "percent_empty": 100 * np.divide(stomachs.empty, fed + stomachs.empty),
        "percent_multiple": 100 * np.divide(stomachs.with_several_prey, fed),
    }
    if not fed:
        note = "No stomach holds food, so there is no diet."
        return Diet(
            summary=estimates(counts, item=None),
            notes=(note,),
            stomachs=stomachs,
            main="percent_fo",
        )
    # One product with this matrix totals every index for a whole batch of resamples.
    layers = hstack([np.ones((fed, 1)), stomachs.present, *stomachs.amounts.values()]).T.tocsr()
    by_haul = stomachs.hauls is not None and stomachs.hauls.max() > 0
    if by_haul:
        layers = layers @ csr_array((np.ones(fed), (np.arange(fed), stomachs.hauls)))
    units = layers.shape[1]

    def totals(generator: np.random.Generator, size: int) -> Floats:
        return (layers @ resample_counts(generator, size, units).T).T

    def indices(sums: Floats) -> dict[str, Floats]:
        occurrences, *amounts = np.split(sums[..., 1:], 1 + len(stomachs.amounts), axis=-1)
        shares = dict(zip(stomachs.amounts, map(proportions, amounts), strict=True))
        n, w = (100 * shares.get(x, np.nan * occurrences) for x in ("count", "weight"))
        iri, percent_iri = relative_importance(fo := 100 * occurrences / sums[..., :1], w, n)
        return {
            "percent_n": n,
            "percent_w": w,
            "percent_fo": fo,
            "iri": iri,
            "percent_iri": percent_iri,
        }

    draws, notes = replicate(
        totals, count=bootstrap * (fed > 1), seed=seed, rows=units, width=layers.shape[0]
    )
    found, drawn = indices(layers.sum(axis=1)), indices(draws)
    main = next(name for name in LABELS if np.isfinite(found[name]).all())
    diversity = {"shannon": shannon, "pielou": pielou}
    whole = estimates(
        counts | {name: float(measure(found[main])) for name, measure in diversity.items()},
        {name: interval(measure(drawn[main]), units) for name, measure in diversity.items()},
        {name: spread(measure(drawn[main])) for name, measure in diversity.items()},
        item=None,
    )
    lower, upper = np.stack(
        [interval(values, units) for values in drawn.values()], axis=-1
    ).reshape(2, -1)
    columns = {
        "value": np.stack(list(found.values()), axis=-1).ravel(),
        "lower": lower,
        "upper": upper,
        "se": np.stack([spread(values) for values in drawn.values()], axis=-1).ravel(),
    }
    rows = pd.MultiIndex.from_product([stomachs.prey, found], names=["item", "quantity"])
    notes += ["With one prey, evenness has no value."] * (kinds == 1)
    notes += ["One stomach gives no intervals."] * (fed == 1 and bootstrap > 0)
    if len(draws) and stomachs.hauls is not None and not by_haul:
        notes.append("The stomachs are of one haul, and the limits speak for that haul alone.")
    rare = int(((layers[1 : 1 + kinds] > 0).sum(axis=1) < FEWEST_UNITS).sum())
    if len(draws) and rare:
        notes.append(
            f"{rare:,} of {kinds:,} prey occur in fewer than {FEWEST_UNITS} "
            f"{'hauls' if by_haul else 'stomachs'}, so their limits are likely too narrow."
        )
    summary = pd.concat([whole, pd.DataFrame(columns, rows).reset_index()], ignore_index=True)
    return Diet(summary=summary, notes=(*stomachs.notes, *notes), stomachs=stomachs, main=main)
