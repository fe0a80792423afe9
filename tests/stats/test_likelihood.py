import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from scipy.special import expit

from dogfish.errors import FitError
from dogfish.stats.likelihood import Z95, maximum_likelihood, normal_terms

SAMPLE = np.random.default_rng(0).normal(3, 2, 50)


def normal(sample, **options):
    start = {"mean": sample[0], "sd": np.ptp(sample)}
    return maximum_likelihood(lambda mean, sd: normal_terms(sample, mean, sd), start, **options)


def binomial(yes, no):
    return maximum_likelihood(
        lambda p: -np.log(np.hstack([p, 1 - p]) + 1e-300),
        {"p": 0.5},
        bounds={"p": (0, 1)},
        counts=[yes, no],
    )


@given(st.floats(-3, 5), st.floats(-100, 100))
def test_the_normal_has_its_closed_form_in_any_unit(power, shift):
    sample = (SAMPLE + shift) * 10**power
    fit, sd = normal(sample), sample.std()
    assert fit.values == approx({"mean": sample.mean(), "sd": sd}, abs=1e-5 * sd)
    assert fit.errors == approx({"mean": sd / 50**0.5, "sd": sd / 10}, rel=1e-4)
    assert fit.correlation.loc["mean", "sd"] == approx(0, abs=1e-4)


def test_profile_limits_of_a_normal_mean():
    reach = SAMPLE.std() * np.sqrt(np.expm1(Z95**2 / 50))
    assert normal(SAMPLE).profile()["mean"] == approx(
        SAMPLE.mean() + np.array([-reach, reach]), abs=1e-3
    )


def test_profile_limits_of_a_share():
    def fall(p):
        return 2 * np.log(0.1 / p) + 18 * np.log(0.9 / (1 - p)) - Z95**2 / 2

    limits = [brentq(fall, 1e-9, 0.1), brentq(fall, 0.1, 0.9)]
    assert binomial(2, 18).profile()["p"] == approx(limits, rel=2e-3)


def test_an_estimate_on_its_bound_has_one_limit_and_no_error():
    fit = binomial(20, 0)
    assert (fit.values["p"], fit.on_bound) == (1, ("p",))
    assert np.isnan(fit.errors["p"])
    assert fit.profile()["p"] == approx([np.exp(-(Z95**2) / 40), 1], abs=1e-3)


def test_a_logistic_regression_agrees_with_statsmodels():
    from statsmodels.discrete.discrete_model import Logit

    generator = np.random.default_rng(1)
    x = generator.uniform(60, 110, 300)
    y = generator.random(300) < expit((x - 85) / 4)
    design = np.column_stack([np.ones(300), x])
    peer = Logit(y, design).fit(disp=0)
    fit = maximum_likelihood(
        lambda a, b: np.logaddexp(0, a + b * x) - y * (a + b * x), {"a": 0, "b": 0}
    )
    assert fit.estimate == approx(peer.params, rel=1e-5)
    assert fit.covariance == approx(peer.cov_params(), rel=1e-3)
    assert fit.aic == approx(peer.aic)
    _, error = fit.delta(lambda a, b: a + b * x[:3])
    assert error**2 == approx(np.diag(design[:3] @ peer.cov_params() @ design[:3].T), rel=1e-3)


def test_the_bootstrap_of_a_mean_has_its_standard_error():
    draws, notes = normal(SAMPLE, fixed={"sd": 2}).bootstrap(2000, seed=0)
    assert draws["mean"].std() == approx(SAMPLE.std() / 50**0.5, rel=0.05)
    assert (set(draws["sd"]), notes) == ({2}, [])


def test_the_best_start_wins():
    fit = maximum_likelihood(lambda x: (x * x - 1) ** 2 + 0.1 * x, {"x": [2, -2]})
    assert fit.values["x"] < -1


def test_parameters_that_the_data_cannot_tell_apart_have_no_errors_or_limits():
    fit = maximum_likelihood(lambda a, b: normal_terms(SAMPLE, a + b, 2), {"a": 1, "b": 1})
    assert not fit.identified
    assert np.isnan([fit.errors["a"], *fit.profile()["a"]]).all()


def test_no_maximum_is_an_error_with_advice():
    with pytest.raises(FitError, match="Add fish"):
        maximum_likelihood(lambda x: -np.log(x), {"x": 1}, advice="Add fish.")


def test_the_profile_band_of_a_line_is_the_delta_methods():
    x = np.linspace(0, 1, 50)
    fit = maximum_likelihood(lambda a, b: normal_terms(SAMPLE, a + b * x, 2), {"a": 0, "b": 0})
    lower, upper = fit.band(lambda a, b: a + b * x)
    assert fit.profile_band(lambda a, b: a + b * x) == approx(np.array([lower, upper]), abs=0.03)
