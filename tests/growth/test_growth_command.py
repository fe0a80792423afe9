import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish.growth import length_at_age


def fish(sex="F", n=120, t0=-4, youngest=0):
    generator = np.random.default_rng(n)
    age = generator.integers(youngest, 45, n)
    length = length_at_age(age, linf=100, k=0.08, t0=t0) + generator.normal(0, 2, n)
    return pd.DataFrame({"age": age, "length": length.round(1), "sex": sex})


def test_the_canadian_assessments_fit(analyse, public):
    file = public("dfo-dogfish-assess/length-age.csv")
    report = analyse("growth", file, "--model", "vb", "--error", "lognormal")
    stated = {"female": [97.724, 0.058, -5.726, 0.187], "male": [84.368, 0.089, -4.349, 0.166]}
    for sex, values in stated.items():
        found = [report.value(name, group=sex, model="vb") for name in ("linf", "k", "t0", "sigma")]
        assert found == pytest.approx(values, abs=0.0005)
    assert (report.rows_read, report.rows_used) == (3706, 3706)
    tiny = pd.read_csv(file).query("length < 15").index.item() + 2
    assert f" {tiny}," in report.notes


def test_the_canadian_workbook_as_it_stands(analyse, public):
    file = public("dfo-dogfish-assess/Age.Length.Data.xlsx")
    report = analyse(
        "growth", file, "--length-unit", "mm", "--error", "lognormal", "--bootstrap", 0
    )
    for sex, values in {
        "female": [97.384, 0.050, -10.635],
        "male": [83.733, 0.077, -11.075],
    }.items():
        found = [report.value(name, group=sex, model="vb") for name in ("linf", "k", "t0")]
        assert found == pytest.approx(values, abs=0.0005)
    assert (report.rows_read, report.rows_used) == (3114, 3112)
    assert "1 was read as male" in report.notes


def test_one_sex_fits_the_other_cannot_and_unsexed_fish_are_counted(analyse, save):
    report = analyse(
        "growth", save(pd.concat([fish(), fish("M", 3), fish("U", 7)])), "--model", "vb"
    )
    assert report.value("linf", group="female") == pytest.approx(100, abs=3)
    assert report.value("linf", group="male") is None
    assert "male: vb: 3 fish" in report.notes
    assert "7 rows left out, without a known sex" in report.notes
    assert (report.rows_read, report.rows_used) == (130, 123)


def test_a_curve_negative_at_birth_gets_a_note(analyse, save):
    report = analyse("growth", save(fish(t0=3, youngest=6)), "--model", "vb")
    assert report.value("l0") < 0
    assert "negative at age 0" in report.notes


def test_outliers_are_listed_and_kept_until_dropped_and_minus_999_is_missing(analyse, save):
    odd = pd.DataFrame({"age": [36, 0, -999], "length": [13.6, 90, 80], "sex": "F"})
    file = save(pd.concat([odd, fish()]))
    kept, dropped = analyse("growth", file), analyse("growth", file, "--drop-rows", "2-3")
    assert "kept: rows 2, 3" in kept.notes
    assert "is missing: row 4" in kept.notes
    assert (kept.rows_used, dropped.rows_used) == (122, 120)


def test_groups_follow_by(analyse, save):
    file = save(pd.concat([fish().assign(area="north"), fish("M", 90).assign(area="south")]))
    for by, groups in {"area": {"north", "south", "all"}, "none": {"all"}}.items():
        report = analyse("growth", file, "--by", by, "--bootstrap", 0)
        assert {row["group"] for row in report.estimates} == groups
        assert all(row["lower"] is None for row in report.estimates)


@pytest.mark.parametrize(
    "words",
    ["FILE --model vb logistic", "--model vb,logistic FILE", "--model vb --model logistic FILE"],
)
def test_models_may_be_listed_in_any_way(analyse, save, words):
    file = save(fish())
    report = analyse("growth", *(file if word == "FILE" else word for word in words.split()))
    assert {row["model"] for row in report.estimates} == {"vb", "logistic", "averaged"}


def test_the_library_gives_what_the_command_does(analyse, save):
    assert (
        dogfish.analyse_growth(fish()).to_dict()["estimates"]
        == analyse("growth", save(fish())).estimates
    )


def test_lengths_that_cannot_be_cm_keep_their_unit_and_skip_the_comparison():
    report = dogfish.analyse_growth(fish().eval("length = 10 * length"), bootstrap=0)
    assert report.value("linf", model="vb") == pytest.approx(1000, abs=30)
    assert "published" not in report.tables
    assert "--length-unit" in report.notes[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--model richards", "Choose from"),
        ("--model vb_fixed", "--birth-length"),
        ("--birth-length 260", "largest fish"),
        ("--birth-length nan", "largest fish"),
        ("--error gamma", "lognormal"),
        ("--bootstrap -1", "--bootstrap"),
        ("--bootstrap 1000000000", "100,000"),
        ("--seed -1", "--seed"),
        ("--slope 0", "--slope"),
        ("--by area", "no column 'area'"),
        ("--column age", "NAME=HEADER"),
        ("--column weight=length", "not weight"),
        ("--drop-rows 500", "row 500"),
        ("--length-unit furlong", "Choose from"),
    ],
)
def test_bad_options_are_refused(refuse, save, options, message):
    assert message in refuse("growth", save(fish()), *options.split())
