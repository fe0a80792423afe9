from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dogfish import page
from dogfish.demography import productivity
from dogfish.studies.demography import stock

FISH = page.example("fish.csv")


def table(survival, fecundity):
    return pd.DataFrame({"age": range(len(survival)), "survival": survival, "fecundity": fecundity})


def test_only_the_last_age_breeds(analyse, save, tmp_path):
    report = analyse("demography", save(table([0.5] * 3, [0, 0, 64])), "--out", tmp_path / "out")
    found = [report.value(name) for name in ("lambda", "r0", "generation_time", "f_limit")]
    assert found == pytest.approx([2, 8, 3, np.log(2)])
    assert (pd.read_csv(tmp_path / "out/by_age.csv").filter(like="elasticity") >= 0).all(axis=None)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (table([0.5, 1.2, 0.5], [0, 1, 1]), [], "age 1"),
        (table([0.5, 0.5, 1], [0, 1, 1]), ["--plus-group"], "age 2"),
        (table([0.5] * 3, [0] * 3), [], "No age breeds"),
        (table([0.5] * 4, [0, 1, 1, 1]).drop(2), [], "age 2 is due"),
        (table([0.5, None, 0.5], [0, 1, 1]), [], "row 3"),
        (table([0.5] * 3, [0, 1, 1]), ["--stock", "alaska"], "--specimens only"),
    ],
)
def test_a_faulty_life_table_is_refused(refuse, save, rows, options, message):
    assert message in refuse("demography", save(rows), *options)


def test_specimens_recover_the_stock_that_they_were_simulated_from(analyse):
    report = analyse("demography", "--specimens", FISH, "--mortality", 0.054, "--max-age", 80)
    row = report.row("r")
    assert row["lower"] < stock("alaska").leslie().r < row["upper"]
    assert report.value("f_limit") == pytest.approx(row["value"])
    assert report.value("share_of_variance", item="mortality") == pytest.approx(0, abs=1e-9)


def test_mortality_drives_the_spread_when_it_is_drawn(analyse):
    report = analyse("demography", "--specimens", FISH, "--mortality", "0.03,0.09")
    assert report.value("share_of_variance", item="mortality") > 0.9
    assert "Mortality contributes most" in report.notes


def test_an_estimated_mortality_carries_its_own_error(analyse):
    options = ["demography", "--specimens", FISH, "--mortality", "longevity"]
    report, bare = analyse(*options), analyse(*options, "--mortality-error", 0)
    row = report.row("mortality")
    limits = row["value"] * np.exp(0.31 * np.array([-1.96, 1.96]))
    assert [row["lower"], row["upper"]] == pytest.approx(limits, rel=0.08)
    # r falls one for one with M, so a decline needs log M to rise by this much.
    rise = np.log1p(report.value("r") / row["value"])
    assert report.value("p_decline") == pytest.approx(stats.norm.sf(rise / 0.31), abs=0.05)
    assert bare.value("p_decline") < 0.01 and "leave out the error of M" in bare.notes
    assert "first bears a year later" in report.notes


def test_a_missing_ingredient_is_asked_for_and_its_source_is_named(analyse, refuse, save):
    file = save(pd.read_csv(FISH, comment="#").drop(columns="litter"))
    assert "--litter" in refuse("demography", "--specimens", file)
    lent = analyse("demography", "--specimens", file, "--stock", "alaska", "--bootstrap", 0)
    given = analyse(
        "demography", "--specimens", file, "--litter", "-17.631,0.251", "--bootstrap", 0
    )
    assert "Litter is from the stock alaska" in lent.notes and "Litter is as given" in given.notes
    assert lent.value("r") == pytest.approx(given.value("r"))


def test_one_mortality_for_all_ages_shifts_r_by_itself():
    drawn = np.linspace(0.02, 0.1, 50)
    result = productivity(stock("alaska"), {"mortality": drawn})
    assert result.draws["r"].to_numpy() == pytest.approx(
        replace(stock("alaska"), mortality=0.0).leslie().r - drawn
    )
