"""The options of `diet` and `depletion`."""

from typing import Any

from dogfish.cli.analysis import add_analysis, by_group


def add_commands(commands: Any) -> None:
    columns = "stomach, prey, count and/or weight [, haul]"
    add = add_analysis(commands, "diet", "diet from stomach contents", columns)
    add(
        "--resample",
        metavar="hauls|stomachs",
        help="what intervals and tests take as independent; default hauls, if a column names them",
    )
    add = add_analysis(
        commands, "depletion", "stock size and efficiency from repeated passes", "catch [, effort]"
    )
    add(
        "--start",
        type=by_group,
        metavar="N|GROUP=N,...",
        help="the known starting number, for the minimum efficiency",
    )
    add(
        "--left",
        type=by_group,
        metavar="N|GROUP=N,...",
        help="the fish found after the last pass, for the maximum efficiency",
    )
    add(
        "--limits",
        metavar="checked|classical",
        help="classical keeps DeLury's though biased, and does not widen the removal's for misfit",
    )
