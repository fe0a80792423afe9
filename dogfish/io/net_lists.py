"""Gillnet catches as TropFishR keeps them: an R list of lengths, meshes and a matrix."""

import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from dogfish.io.formats import R_FILES
from dogfish.io.table import Source

# Such a list is small, and rdata is slow on a large file.
MOST_BYTES = 100_000


def net_list(source: Source) -> pd.DataFrame | None:
    """The catches with a column for each mesh, if the file is one such list."""
    if isinstance(source, pd.DataFrame) or (path := Path(source)).suffix.lower() not in R_FILES:
        return None
    import rdata

    # Any other file, damaged or not, is left to the table reader.
    with suppress(Exception), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if path.stat().st_size <= MOST_BYTES:
            single = path.suffix.lower() == ".rds"
            (nets,) = [rdata.read_rds(path)] if single else rdata.read_rda(path).values()
            meshes = [f"mesh_{size:g}" for size in nets["meshSizes"]]
            catches = pd.DataFrame(np.asarray(nets["CatchPerNet_mat"]), columns=meshes)
            return catches.assign(length=nets["midLengths"])
    return None
