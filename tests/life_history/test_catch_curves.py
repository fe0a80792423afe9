import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dogfish import FitError
from dogfish.life_history import age_length_key, total_mortality
from dogfish.life_history.catch_curves import METHODS


def z_row(fit):
    return fit.summary.set_index("quantity").loc["z"]


def test_brook_trout_agree_with_fsa(public):
    trout = pd.read_csv(public("FSA/BrookTroutTH.csv"))
    plain, weighted, chapman = (
        total_mortality(trout["age"], trout["catch"], method=x, ages=(2, 6)) for x in METHODS
    )
    assert z_row(plain).tolist() == approx([0.659987, 0.2248162, 1.095158, 0.136741], abs=5e-7)
    assert z_row(weighted)[["value", "se"]].tolist() == approx([0.6430183, 0.1417433], abs=5e-8)
    assert z_row(chapman)[["value", "se"]].tolist() == approx([0.7018264, 0.1412655], abs=5e-8)
    assert chapman.value("n") == 235
    assert chapman.predict(2 + 229 / 235) / 235 == approx(
        (1 - 0.4946004) * np.exp(-0.7018264 * 229 / 235)
    )
    # FSA takes its degrees of freedom from all seven ages, and we from the five that are used.
    assert z_row(chapman)["se"] * np.sqrt(4 / 6) == approx(0.1153428, abs=5e-8)


@given(st.floats(0.05, 1), st.sampled_from(METHODS))
def test_a_geometric_catch_gives_its_mortality(z, method):
    age = np.arange(int(18 / z))
    fit = total_mortality(age + 3, 1e9 * np.exp(-z * age), method=method)
    assert [fit.value("z"), fit.value("first_age")] == approx([z, 3], rel=1e-5)


def test_chapman_and_robsons_error_is_never_below_that_of_sampling():
    fit = total_mortality(np.arange(30), 500 * 0.5 ** np.arange(30))
    assert z_row(fit)["se"] == approx(0.5 / np.sqrt(1000 * 0.5), rel=2e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ages", [None, (1, 4)])
def test_a_catch_that_rises_shows_no_mortality(method, ages):
    with pytest.raises(FitError, match="rise"):
        total_mortality([1, 2, 3, 4], [10, 20, 30, 40], method=method, ages=ages)


def test_empty_ages_and_a_cut_tail_are_noted():
    ages, catch = range(6), [100, 70, 50, 0, 25, 18]
    assert "too low" in total_mortality(ages, catch, method="catch_curve", ages=(0, 5)).notes[0]
    assert "too high" in total_mortality(ages, catch, ages=(0, 2)).notes[0]


def test_the_key_agrees_with_fsa(public):
    fish = pd.read_csv(public("FSA/WR79.csv"))
    key = age_length_key(fish["len"], fish["age"])
    p = [0.416378, 0.167201, 0.113883, 0.189171, 0.061572, 0.032955, 0.016307, 0.002533]
    se = [0.013207, 0.013907, 0.014939, 0.021247, 0.016537, 0.011718, 0.008989, 0.002574]
    assert (key.width, key.key.index[0], list(key.numbers.index)) == (5, 35, list(range(4, 12)))
    assert key.summary["value"].tolist() == approx(p, abs=5e-7)
    assert key.summary["se"].tolist() == approx(se, abs=5e-7)


def test_a_key_whose_lengths_give_the_age_is_binomial():
    key = age_length_key([10, 10, 20, 20], [1, np.nan, 2, np.nan], [5, 25, 5, 65], width=5)
    assert key.numbers.tolist() == approx([30, 70])
    assert key.summary["se"].tolist() == approx([np.sqrt(0.3 * 0.7 / 100)] * 2)


def test_a_class_with_no_aged_fish():
    length, age = [10, 20, 30], [1, 2, np.nan]
    with pytest.raises(FitError, match=r"30 to 35.*--class-width"):
        age_length_key(length, age, [100, 100, 50], width=5)
    key = age_length_key(length, age, [100, 100, 1], width=5)
    assert key.key.loc[30].isna().all() and "left out" in key.notes[0]
