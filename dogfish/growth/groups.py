"""Do groups of fish grow alike? Likelihood-ratio tests and the ω test."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from dogfish import scipy_stats as stats
from dogfish.errors import InputError
from dogfish.growth import models
from dogfish.growth.fit import GrowthFit
from dogfish.growth.likelihood import MOST_VARIANCE_UPDATES, AgeMeans, Sample
from dogfish.growth.search import L0, LINF, K
from dogfish.stats import style
from dogfish.stats.arrays import Floats, require_choice
from dogfish.stats.display import html_notes, html_table
from dogfish.stats.least_squares import least_squares
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes

MOST_GROUPS = 30
VARIANCES = ("separate", "pooled")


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


def compare_groups(fits: Mapping[str, GrowthFit], variance: str = "separate") -> GroupComparison:
    """Test fits of one model to several groups against each other.

    The likelihood-ratio tests refit the groups together, sharing either the whole curve or one
    parameter. Each group keeps a "separate" error `variance`. A "pooled" one gives the tests of
    Kimura (1980, as cited in fishmethods), which raise false alarms if the smaller group scatters
    more. For von Bertalanffy fits the ω test follows: a Wald test on ω = linf × k.

    Checked against Kimura's hake, nested fits by SciPy, and for its size under the null.
    """
    require_choice("variance", variance, VARIANCES)
    if not 2 <= len(fits) <= MOST_GROUPS:
        raise InputError(f"Tests between groups need from 2 to {MOST_GROUPS} groups.")
    first, *_ = group = list(fits.values())
    if len({(fit.model, fit.error, *fit._optimum.free) for fit in group}) > 1:
        raise InputError("Fit every group with the same model, error and kind of birth length.")
    family, free = models.specification(first.model).family, first._optimum.free

    means = [Sample.of(fit.age, fit.length, fit.error == "lognormal").means for fit in group]
    joint = partial(_joint_log_likelihood, group, means, pooled=variance == "pooled")
    hypotheses = {"curve": free} | {family.parameters[column]: [column] for column in free}
    if family is models.VON_BERTALANFFY and L0 in free:
        hypotheses["t0"] = [L0]
    separate, parts, notes = joint([]), [], []
    for name, shared in hypotheses.items():
        chi2 = 2 * (separate - joint(shared, by_t0=name == "t0"))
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


@np.errstate(all="ignore")
def _joint_log_likelihood(
    fits: Sequence[GrowthFit],
    groups: Sequence[AgeMeans],
    shared: Sequence[int],
    *,
    pooled: bool,
    by_t0: bool = False,
) -> float:
    """The maximum with every group taking its `shared` parameters from the first.

    With `by_t0`, t0 stands in the place of the birth length.
    """
    family = models.specification(fits[0].model).family
    lognormal = fits[0].error == "lognormal"
    count, mean = (np.hstack([getattr(x, name) for x in groups]) for name in ("count", "mean"))
    # Which variance each group, and each of its ages, belongs to.
    owner = np.ones((len(groups), 1)) if pooled else np.eye(len(groups))
    member = np.repeat(owner, [len(x.ages) for x in groups], axis=0)
    n, within = count @ member, np.hstack([x.within for x in groups]) @ owner

    own = np.array([fit._optimum.parameters for fit in fits])
    if by_t0:
        own[:, L0] = [fit.value("t0") for fit in fits]
    columns = np.arange(own.size).reshape(own.shape)
    columns[:, shared] = columns[0, shared]

    def curve(ages: Floats, values: Floats) -> Floats:
        if by_t0:
            values[:, L0] = -values[:, LINF] * np.expm1(values[:, K] * values[:, L0])
        return family.predict(ages, values)

    def predict(parameters: Floats) -> Floats:
        pairs = zip(groups, columns, strict=True)
        lengths = np.hstack([curve(means.ages, parameters[:, at]) for means, at in pairs])
        return np.log(lengths) if lognormal else lengths

    found = np.tile(own.ravel(), (3, 1))
    found[:, shared] = np.percentile(own, [0, 50, 100], axis=0)[:, shared]
    free = np.unique(columns[:, fits[0]._optimum.free]).tolist()
    variance = np.tile([fit._optimum.variance for fit in fits] @ owner / owner.sum(axis=0), (3, 1))
    for _ in range(MOST_VARIANCE_UPDATES):
        by_age = variance @ member.T
        found, _, converged = least_squares(
            predict, mean + lognormal * by_age / 2, found, weights=count / by_age, free=free
        )
        misfit = mean - predict(found)
        squares = np.maximum(((count * misfit**2) @ member + within) / n, 1e-24 * (mean**2).max())
        before = variance
        variance = 2 * squares / (1 + np.sqrt(1 + squares)) if lognormal else squares
        if not (np.abs(variance / before - 1)[converged] > 1e-6).any():
            break
    if lognormal:
        squares = squares + variance * ((count * misfit) @ member / n + variance / 4)
    total = -(n / 2 * (np.log(2 * np.pi * variance) + squares / variance)).sum(axis=1)
    return float(np.where(converged, total, -np.inf).max())
