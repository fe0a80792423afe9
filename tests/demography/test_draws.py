"""The readings of Tribuzio's Monte Carlo, against what follows from their definitions."""

import numpy as np
import pytest

from dogfish.studies.demography import AgeDraws, StageDraws
from dogfish.studies.demography.models import mortality_triangle


def r(**options):
    rates = AgeDraws(count=500, **options).unfished.r
    return rates[np.isfinite(rates)]


def test_one_m_for_a_life_lowers_r_by_a_draw_of_the_triangle():
    low, mode, high = mortality_triangle()
    drawn = r(mortality=0.0) - r(mortality="per_draw")
    assert low < drawn.min() < drawn.max() < high
    assert drawn.mean() == pytest.approx((low + mode + high) / 3, abs=0.003)
    doubled = r(mortality=0.0) - r(mortality="per_draw", likeliest_mortality=2 * mode)
    assert doubled == pytest.approx(2 * drawn)


def test_no_spread_is_a_fixed_m():
    assert r(spread=0, likeliest_mortality=0.08) == pytest.approx(r(mortality=0.08))


@pytest.mark.parametrize("draws", [AgeDraws, StageDraws])
def test_later_maturity_slows_growth(draws):
    early, late = (draws(count=300, age_at_maturity=age) for age in (25, 40))
    assert early.maturity.mean() == pytest.approx(25, abs=1.5)
    assert early.mean_r(0) > late.mean_r(0) + 0.01
