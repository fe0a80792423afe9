"""The options that the commands share."""

from pathlib import Path

from dogfish.commands.declaration import Option, Pairs, by_group, names, rows

READING = (
    Option(
        "--column", "NAME=HEADER", "where a column is; repeatable", action=Pairs, dest="columns"
    ),
    Option("--ignore", "HEADER", "a column to set aside; repeatable", action="append"),
    Option(
        "--by", "COLUMN|none", "the groups, or A+B for two columns; default sex, if there is one"
    ),
    Option("--where", "HEADER=VALUE,...", "the rows to keep; repeatable", action=Pairs),
    Option("--drop-rows", "N,N-N", "rows to leave out", type=rows, action="extend"),
    Option("--sheet", "NAME", "the sheet of a workbook, or the object in an R file"),
    Option("--length-unit", "mm|cm|m|in", "the file's unit of length; results are then in cm"),
    Option("--unit", "NAME=UNIT", "the unit of any column; repeatable", action=Pairs, dest="units"),
    Option(
        "--missing",
        "NAME=CODE,...",
        "a column's codes for unknown, or none; repeatable",
        action=Pairs,
    ),
    Option("--sex-codes", "CODE=SEX,...", "default 1=male,2=female", action=Pairs, const=","),
    Option("--decimal", ".|,", "the decimal mark, where the file leaves it open"),
    Option("--dates", "dmy|mdy", "the order of day and month, where the file leaves it open"),
)
BOOTSTRAP = Option("--bootstrap", "N", "replicates for the 95% limits; 0 for none", type=int)
OUTPUT = (
    Option("--seed", "N", "of everything random; default 0", type=int),
    Option("--long", None, "print every estimate, as a pipe does"),
    Option("--json", None, "print JSON"),
    Option("--out", "DIR", "write figures and CSV tables", type=Path),
    Option("--chapter", "NAME", "write a page of the book that reruns this analysis"),
    Option("--force", None, "let --out and --chapter overwrite"),
)


def stages(state: str = "mature") -> tuple[Option, ...]:
    """The options of `dogfish.io.states.with_states`."""
    return (
        Option(
            f"--{state}-from", "N|GROUP=N,...", f"the first {state} stage of a scale", type=by_group
        ),
        Option(f"--{state}-codes", "CODE,...", f"the codes that mean {state}", type=names),
        Option("--unstaged", "CODE,...", "codes to leave out", type=names),
    )
