import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

import dogfish
from dogfish import tagging


def test_a_quarter_of_a_meridian_and_of_the_equator():
    released = pd.DataFrame({"date": ["2000-01-01"] * 2, "latitude": 0, "longitude": 170})
    recaptured = pd.DataFrame(
        {"date": "2001-02-01", "latitude": [-90, 0], "longitude": [170, -100]}
    )
    quarter = 6371 * np.pi / 2
    expected = np.array([[397, quarter, -quarter, 32], [397, quarter, 0, 32]])
    assert tagging.journeys(released, recaptured).to_numpy() == pytest.approx(expected)
    with pytest.raises(dogfish.InputError, match="before its release"):
        tagging.journeys(recaptured, released)


@given(st.integers(30, 330))
def test_the_wave_and_its_errors_are_those_of_curve_fit(peak):
    generator = np.random.default_rng(peak)
    day = generator.integers(1, 300, 80)
    north = generator.normal(tagging.sinusoid(day, peak, -100, 600), 150)
    values, covariance = curve_fit(tagging.sinusoid, day, north, (peak, -100, 600))
    fit = tagging.seasonal_movement(day, north).summary.head(3)
    assert fit["value"].to_numpy() == pytest.approx(values, rel=1e-4)
    assert fit["se"].to_numpy() == pytest.approx(np.sqrt(covariance.diagonal() * 77 / 80), rel=1e-3)
