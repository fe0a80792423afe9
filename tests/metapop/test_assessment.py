"""The 2011 US assessment, against the output of Stock Synthesis 3.30.19."""

import shutil

import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish import metapop
from dogfish.metapop import lengths
from dogfish.studies import assessment

pytestmark = pytest.mark.slow
FOLDER = "ss3-us-dogfish-2011"


@pytest.fixture(scope="module")
def theirs(public):
    """Each label's value, and its standard error if it has one."""
    for name in assessment.FILES:
        public(name)
    rows = (x.split() for x in public(f"{FOLDER}/ss_summary.sso").read_text().splitlines()[7:])
    return {x[0]: [float(word) for word in x[1:3]] for x in rows if x and x[0][0] != "#"}


@pytest.fixture(scope="module")
def folder(theirs, tmp_path_factory):
    """Made from the five input files alone."""
    source = tmp_path_factory.mktemp("ss3")
    for name in assessment.FILES:
        shutil.copy(assessment.folder().parent / name, source)
    return dogfish.import_ss3(source / "model", source)[0].parent


@pytest.fixture(scope="module")
def report(folder):
    return dogfish.analyse_metapop(folder)


@pytest.mark.parametrize(
    ("column", "label"),
    [
        ("spawning", "SSB"),
        ("recruits", "Recr"),
        ("biomass", "TotBio"),
        ("spawning_depletion", "Bratio"),
        ("catch", "TotCatch"),
    ],
)
def test_every_year_agrees(report, theirs, column, label):
    ours = report.tables["series"].set_index("year")[column].dropna().loc[1918:]
    assert len(ours) >= 93
    assert ours.tolist() == pytest.approx([theirs[f"{label}_{x}"][0] for x in ours.index], rel=1e-4)


@pytest.mark.parametrize(
    ("quantity", "item", "label"),
    [
        ("unfished_spawning", None, "SSB_Virgin"),
        ("b0", None, "Totbio_unfished"),
        ("msy", None, "Dead_Catch_MSY"),
        ("msy_spawning", None, "SSB_MSY"),
        ("msy_spr", None, "SPR_MSY"),
        ("target_yield", None, "Dead_Catch_Btgt"),
        ("target_spr", None, "SPR_Btgt"),
        ("misfit", "indices", "Survey"),
        ("misfit", "compositions", "Length_comp"),
        ("misfit", "mean weights", "Mean_body_wt"),
    ],
)
def test_each_result_agrees(report, theirs, quantity, item, label):
    ours = report.value(quantity, **({"item": item} if item else {}))
    assert ours == pytest.approx(theirs[label][0], rel=1e-4)


def test_the_last_spr_and_the_error_of_msy_agree(report, theirs):
    assert 1 - report.value("current_spr") == pytest.approx(theirs["SPRratio_2010"][0], rel=1e-4)
    # Our priors' bounds add a little curvature.
    error = report.summary.query("quantity == 'msy'")["se"].item()
    assert error == pytest.approx(theirs["Dead_Catch_MSY"][1], rel=0.02)


def test_an_spr_that_the_stock_cannot_last_at_has_no_biomass(report, theirs):
    assert theirs["SSB_SPR"][0] < 0 and np.isnan(report.value("spr_spawning"))
    assert "cannot last at an SPR of 0.45: it dies out below 0.645" in " ".join(report.notes)


def test_the_likelihoods_add_up_and_every_figure_is_drawn(report):
    parts = report.tables["likelihoods"].groupby("part")["misfit"].sum()
    assert parts.tolist() == pytest.approx([report.value("misfit", item=x) for x in parts.index])
    # At the best extra SD, this weighted mean of the squared residuals is 1.
    rows = report.tables["fitted_indices"].query("index == 'NWFSC_shelf_slope'")
    assert np.average(rows["residual"] ** 2, weights=1 / rows["se"]) == pytest.approx(1, abs=1e-3)
    assert {"indices", "composition_residuals", "mean_weights", "yield"} < set(report.figures)
    assert all(report.plot(name=name).get_xlabel() for name in report.figures)


def test_weights_and_litters_at_age_agree(theirs, public):
    lines = public(f"{FOLDER}/wtatage.ss").read_text().splitlines()
    rows = [x.partition("#")[0].split() for x in lines if x.split()[:1] == ["1916"]]
    table, settings = (
        pd.DataFrame(rows).astype(float).set_index([5, 2]),
        assessment.model().settings,
    )
    for fleet, part in ((0, 0), (-1, 0.5)):
        expected = table.loc[fleet].to_numpy()[:, 4:]
        assert lengths.weight(settings, part) == pytest.approx(expected, rel=1e-4)
    pups = lengths.births(settings, np.array([1916]))[0, 0]
    assert pups == pytest.approx(table.loc[-2].to_numpy()[0, 4:], rel=1e-4, abs=1e-7)


def test_a_search_from_our_own_start_finds_their_estimates(theirs):
    found, given = metapop.fit(assessment.model(), starts=1, draws=20), assessment.projection()
    assert found.value("b0") == pytest.approx(given.value("b0"), rel=1e-3)
    assert ((found.values - given.values).abs() <= 0.05 * found.standard_errors).all()


def test_estimates_that_no_longer_fit_are_not_called_a_fit(folder, analyse, refuse, tmp_path):
    edited = shutil.copytree(folder, tmp_path / "edited")
    text = (edited / "model.toml").read_text("utf-8")
    (edited / "model.toml").write_text(text.replace("mortality = 0.064", "mortality = 0.06"))
    report = analyse("metapop", edited)
    assert "is no assessment" in report.notes and report.row("msy")["lower"] is None
    assert "Add --refit" in refuse("metapop", edited, "--sample")


def test_the_forty_ten_rule_gives_their_forecast(folder, theirs, analyse, refuse):
    assert "need --forecast" in refuse("metapop", folder, "--rule", "40-10")
    report = analyse("metapop", folder, "--forecast", 11, "--rule", "40-10", "--recent", 11)
    row = report.row("forecast_depletion")
    assert row["value"] == pytest.approx(theirs["Bratio_2022"][0], rel=1e-3)
    assert row["lower"] < row["value"] < row["upper"]
