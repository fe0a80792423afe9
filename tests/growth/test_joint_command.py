import numpy as np
import pandas as pd
import pytest
from pytest import approx

from dogfish.growth import fit_joint_growth, length_at_age


@pytest.fixture(scope="module")
def fish():
    generator = np.random.default_rng(0)
    age = generator.uniform(2, 40, 160)
    length = length_at_age(age, linf=100, k=0.07, l0=26) * generator.normal(1, 0.05, 160)
    first, second = (age * generator.normal(1, 0.1, (2, 160))).round()
    columns = {"length": length.round(1), "age": age.round(), "Ann": first, "Bo": second}
    return pd.DataFrame({"sex": ["F", "M"] * 80} | columns)


def test_the_example_of_bayesgrowth(analyse, public):
    priors = ["--prior", "linf=440,5", "--prior", "l0=0,0.001"]
    row = analyse("growth", public("BayesGrowth/example_data.rda"), *priors).row("linf", model="vb")
    assert [row["value"], row["se"], row["lower"]] == approx([318.0, 4.16, 310.7], abs=0.2)


def test_the_blacktips_come_near_the_published_fit(analyse, public):
    files = public("limbatus/age_dat.rds"), "--newborns", public("limbatus/len0.rds")
    report = analyse("growth", *files, "--reads", "Reader1,Reader2")
    found = [report.value(x, group=sex) for x in ("linf", "k") for sex in ("female", "male")]
    assert found == approx([264, 242, 0.142, 0.159], rel=0.02)


def test_reads_give_the_librarys_fit_and_its_files(analyse, fish, save, tmp_path):
    gaps = fish.assign(Bo=fish["Bo"].mask(fish.index < 9), Ann=fish["Ann"].mask(fish.index < 2))
    options = "--reads", "Ann,Bo", "--share", "l0,cv", "--part-year", 0.5, "--out", tmp_path / "out"
    report = analyse("growth", save(gaps), *options)
    used = gaps[2:]
    reads = used[["Ann", "Bo"]] + 0.5
    fit = fit_joint_growth(
        reads, used["length"], groups=used["sex"], error="cv", shared=["l0", "cv"]
    )
    assert report.value("linf", group="male") == approx(fit.value("linf", group="M"))
    assert report.rows_used == 158 and "with no read" in report.notes
    assert (tmp_path / "out/residuals.png").exists()
    assert "prediction_upper" in pd.read_csv(tmp_path / "out/curves.csv")
    assert len(pd.read_csv(tmp_path / "out/correlations.csv")) == 12


def test_a_prior_for_one_sex_and_several_models(analyse, fish, save):
    report = analyse("growth", save(fish), "--prior", "linf:male=90,0.1", "--model", "vb,gompertz")
    assert report.value("linf", group="male", model="gompertz") == approx(90, abs=0.3)
    assert report.value("linf", group="female", model="vb") > 95


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--prior", "linf=big,5"], "MEAN,SD"),
        (["--prior", "linf=100"], "MEAN,SD"),
        (["--reads", "Ann"], "--ageing-cv"),
        (["--reads", "Ann,Cy"], "Cy"),
        (["--reads", "Ann,Bo", "--resample", "residuals"], "no bootstrap"),
        (["--true-ages", "flat"], "--reads"),
        (["--part-year", "6"], "from 0 to 1"),
    ],
)
def test_faulty_options_are_refused(refuse, fish, save, options, message):
    assert message in refuse("growth", save(fish), *options)


@pytest.mark.parametrize("newborns", ["length\n250\n260\n", "length (mm)\n250\n260\n"])
def test_newborns_in_another_unit_are_refused(refuse, fish, save, newborns):
    assert "unit" in refuse("growth", save(fish), "--newborns", save(newborns, "born.csv"))
