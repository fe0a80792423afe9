import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from statsmodels.formula.api import ols

import dogfish
from dogfish import life_history


def staged(n=300, seed=0):
    generator = np.random.default_rng(seed)
    length = generator.uniform(60, 120, n).round()
    mature = generator.random(n) < life_history.fraction_mature(length, 90, 12)
    return pd.DataFrame({"length": length, "mature": mature.astype(int)})


def test_the_yelloweye_rockfish(analyse, public):
    report = analyse("maturity", public("FSAdata/YERockfish.csv"))
    assert report.value("l50") == pytest.approx(38.76736, abs=5e-6)
    assert report.value("intercept", item="length") == pytest.approx(-16.9482593, abs=5e-6)
    assert report.value("slope", item="length") == pytest.approx(0.4371786, abs=5e-7)
    assert (report.rows_read, report.rows_used) == (158, 148)
    assert report.row("a50")["lower"] < report.value("a50") < report.row("a50")["upper"]


def test_the_canadian_survey_with_its_stages(analyse, public):
    file = public("dfo-dogfish-assess/survey-samples.rds")
    surveys = "survey_abbrev=SYN HS,SYN QCS,SYN WCVI,SYN WCHG"
    options = ["--mature-from", "female=55,male=30", "--unstaged", "0,31", "--bootstrap", 0]
    report = analyse("maturity", file, "--where", surveys, *options)
    assert report.value("l50", group="male") == pytest.approx(67.9, abs=0.2)
    assert report.value("l50", group="female") == pytest.approx(86.4, abs=0.3)


@given(st.integers(0, 10_000))
def test_the_ogive_and_its_errors_are_those_of_statsmodels(seed):
    fish = staged(seed=seed)
    ogive = life_history.maturity_ogive(fish["length"], fish["mature"])
    peer = sm.Logit(fish["mature"], sm.add_constant(fish["length"])).fit(disp=0)
    names = ("intercept", "slope")
    assert [*map(ogive.value, names)] == pytest.approx(list(peer.params), rel=1e-6)
    assert [*map(ogive.standard_error, names)] == pytest.approx(list(peer.bse), rel=1e-5)


def test_the_delta_method_agrees_with_the_bootstrap():
    ogive = life_history.maturity_ogive(*staged(3000).to_numpy().T, bootstrap=2000)
    for row in ogive.summary.query("quantity in ['x50', 'delta']").itertuples():
        assert (row.upper - row.lower) / 3.92 == pytest.approx(
            ogive.standard_error(row.quantity), rel=0.1
        )


def test_the_randomisation_test_holds_its_size_and_finds_a_shift():
    def ogive(seed, shift=0):
        fish = staged(120, seed)
        return life_history.maturity_ogive(fish["length"] + shift, fish["mature"])

    p = [life_history.randomisation_test(ogive(i), ogive(i + 500), draws=99) for i in range(100)]
    assert stats.kstest(p, "uniform").pvalue > 0.01
    assert life_history.randomisation_test(ogive(1), ogive(2, shift=10), draws=999) < 0.01


def test_separated_classes_get_firths_limits_or_the_bracket(analyse, save):
    file = save("length,mature\n60,no\n70,no\n80,no\n90,yes\n95,yes\n99,yes\n")
    report = analyse("maturity", file)
    row = report.row("l50")
    assert 80 < row["value"] < 90 and row["upper"] == pytest.approx(row["value"] + 1.96 * row["se"])
    assert "separated" in report.notes and "penalised" in report.notes
    row = analyse("maturity", file, "--separation", "bracket").row("l50")
    assert (row["lower"], row["upper"]) == (80, 90)


def test_the_profile_limits_of_l50_are_where_the_deviance_rises_by_the_cut_off():
    import statsmodels.api as sm

    fish = staged(3000)
    row = life_history.maturity_ogive(fish["length"], fish["mature"], bootstrap=2000).summary.iloc[
        0
    ]
    best, *ends = (
        sm.Logit(fish["mature"], fish["length"] - row[x]).fit(disp=0).llf
        for x in ("value", "lower", "upper")
    )
    # The correction for the sample's size is near 1, within its Monte Carlo error of 2%.
    assert 2 * (best - np.array(ends)) == pytest.approx([3.84] * 2, rel=0.08)


def test_fish_in_the_wrong_class_get_a_note():
    fish = staged(1000)
    assert not life_history.maturity_ogive(fish["length"], fish["mature"], bootstrap=50).notes
    mature = fish["mature"].astype(bool) ^ (fish.index % 20 == 0)
    assert (
        "staged wrongly"
        in life_history.maturity_ogive(fish["length"], mature, bootstrap=50).notes[0]
    )


def test_a_rise_that_could_be_chance_gives_no_limits():
    ogive = life_history.maturity_ogive(np.arange(8), [0, 1, 0, 1, 0, 1, 1, 1], bootstrap=200)
    assert ogive.summary[["lower", "upper"]][:2].isna().all(axis=None)
    assert "could be chance" in " ".join(ogive.notes)


def test_the_limits_of_separated_samples_cover():
    covered, generator = [], np.random.default_rng(0)
    while len(covered) < 150:
        length = generator.integers(60, 121, 30)
        mature = generator.random(30) < life_history.fraction_mature(length, 93, 8)
        if length[~mature].max() <= length[mature].min():
            row = life_history.maturity_ogive(length, mature).summary.iloc[0]
            covered.append(row["lower"] < 93 < row["upper"])
    assert np.mean(covered) > 0.895


@pytest.mark.parametrize(
    ("change", "cause"),
    [(lambda x: 1 - x, "reversed"), (lambda x: x * 0 + 1, "All 300 fish are mature")],
)
def test_no_l50_without_a_rise(analyse, save, change, cause):
    fish = staged()
    report = analyse("maturity", save(fish.assign(mature=change(fish["mature"]))))
    assert report.value("l50") is None and cause in report.notes


def test_stages_are_a_question(refuse, save):
    assert "--mature-from" in refuse("maturity", save("length,mature\n60,1\n70,2\n80,3\n"))


def test_the_errors_and_bands_of_the_clasper_curve():
    length, truth = np.linspace(50, 100, 1000), (3.2, 6, -18.9, 0.263)
    clasper = np.random.default_rng(0).normal(life_history.clasper_length(length, *truth), 0.4)
    _, covariance = optimize.curve_fit(life_history.clasper_length, length, clasper, truth)
    fit, errors = (
        life_history.clasper_curve(length, clasper, bootstrap=300),
        np.diag(covariance) ** 0.5,
    )
    assert fit.summary["se"][2:].tolist() == pytest.approx(errors, rel=0.15)
    assert fit.correlation.at["h", "i"] == pytest.approx(
        covariance[0, 1] / errors[0] / errors[1], abs=0.1
    )
    lower, upper = fit.prediction_band(length)
    assert ((lower < clasper) & (clasper < upper)).mean() == pytest.approx(0.95, abs=0.02)
    assert (lower < fit.band(length)).all() and (fit.band(length) < upper).all()


def test_the_clasper_curve_is_that_of_curve_fit():
    length = np.linspace(50, 100, 200)
    truth = (3.2, 6, -18.9, 0.263)
    clasper = life_history.clasper_length(length, *truth) + np.random.default_rng(0).normal(
        0, 0.4, 200
    )
    peer, _ = optimize.curve_fit(life_history.clasper_length, length, clasper, truth)
    assert [*map(life_history.clasper_curve(length, clasper).value, "hijk")] == pytest.approx(
        peer, rel=1e-4
    )


@pytest.fixture
def litters():
    generator = np.random.default_rng(1)
    length = generator.uniform(85, 120, 90).round()
    site = generator.choice(list("abc"), 90)
    return pd.DataFrame(
        {"length": length, "site": site, "litter": 1 + generator.poisson(0.2 * length - 14)}
    )


def test_fecundity_is_polyfit_and_both_averages(analyse, save, litters):
    report = analyse("fecundity", save(litters), "--aborted", 45)
    for model, terms in {
        "linear": ["slope", "intercept"],
        "quadratic": ["curvature", "slope", "intercept"],
    }.items():
        peer = np.polyfit(litters["length"], litters["litter"], len(terms) - 1)
        assert [report.value(term, model=model) for term in terms] == pytest.approx(peer)
    assert report.value("mean_litter") == pytest.approx(litters["litter"].mean())
    assert report.value("total_mean_litter") == pytest.approx(litters["litter"].mean() + 0.5)


def test_ancova_is_that_of_statsmodels(analyse, save, litters):
    peer = sm.stats.anova_lm(ols("litter ~ length + site + length:site", litters).fit())
    report = analyse("fecundity", save(litters), "--by", "site", "--bootstrap", 0)
    assert report.value("p", item="length × group") == pytest.approx(
        peer.at["length:site", "PR(>F)"]
    )
    after_length = (
        ols("litter ~ length", litters).fit().ssr - ols("litter ~ length + site", litters).fit().ssr
    )
    assert report.value("f", item="group") == pytest.approx(
        after_length / 2 / peer.at["Residual", "mean_sq"]
    )


def test_the_bass_line(public):
    public("FSA/SMBassWB.csv")
    bass = dogfish.public_table("FSA/SMBassWB.csv").query("yearcap == 1990")
    line = life_history.fit_line(bass["radcap"], bass["lencap"])
    assert [line.value("intercept"), line.value("slope")] == pytest.approx(
        [41.65166, 27.35597], abs=5e-6
    )


@pytest.mark.parametrize("equal", [True, False])
def test_means_from_summaries_match_the_whole_samples(litters, equal):
    lengths = litters.groupby("site")["length"]
    found = life_history.compare_means(
        lengths.agg(mean="mean", sd="std", n="size"), equal_variance=equal
    )
    peer = stats.ttest_ind(lengths.get_group("a"), lengths.get_group("b"), equal_var=equal)
    assert found.at[0, "p"] == pytest.approx(peer.pvalue)
