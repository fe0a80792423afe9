import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

import dogfish
from dogfish import ageing

generator = np.random.default_rng(0)
FISH = pd.DataFrame(
    {"age": generator.integers(5, 10, 200), "gear": generator.choice([*"abc"], 200)}
).assign(length=lambda fish: generator.normal(40 + 3 * fish["age"], 5))


def test_the_tests_are_those_of_statsmodels_and_of_a_table_of_means():
    tests = ageing.length_at_age_tests(FISH["age"], FISH["length"], FISH["gear"])
    fits = [ols(f"length ~ {terms}", FISH).fit() for terms in ("C(age)", "C(age) * gear")]
    expected = anova_lm(*fits).loc[1, ["F", "df_diff", "Pr(>F)"]]
    assert tests.loc["f"].tolist() == pytest.approx(expected.tolist())
    means = FISH.pivot_table("length", "age", "gear").to_numpy().ravel()
    pooled = FISH.groupby("age")["length"].mean().repeat(3)
    chi2 = ((means - pooled) ** 2 / pooled).sum()
    p = stats.chi2.sf(chi2, 10)
    assert tests.loc["chi2"].tolist() == pytest.approx([chi2, 10, p])


def test_only_the_chi_square_changes_with_the_unit():
    cm, mm = (
        ageing.length_at_age_tests(FISH["age"], unit * FISH["length"], FISH["gear"])["statistic"]
        for unit in (1, 10)
    )
    assert (mm / cm).tolist() == pytest.approx([10, 1])


def test_groups_that_share_no_age_are_refused():
    with pytest.raises(dogfish.FitError, match="two groups share"):
        ageing.length_at_age_tests(FISH["age"], FISH["length"], FISH["age"] > 6)
    with pytest.raises(dogfish.InputError, match="needs a group"):
        ageing.length_at_age_tests([1, 1], [30, 31], ["trawl", None])


def test_weights_from_the_variance_between_readers():
    reads = pd.DataFrame({"first": [10, 40, 10, 40], "second": [12, 40, 14, 44]})
    weights = ageing.inverse_variance_weights(reads, [1, 1, 3, 3])
    assert weights.tolist() == [1, 1, 1 / 8, 1 / 8]
    with pytest.raises(dogfish.FitError, match="readability 3"):
        ageing.inverse_variance_weights(reads["first"], [1, 1, 1, 3])
