import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import dogfish
from dogfish import ageing
from dogfish.studies.ageing import corrections, simulated_spines

WORKBOOK = "dfo-dogfish-assess/NWFSC_Dogfish_2021_age_data_foranalysis.xlsx"
SPINES = simulated_spines(ageing.BandCurve(0.2, 2.8), 200)


def test_the_ketchen_ages_of_594_real_spines(public):
    columns = {"bands": "RingCnt1", "base_diameter": "Measure1", "wear_diameter": "Measure3"}
    report = dogfish.analyse_spines(public(WORKBOOK), columns=columns, bootstrap=0)
    assert (report.value("b0"), report.value("b1")) == pytest.approx((0.823268, 2.185776), abs=5e-7)
    assert (report.rows_read, report.rows_used, report.value("n_worn")) == (594, 590, 336)
    theirs = pd.read_excel(public(WORKBOOK), "Survey 2010", engine="openpyxl")["Age_Ketchen"]
    ages = report.tables["ages"]
    assert ages["age"].tolist() == pytest.approx(theirs[ages["row"] - 2].tolist(), rel=1e-6)


def test_back_calculated_smallmouth_bass(public):
    bass = pd.read_csv(public("FSA/SMBassWB.csv")).query("yearcap == 1990")
    slope, intercept = np.polyfit(bass["radcap"], bass["lencap"], 1)
    # The fish of FSA's worked example, which numbers them differently.
    first = bass.query("fish == 396")[["lencap", "radcap", "anu1"]].iloc[0]
    classic = {"birth_length": intercept, "birth_diameter": 0}
    assert ageing.dahl_lea(*first) == pytest.approx(46.17918)
    assert ageing.fraser_lee(*first, **classic) == pytest.approx(80.91199)
    assert ageing.linear_dahl_lea(*first, intercept=intercept, slope=slope) == pytest.approx(
        79.50736
    )
    for age, mean in {1: 78.5663, 2: 114.1527, 3: 146.7669}.items():
        fish = bass[bass["agecap"] >= age]
        lengths = ageing.fraser_lee(fish["lencap"], fish["radcap"], fish[f"anu{age}"], **classic)
        assert lengths.mean() == pytest.approx(mean, abs=5e-5)


@given(length=st.floats(40, 120), diameter=st.floats(2.6, 9))
def test_fraser_lee_runs_from_birth_to_capture(length, diameter):
    ends = ageing.fraser_lee(
        length, diameter, [2.45, diameter], birth_length=26, birth_diameter=2.45
    )
    assert ends == pytest.approx([26, length])


def test_mean_back_calculated_lengths_add_one_row_an_age():
    seen = pd.DataFrame({"age": [9], "length": [60]})
    earlier = pd.DataFrame({"age": [1, 1, 2], "length": [30, 32, 35]})
    assert ageing.with_back_calculated(seen, earlier, mean=True)["length"].tolist() == [60, 31, 35]
    assert len(ageing.with_back_calculated(seen, earlier)) == 4


@pytest.mark.parametrize("method", ["ols", "wols", "nls", "wnls"])
def test_band_curves_are_those_of_statsmodels_and_scipy(method):
    x, y = SPINES["diameter"], SPINES["bands"]
    weights = SPINES["weight"] if method[0] == "w" else None
    given = np.ones(len(x)) if weights is None else weights
    if method.endswith("ols"):
        log_b0, b1 = sm.WLS(np.log(y), sm.add_constant(np.log(x)), given).fit().params
        expected = np.exp(log_b0), b1
    else:
        expected, _ = optimize.curve_fit(
            lambda d, a, b: a * d**b, x, y, (0.2, 2.8), sigma=given**-0.5
        )
    curve = ageing.fit_bands(x, y, method, weights=weights).curve
    assert (curve.b0, curve.b1) == pytest.approx(tuple(expected), rel=1e-4)


@pytest.mark.parametrize(
    ("source", "ages"),
    [
        ("tribuzio2010", [8, 8, 8, 8 + 0.212 * 4**2.856]),
        ("taylor2008", [10, 10, 8 + 1.703 * 2**1.815, 8 + 1.703 * 4**1.815]),
        ("passerotti2022", [10, 10, 12, 21]),
    ],
)
def test_each_studys_rule(source, ages):
    found = ageing.worn_bands([10] * 4, [0, 1, 2, 4], *corrections()[source])
    assert found["age"].tolist() == pytest.approx(ages)


def test_too_few_unworn_spines_give_no_curve_until_one_is_named(analyse, save):
    file = save("bands,base_diameter,wear_diameter\n10,4,0\n12,6,3\n9,3,5\n")
    report = analyse("spines", file)
    assert (report.value("b0"), report.value("age", item="row 3")) == (None, None)
    assert "--curve" in report.notes
    assert "wider than the base: row 4" in report.notes
    assert analyse("spines", file, "--curve", "0.5,2").value("age", item="row 3") == 16.5


def test_weighted_methods_read_readability(analyse, refuse, save):
    spines = SPINES.rename(columns={"diameter": "base_diameter"}).assign(wear_diameter=0)
    assert "readability" in refuse("spines", save(spines), "--method", "wols")
    graded = spines.assign(readability=spines["weight"].map({1: 1, 0.5: 2, 0.3: 3}))
    fit = ageing.fit_bands(SPINES["diameter"], SPINES["bands"], "wols", weights=SPINES["weight"])
    assert analyse("spines", save(graded), "--method", "wols").value("b1") == pytest.approx(
        fit.curve.b1
    )
