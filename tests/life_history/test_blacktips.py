"""The rest of what Harry et al. (2019) print for their fish."""

from pytest import approx

import dogfish


def test_the_sample(blacktips):
    sexes = blacktips.groupby("Sex")
    assert sexes.size().tolist() == [183, 292] and blacktips["age"].count() == 102
    assert sexes["age"].max().tolist() == approx([21.58, 24.42], abs=0.005)
    newborns = blacktips.loc[blacktips["Umb.Scar"].isin(["y", "p"]), "STL"].dropna()
    assert [len(newborns), newborns.mean(), newborns.std()] == approx([136, 73.09, 3.43], abs=0.005)


def test_the_double_reads(blacktips):
    reads = blacktips.dropna(subset="age")[["Reader1", "Reader2"]]
    report = dogfish.analyse_ageing(reads, bootstrap=0)
    found = [report.value(x) for x in ("acv", "bowker_chi2", "bowker_df", "bowker_p", "agreement")]
    assert found == approx([5.244, 35.33, 34, 0.405, 100 * 48 / 102], rel=1e-3)


def test_the_litters(blacktips):
    report = dogfish.analyse_fecundity(blacktips[["STL", "Emb"]].dropna(), bootstrap=0)
    assert report.value("mean_litter") == approx(6.6)
