import numpy as np
import pytest
import statsmodels.api as sm

from dogfish.ageing import fit_bands


def test_the_bands_of_the_log_line_are_near_those_of_statsmodels():
    generator = np.random.default_rng(0)
    diameter = generator.uniform(2, 6, 500)
    bands = 0.8 * diameter**1.9 * generator.lognormal(0, 0.2, 500)
    line = sm.OLS(np.log(bands), sm.add_constant(np.log(diameter))).fit()
    peer, fit = line.get_prediction([[1, np.log(5)]]), fit_bands(diameter, bands, bootstrap=1000)
    assert fit.band(5) == pytest.approx(np.exp(peer.conf_int()).T, rel=0.005)
    assert fit.prediction_band(5) == pytest.approx(np.exp(peer.conf_int(obs=True)).T, rel=0.001)
    expected = line.cov_params()[0, 1] / line.bse.prod()
    assert fit.correlation.at["b0", "b1"] == pytest.approx(expected, abs=0.01)
