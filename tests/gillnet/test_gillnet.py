import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from statsmodels.formula.api import ols

import dogfish
from dogfish import gillnet
from dogfish.studies import gillnet as study

MODELS = ("leslie", "delury", "removal")


def catches(*values):
    return pd.DataFrame({"catch": values})


def test_the_smallmouth_bass(analyse, public):
    report = analyse("depletion", public("FSA/SMBassLS.csv"))
    for model, n0, q in (("leslie", 1060.296, 0.01484403), ("delury", 1098.503, 0.01319375)):
        assert report.value("n0", model=model) == pytest.approx(n0, abs=5e-4)
        assert report.value("q", model=model) == pytest.approx(q, abs=5e-9)
    row = report.row("n0", model="leslie")
    assert (row["upper"] - row["value"]) / stats.t.ppf(0.975, 8) == pytest.approx(
        169.2676, abs=5e-5
    )


@pytest.mark.parametrize("values", [(90, 70, 210), (0, 0, 0), (5, 5, 5), (0, 0, 4)])
def test_no_depletion_gives_no_estimate(analyse, save, values):
    report = analyse("depletion", save(catches(*values)))
    assert [report.value("n0", model=model) for model in MODELS] == [None] * 3
    assert "no depletion" in report.notes


def test_a_last_catch_of_zero(analyse, save):
    report = analyse("depletion", save(catches(6, 3, 0)))
    assert report.value("n0", model="leslie") == pytest.approx(29 / 3)
    assert 9 <= report.value("n0", model="removal") < 10
    assert report.value("n0", model="delury") is None and "pass 3 is zero" in report.notes


def test_a_missing_pass_is_refused(refuse, save):
    assert "row 3" in refuse("depletion", save("pass,catch\n1,50\n2,NA\n3,10\n"))


@given(st.integers(1, 500), st.integers(0, 500))
def test_two_passes_have_a_closed_form(fall, second):
    fit, first = gillnet.removal([fall + second, second]), fall + second
    assert (fit.value("n0"), fit.value("q")) == pytest.approx(
        (first**2 / fall, fall / first), rel=1e-3
    )


def test_the_removal_interval_covers_the_stock_under_uneven_effort():
    effort, generator = np.array([1, 2, 1, 3, 2]), np.random.default_rng(0)
    chances = -np.diff(0.8 ** np.r_[0, effort.cumsum(), np.inf])
    rows = [
        gillnet.removal(generator.multinomial(300, chances)[:-1], effort).summary
        for _ in range(200)
    ]
    for row, truth in enumerate((300, 0.2)):
        covered = sum(x.at[row, "lower"] <= truth <= x.at[row, "upper"] for x in rows)
        assert stats.binomtest(covered, 200, 0.95).pvalue > 0.01


def test_efficiency_from_a_known_start_and_what_was_left(analyse, refuse, save):
    file = save(catches(10, 27, 0))
    report = analyse("depletion", file, "--start", 100, "--left", 3)
    assert report.value("efficiency", model="minimum") == pytest.approx((10 + 30 + 0) / 3)
    assert report.value("efficiency", model="maximum") == pytest.approx((25 + 90 + 0) / 3)
    assert report.value("pooled_efficiency", model="minimum") == pytest.approx(3700 / 253)
    assert "More fish were caught" in refuse("depletion", file, "--start", 20)


def test_the_density_line_warns_only_outside_its_range():
    assert not study.density_line([0, 10]).notes
    assert "extrapolation" in study.density_line(11).notes[0]


def test_the_panel_anova_is_that_of_statsmodels():
    sets = study.simulated_sets()
    sets["share"] = sets["0-7"] / sets[study.PANELS].sum(axis="columns")
    peer = sm.stats.anova_lm(ols("share ~ period", sets).fit())
    assert gillnet.panel_anova(sets, study.PANELS, "period").at[0, "p"] == pytest.approx(
        peer["PR(>F)"].iloc[0]
    )


def test_the_limits_of_the_efficiency_become_those_of_the_stock():
    stock = gillnet.area_density(10, units=50, sampled=5, weight=2, efficiency=10, limits=(5, 20))
    assert stock.iloc[1].tolist() == ["biomass", 2000, 1000, 4000]


@pytest.mark.parametrize("shape", ["normal", "lognormal"])
def test_select_maximises_the_multinomial_likelihood_of_holts_salmon(public, shape):
    import rdata

    holt = rdata.read_rda(public("TropFishR/gillnet.rda"))["gillnet"]
    length, mesh, catch = holt["midLengths"][:, None], holt["meshSizes"], holt["CatchPerNet_mat"]

    def misfit(x):
        k, spread = np.exp(x)
        distance = length - k * mesh if shape == "normal" else np.log(length / k / mesh)
        held = np.exp(-0.5 * (distance / spread) ** 2)
        return -(catch * np.log(held / held.sum(axis=1, keepdims=True))).sum()

    peer = optimize.minimize(
        misfit, [1.4, 1.5 if shape == "normal" else -2], method="Nelder-Mead", tol=1e-9
    )
    fit = gillnet.mesh_selectivity(pd.DataFrame(catch, length[:, 0], mesh), shape)
    assert [fit.value("k"), fit.value("spread")] == pytest.approx(np.exp(peer.x), rel=1e-5)


def test_reversed_meshes_are_refused():
    meshes = study.simulated_meshes()
    with pytest.raises(dogfish.FitError, match="order"):
        gillnet.mesh_selectivity(meshes.set_axis(meshes.columns[::-1], axis="columns"))
