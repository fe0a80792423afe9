"""The joint fit against closed forms, direct integration and simulated fish."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from dogfish import InputError
from dogfish.growth import fit_growth, fit_joint_growth, length_at_age
from dogfish.stats.posterior import sample_posterior

TRUTH = {"linf": 100, "k": 0.06, "l0": 26}


def fish(n=200, ages=(1, 45), seed=0):
    generator = np.random.default_rng(seed)
    age = generator.uniform(*ages, n)
    return age, length_at_age(age, **TRUTH) * generator.normal(1, 0.05, n)


def misread(age, cv):
    return age[:, None] * np.random.default_rng(1).normal(1, cv, (len(age), 2))


def test_the_posterior_of_a_poisson_rate_is_gamma():
    found = sample_posterior(lambda rate: 2 * rate - 3 * np.log(rate), {"rate": 1}, ["rate"])
    exact = stats.gamma(4, scale=1 / 2)
    assert np.ravel(found.delta(lambda rate: rate)) == approx([exact.mean(), exact.std()], rel=5e-3)
    assert found.band(lambda rate: rate).ravel() == approx(exact.interval(0.95), rel=0.01)


@pytest.mark.parametrize("error", ["normal", "lognormal"])
@pytest.mark.parametrize("model", ["vb", "gompertz", "logistic"])
def test_with_nothing_added_it_is_the_plain_fit(model, error):
    plain, joint = (f(*fish(), model, error=error) for f in (fit_growth, fit_joint_growth))
    for name in ("linf", "k", "l0", "sigma", "aicc"):
        assert joint.value(name) == approx(plain.value(name), rel=1e-4)


def test_a_two_phase_curve_takes_a_prior():
    age, truth = np.repeat(np.arange(51.0), 6), TRUTH | {"k": 0.04, "h": -2, "th": 20}
    length = length_at_age(age, "two_phase", **truth) + np.random.default_rng(0).normal(0, 2, 306)
    rows = fit_joint_growth(age, length, "two_phase", priors={"l0": (26, 1)}).summary
    rows = rows.set_index("quantity").loc[list(truth)]
    assert (abs(rows["value"] - list(truth.values())) < 4 * rows["se"]).all()


@settings(max_examples=5)
@given(st.sampled_from([0.01, 10]), st.integers(0, 100))
def test_the_unit_of_length_changes_nothing(scale, seed):
    age, length = fish(80, (5, 20), seed)
    plain, scaled = (
        fit_joint_growth(age, x * length, priors={"linf": (100 * x, 5 * x), "l0": (26 * x, 2 * x)})
        for x in (1, scale)
    )
    assert scaled.value("linf") / scale == approx(plain.value("linf"), rel=1e-3)
    assert scaled.value("k") == approx(plain.value("k"), rel=1e-3)


def test_a_prior_on_birth_length_weighs_by_its_precision():
    age, length = fish(2000)
    free = fit_joint_growth(age, length).summary.set_index("quantity").loc["l0"]
    prior = (free["value"] + 2 * free["se"], free["se"])
    both = (
        fit_joint_growth(age, length, priors={"l0": prior}).summary.set_index("quantity").loc["l0"]
    )
    assert (both["value"] - free["value"]) / free["se"] == approx(1, abs=0.05)
    assert both["se"] == approx(free["se"] / np.sqrt(2), rel=0.03)


def test_the_true_age_is_integrated_out_as_scipy_does_it():
    age, length = fish(30)
    reads = misread(age, 0.15)
    reads[::3, 1] = np.nan
    fit = fit_joint_growth(reads, length, error="cv", ageing_cv=0.15, ages="flat")
    total = 0
    for own, observed in zip(reads, length, strict=True):
        true = np.linspace(0.3, 3, 2000) * np.nanmean(own)
        weight = np.nanprod(stats.norm.pdf(own[:, None], true, 0.15 * true), axis=0)
        mean = fit.curves["all"].predict(true)
        density = stats.norm.pdf(observed, mean, fit.value("cv") * mean)
        total += np.log(integrate.simpson(weight * density) / integrate.simpson(weight))
    assert fit.value("log_likelihood") == approx(total, abs=1e-3)


def test_ageing_error_no_longer_lowers_the_asymptote():
    age, length = fish(3000)
    reads = misread(age, 0.2)
    exact, naive, carried = (
        fit_joint_growth(x, length, error="cv") for x in (age, reads.mean(axis=1), reads)
    )
    assert naive.value("linf") < exact.value("linf") - 2
    assert carried.value("linf") == approx(exact.value("linf"), abs=1)
    assert carried.value("cv") == approx(0.05, abs=0.004)


def test_a_scatter_far_below_that_of_the_ageing_error_is_still_found():
    age, _ = fish(600, (0.2, 45))
    length = length_at_age(age, **TRUTH) + np.random.default_rng(3).normal(0, 0.5, 600)
    fit = fit_joint_growth(misread(age, 0.1), length, ageing_cv=0.1)
    assert fit.value("sigma") == approx(0.5, abs=0.15)
    assert fit.value("linf") == approx(100, abs=1.5)


def test_newborns_set_the_birth_length_of_every_group():
    age, length = fish(100, (15, 45))
    newborns = np.random.default_rng(2).normal(26, 1.3, 200)
    fit = fit_joint_growth(age, length, groups=["f", "m"] * 50, error="cv", newborns=newborns)
    assert (
        fit.value("l0", group="f")
        == fit.value("l0", group="m")
        == approx(newborns.mean(), abs=0.02)
    )


def test_reads_of_0_reads_that_agree_and_a_biased_reader():
    age, length = fish(ages=(0, 45))
    assert "read of 0" in fit_joint_growth(misread(age, 0.1).round(), length).notes[-1]
    agreed = fit_joint_growth(np.column_stack([age, age]), length)
    assert agreed.value("linf") == approx(fit_growth(age, length).value("linf"), rel=1e-5)
    assert "runs higher" in fit_joint_growth(misread(age, 0.1) * [1, 0.9], length).notes[-1]


@pytest.mark.parametrize(
    ("sample", "priors", "note"),
    [
        (fish(40, (1, 4)), {}, "not identified"),
        (fish(40, (1, 4)), {"l0": (26, 2)}, "not identified"),
        (fish(40, (30, 32)), {"l0": (26, 2)}, "--prior"),
        (fish(3), {}, "too few"),
        ((np.arange(30), length_at_age(np.arange(30), **TRUTH)), {"l0": (26, 2)}, "exactly"),
        ((np.arange(30), np.full(30, 70)), {"l0": (26, 2)}, "--prior"),
        (fish(20), {"linf": (100, 0.01), "k": (0.06, 1e-5), "l0": (26, 0.01)}, "overwhelm"),
    ],
)
def test_unsupported_curves_are_null_with_a_note(sample, priors, note):
    fit = fit_joint_growth(*sample, priors=priors)
    assert np.isnan(fit.value("linf")) and note in fit.notes[-1]


def test_a_prior_rescues_young_fish_and_says_that_it_did():
    fit = fit_joint_growth(*fish(40, (1, 4)), priors={"linf": (100, 3)})
    assert fit.value("k") == approx(0.06, abs=0.02) and "linf overwhelms" in fit.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": {"lmax": (100, 5)}}, "Choose from: linf"),
        ({"priors": {"linf": (100, 0)}}, "SD above 0"),
        ({"priors": {"linf": (-100, 5)}}, "mean above 0"),
        ({"priors": {"linf:female": (100, 5)}}, "linf:female"),
        ({"priors": {"l0": (26, 2), "t0": (-4, 1)}}, "same thing"),
        ({"priors": {"l0": (26, 2)}, "birth_length": 26}, "Unknown parameter"),
        ({"shared": ["cv"]}, "to share"),
        ({"ageing_cv": 10}, "as in 0.1"),
        ({"model": "gompertz_vb"}, "borrows"),
    ],
)
def test_faulty_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        fit_joint_growth(*fish(), **options)
