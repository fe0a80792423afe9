"""The gonadosomatic index, and the natural mortality that it predicts."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.life_history.mortality import natural_mortality
from dogfish.stats.arrays import vectors
from dogfish.stats.bootstrap import interval
from dogfish.stats.result import estimates


def gonad_mortality(ovary: ArrayLike, body: ArrayLike) -> pd.DataFrame:
    """The mean `gsi`, ovary over body weight, and the `mortality` that it gives, 0.03 + 1.68 GSI.

    The body may be weighed whole or eviscerated, in the unit of the ovary. The limits hold the
    middle 95% of the females: they are no interval of the mean.

    Checked against the rule as Table 2.2 in Tribuzio (2010) prints it.

    >>> gonad_mortality([0.1, 0.2], [2.5, 5.0])["value"].round(4).tolist()
    [0.04, 0.0972]
    """
    ovaries, bodies = vectors({"ovary": ovary, "body": body})
    if not len(ovaries) or (ovaries >= bodies).any():
        raise InputError("Each ovary must weigh less than its body. Give both in one unit.")
    gsi = ovaries / bodies
    found = {"gsi": gsi, "mortality": natural_mortality("gunderson_dygert", gsi=gsi)}
    means = {name: float(np.mean(values)) for name, values in found.items()}
    return estimates(means, {name: interval(values) for name, values in found.items()})
