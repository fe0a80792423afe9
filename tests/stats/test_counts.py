import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import dogfish
from dogfish.io import ROOT
from dogfish.stats.counts import binomial, multinomial


@pytest.mark.parametrize(("trials", "chance"), [(7, 0.5), (301, 0.4), (10**6, 0.97), (10**9, 1e-6)])
def test_draws_follow_the_binomial_distribution(trials, chance):
    drawn = binomial(np.random.default_rng(0), np.full(20_000, trials), chance)
    values = np.unique(drawn)
    seen = np.searchsorted(np.sort(drawn), values, side="right") / len(drawn)
    # Kolmogorov's 0.1% point.
    assert abs(seen - stats.binom.cdf(values, trials, chance)).max() < 1.95 / np.sqrt(len(drawn))


@given(st.lists(st.integers(0, 9), min_size=1, max_size=11).filter(any), st.integers(0, 5000))
def test_a_multinomial_has_the_right_total_and_means(weights, total):
    shares = np.array(weights) / sum(weights)
    drawn = multinomial(np.random.default_rng(0), total, shares, 400)
    assert (drawn.sum(axis=1) == total).all()
    error = np.sqrt(total * shares * (1 - shares) / 400)
    assert (abs(drawn.mean(axis=0) - total * shares) <= 5 * error).all()


def test_nothing_draws_counts_from_numpy_itself():
    files = [*Path(dogfish.__file__).parent.rglob("*.py"), *(ROOT / "chapters").rglob("*.md")]
    direct = re.compile(r"(?<!counts)\.(binomial|multinomial)\(")
    assert [f.name for f in files if direct.search(f.read_text("utf-8"))] == ["counts.py"]
