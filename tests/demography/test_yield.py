import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from dogfish.demography import Leslie, beverton_holt_yield, harvest, selected_ages
from dogfish.errors import InputError

LIFE = {"mortality": 0.2, "k": 0.3, "t0": -0.5}


def weight(age):
    return (-np.expm1(-LIFE["k"] * (age - LIFE["t0"]))) ** 3


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(0, 2), st.floats(0, 10), st.floats(0, 30))
def test_the_yield_is_the_integral_of_the_catch(f, first, years):
    def catch(age):
        return f * np.exp(-LIFE["mortality"] * age - f * (age - first)) * weight(age)

    expected = quad(catch, first, first + years)[0]
    assert beverton_holt_yield(f, first, first + years, **LIFE) == pytest.approx(expected, abs=1e-9)


def test_the_matrix_gives_the_same_yield_in_short_steps():
    step = 0.005
    age = np.arange(0, 12, step)
    model = Leslie(np.exp(-LIFE["mortality"] * step), np.ones(len(age)))
    stepped = harvest(model, 0.4 * step, selected_ages(model, 2 / step), weight(age))["yield"]
    assert stepped == pytest.approx(beverton_holt_yield(0.4, 2, 12, **LIFE), rel=2e-3)


def test_reversed_ages_are_refused():
    with pytest.raises(InputError, match="first"):
        beverton_holt_yield(0.1, 5, 2, **LIFE)
