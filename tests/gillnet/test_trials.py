from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import dogfish
from dogfish import gillnet


def test_each_trial_has_its_own_trend():
    hauls = gillnet.catch_efficiency([20, 8, 9, 5, 9, 2, 4], 100, list("aaabbbb")).hauls
    lines = gillnet.haul_trends(hauls)
    peer = stats.linregress([1, 2, 3], [20, 10, 12.5])
    assert list(lines) == ["a", "b"] and lines["b"].value("n") == 4
    assert lines["a"].value("slope") == pytest.approx(peer.slope)
    assert lines["a"].value("r2") == pytest.approx(peer.rvalue**2)


def test_hauls_of_an_exact_share_give_a_line_through_zero():
    hauls = gillnet.catch_efficiency([80, 40, 20, 10], 160).hauls
    line = gillnet.density_on_catch(hauls, area=10)
    assert line.predict([0, 30]) == pytest.approx([0, 6], abs=1e-9)
    assert line.band(30).ravel() == pytest.approx([6, 6])


def test_one_sample_tests_on_a_worked_example():
    # The differences are −1, 2, 3, 4: a mean of 2, a variance of 14/3 and a rank sum of 9.
    found = gillnet.against_mean([79, 82, 83, 84], 80)
    assert found["t"] == pytest.approx(2 / np.sqrt(14 / 3 / 4))
    assert found["rank_z"] == pytest.approx((9 - 5) / np.sqrt(7.5))
    assert found["rank_p"] == pytest.approx(0.1441, abs=1e-4)
    assert gillnet.against_mean([81, 78, 77, 76], 80)["rank_z"] == -found["rank_z"]


def test_pairing_by_haul_finds_what_the_plain_test_misses():
    found = gillnet.compare_shares([2, 12, 23], [1, 10, 20])
    assert found["difference"] == 2
    assert found["paired_p"] == pytest.approx(2 * stats.t.sf(2 * np.sqrt(3), 2))
    assert found["p"] == pytest.approx(2 * stats.t.sf(2 / np.sqrt((331 + 271) / 9), 4))


@given(st.lists(st.integers(0, 100), min_size=4, max_size=6))
def test_the_variance_is_unbiased_over_every_sample(stock):
    samples = list(combinations(stock, 3))
    totals = [len(stock) * np.mean(sample) for sample in samples]
    found = [gillnet.stock_variance(sample, len(stock)) for sample in samples]
    assert np.mean(found) == pytest.approx(np.var(totals), abs=1e-6)


def test_the_limits_of_a_ratio_match_its_standard_error():
    generator = np.random.default_rng(0)
    other = generator.gamma(2, 10, 500)
    catch = other * generator.gamma(4, 0.5, 500)
    found = gillnet.catch_ratio(catch, other)
    error = stats.sem(catch - found["value"] * other) / other.mean()
    assert found["upper"] - found["lower"] == pytest.approx(3.92 * error, rel=0.1)


@pytest.mark.parametrize("sets", [([3], [2]), ([3, 1, 1], [2, 0, 0])])
def test_a_ratio_that_hangs_on_one_set_has_no_limits(sets):
    assert np.isnan(gillnet.catch_ratio(*sets)["upper"])


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        (gillnet.against_mean, ([80, 80], 80)),
        (gillnet.against_mean, ([80, np.nan], 80)),
        (gillnet.compare_shares, ([1], [2])),
        (gillnet.compare_shares, ([1, 2], [2])),
        (gillnet.stock_variance, ([1, 2, 3], 2)),
    ],
)
def test_what_cannot_be_tested_is_refused(method, arguments):
    with pytest.raises((dogfish.InputError, dogfish.FitError)):
        method(*arguments)
