import numpy as np
import pandas as pd
import pytest
from pytest import approx

from dogfish import FitError, InputError
from dogfish.life_history import fraction_mature, maternity_ogive, maturity_ogive


@pytest.fixture(scope="module")
def sandbars(public):
    return pd.read_csv(public("maternity-function/empirical-plumbeus.csv"))


def females(pmax, n=600, seed=0, low=60, high=120):
    generator = np.random.default_rng(seed)
    length = generator.uniform(low, high, n).round()
    return length, generator.random(n) < pmax * fraction_mature(length, 90, 10)


def test_sandbar_sharks_have_the_published_fit(sandbars):
    fit = maternity_ogive(sandbars["x"], sandbars["z"])
    rows = fit.summary.set_index("quantity").loc[["x50", "x95", "pmax"]]
    assert rows["value"].tolist() == approx([160.1333, 174.4099, 0.48006], abs=2e-4)
    assert fit.value("pmax") == approx(0.4800554, abs=2e-6)
    assert rows["se"].tolist() == approx([1.6436, 3.5854, 0.05085], rel=2e-4)
    aic = fit.compare_cycles().set_index("cycle")["aic"]
    assert aic[["free", "2", "3"]].tolist() == approx([835.77, 833.91, 848.06], abs=0.005)
    fixed = maternity_ogive(sandbars["x"], sandbars["z"], pmax=0.5)
    assert [fixed.value("x50"), fixed.value("x95")] == approx([160.6822, 175.5175], abs=2e-4)


def test_sandbar_sharks_have_the_published_bootstrap_limits(sandbars):
    rows = maternity_ogive(sandbars["x"], sandbars["z"], bootstrap=4000).summary
    limits = rows.set_index("quantity")[["lower", "upper"]]
    # The printed rounding, and the Monte Carlo error of two bootstraps.
    assert limits.loc["pmax"].tolist() == approx([0.392, 0.611], abs=0.015)
    assert limits.loc[["x50", "x95"]].to_numpy().ravel() == approx([157, 164, 167, 183], abs=1)


def test_sandbar_sharks_have_the_published_maturity(sandbars):
    staged = sandbars.dropna(subset="y")
    fit = maturity_ogive(staged["x"], staged["y"])
    assert [fit.value(x) for x in ("n", "x50", "x95")] == approx([1065, 151.3, 168.0], abs=0.05)


def test_three_lengths_are_fitted_exactly():
    # Shares of 0.05, 0.25 and 0.45 are 1/10, 1/2 and 9/10 of one half.
    maternal = np.concatenate([np.arange(200) < mothers for mothers in (10, 50, 90)])
    fit = maternity_ogive(np.repeat([80, 90, 100], 200), maternal)
    found = [fit.value(x) for x in ("x50", "delta", "pmax", "cycle")]
    assert found == approx([90, 10 * np.log(19) / np.log(9), 0.5, 2], rel=1e-5)
    assert fit.band([90]).mean() == approx(0.25, abs=0.01)


def test_an_asymptote_of_one_is_the_maturity_ogive():
    fit, peer = maternity_ogive(*females(1), pmax=1), maturity_ogive(*females(1))
    for name in ("x50", "x95"):
        row = fit.summary.set_index("quantity").loc[name]
        assert [row["value"], row["se"]] == approx(
            [peer.value(name), peer.standard_error(name)], rel=1e-4
        )


@pytest.mark.parametrize("bootstrap", [0, 100])
def test_an_asymptote_on_its_bound_is_not_estimated(bootstrap):
    fit = maternity_ogive(*females(1), bootstrap=bootstrap)
    pmax = fit.summary.set_index("quantity").loc["pmax"]
    assert np.isnan(pmax["value"]) and 0.9 < pmax["lower"] < 1
    assert "--pmax" in fit.notes[0]


def test_a_step_has_no_slope():
    length = np.arange(60, 120)
    fit = maternity_ogive(length, (length >= 90) & (length % 2 == 0))
    assert np.isnan(fit.value("x95")) and "step at 90" in " ".join(fit.notes)
    assert [fit.value("x50"), fit.value("pmax")] == approx([89.5, 0.5], rel=0.01)


def test_samples_with_no_rise_are_refused():
    length, maternal = females(1)
    with pytest.raises(FitError, match="does not rise"):
        maternity_ogive(length, ~maternal)
    with pytest.raises(FitError, match="does not rise"):
        maternity_ogive(*females(0.5, low=110, high=130))
    with pytest.raises(FitError, match="None of the 600"):
        maternity_ogive(length, 0 * length)
    with pytest.raises(InputError, match="--pmax"):
        maternity_ogive(length, maternal, pmax=2)
