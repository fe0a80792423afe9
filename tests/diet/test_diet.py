from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from dogfish import diet
from dogfish.studies.diet import diets, simulated_stomachs

WORKED = """stomach,prey,count,weight
1,shrimp,3,1
1,Shrimp,1,1
1,squid,1,6
2,shrimp,5,2
2,squid,0,0
3,empty,,
4,,,
5,everted,,
5,crab,9,9
"""


def random_records(seed, stomachs=12, rows=40):
    generator = np.random.default_rng(seed)
    columns = {
        "stomach": generator.integers(stomachs, size=rows),
        "prey": generator.choice(list("abcdef"), rows),
    }
    return pd.DataFrame(
        columns | {"count": generator.integers(1, 9, rows), "weight": generator.gamma(1, 5, rows)}
    )


def test_a_worked_example_with_empty_everted_and_repeated_rows(analyse, save):
    report = analyse("diet", save(WORKED))
    names = ("percent_n", "percent_w", "percent_fo", "iri", "percent_iri")
    assert [report.value(x, item="shrimp") for x in names] == pytest.approx(
        [90, 40, 100, 13000, 1300 / 16.5]
    )
    assert [report.value(x, item="squid") for x in names] == pytest.approx(
        [10, 60, 50, 3500, 350 / 16.5]
    )
    assert (report.value("percent_empty"), report.value("percent_multiple")) == (50, 50)
    assert (report.rows_read, report.rows_used) == (9, 7) and "1 everted" in report.notes


@given(st.integers(0, 10_000))
def test_the_indices_are_those_of_plain_pandas(seed):
    records = random_records(seed)
    table, prey = (
        diet.diet_composition(records).table().set_index("prey").sort_index(),
        records.groupby("prey"),
    )
    n, w = (100 * prey[x].sum() / records[x].sum() for x in ("count", "weight"))
    fo = 100 * prey["stomach"].nunique() / records["stomach"].nunique()
    expected = pd.concat([100 * fo * (n + w) / (fo * (n + w)).sum(), w, n, fo], axis="columns")
    assert table.to_numpy() == pytest.approx(expected.to_numpy())


def test_the_interval_of_an_occurrence_is_binomial():
    records = pd.DataFrame({"stomach": range(400), "prey": ["a"] * 100 + ["b"] * 300, "count": 1})
    row = (
        diet.diet_composition(records, bootstrap=4000)
        .summary.query("quantity == 'percent_fo'")
        .iloc[0]
    )
    assert [row["lower"], row["upper"]] == pytest.approx(
        np.divide(stats.binom.interval(0.95, 400, 0.25), 4), abs=0.5
    )


def test_one_prey_and_no_prey(analyse, save):
    one = analyse("diet", save("stomach,prey,count,weight\n1,krill,4,1\n2,krill,2,3\n"))
    assert (one.value("percent_iri", item="krill"), one.value("shannon"), one.value("pielou")) == (
        100,
        0,
        None,
    )
    assert (
        analyse("diet", save("stomach,prey,count\n1,empty,0\n2,,\n")).value("percent_empty") == 100
    )


def test_groups_are_compared_and_their_stomachs_kept_apart(analyse, save):
    first, second = (simulated_stomachs(x).assign(site=x) for x in ("PWS", "YAK"))
    records = pd.concat([first, second])
    records["stomach"] = records["stomach"].str[4:]
    report = analyse("diet", save(records), "--by", "site", "--bootstrap", 0)
    assert (
        report.value("n_stomachs", group="all")
        == first["stomach"].nunique() + second["stomach"].nunique()
    )
    assert report.value("p", model="permutation") == 0.001
    assert report.value("overlap", group="PWS", item="YAK") < 0.6


@pytest.mark.parametrize(("year", "stomachs"), [(21, 623), (22, 632)])
def test_atlantic_dogfish_give_weight_and_occurrence_but_no_iri(analyse, public, year, stomachs):
    columns = ["stomach=cruise6+station+pdid", "prey=gencat", "count=pynum", "weight=pyamtw"]
    options = [word for column in columns for word in ("--column", column)]
    report = analyse(
        "diet", public(f"nefsc-food-habits/allfh{year}.RData"), "--where", "svspp=15", *options
    )
    assert f"There are {stomachs} stomachs" in report.notes and "too sparse" in report.notes
    assert (
        report.value("percent_w", item="FISH") > 20 and report.value("percent_fo", item="FISH") > 10
    )
    assert (
        report.value("percent_n", item="FISH") is report.value("percent_iri", item="FISH") is None
    )


def test_north_sea_cod_give_every_index(analyse, public):
    file = public("ices-stomachs/PreyInformation.csv")
    columns = ["--column", "stomach=tblPredatorInformationID", "--column", "prey=AphiaIDPrey"]
    report = analyse("diet", file, *columns, "--bootstrap", 50)
    assert sum(
        row["value"] for row in report.estimates if row["quantity"] == "percent_iri"
    ) == pytest.approx(100)
    rows = pd.read_csv(file)
    grams = rows["Weight"] / np.where(rows["UnitWgt"] == "mg", 1000, 1)
    by_prey = grams.groupby(rows["AphiaIDPrey"]).sum()
    assert report.value("percent_w", item=f"{by_prey.idxmax():.0f}") == pytest.approx(
        100 * by_prey.max() / grams.sum()
    )


@given(st.integers(0, 10_000))
def test_the_exact_prey_curve_is_the_mean_over_every_order(seed):
    records = random_records(seed, stomachs=5, rows=9)
    meals = records.groupby("stomach")["prey"].agg(set)
    kinds = [
        [len(set().union(*order[: n + 1])) for n in range(len(order))]
        for order in permutations(meals)
    ]
    curve = diet.prey_curve(diet.Stomachs.of(records))
    assert curve["mean"].to_numpy() == pytest.approx(np.mean(kinds, axis=0))
    assert curve["sd"].to_numpy() == pytest.approx(np.std(kinds, axis=0), abs=1e-6)


def test_resampling_gives_the_exact_prey_curve():
    stomachs = diet.Stomachs.of(simulated_stomachs())
    exact, drawn = diet.prey_curve(stomachs), diet.prey_curve(stomachs, draws=4000)
    assert (abs(drawn["mean"] - exact["mean"]) <= 4 * exact["sd"] / 4000**0.5 + 1e-3).all()
    assert drawn["sd"].to_numpy() == pytest.approx(exact["sd"].to_numpy(), abs=0.06)


def test_the_permutation_test_holds_its_size():
    groups = pd.Series(np.arange(60) % 3)
    p = [
        diet.permutation_test(
            diet.Stomachs.of(random_records(i, 60, 100)), groups, draws=99, seed=i
        )["p"]
        for i in range(200)
    ]
    assert stats.kstest(p, "uniform").pvalue > 0.01


def test_with_two_prey_the_permutation_test_is_an_anova():
    groups = pd.Series(np.arange(90) % 3)
    share = np.random.default_rng(0).uniform(0.1, 0.8, 90) + 0.03 * groups
    records = pd.DataFrame(
        {
            "stomach": [*range(90)] * 2,
            "prey": np.repeat(["a", "b"], 90),
            "weight": [*share, *(1 - share)],
        }
    )
    found = diet.permutation_test(diet.Stomachs.of(records), groups, draws=9999)
    f, p = stats.f_oneway(*(values for _, values in share.groupby(groups)))
    assert found["r2"] == pytest.approx(2 * f / (2 * f + 87)) and found["p"] == pytest.approx(
        p, abs=0.02
    )


def test_the_components_are_the_eigenvectors_of_the_covariance():
    scores, loadings, shares = diet.principal_components(diets())
    values, vectors = np.linalg.eigh(diets().cov())
    assert shares == pytest.approx(values[::-1] / values.sum())
    assert abs(loadings["PC1"] @ vectors[:, -1]) == pytest.approx(1)
    assert scores["PC1"].var() == pytest.approx(values[-1])
