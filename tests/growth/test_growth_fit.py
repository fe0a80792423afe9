import numpy as np
import pandas as pd
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from dogfish import FitError
from dogfish.growth import MODELS, compare_groups, compare_models, fit_growth, length_at_age


def vb(age, linf, k, l0):
    return linf - (linf - l0) * np.exp(-k * age)


def fish(seed=0, n=300, linf=100, k=0.08, sd=4):
    generator = np.random.default_rng(seed)
    age = generator.integers(0, 45, n).astype(float)
    return age, vb(age, linf, k, 26) + generator.normal(0, sd, n)


@pytest.fixture(scope="module")
def blacktip(public):
    frame = rdata.read_rda(public("AquaticLifeHistory/growth_data.rda"))["growth_data"]
    return frame["Age"].to_numpy(float), frame["Length"].to_numpy(float)


@pytest.mark.parametrize(
    ("model", "linf", "k", "l0", "aicc"),
    [
        ("vb", 2439.5652, 0.1253499, 659.29719, 3535.10),
        ("logistic", 2163.8640, 0.2894532, 727.08852, 3605.40),
        ("gompertz", 2250.1370, 0.207524, 695.60348, 3569.54),
    ],
)
def test_blacktip_fits_of_aquatic_life_history(blacktip, model, linf, k, l0, aicc):
    result = compare_models(*blacktip)
    found = [result.value(name, model=model) for name in ("linf", "k", "l0")]
    assert found == pytest.approx([linf, k, l0], rel=1e-3)
    # The peer's optimiser stops a little short of the minimum, so our curve must fit no worse.
    age, length = blacktip
    theirs = length_at_age(age, model, linf=linf, k=k, l0=l0)
    assert ((length - result.fits[model].predict(age)) ** 2).sum() <= ((length - theirs) ** 2).sum()
    assert result.value("aicc", model=model) == pytest.approx(aicc, abs=0.005)


def test_blacktip_standard_error_and_fixed_birth_length(blacktip):
    assert fit_growth(*blacktip).standard_error("linf") == pytest.approx(50.416, rel=1e-3)
    fixed = fit_growth(*blacktip, "vb_fixed", birth_length=600)
    assert [fixed.value("linf"), fixed.value("k")] == pytest.approx(
        [2350.0364, 0.1436146], rel=1e-4
    )


@pytest.mark.parametrize(
    ("name", "b1", "b2", "rss", "error"),
    [
        ("Misra1a", 238.94212918, 5.5015643181e-4, 0.12455138894, 2.7070075241),
        ("BoxBOD", 213.80940889, 0.54723748542, 1168.0088766, 12.354515176),
    ],
)
def test_nist_certified_values_from_automatic_starts(public, name, b1, b2, rss, error):
    y, x = np.loadtxt(public(f"NIST-StRD/{name}.dat"), skiprows=60, unpack=True)
    fit = fit_growth(x, y, birth_length=0)
    assert [fit.value("linf"), fit.value("k")] == pytest.approx([b1, b2], rel=1e-5)
    assert fit.value("sigma") ** 2 * len(x) == pytest.approx(rss, rel=1e-8)
    assert fit.standard_error("linf") == pytest.approx(error, rel=1e-4)


@given(seed=st.integers(0, 1000), scale=st.sampled_from([0.01, 1, 10]), k=st.floats(0.06, 0.3))
def test_fit_is_scipys_in_any_unit(seed, scale, k):
    age, length = fish(seed, k=k)
    expected, _ = optimize.curve_fit(vb, age, length, p0=(100, k, 26))
    fit = fit_growth(age, length * scale)
    found = [fit.value("linf") / scale, fit.value("k"), fit.value("l0") / scale]
    assert found == pytest.approx(expected, rel=1e-4)


def test_lognormal_likelihood_is_scipys_with_the_curve_as_the_mean():
    age, length = fish()
    fit = fit_growth(age, length, error="lognormal")
    sigma = fit.value("sigma")
    lengths = stats.lognorm(sigma, scale=fit.predict(age) * np.exp(-(sigma**2) / 2))
    assert lengths.mean() == pytest.approx(fit.predict(age))
    assert lengths.logpdf(length).sum() == pytest.approx(fit.value("log_likelihood"))


@pytest.mark.parametrize("model", [model for model in MODELS if not model.endswith("_vb")])
def test_each_model_recovers_its_own_curve(model):
    truth = {"linf": 100, "k": 0.05, "l0": 26} | ({"h": -2, "th": 20} if "two" in model else {})
    age = np.repeat(np.arange(51.0), 10)
    length = length_at_age(age, model, **truth) + np.random.default_rng(0).normal(0, 1, len(age))
    fit = fit_growth(age, length, model, birth_length=26 if "fixed" in model else None)
    for name, value in truth.items():
        assert abs(fit.value(name) - value) <= 4 * fit.standard_error(name)


@pytest.mark.parametrize("model", ["two_phase_vb", "gompertz_vb"])
def test_a_borrowed_birth_length_is_that_of_vb_and_keeps_its_uncertainty(model):
    age = np.repeat(np.arange(51.0), 10)
    curve = length_at_age(age, "two_phase", linf=100, k=0.05, l0=26, h=-2, th=20)
    length = curve + np.random.default_rng(0).normal(0, 2, len(age))
    fit = fit_growth(age, length, model, bootstrap=50)
    birth = fit.summary.set_index("quantity").loc["l0"]
    assert birth["value"] == fit_growth(age, length).value("l0")
    assert birth["upper"] - birth["lower"] > 0.5


@pytest.mark.parametrize("resample", ["residuals", "fish"])
def test_intervals_and_bands_cover_the_truth(resample):
    covered = []
    for seed in range(100):
        fit = fit_growth(*fish(seed, n=150), bootstrap=200, resample=resample, seed=seed)
        limits = fit.summary.set_index("quantity").loc["linf"]
        lower, upper = fit.band([10])[:, 0]
        covered.append(
            [limits["lower"] < 100 < limits["upper"], lower < vb(10, 100, 0.08, 26) < upper]
        )
    # Three binomial standard errors below 95%.
    assert (np.mean(covered, axis=0) > 0.885).all()


def test_the_default_intervals_cover_when_the_scatter_grows_with_length():
    covered = []
    for seed in range(150):
        generator = np.random.default_rng(seed)
        age = generator.integers(0, 45, 200)
        length = vb(age, 100, 0.08, 26) * generator.normal(1, 0.08, 200)
        lower, upper = fit_growth(age, length, bootstrap=200, seed=seed).band([0, 40])
        covered.append((lower < (truth := vb(np.array([0, 40]), 100, 0.08, 26))) & (truth < upper))
    assert (np.mean(covered, axis=0) > 0.895).all()
    assert "--error lognormal" in compare_models(age, length).notes[-1]
    assert fit_growth(*fish()).scatter_trend() == 0


def test_a_winning_two_phase_curve_gets_a_caution():
    age = np.repeat(np.arange(51.0), 4)
    curve = length_at_age(age, "two_phase", linf=100, k=0.05, l0=26, h=-2, th=20)
    length = curve + np.random.default_rng(0).normal(0, 2, len(age))
    assert "one-phase fish" in compare_models(age, length, ["vb", "two_phase"]).notes[-1]


@pytest.mark.parametrize("error", ["normal", "lognormal"])
def test_separate_variances_are_those_of_a_direct_likelihood(error):
    groups = {"a": fish(1, n=80, sd=6), "b": fish(2, linf=97, sd=3)}
    fits = {name: fit_growth(*group, error=error) for name, group in groups.items()}

    def misfit(x):
        total = 0
        for (age, length), sd in zip(groups.values(), np.exp(x[3:]), strict=True):
            mean = vb(age, 100 * x[0], x[1] / 10, 26 * x[2])
            if error == "normal":
                total -= stats.norm.logpdf(length, mean, sd).sum()
            else:
                total -= stats.lognorm.logpdf(length, sd, scale=mean * np.exp(-(sd**2) / 2)).sum()
        return total

    start = [1, 0.8, 1, *(np.log(fit.value("sigma")) for fit in fits.values())]
    apart = sum(fit.value("log_likelihood") for fit in fits.values())
    expected = 2 * (apart + optimize.minimize(misfit, start).fun)
    assert compare_groups(fits).value("lrt_chi2", item="curve") == pytest.approx(expected, rel=1e-4)


def test_kimuras_hake(public):
    hake = rdata.read_rda(public("fishmethods/Kimura.rda"))["Kimura"]
    fits = {sex: fit_growth(x["age"], x["length"]) for sex, x in hake.groupby("sex")}
    for sex, stated in {"F": (61.23, 0.2963, -0.0573), "M": (55.98, 0.3856, 0.1713)}.items():
        linf, *rest = (fits[sex].value(name) for name in ("linf", "k", "t0"))
        assert linf == pytest.approx(stated[0], abs=5e-3)
        assert rest == pytest.approx(stated[1:], abs=5e-5)
    rss = sum(fit.value("sigma") ** 2 * fit.value("n") for fit in fits.values())
    assert rss == pytest.approx(48.2238, abs=5e-5)
    tests = (
        compare_groups(fits, "pooled").tests.set_index("shared").loc[["linf", "k", "t0", "curve"]]
    )
    assert tests["chi2"].tolist() == pytest.approx([9.4865, 3.7319, 1.2291, 12.0774], abs=5e-5)
    assert tests["p"].tolist() == pytest.approx([0.0021, 0.0534, 0.268, 0.0071], abs=5e-4)
    one = fit_growth(hake["age"], hake["length"])
    assert [one.value(x) for x in ("linf", "k", "t0")] == pytest.approx(
        [59.29, 0.32, 0.01], abs=5e-3
    )


def test_errors_and_correlations_are_scipys():
    age, length = fish()
    _, covariance = optimize.curve_fit(vb, age, length, p0=(100, 0.08, 26))
    errors, fit = np.sqrt(np.diag(covariance)), fit_growth(age, length)
    assert fit.summary["se"][:3].tolist() == pytest.approx(errors, rel=1e-3)
    assert fit.correlation.to_numpy() == pytest.approx(
        covariance / np.outer(errors, errors), abs=1e-3
    )
    assert fit.curve_error(0) == pytest.approx(errors[2], rel=1e-3)
    assert list(fit_growth(age, length, birth_length=26).correlation) == ["linf", "k"]


@pytest.mark.parametrize("error", ["normal", "lognormal"])
def test_the_prediction_band_holds_95_percent_of_fish(error):
    age, length = fish(n=20_000)
    if error == "lognormal":
        length = vb(age, 100, 0.08, 26) * np.random.default_rng(1).lognormal(0, 0.3, len(age))
    lower, upper = fit_growth(age, length, error=error).prediction_band(age)
    assert [(length < lower).mean(), (length > upper).mean()] == pytest.approx(
        [0.025] * 2, abs=0.004
    )


def test_the_seed_fixes_the_intervals():
    first, again, other = (fit_growth(*fish(), bootstrap=50, seed=s).summary for s in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_weights_sum_to_one_and_a_twin_model_gets_none():
    result = compare_models(*fish(), "all", birth_length=26)
    assert sum(result.weights.values()) == pytest.approx(1)
    assert result.value("weight", model="gompertz_l0") == 0
    curves = np.array([fit.predict([5, 30]) for fit in result.fits.values()])
    assert (curves.min(axis=0) <= result.predict([5, 30])).all()
    assert (result.predict([5, 30]) <= curves.max(axis=0)).all()


def test_likelihood_ratios_are_those_of_nested_scipy_fits():
    groups = {"a": fish(1), "b": fish(2, linf=97)}
    age, length = np.hstack([groups["a"], groups["b"]])
    second = np.repeat([0, 1], 300)

    def rss(curve, start):
        fitted, _ = optimize.curve_fit(curve, age, length, p0=start)
        return ((length - curve(age, *fitted)) ** 2).sum()

    def apart(t, linf, k, l0, dk, dl0, dlinf=0):
        return vb(t, linf + second * dlinf, k + second * dk, l0 + second * dl0)

    full = rss(apart, (100, 0.08, 26, 0, 0, 0))
    tests = compare_groups({name: fit_growth(*group) for name, group in groups.items()}, "pooled")
    for item, shared in {
        "curve": rss(vb, (100, 0.08, 26)),
        "linf": rss(apart, (100, 0.08, 26, 0, 0)),
    }.items():
        assert tests.value("lrt_chi2", item=item) == pytest.approx(
            600 * np.log(shared / full), rel=1e-4
        )


def test_tests_between_groups_hold_their_size_though_the_small_group_scatters_more():
    p = []
    for seed in range(60):
        few, many = fish(2 * seed, n=60, sd=7), fish(2 * seed + 1, n=240)
        if min(few[1].min(), many[1].min()) <= 0:
            continue
        tests = compare_groups({"few": fit_growth(*few), "many": fit_growth(*many)})
        p.append([tests.value("lrt_p", item="curve"), tests.value("omega_p")])
    assert all(stats.kstest(column, "uniform").pvalue > 0.01 for column in np.transpose(p))


@pytest.mark.parametrize(
    ("age", "length"),
    [
        ([1, 5, 9], [30, 50, 60]),
        (np.tile([20, 21, 22], 30), np.random.default_rng(0).normal(80, 5, 90)),
        (
            np.arange(60) % 15,
            26 + 3 * (np.arange(60) % 15) + np.random.default_rng(0).normal(0, 2, 60),
        ),
        (np.arange(30), np.full(30, 70)),
        (np.arange(30), 100 - np.arange(30)),
    ],
    ids=["few", "narrow", "linear", "flat", "shrinking"],
)
def test_an_unidentified_asymptote_is_refused_with_a_remedy(age, length):
    with pytest.raises(FitError, match="not identified.*birth length"):
        fit_growth(age, length)
