import numpy as np
import pandas as pd
import pytest
from pytest import approx

from dogfish import FitError
from dogfish.life_history import (
    compare_lines,
    compare_ogives,
    fit_line,
    maturity_ogive,
    weight_at_length,
    weight_curve,
)


def test_blacktips_have_the_published_weights(blacktips):
    fish = blacktips.dropna(subset=["STL", "Wgt"])
    fit = weight_curve(fish["STL"], fish["Wgt"])
    rows = fit.summary.set_index("quantity")
    found = [*rows.loc[["n", "ln_a", "b", "sigma"], "value"], *rows.loc[["ln_a", "b"], "se"]]
    assert [float(f"{x:.4g}") for x in found] == [268, -12.34, 3.061, 0.1363, 0.08243, 0.01747]
    assert fit.predict(199.6) == approx(47.995, abs=5e-4)
    assert fit.band(199.6).ravel() == approx([46.743, 49.280], abs=5e-4)
    assert fit.prediction_band(199.6).ravel() == approx([36.648, 62.854], abs=5e-4)
    sexes = [weight_at_length(x["STL"], x["Wgt"]) for _, x in fish.groupby("Sex")]
    found = [float(f"{x.value(name):.4g}") for x in sexes for name in ("n", "intercept", "slope")]
    assert found == [100, -12.06, 2.996, 168, -12.40, 3.074]
    test = {name: float(f"{x:.4g}") for name, x in compare_lines(sexes).items()}
    assert test == {"f": 1.444, "df": 2, "residual_df": 264, "p": 0.2378}


@pytest.mark.parametrize(
    ("kind", "printed", "f"),
    [("FL", [1.6, 1.224, 471], 138323), ("PCL", [4.206, 1.34, 297], 33643)],
)
def test_blacktips_have_the_published_conversions(blacktips, kind, printed, f):
    fish = blacktips.dropna(subset=["STL", kind])
    line = fit_line(fish[kind], fish["STL"])
    assert [line.value(x) for x in ("intercept", "slope", "n")] == approx(printed, abs=5e-4)
    assert (line.value("slope") / line.standard_error("slope")) ** 2 == approx(f, abs=0.5)


@pytest.mark.parametrize(
    ("measure", "printed", "error", "test"),
    [
        ("STL", [457, 200.2, 216.2], 1.5, [0.4095, 0.8149]),
        ("age", [99, 8.334, 9.738], 0.26, [1.652, 0.4377]),
    ],
)
def test_blacktips_have_the_published_ogives(blacktips, measure, printed, error, test):
    fish = blacktips.dropna(subset=[measure, "mature"])
    both = maturity_ogive(fish[measure], fish["mature"])
    assert [float(f"{both.value(x):.4g}") for x in ("n", "x50", "x95")] == printed
    assert float(f"{both.standard_error('x50'):.2g}") == error
    found = compare_ogives(
        [maturity_ogive(x[measure], x["mature"]) for _, x in fish.groupby("Sex")]
    )
    assert [float(f"{found[x]:.4g}") for x in ("chi2", "p", "df")] == [*test, 2]


def test_the_tests_and_bands_agree_with_statsmodels():
    from statsmodels.formula.api import logit, ols

    generator = np.random.default_rng(0)
    fish = pd.DataFrame({"x": generator.uniform(4, 5, 150), "site": np.arange(150) % 3})
    fish["y"] = 3 * fish["x"] - 12 + generator.normal(0, 0.1, 150)
    fish["mature"] = (fish["x"] + generator.logistic(0, 0.1, 150) > 4.5).astype(int)
    sites = [x for _, x in fish.groupby("site")]
    one = ols("y ~ x", fish).fit()
    f, p, df = ols("y ~ x * C(site)", fish).fit().compare_f_test(one)
    found = compare_lines([fit_line(x["x"], x["y"]) for x in sites])
    assert found == approx({"f": f, "p": p, "df": df, "residual_df": 144})
    shared, own = (logit(f"mature ~ x{x}", fish).fit(disp=0).llf for x in ("", " * C(site)"))
    ogives = [maturity_ogive(x["x"], x["mature"]) for x in sites]
    assert compare_ogives(ogives)["chi2"] == approx(2 * (own - shared))
    band = weight_curve(np.exp(fish["x"]), np.exp(fish["y"])).prediction_band(np.exp(4.2))
    assert (
        approx(one.get_prediction(pd.DataFrame({"x": [4.2]})).conf_int(obs=True)) == np.log(band).T
    )


def test_computed_lengths_have_no_test():
    with pytest.raises(FitError, match="computed"):
        compare_lines([fit_line([1, 2, 3], [2, 4, 6])] * 2)
