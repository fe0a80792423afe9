"""Do groups of fish grow alike? Likelihood-ratio tests and the ω test."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import stats

from dogfish.errors import InputError
from dogfish.growth import models
from dogfish.growth.fit import GrowthFit
from dogfish.growth.likelihood import AgeMeans, Sample, maximise
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.display import html_notes, html_table
from dogfish.stats.result import Result, estimates

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_GROUPS = 30


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GroupComparison(Result):
    """Tests between the `fits` of groups.

    In `summary`, `lrt_chi2`, `lrt_df` and `lrt_p` test that the groups share the `item`: the whole
    "curve", or one parameter. `omega_chi2`, `omega_df` and `omega_p` test that they share ω.
    """

    fits: Mapping[str, GrowthFit]

    @property
    def tests(self) -> pd.DataFrame:
        """One row per test."""
        rows = self.summary["value"].to_numpy().reshape(-1, 3)
        table = pd.DataFrame(rows, columns=["chi2", "df", "p"])
        table.insert(0, "shared", self.summary["item"].fillna("omega").to_numpy()[::3])
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Each group's fish and curve."""
        ax = style.axes_or_new(ax)
        ends = {}
        for name, colour in style.colours(self.fits).items():
            fit = self.fits[name]
            fit.plot(ax, colour)
            ends[name] = (float(fit.predict(fit.age.max())[0]), colour)
        style.label_ends(ax, ends)
        return ax

    def _repr_html_(self) -> str:
        return html_table(self.tests, digits=3) + html_notes(self.notes)


def compare_groups(fits: Mapping[str, GrowthFit]) -> GroupComparison:
    """Test fits of one model to several groups against each other.

    The likelihood-ratio tests refit the groups together, with one error variance, sharing either
    the whole curve or one parameter. For von Bertalanffy fits the ω test follows: a Wald test on
    ω = linf × k, in which each group keeps its own variance.

    Checked against nested fits by `scipy.optimize.curve_fit`, and for its size under the null.
    """
    if not 2 <= len(fits) <= MOST_GROUPS:
        raise InputError(f"Tests between groups need from 2 to {MOST_GROUPS} groups.")
    first, *_ = group = list(fits.values())
    if len({(fit.model, fit.error, *fit._optimum.free) for fit in group}) > 1:
        raise InputError("Fit every group with the same model, error and kind of birth length.")
    family, free = models.specification(first.model).family, first._optimum.free

    separate = _joint_log_likelihood(group, shared=[])
    hypotheses = {"curve": free} | {family.parameters[column]: [column] for column in free}
    parts, notes = [], []
    for name, shared in hypotheses.items():
        chi2 = 2 * (separate - _joint_log_likelihood(group, shared))
        if not np.isfinite(chi2):
            chi2 = np.nan
            notes.append(f"The fit with a shared {name} did not converge, so it is not tested.")
        parts.append(_test("lrt", chi2, len(shared) * (len(group) - 1), name))

    if family is models.VON_BERTALANFFY:
        omega = np.array([fit.value("omega") for fit in group])
        precision = np.array([fit.standard_error("omega") ** -2 for fit in group])
        chi2 = (precision * (omega - np.average(omega, weights=precision)) ** 2).sum()
        parts.append(_test("omega", chi2, len(group) - 1, None))
    summary = pd.concat(parts, ignore_index=True)
    return GroupComparison(summary=summary, notes=tuple(notes), fits=dict(fits))


def _test(name: str, chi2: float, df: int, item: str | None) -> pd.DataFrame:
    chi2 = np.maximum(chi2, 0)
    values = {f"{name}_chi2": chi2, f"{name}_df": df, f"{name}_p": stats.chi2.sf(chi2, df)}
    return estimates(values, item=item)


def _joint_log_likelihood(fits: Sequence[GrowthFit], shared: Sequence[int]) -> float:
    """The maximum with every group taking its `shared` parameters from the first."""
    family = models.specification(fits[0].model).family
    lognormal = fits[0].error == "lognormal"
    groups = [Sample.of(fit.age, fit.length, lognormal).means for fit in fits]
    stacked = AgeMeans(
        ages=np.concatenate([means.ages for means in groups]),
        count=np.hstack([means.count for means in groups]),
        mean=np.hstack([means.mean for means in groups]),
        within=np.sum([means.within for means in groups], axis=0),
        lognormal=lognormal,
    )
    own = np.array([fit._optimum.parameters for fit in fits])
    columns = np.arange(own.size).reshape(own.shape)
    columns[:, shared] = columns[0, shared]

    def predict(parameters: Floats) -> Floats:
        pairs = zip(groups, columns, strict=True)
        return np.hstack([family.predict(means.ages, parameters[:, at]) for means, at in pairs])

    starts = np.tile(own.ravel(), (3, 1))
    starts[:, shared] = np.percentile(own, [0, 50, 100], axis=0)[:, shared]
    free = np.unique(columns[:, fits[0]._optimum.free]).tolist()
    return float(maximise(predict, stacked, starts, free).log_likelihood.max())
