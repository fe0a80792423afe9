import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

from dogfish.ageing import age_bias, bland_altman, compare_reads, symmetry_tests

pairs = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=80)


def test_alewife_precision(analyse, public):
    report = analyse("ageing", public("FSAdata/AlewifeLH.csv"), "--reads", "otoliths,scales")
    assert report.value("n") == 104
    assert report.value("acv") == pytest.approx(12.54, abs=0.005)
    assert report.value("agreement") == pytest.approx(58.7, abs=0.05)


def test_alewife_bias_table(public):
    reads = pd.read_csv(public("FSAdata/AlewifeLH.csv"))
    table = age_bias(reads["otoliths"], reads["scales"])
    assert table["n"].tolist() == [2, 18, 20, 13, 18, 10, 8, 7, 5, 1, 2]
    means = [0, 1.11, 2.20, 2.85, 3.78, 4.20, 4.62, 5, 4.8, 6, 6]
    assert table["mean"].tolist() == pytest.approx(means, abs=0.0051)


@pytest.mark.parametrize(
    ("first", "second", "chi2", "df", "p"),
    [
        ([2] * 8, [1] * 4 + [3] * 4, [0, 0, 8], [1, 1, 2], [1, 1, 0.0183]),
        ([1, 1, 1, 2, 2, 2], [2, 2, 3, 3, 3, 3], [6, 6, 6], [1, 2, 3], [0.0143, 0.0498, 0.1116]),
        (
            [1, 1, 1, 2, 2, 2, 3],
            [2, 2, 2, 3, 3, 3, 1],
            [3.57, 7, 7],
            [1, 2, 3],
            [0.0588, 0.0302, 0.0719],
        ),
    ],
)
def test_the_tables_of_evans_and_hoenig(first, second, chi2, df, p):
    tests = symmetry_tests(first, second)
    assert tests["chi2"].tolist() == pytest.approx(chi2, abs=0.005)
    assert tests["df"].tolist() == df
    assert tests["p"].tolist() == pytest.approx(p, abs=5e-5)


def test_a_sparse_table_counts_no_empty_pair():
    tests = symmetry_tests([5] * 9 + [60] * 9, [6] * 9 + [61] * 9)
    assert tests.loc["bowker"].tolist() == pytest.approx([18, 2, np.exp(-9)])


@given(pairs)
def test_two_reads_have_a_cv_of_root_two_apes_in_either_order(reads):
    first, second = np.transpose(reads)
    one, other = compare_reads({"a": first, "b": second}), compare_reads({"a": second, "b": first})
    assert one.value("acv") == pytest.approx(np.sqrt(2) * one.value("ape"))
    for name in ("ape", "agreement", "bowker_chi2", "evans_hoenig_df"):
        assert one.value(name) == pytest.approx(other.value(name))


@given(pairs)
def test_bias_tests_are_t_tests_with_holms_adjustment(reads):
    first, second = np.transpose(reads)
    table = age_bias(first, second).dropna(subset="p")
    p = [stats.ttest_1samp(second[first == age], age).pvalue for age in table["age"]]
    assert table["p"].tolist() == pytest.approx(
        multipletests(p, method="holm")[1].tolist() if p else []
    )


def test_agreement_within_ten_percent_is_the_studys_example():
    result = compare_reads({"x": [10, 10, 40, 40], "y": [11, 12, 36, 45]})
    assert (result.value("agreement"), result.value("agreement_10")) == (0, 50)


def test_bland_altman_bias_is_the_paired_t_interval():
    first, second = np.random.default_rng(0).uniform(2, 5, (2, 30))
    bias = bland_altman(first, second).summary.set_index("quantity").loc["bias"]
    assert (bias["lower"], bias["upper"]) == pytest.approx(
        stats.ttest_rel(second, first).confidence_interval()
    )


def test_missing_reads_are_never_agreement_and_two_zeros_are_no_error(analyse, save):
    report = analyse("ageing", save("id,read1,read2\na,0,0\nb,10,12\nc,NA,NA\nd,5,\ne,-999,-999\n"))
    assert (report.rows_read, report.rows_used) == (5, 2)
    assert (report.value("agreement"), report.value("ape")) == pytest.approx((50, 100 / 22))


def test_three_reads_are_compared_together_and_in_pairs(analyse, save):
    report = analyse("ageing", save("A,B,C\n9,10,11\n5,5,5\n"), "--reads", "A,B,C")
    assert report.value("acv", item=None) == pytest.approx(5)
    assert report.value("mcnemar_chi2", item="A vs C") == 1


def test_perfect_agreement_has_no_symmetry_to_test(analyse, save):
    report = analyse("ageing", save("first,second\n3,3\n4,4\n"))
    assert (report.value("agreement"), report.value("bowker_p")) == (100, None)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b,c\n1,2,3\n", [], "--reads"),
        ("age,length\n1,30\n", [], "--reads"),
        ("a,b\n1,2\n", ["--reads", "a"], "from 2"),
        ("a,b\n1,2\n", ["--reads", "a,a"], "twice"),
        ("a,b\n1,2\n", ["--reads", "a,z"], "no column 'z'"),
        ("a,b\n1,\n,2\n", [], "no usable row"),
    ],
)
def test_unclear_reads_are_refused(refuse, save, text, options, message):
    assert message in refuse("ageing", save(text), *options)
