import bz2
import gzip
import lzma
import struct

import numpy as np
import pandas as pd
import pytest
import rdata

import dogfish
from dogfish.io.r_stream import stream_frames
from dogfish.studies.assessments import assessment

FISH = pd.DataFrame(
    {
        "length": [80.5, np.nan, 61.0],
        "pups": pd.array([4, None, 0], "Int32"),
        "site": pd.array(["Île", None, "Île"], "string"),
        "sex": pd.Categorical(["m", "f", "m"]),
    }
)


@pytest.fixture
def plain(tmp_path):
    path = tmp_path / "fish.rda"
    rdata.write_rda(
        path, {"survey": {"fish": FISH, "note": "text"}}, compression=None, format_version=2
    )
    return path


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_it_reads_what_another_library_wrote(plain, pack):
    plain.write_bytes(pack(plain.read_bytes()))
    ((name, fish),) = stream_frames(plain).items()
    assert name == "survey$fish"
    assert fish.to_csv(index=False, lineterminator="\n") == (
        "length,pups,site,sex\n80.5,4.0,Île,m\n,,,f\n61.0,0.0,Île,m\n"
    )


def test_a_file_cut_short_anywhere_is_refused(plain):
    whole = plain.read_bytes()
    for size in range(0, len(whole), 7):
        plain.write_bytes(whole[:size])
        with pytest.raises((ValueError, struct.error)):
            stream_frames(plain)


def test_the_atlantic_assessment_has_its_published_biomass(public):
    public("stocksmart/stock_assessment_data.rda")
    biomass = assessment("Atlantic", 2018).query("metric == 'Abundance'").set_index("year")["value"]
    assert biomass[[2006, 2018]].tolist() == [106180, 106753]
    with pytest.raises(dogfish.InputError, match="only of 2006, 2010"):
        assessment("Atlantic", 2007)
