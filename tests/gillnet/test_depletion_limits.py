import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from dogfish import gillnet


def passes(generator, shares, stock=300):
    return generator.multinomial(stock, -np.diff(np.r_[1, np.cumprod(1 - shares), 0]))[:-1]


def holds(fit, stock=300):
    row = fit.summary.iloc[0]
    return row["lower"] <= stock and not row["upper"] < stock


def test_delury_gets_no_limits_where_it_is_biased(analyse, save):
    file = save(pd.DataFrame({"catch": [150, 74, 38]}))
    report = analyse("depletion", file)
    assert report.row("n0", model="delury")["upper"] is None and "understates" in report.notes
    corrected = report.row("n0", model="delury_corrected")
    assert 262 <= corrected["lower"] < 300 < corrected["upper"]
    assert (
        analyse("depletion", file, "--limits", "classical").row("n0", model="delury")["upper"] < 262
    )


def test_the_corrected_delury_is_exact_under_uneven_effort():
    effort = np.array([1, 3, 2, 5])
    fit = gillnet.delury_corrected(-500 * np.diff(0.8 ** np.r_[0, effort.cumsum()]), effort)
    assert [fit.value("n0"), fit.value("q")] == pytest.approx([500, 0.2])


def test_the_errors_of_the_corrected_delury_are_scipys():
    catches = [92, 60, 47, 28, 24]
    found, covariance = optimize.curve_fit(
        lambda before, n0, q: np.log(n0 * q * (1 - q) ** before),
        range(5),
        np.log(catches),
        (300, 0.3),
    )
    fit, errors = gillnet.delury_corrected(catches), np.sqrt(np.diag(covariance))
    assert (
        pytest.approx(np.array([found, errors]), rel=1e-3)
        == fit.summary[["value", "se"]].to_numpy().T
    )
    assert fit.correlation.at["n0", "q"] == pytest.approx(
        covariance[0, 1] / errors.prod(), abs=1e-3
    )


def test_the_corrected_delury_covers():
    generator = np.random.default_rng(0)
    fits = [gillnet.delury_corrected(passes(generator, np.full(5, 0.3))) for _ in range(100)]
    assert np.mean([holds(fit) for fit in fits]) > 0.885


def test_the_removal_limits_widen_when_catchability_varies():
    catches = [120, 40, 70, 15, 25]
    checked, classical = (gillnet.removal(catches, limits=x) for x in ("checked", "classical"))
    expected = checked.value("n0") * checked.value("q") * (1 - checked.value("q")) ** np.arange(5)
    assert checked.value("fit_chi2") == pytest.approx(((catches - expected) ** 2 / expected).sum())
    assert "widened" in checked.notes[0] and "too narrow" in classical.notes[0]
    assert checked.summary.at[1, "lower"] < classical.summary.at[1, "lower"] - 0.1


def test_the_errors_of_two_passes_have_a_closed_form():
    first, second = 100, 40
    errors = gillnet.removal([first, second]).summary["se"]
    of_n0 = first * second * np.sqrt(first + second) / (first - second) ** 2
    of_q = np.sqrt(second * (first + second) / first**3)
    assert errors.tolist() == pytest.approx([of_n0, of_q], rel=1e-4)


@pytest.mark.parametrize("method", [gillnet.leslie, gillnet.removal])
def test_the_correlation_is_near_that_between_simulated_estimates(method):
    generator = np.random.default_rng(0)
    fits = [method(passes(generator, np.full(6, 0.15), 5000)) for _ in range(60)]
    found = np.corrcoef([[fit.value(x) for fit in fits] for x in ("n0", "q")])[0, 1]
    assert np.mean([fit.correlation.at["n0", "q"] for fit in fits]) == pytest.approx(
        found, abs=0.04
    )
