import numpy as np
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from dogfish import FitError
from dogfish.tagging import tag_growth


@pytest.fixture(scope="module")
def rig(public):
    fish = rdata.read_rda(public("fishmethods/rig.rda"))["rig"]
    return [x.to_numpy() for x in (fish["L1"], fish["L2"], fish["T2"] - fish["T1"], fish["Sex"])]


def tagged(linf=120, k=0.1, nu=0.3, s=1.0, n=300):
    generator = np.random.default_rng(0)
    release, years = generator.uniform(0.4, 0.9, n) * linf, generator.uniform(0.05, 5, n)
    mean = (linf - release) * -np.expm1(-k * years)
    return release, release + generator.normal(mean, np.hypot(nu * mean, s)), years


def test_rig_by_fabens(rig):
    fit = tag_growth(*rig[:3], model="fabens")
    assert [fit.value(x) for x in ("linf", "k", "rss")] == approx(
        [112.309, 0.135757, 1332.24], rel=5e-6
    )
    assert fit.summary["se"][:2].tolist() == approx([4.245, 0.02846], rel=2e-4)


def test_rig_by_francis(rig):
    fit = tag_growth(*rig[:3], lengths=(70, 100))
    assert [fit.value(x) for x in ("ga", "gb", "s", "nu")] == approx(
        [4.599, 1.952, 1.537, 0.637], abs=5e-4
    )
    assert fit.value("log_likelihood") == approx(-259.2831, abs=5e-5)


def test_rig_by_sex_have_the_published_growth(rig):
    fit = tag_growth(*rig[:3], lengths=(70, 100), group=rig[3])
    found = [fit.value(x, group=sex) for x in ("ga", "gb") for sex in "FM"]
    found += [fit.value("s"), fit.value("nu")]
    assert found == approx([5.896, 3.653, 2.537, 1.734, 1.580, 0.579], abs=5e-4)
    assert found == approx([5.87, 3.67, 2.52, 1.73, 1.57, 0.58], abs=0.03)
    assert fit.value("log_likelihood") == approx(-256.0591, abs=5e-5)


@given(st.floats(30, 3000), st.floats(0.02, 0.8))
def test_increments_without_error_give_their_curve(linf, k):
    fit = tag_growth(*tagged(linf, k, 0, 0, n=20), model="fabens")
    assert [fit.value("linf"), fit.value("k")] == approx([linf, k], rel=1e-6)


def test_the_reference_lengths_change_nothing_else():
    first, second = (tag_growth(*tagged(), lengths=x) for x in ((50, 100), (70, 80)))
    columns = ["value", "lower", "upper", "se"]
    assert first.summary[columns][:2].to_numpy() == approx(
        second.summary[columns][:2].to_numpy(), rel=1e-3
    )
    fish = first.fish
    density = stats.norm.logpdf(fish["increment"], fish["expected"], fish["sd"])
    assert first.value("log_likelihood") == approx(density.sum())
    lower, upper = first.prediction_band(fish["release"], fish["years"].to_numpy())
    assert fish["increment"].between(lower, upper).mean() == approx(0.95, abs=0.03)


def test_growth_that_does_not_slow_has_no_asymptote():
    release, _, years = tagged()
    noise = np.random.default_rng(1).normal(0, 1, len(years))
    fit = tag_growth(release, release + years * (2 + release / 100) + noise, years)
    assert np.isnan([fit.value("linf"), fit.value("k")]).all() and fit.value("ga") > 2
    assert "hardly slows" in " ".join(fit.notes)


def test_fish_that_shrank_or_were_out_for_days_are_refused():
    release, recapture, years = tagged()
    with pytest.raises(FitError, match="shrank"):
        tag_growth(recapture, release, years)
    with pytest.raises(FitError, match="days"):
        tag_growth(release, recapture, years / 100)
