import numpy as np
import pandas as pd
import pytest
import rdata
from pytest import approx
from scipy import stats

from dogfish import FitError
from dogfish.gillnet import mesh_selectivity

LENGTH, MESH = np.arange(50.0, 110, 4)[:, None], np.array([12.0, 15, 18])
CURVES = {
    "normal": (8, stats.norm(5 * MESH, 8)),
    "normal_scaled": (0.1, stats.norm(5 * MESH, 0.5 * MESH)),
    "gamma": (0.1, stats.gamma(101, scale=5 * MESH / 100)),
    "lognormal": (0.1, stats.lognorm(0.1, scale=5 * MESH * np.exp(0.01))),
}


def expected_catches(shape):
    curve = CURVES[shape][1]
    return pd.DataFrame(LENGTH * curve.pdf(LENGTH) / curve.pdf(5 * MESH), LENGTH[:, 0], MESH)


@pytest.mark.parametrize(
    ("shape", "mode", "width", "deviance"),
    [
        ("normal", 54.6001, 5.1479, 862.924),
        ("normal_scaled", 55.2823, 4.3435, 772.761),
        ("gamma", 55.0334, None, 719.292),
        ("lognormal", 54.9109, 0.080268, 704.281),
    ],
)
def test_holts_salmon_agree_with_the_log_linear_fits(public, shape, mode, width, deviance):
    holt = rdata.read_rda(public("TropFishR/gillnet.rda"))["gillnet"]
    catches = pd.DataFrame(holt["CatchPerNet_mat"], holt["midLengths"], holt["meshSizes"])
    fit = mesh_selectivity(catches, shape)
    assert fit.modes.set_index("item").loc["13.5", "value"] == approx(mode, abs=5e-5)
    assert [fit.value("deviance"), fit.value("df")] == approx([deviance, 75], abs=5e-4)
    assert (fit.residuals**2).to_numpy().sum() == approx(deviance, abs=5e-4)
    if width:
        scale = mode if shape == "normal_scaled" else 1
        assert fit.value("spread") * scale == approx(width, rel=1.2e-5)
    assert "overdispersed" in fit.notes[0]


@pytest.mark.parametrize("shape", CURVES)
def test_expected_catches_return_their_curve_whatever_the_effort(shape):
    fit = mesh_selectivity(expected_catches(shape) * [1, 3, 2], shape, effort=[1, 3, 2])
    found = [fit.value(x) for x in ("k", "spread", "deviance")]
    assert found == approx([5, CURVES[shape][0], 0], abs=1e-5)
    lower, upper = fit.band([60, 75, 90], 15)
    assert (lower <= fit.predict([60, 75, 90], 15)).all() and (upper[[0, 2]] < 1).all()


def test_meshes_that_share_no_length_show_no_width():
    catches = pd.DataFrame(20 * np.eye(3), [60, 75, 90], MESH)
    with pytest.raises(FitError, match="overlap"):
        mesh_selectivity(catches)
