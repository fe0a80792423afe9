"""The analysis of a command that declares a `method`: the same fit to each group of a table."""

from collections.abc import Callable
from functools import partial
from inspect import signature
from pkgutil import resolve_name
from typing import Any, cast

from dogfish.analyses.groups import nulls, plot_groups
from dogfish.analyses.report import BOOTSTRAP, Report, about
from dogfish.commands.declaration import Command
from dogfish.errors import FitError
from dogfish.io.records import Reading, read_records
from dogfish.io.table import Source
from dogfish.stats.bootstrap import check_replicates


def analysis(command: Command) -> Callable[..., Report]:
    """The function `dogfish.analyse_NAME`.

    The method gets each column under its name, and whichever options it has a parameter for,
    `bootstrap` and `seed` among them. Its `FitError` leaves one group without estimates.
    """
    method = resolve_name(command.method)
    takes = signature(method).parameters

    def analyse(
        source: Source, *, bootstrap: int = BOOTSTRAP, seed: int = 0, **options: Any
    ) -> Report:
        check_replicates(bootstrap, seed)
        reading = {name: value for name, value in options.items() if name not in takes}
        records = read_records(source, command.columns, cast(Reading, reading))
        options |= {"bootstrap": bootstrap, "seed": seed}
        own = {name: value for name, value in options.items() if name in takes}
        names = [x.name for x in command.columns if x.name in records.frame and not x.repeats]
        parts, notes, fits = [], [], {}
        for group, fish in records.groups():
            try:
                fit = fits[group] = method(**{name: fish[name] for name in names}, **own)
            except FitError as error:
                parts.append(nulls(command.headline, group=group))
                notes += about(group, [error])
            else:
                parts.append(fit.summary.assign(group=group))
                notes += about(group, fit.notes)
        figures = {command.name: partial(plot_groups, fits, "plot", {})} if fits else {}
        return Report.of(records, parts, notes, {}, figures)

    analyse.__name__ = analyse.__qualname__ = command.function
    analyse.__doc__ = f"Apply `{command.method}` to each sex or group.\n\n{method.__doc__ or ''}"
    return analyse
