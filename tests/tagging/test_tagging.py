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


def test_two_lines_without_scatter_are_found_exactly():
    day = np.arange(1, 366, 7)
    north = np.interp(day, [40, 300], [-400, 200], period=365)
    fit = tagging.piecewise_movement(day, north)
    found = [fit.value(name) for name in ("peak", "trough", "mean", "range", "r2")]
    assert found == pytest.approx([300, 40, -100, 600, 1])
    assert fit.predict(day) == pytest.approx(north)


def test_no_other_pair_of_corners_fits_better():
    generator = np.random.default_rng(0)
    day = generator.integers(1, 366, 30)
    north = generator.normal(tagging.sinusoid(day, 170, 0, 600), 200)
    fit = tagging.piecewise_movement(day, north)

    def rss(*corners):
        return np.polyfit(np.interp(day, corners, [1, 0], period=365), north, 1, full=True)[1][0]

    best = rss(fit.value("peak"), fit.value("trough"))
    assert 30 * fit.value("sigma") ** 2 == pytest.approx(best)
    assert all(best <= rss(a, b) for a in range(0, 365, 9) for b in range(4, 365, 9))


def test_aicc_prefers_the_cycle_that_made_the_fish():
    generator = np.random.default_rng(0)
    day = generator.integers(1, 366, 300)
    for mean, sign in (
        (tagging.sinusoid(day, 170, 0, 600), -1),
        (np.interp(day, [100, 170], [-300, 300], period=365), 1),
    ):
        north = generator.normal(mean, 30)
        wave, lines = tagging.seasonal_movement(day, north), tagging.piecewise_movement(day, north)
        assert sign * (wave.value("aicc") - lines.value("aicc")) > 10
    with pytest.raises(dogfish.FitError, match="5 recaptures"):
        tagging.piecewise_movement(day[:4], north[:4])


def test_day_length_at_the_equator_and_the_poles():
    assert tagging.day_length(np.arange(365), 0) == pytest.approx(12.115, abs=0.01)
    assert tagging.day_length([172, 355], 80).tolist() == [24, 0]
    assert tagging.day_length([172, 355], -90).tolist() == [0, 24]
    with pytest.raises(dogfish.InputError, match="latitude"):
        tagging.day_length(1, -124)


def test_basins_may_be_concave_or_overlap_and_a_fish_may_lack_a_position():
    outlines = {
        "hook": [(0, 0), (4, 0), (4, 1), (1, 1), (1, 4), (0, 4)],
        "square": [(0, 0), (2, 0), (2, 2), (0, 2)],
    }
    fish = pd.DataFrame({"longitude": [0.5, 1.5, 3, None], "latitude": [0.5, 1.5, 3, 1]}, [*"abcd"])
    basins = tagging.assign_basins(fish, outlines)
    assert basins.dropna().to_dict() == {"a": "hook", "b": "square", "c": "outside"}
    with pytest.raises(dogfish.InputError, match="outline of line"):
        tagging.assign_basins(fish, {"line": [(0, 0), (1, 1)]})
