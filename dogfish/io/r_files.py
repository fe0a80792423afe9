"""The data frames and matrices in an .rds or .rda file.

Our own reader takes R's usual binary format. The rare others, such as text, go to rdata.
"""

import contextlib
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from dogfish.errors import InputError
from dogfish.io.r_stream import iso_dates, stream_frames


def r_frames(path: Path) -> dict[str, pd.DataFrame]:
    """By name. The frames inside a list are named as in R, with $."""
    for read in (stream_frames, _with_rdata):
        # A damaged or unusual file can fail anywhere in a parser.
        with contextlib.suppress(Exception), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return read(path)
    raise InputError(
        f"{path} is not a readable R file. Save the one data frame with saveRDS(), or as CSV."
    )


def _with_rdata(path: Path) -> dict[str, pd.DataFrame]:
    import rdata

    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: iso_dates(days, True, []),
        "POSIXct": lambda seconds, about: iso_dates(seconds, False, list(about.get("tzone", []))),
    }
    read = rdata.read_rds if path.suffix.lower() == ".rds" else rdata.read_rda
    return dict(_frames(read(path, constructor_dict=classes), ""))


def _frames(content: object, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    if isinstance(content, pd.DataFrame):
        yield name, content
    elif isinstance(content, Mapping):
        for key, value in content.items():
            yield from _frames(value, f"{name}${key}" if name else str(key))
