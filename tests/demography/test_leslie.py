"""The structured solution against dense eigen-analysis and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dogfish.demography import Leslie, life_table
from dogfish.errors import FitError, InputError

SEEDS = st.integers(0, 10**6)


def random_table(seed):
    generator = np.random.default_rng(seed)
    ages = generator.integers(1, 40)
    fecundity = generator.uniform(0.05, 5, ages) * (np.arange(ages) >= generator.integers(ages))
    return generator.uniform(0.5, 0.99, ages), fecundity


def dense(survival, fecundity, plus_group):
    """The survival and fertility parts of the Leslie matrix."""
    living, births = np.diag(survival[:-1], -1), np.zeros((len(survival),) * 2)
    living[-1, -1] = survival[-1] * plus_group
    births[0] = survival * fecundity
    return living, births


def dominant(matrix):
    values, vectors = np.linalg.eig(matrix)
    vector = vectors[:, values.real.argmax()].real
    return values.real.max(), vector / vector.sum()


@given(SEEDS, st.booleans())
def test_agrees_with_dense_eigen_analysis(seed, plus_group):
    survival, fecundity = random_table(seed)
    living, births = dense(survival, fecundity, plus_group)
    (growth, w), (_, v) = dominant(living + births), dominant((living + births).T)
    sensitivity = np.outer(v, w) / (v @ w) / growth
    visits = np.linalg.inv(np.eye(len(w)) - living)
    r0 = (births @ visits)[0, 0]

    table = life_table(survival, fecundity, plus_group=plus_group)
    assert table.value("lambda") == pytest.approx(growth, rel=1e-9)
    assert table.value("r0") == pytest.approx(r0)
    assert table.value("generation_time") == pytest.approx(np.log(r0) / np.log(growth))
    assert table.value("parent_age") == pytest.approx((births @ visits @ visits)[0, 0] / r0)
    for name, expected in {
        "stable": w,
        "reproductive_value": v,
        "survival_elasticity": (living * sensitivity).sum(axis=0),
        "fecundity_elasticity": (births * sensitivity).sum(axis=0),
    }.items():
        np.testing.assert_allclose(table.by_age[name], expected, atol=1e-8)
    numbers = np.arange(len(w)) + 1.0
    np.testing.assert_allclose(table.model.step(numbers), (living + births) @ numbers)


@given(SEEDS, st.booleans())
def test_break_even_mortality_makes_the_stock_stationary(seed, plus_group):
    survival, fecundity = random_table(seed)
    selected = np.arange(len(survival)) >= seed % len(survival)
    mortality = Leslie(survival, fecundity, plus_group).break_even(selected)
    left = np.exp(-min(mortality, 500) * selected)
    growth, _ = dominant(sum(dense(survival * left, fecundity, plus_group)))
    assert growth >= 1 if np.isinf(mortality) else growth == pytest.approx(1)


def test_a_batch_equals_its_members():
    generator = np.random.default_rng(0)
    survival, fecundity = generator.uniform(0.5, 1, (2, 3, 9)), generator.uniform(0, 1, (3, 9))
    batch, one = Leslie(survival, fecundity, True), Leslie(survival[1, 2], fecundity[2], True)
    for name, value in (one.rates() | one.by_class()).items():
        np.testing.assert_allclose((batch.rates() | batch.by_class())[name][1, 2], value)


def test_only_the_last_age_breeds():
    table = life_table([0.5, 0.5, 0.5], [0, 0, 64])
    assert table.value("lambda") == pytest.approx(2)
    assert table.value("generation_time") == pytest.approx(3)
    assert table.by_age["survival_elasticity"].tolist() == pytest.approx([1 / 3, 1 / 3, 0])
    assert (table.by_age >= 0).all(axis=None)
    assert "multiples of 3" in table.notes[0]


def test_a_stationary_stock_has_a_generation_time_and_no_doubling_time():
    table = life_table([0.5, 0.5], [1, 2])
    assert table.value("generation_time") == pytest.approx(1.5)
    assert np.isnan(table.value("doubling_time"))


def test_survivorship_too_small_for_a_float():
    table = life_table(np.full(400, 0.1), np.r_[np.zeros(399), 1])
    assert table.value("lambda") == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("survival", "fecundity", "plus_group", "error", "message"),
    [
        ([0.5, 1.2], [0, 3], False, InputError, "age 1 is 1.2"),
        ([0.5, 1], [0, 3], True, InputError, "plus group at age 1"),
        ([0.5, 0.5], [0, 0], False, FitError, "No age breeds"),
        ([0.5, 0, 0.5], [0, 0, 3], False, FitError, "0 at age 1"),
        ([0.5, 0.9], [1, 0], True, FitError, "age 1 does not breed"),
    ],
)
def test_impossible_tables_name_the_age(survival, fecundity, plus_group, error, message):
    with pytest.raises(error, match=message):
        life_table(survival, fecundity, plus_group=plus_group)


def test_one_model_breaks_even_under_each_of_several_selectivities():
    # R₀ is 4, all at the second birthday, so the mortality before it must sum to ln 4.
    rates = Leslie([0.5, 0.5], [0, 16]).break_even([[1, 1], [0, 1], [0, 0]])
    assert rates == pytest.approx([np.log(2), np.log(4), np.inf])
