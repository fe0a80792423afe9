"""The data frames in an .rds or .rda file.

rdata reads every form that R writes, in pure Python. rds2py is a hundred times faster, but reads
only the usual form and has no build for Windows, so it goes first where it can.
"""

import contextlib
import io
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from dogfish.errors import InputError


def r_frames(path: Path) -> dict[str, pd.DataFrame]:
    """By name. The frames inside a list are named as in R, with $."""
    for read in (_with_rds2py, _with_rdata):
        # A damaged or unusual file can fail anywhere in a parser.
        with contextlib.suppress(Exception), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return dict(_frames(read(path), ""))
    raise InputError(f"{path} is not a readable R file. Save it again, or as CSV.")


def _with_rdata(path: Path) -> Any:
    import rdata

    return (rdata.read_rds if path.suffix.lower() == ".rds" else rdata.read_rda)(path)


def _with_rds2py(path: Path) -> Any:
    # On import it lists the optional packages that it lacks.
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        import rds2py

    if path.suffix.lower() == ".rds":
        return _frame(rds2py.parse_rds(str(path)))
    return {name: _frame(item) for name, item in rds2py.parse_rda(str(path)).items()}


def _frame(item: dict) -> pd.DataFrame:
    """Raises for anything but a data frame of plain columns and factors."""
    if "data.frame" not in item["attributes"]["class"]["data"]:
        raise TypeError
    columns = []
    for column in item["data"]:
        if column["type"] not in ("boolean", "double", "integer", "string"):
            raise TypeError
        cells = pd.Series(column["data"])
        if levels := column.get("attributes", {}).get("levels"):
            cells = cells.map(dict(enumerate(levels["data"], 1)))
        columns.append(cells)
    if len(set(map(len, columns))) > 1:
        raise TypeError
    return pd.concat(columns, axis="columns").set_axis(
        item["attributes"]["names"]["data"], axis="columns"
    )


def _frames(content: object, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    if isinstance(content, pd.DataFrame):
        yield name, content
    elif isinstance(content, Mapping):
        for key, value in content.items():
            yield from _frames(value, f"{name}${key}" if name else str(key))
