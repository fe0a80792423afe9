import bz2
import gzip
import lzma
import struct

import numpy as np
import pandas as pd
import pytest
import rdata

import dogfish
from dogfish.io.matrices import read_matrices
from dogfish.io.r_stream import stream_frames
from dogfish.io.table import read_table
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


def serialized(value):
    """One object as R writes it, without the file's header."""
    kind, *rest = value

    def integers(*numbers):
        return struct.pack(f">{len(numbers)}i", *numbers)

    def text(x):
        return integers(0x40009, len(x)) + x.encode()

    if kind == "pairs":
        cells = (integers(0x402, 1) + text(tag) + serialized(x) for tag, x in rest[0].items())
        return b"".join(cells) + integers(254)
    if kind == "function":  # function(x) 1, in the global environment
        formals = integers(0x402, 1) + text("x") + integers(251, 254)
        return integers(0x403, 253) + formals + serialized((14, [1], {}))
    cells, attributes = rest
    write = {14: lambda x: struct.pack(">d", x), 16: text, 19: serialized}.get(kind, integers)
    head = integers(kind | 0x200 * bool(attributes), len(cells)) + b"".join(map(write, cells))
    return head + (serialized(("pairs", attributes)) if attributes else b"")


def test_a_workspace_with_a_function_dates_and_a_matrix(tmp_path):
    def texts(*words):
        return (16, words, {})

    columns = {
        "date": (14, [18687, np.nan], {"class": texts("Date")}),
        "time": (14, [1614556800, 1614601815], {"class": texts("POSIXct", "POSIXt")}),
        "mature": (10, [1, 0], {}),
    }
    fish = (19, list(columns.values()), {"names": texts(*columns), "class": texts("data.frame")})
    matrix = (14, [0, 0.5, 8, 0], {"dim": (13, [2, 2], {})})
    path = tmp_path / "work.RData"
    objects = serialized(("pairs", {"g": ("function",), "fish": fish, "a": matrix}))
    path.write_bytes(b"RDX2\nX\n" + struct.pack(">3i", 2, 0x40300, 0x20300) + objects)
    assert read_table(path, lambda header: header == "date").cells.to_numpy().tolist() == [
        ["2021-03-01", "2021-03-01", "True"],
        ["", "2021-03-01 12:30:15", "False"],
    ]
    assert read_matrices(path)["a"].to_numpy().tolist() == [[0, 8], [0.5, 0]]


@pytest.mark.parametrize(
    "name", ["function", "function_arg", "builtin", "namespace", "s4", "altrep_deferred_string"]
)
def test_objects_that_r_wrote_are_stepped_over(name):
    path = rdata.TESTDATA_PATH / f"generated/test_{name}__xdr__version_3.rda"
    if not path.is_file():
        pytest.skip("this version of rdata has other sample files")
    assert stream_frames(path) == {}


def test_text_files_of_r_are_read_too(tmp_path):
    rdata.write_rds(tmp_path / "fish.rds", FISH[["length"]], file_format="ascii")
    assert read_table(tmp_path / "fish.rds", bool).cells[0].tolist() == ["80.5", "61"]


def test_the_atlantic_assessment_has_its_published_biomass(public):
    public("stocksmart/stock_assessment_data.rda")
    biomass = assessment("Atlantic", 2018).query("metric == 'Abundance'").set_index("year")["value"]
    assert biomass[[2006, 2018]].tolist() == [106180, 106753]
    with pytest.raises(dogfish.InputError, match="only of 2006, 2010"):
        assessment("Atlantic", 2007)
