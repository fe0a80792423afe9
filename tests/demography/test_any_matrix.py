import numpy as np
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dogfish import FitError, InputError
from dogfish.demography import life_table, stage_matrix


def test_a_plant_agrees_with_rage(public):
    plant = rdata.read_rda(public("Rage/mpm1.rda"))["mpm1"]
    u, f = plant["matU"].to_numpy(), plant["matF"].to_numpy()
    for fit in (stage_matrix(u + f, f), stage_matrix(u + f)):
        found = [
            fit.value(x) for x in ("lambda", "r0", "generation_time", "time_between_generations")
        ]
        assert found == approx([1.121037, 1.852091, 5.394253, 5.052574], abs=5e-7)
        expectancy = [1.250506, 2.509116, 3.103368, 4.061429, 2.142828]
        assert fit.by_stage["life_expectancy"].tolist() == approx(expectancy, abs=5e-7)


def test_killer_whales_past_breeding_change_nothing(public):
    fit = stage_matrix(rdata.read_rda(public("popbio/whale.rda"))["whale"])
    found = [fit.value(x) for x in ("lambda", "r0", "damping_ratio")]
    assert found == approx([1.025441, 2.013144, 1.045942], abs=5e-7)
    assert fit.value("generation_time") == approx(27.8508, abs=5e-5)
    stages = fit.by_stage
    assert stages["stable"].tolist() == approx([0.036972, 0.316071, 0.322910, 0.324047], abs=5e-7)
    assert stages["reproductive_value"].tolist() == approx([1, 1.049045, 1.571320, 0], abs=5e-7)
    assert np.diag(fit.elasticities) == approx([0, 0.336326, 0.538563, 0], abs=5e-7)
    assert "reducible" in fit.notes[1]


@given(st.integers(0, 1000), st.integers(2, 30))
def test_a_leslie_matrix_agrees_with_its_life_table(seed, ages):
    generator = np.random.default_rng(seed)
    survival, fecundity = generator.uniform(0.5, 0.95, ages), generator.uniform(0.1, 2, ages)
    matrix = np.diag(survival[:-1], -1)
    matrix[0] = survival * fecundity
    fit, peer = stage_matrix(matrix), life_table(survival, fecundity)
    for name in ("lambda", "r0", "generation_time"):
        assert fit.value(name) == approx(peer.value(name))
    assert fit.by_stage["stable"].tolist() == approx(peer.by_age["stable"].tolist())
    assert fit.elasticities.to_numpy().sum() == approx(1)


@pytest.mark.parametrize(
    "matrix", [[[0.1, 0.2, 0], [0.5, 0, 0], [0, 0.5, 0.99]], [[0, 2, 0], [0.5, 0, 0], [0, 0, 1]]]
)
def test_a_matrix_ruled_by_a_stage_that_does_not_breed_has_no_stable_stages(matrix):
    fit = stage_matrix(matrix)
    assert fit.by_stage["stable"].isna().all() and np.isnan(fit.value("generation_time"))
    assert "reducible" in fit.notes[1]


def test_a_transposed_matrix_has_no_r0():
    fit = stage_matrix(np.transpose([[0, 0, 5], [0.5, 0.6, 0], [0, 0.2, 0.8]]))
    assert np.isnan(fit.value("r0")) and "columns are the stages left" in fit.notes[-1]


def test_bad_matrices_are_refused():
    with pytest.raises(InputError, match="2 × 3, and not square"):
        stage_matrix(np.ones((2, 3)))
    with pytest.raises(InputError, match="row 2, column 1"):
        stage_matrix([[0, 1], [-1, 0]])
    with pytest.raises(FitError, match="dies out"):
        stage_matrix([[0, 0], [0.5, 0]])
