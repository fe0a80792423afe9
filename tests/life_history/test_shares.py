"""Medians, ogives and sex ratios by size class, and mortality from ovaries."""

import numpy as np
import pytest
from matplotlib.cbook import boxplot_stats
from scipy.optimize import curve_fit
from scipy.special import expit

from dogfish import life_history
from dogfish.errors import FitError, InputError


def fish(seed=0, n=800):
    generator = np.random.default_rng(seed)
    length = generator.integers(70, 120, n).astype(float)
    return length, generator.random(n) < expit(0.25 * (length - 95))


def test_the_notches_are_matplotlibs():
    first, second = np.random.default_rng(0).gamma(4, size=(2, 101))
    pair = life_history.compare_medians([*first, *second], np.repeat(["a", "b"], 101)).iloc[0]
    boxes = boxplot_stats([first, second])
    assert pair["difference"] == pytest.approx(boxes[0]["med"] - boxes[1]["med"])
    assert pair["reach"] == pytest.approx(sum(box["cihi"] - box["med"] for box in boxes))


def test_equal_medians_are_rarely_apart():
    groups = np.repeat(np.arange(60), 200)
    pairs = life_history.compare_medians(np.random.default_rng(1).normal(80, 9, 12000), groups)
    assert 0.002 < pairs["apart"].mean() < 0.05


def test_the_ogive_of_shares_is_scipys_and_its_limits_hold_it():
    length, mature = fish()
    classes = np.unique(length)
    shares = [mature[length == x].mean() for x in classes]
    expected, _ = curve_fit(lambda x, f, g: expit(f + g * x), classes, shares, (-20, 0.2))
    found = life_history.ogive_from_shares(length, mature, bootstrap=200).set_index("quantity")
    assert found.loc[["intercept", "slope"], "value"].tolist() == pytest.approx(expected, rel=1e-4)
    assert (found["lower"] < found["value"]).all() and (found["value"] < found["upper"]).all()


def test_residual_limits_of_the_50_percent_point_run_narrow():
    limits = [
        life_history.ogive_from_shares(*fish(seed), bootstrap=100).iloc[0] for seed in range(60)
    ]
    covered = np.mean([row.lower < 95 < row.upper for row in limits])
    assert 0.6 < covered < 0.92


def test_the_ovaries_limits_are_those_of_the_females():
    gsi = np.linspace(0.01, 0.09, 401)
    found = life_history.gonad_mortality(3 * gsi, np.full(401, 3.0)).set_index("quantity")
    expected = 0.03 + 1.68 * np.array([0.05, 0.012, 0.088])
    assert found.loc["mortality", ["value", "lower", "upper"]].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: life_history.gonad_mortality([120], [3.1]), InputError, "one unit"),
        (lambda: life_history.compare_medians([1, 2], ["a", None]), InputError, "needs a group"),
        (lambda: life_history.sex_ratio_by_length([3, 4], [1, 2]), InputError, "0 or 1"),
        (lambda: life_history.sex_ratio_by_length([3, 4], [1, 0], 0), InputError, "width"),
        (lambda: life_history.ogive_from_shares(*fish(), width=30), FitError, "narrower"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
