"""`dogfish depletion`: a stock from its falling catches, or a net's efficiency."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from dogfish import gillnet
from dogfish.analyses.report import Report, about
from dogfish.commands.ecology import DEPLETION
from dogfish.errors import FitError, InputError
from dogfish.gillnet.depletion import LIMITS
from dogfish.io.passes import read_passes
from dogfish.io.records import Reading, Records
from dogfish.io.table import Source
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.gillnet.printed import reference_efficiency

NAMES = {
    "leslie": "Leslie",
    "delury": "DeLury",
    "delury_corrected": "DeLury, corrected",
    "removal": "Removal",
}
Number = float | Mapping[str, float] | None


def analyse_depletion(
    source: Source,
    *,
    start: Number = None,
    left: Number = None,
    limits: str = "checked",
    bootstrap: int = 0,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Report:
    """Estimate `n0` and `q` from the `catch` and `effort` of successive passes, `by` any group.

    The rows are the passes in order, unless a column `pass` numbers them, or each has a column.
    The models are "leslie",
    "delury", "delury_corrected" and "removal", whose intervals need no bootstrap. With "classical"
    `limits`, DeLury's are given though biased, and the removal's are not widened for misfit.

    A known number at the `start` adds the "minimum" `efficiency` (%), and the number found `left`
    at the end adds the "maximum". Either is one number, or one for each group.
    """
    check_replicates(bootstrap, seed)
    require_choice("kind of limits", limits, LIMITS)
    methods: dict[str, Callable[..., gillnet.Depletion]] = {
        "leslie": gillnet.leslie,
        "delury": partial(gillnet.delury, limits=limits),
        "delury_corrected": gillnet.delury_corrected,
        "removal": partial(gillnet.removal, limits=limits),
    }
    records = read_passes(source, DEPLETION.columns, reading)
    parts, notes, lines, efficiencies = [], [], dict[str, gillnet.Depletion](), {}
    for group, passes in records.groups():
        rows = passes.reset_index(drop=True)
        for model, method in methods.items():
            try:
                fit = method(rows["catch"], rows.get("effort"))
            except FitError as error:
                summary, remarks = estimates({"n0": np.nan, "q": np.nan}), [str(error)]
            else:
                summary, remarks = fit.summary, list(fit.notes)
                lines |= {group: fit} if model == "leslie" else {}
            parts.append(summary.assign(group=group, model=model))
            notes += about(group, (f"{NAMES[model]}: {remark}" for remark in remarks))
        known = {
            "minimum": _of(group, start, "--start"),
            "maximum": _of(group, left, "--left") + rows["catch"].sum(),
        }
        if known["maximum"] > known["minimum"]:
            raise InputError(f"{records.name}: the catches and --left add up to more than --start.")
        for model, number in ((m, n) for m, n in known.items() if not np.isnan(n)):
            try:
                efficiencies[group, model] = gillnet.catch_efficiency(rows["catch"], number)
            except (InputError, FitError) as error:
                raise InputError(f"{records.name}: {about(group, [error])[0]}") from error
            parts.append(efficiencies[group, model].summary.assign(group=group, model=model))
    tables = {}
    if efficiencies:
        notes += ["The efficiency is per pass, whatever its effort."] * ("effort" in records.frame)
        own = [
            x.summary.head(1).assign(study=f"These passes, {g}", model=m)
            for (g, m), x in efficiencies.items()
        ]
        tables["published"] = pd.concat([*own, published := reference_efficiency()])[
            published.columns
        ]
    return Report.of(records, parts, notes, tables, {"depletion": partial(_plot, records, lines)})


def _of(group: str, number: Number, option: str) -> float:
    if isinstance(number, Mapping):
        if group not in number:
            raise InputError(f"{option} gives no number for the group {group!r}. Add it.")
        number = number[group]
    if number is not None and not 0 <= number < np.inf:
        raise InputError(f"{option} must be 0 or more, not {number:g}.")
    return np.nan if number is None else number


def _plot(records: Records, lines: Mapping[str, gillnet.Depletion], ax: Axes) -> None:
    groups = dict(records.groups())
    for group, colour in style.colours(groups).items():
        rows = groups[group]
        rate = rows["catch"] / rows.get("effort", 1)
        ax.plot(
            rows["catch"].cumsum() - rows["catch"],
            rate,
            "o",
            color=colour,
            label=style.plain(group),
        )
        if group in lines:
            lines[group].plot(ax, colour)
    ax.set(xlabel="Fish caught before the pass", ylabel="Catch per unit of effort")
    if len(groups) > 1:
        ax.legend(frameon=False)
