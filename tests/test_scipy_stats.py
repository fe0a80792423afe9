"""The quick stand-ins give what scipy.stats gives."""

import numpy as np
import pytest
from scipy import stats

from dogfish import diet, scipy_stats

VALUES = np.array([-np.inf, -3, -1e-12, 0, 0.4, 2, 30, 400, np.inf, np.nan])[:, None]
CHANCES = np.array([3e-5, 0.025, 0.5, 0.95, 0.975, np.nan])[:, None]
FREEDOM = np.array([-1, 0, 1, 2.5, 30, 5000, np.nan])
METHODS = [
    (name, method)
    for name in ("norm", "t", "chi2", "f", "beta")
    for method in vars(getattr(scipy_stats, name))
    if not method.startswith("_")
]


@pytest.mark.parametrize(("name", "method"), METHODS)
def test_a_distribution_agrees_even_at_its_edges(name, method):
    theirs = getattr(stats, name)
    given = (VALUES if method == "sf" else CHANCES, *(FREEDOM, 7)[: theirs.numargs])
    ours = getattr(getattr(scipy_stats, name), method)(*given)
    np.testing.assert_allclose(ours, getattr(theirs, method)(*given), rtol=1e-9, atol=1e-15)


def test_the_line_and_the_robust_deviation_agree():
    x, y = np.random.default_rng(0).normal(size=(2, 30))
    np.testing.assert_allclose(scipy_stats.linregress(x, y), tuple(stats.linregress(x, y)))
    x[3] = np.nan
    for scale in ("normal", 1):
        options = {"scale": scale, "nan_policy": "omit"}
        ours = scipy_stats.median_abs_deviation(x, **options)
        assert ours == pytest.approx(stats.median_abs_deviation(x, **options))


def test_any_other_name_is_scipys():
    assert scipy_stats.wilcoxon is stats.wilcoxon
    assert scipy_stats.norm.pdf(1, scale=2) == stats.norm.pdf(1, scale=2)


def test_the_test_of_proportions_agrees():
    theirs = stats.chi2_contingency([[3, 20, 11], [37, 20, 4]])
    ours = diet.proportion_test([3, 20, 11], [40, 40, 15])
    assert tuple(ours.values()) == pytest.approx((theirs.statistic, theirs.dof, theirs.pvalue))
