"""The line and the parabola against statsmodels."""

import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS

from dogfish.stats.regression import TERMS, fit_line


@pytest.mark.parametrize("n", [4, 200])
@pytest.mark.parametrize("terms", [TERMS[:2], TERMS])
def test_every_estimate_and_the_band_of_one_point_agree(terms, n):
    generator = np.random.default_rng(n)
    x = generator.uniform(800, 1200, n)
    y = 0.02 * x + generator.normal(0, 3, n)
    ours = fit_line(x, y, quadratic=len(terms) == 3)
    theirs = OLS(y, np.vander(x, len(terms), increasing=True)).fit(method="qr")
    rows = ours.summary.set_index("quantity")
    expected = [*theirs.params, theirs.rsquared, theirs.pvalues[-1], theirs.scale**0.5]
    np.testing.assert_allclose(rows.loc[[*terms, "r2", "p", "sigma"], "value"], expected, 1e-6)
    np.testing.assert_allclose(rows.loc[list(terms), "se"], theirs.bse, 1e-6)
    np.testing.assert_allclose([ours.standard_error(name) for name in terms], theirs.bse, 1e-6)
    correlation = theirs.cov_params() / np.outer(theirs.bse, theirs.bse)
    np.testing.assert_allclose(ours.correlation, correlation, 1e-6)
    new = theirs.get_prediction(np.vander([700.0, 1000.0], len(terms), increasing=True))
    np.testing.assert_allclose(ours.prediction_band([700, 1000]), new.conf_int(obs=True).T, 1e-6)
    if (spare := n - len(terms) - 2) > 0:
        penalty = 2 * (len(terms) + 1) * n / spare
        assert ours.value("aicc") == pytest.approx(penalty - 2 * theirs.llf)
