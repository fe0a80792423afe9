"""The printed results on gillnet calibration."""

from collections.abc import Iterator

from dogfish.studies.claims import Claim, Results
from dogfish.studies.gillnet import corral, stock, tall_net
from dogfish.studies.gillnet.printed import SOURCE


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results")
    for part in (corral, tall_net, stock):
        yield from part.claims(text)
