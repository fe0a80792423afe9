import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dogfish import InputError
from dogfish.growth import length_at_age

AGES = np.array([0, 0.5, 3, 20, 47.25])


@pytest.mark.parametrize(
    ("model", "parameters", "expected"),
    [
        ("vb", {"t0": -4}, 100 * (1 - np.exp(-0.1 * (AGES + 4)))),
        ("vb_fixed", {"l0": 26}, 100 - 74 * np.exp(-0.1 * AGES)),
        ("gompertz", {"t0": 2}, 100 * np.exp(-np.exp(-0.1 * (AGES - 2)))),
        ("gompertz_l0", {"l0": 26}, 26 * np.exp(np.log(100 / 26) * (1 - np.exp(-0.1 * AGES)))),
        ("logistic", {"a": 5}, 100 / (1 + np.exp(-0.1 * (AGES - 5)))),
    ],
)
def test_curves_are_the_printed_equations(model, parameters, expected):
    assert length_at_age(AGES, model, linf=100, k=0.1, **parameters) == pytest.approx(expected)


@given(h=st.floats(-4, 0.95), th=st.floats(2, 40), slope=st.floats(0.2, 5))
def test_two_phase_curve_is_the_yearly_recursion(h, th, slope):
    lengths = [26.0]
    for age in range(50):
        pace = 1 - h / (1 + np.exp(slope * (th - age)))
        lengths.append(lengths[-1] + (100 - lengths[-1]) * (1 - np.exp(-pace * 0.06)))
    curve = length_at_age(range(51), "two_phase", linf=100, k=0.06, l0=26, h=h, th=th, slope=slope)
    assert curve == pytest.approx(lengths)


def test_a_missing_parameter_or_unknown_model_is_named():
    with pytest.raises(InputError, match="also needs: l0"):
        length_at_age(1, linf=100, k=0.1)
    with pytest.raises(InputError, match="Choose from: vb"):
        length_at_age(1, "richards")
