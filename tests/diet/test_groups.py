from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import dogfish
from dogfish import diet
from dogfish.studies.diet import diets


@pytest.mark.parametrize(("of", "spread"), [("group", stats.tstd), ("mean", stats.sem)])
def test_the_limits_are_students(of, spread):
    squid = diet.prey_ranges(diets(), of).query("prey == 'cephalopod'")
    shares = diets()["cephalopod"]
    lower, upper = stats.t.interval(0.95, 26, shares.mean(), spread(shares))
    assert squid[["lower", "upper"]].iloc[0].tolist() == pytest.approx([lower, upper])
    assert squid["outside"].tolist() == (~shares.between(lower, upper)).tolist()


@given(st.lists(st.sets(st.sampled_from("abcdef"), min_size=1), min_size=2, max_size=6))
def test_the_cv_is_that_of_leaving_out_each_stomach(meals):
    meals = [*meals, set()]
    rows = [(i, prey) for i, meal in enumerate(meals) for prey in meal or [None]]
    stomachs = diet.Stomachs.of(pd.DataFrame(rows, columns=["stomach", "prey"]))
    kinds = [len(set().union(*meals[:i], *meals[i + 1 :])) for i in range(len(meals))]
    assert diet.last_stomach_cv(stomachs) == pytest.approx(100 * stats.variation(kinds))


@pytest.mark.parametrize("prey", [3, 6, 11, 12])
def test_no_pattern_of_signs_beats_the_floor(prey):
    signs = np.array(list(product([-1, 1], repeat=prey)))
    sums = (signs > 0) @ np.arange(1, prey + 1)
    # Ordered sizes can cancel only if each sign leads at some point, counting down from the top.
    lead = signs[:, ::-1].cumsum(axis=1)
    least = sums[(lead.max(axis=1) > 0) & (lead.min(axis=1) < 0)].min()
    assert diet.wilcoxon_floor(prey) == pytest.approx(min(2 * np.mean(sums <= least), 1))


def test_a_weight_without_a_group_is_refused():
    with pytest.raises(dogfish.InputError, match="needs a group"):
        diet.prey_weights([1, 2], ["a", None])
