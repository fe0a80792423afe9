"""The analysis of a whole stock: against the single commands, known truth and bad input."""

import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish.analyses.stock.example import Shark
from dogfish.demography import from_parameters
from dogfish.io import ROOT

SHEET = 'format = 1\nbootstrap = 60\n[specimens]\nfile = "fish.csv"\n'


def fish(count=300, seed=0, **life):
    return Shark(**life).sheet(count, np.random.default_rng(seed))


@pytest.fixture
def stock(save):
    def read(frame, more=""):
        save(frame, "fish.csv")
        return dogfish.read_stock(save(SHEET + more, "stock.toml"))

    return read


def test_the_estimates_are_those_of_the_single_commands(analyse, save):
    path = save(fish())
    whole = analyse("stock", path, "--bootstrap", 30)
    singles = {"weight": "b", "ageing": "acv", "maturity": "l50", "growth": "linf"}
    for command, quantity in singles.items():
        reads = ["--reads", "Read 1,Read 2"] * (command == "growth")
        single = analyse(command, path, "--bootstrap", 30, *reads).row(quantity, group="female")
        ours = whole.row(quantity, group="female", analysis=command)
        assert ours.pop("analysis") and ours == pytest.approx(single)
    assert whole.row("l50", group="female", model="maternity")["value"] > 100
    assert whole.unused_columns == ["Tag"] and "dogfish" not in whole.notes


def test_a_large_sample_gives_the_true_rate(stock):
    found = stock(fish(4000), "[assumed.mortality]\nm = 0.1").analyse("demography", bootstrap=0)
    # The Euler-Lotka equation for the simulated stock, summed here without the package.
    age = np.arange(0.005, 150, 0.01)
    litter = Shark().litter(150 - 110 * np.exp(-0.1 * age))
    births = litter / 2 * 0.5 / (1 + 19 ** (-(age - 0.5 - 12) / 3))
    rates = np.linspace(0, 0.3, 301)
    total = 0.01 * np.exp(-np.outer(rates + 0.1, age)) @ births
    assert found.value("r") == pytest.approx(rates[np.argmin(abs(total - 1))], abs=0.006)


def test_what_the_sheet_lacks_is_named_and_can_be_assumed(stock):
    sheet = fish().drop(columns=["Maternal", "Litter"])
    why = stock(sheet).missing()["demography"]
    assert "[assumed.breeding]" in why and "[assumed.litter]" in why
    more = "[assumed]\nlitter = {mean = {value = 8, se = 2}}\nbreeding = {cycle = 2}\n"
    report = stock(sheet, more + "mortality = {m = 0.1}").analyse("demography")
    assert "litter size, breeding cycle, natural mortality" in report.notes[0]
    assert report.tables["doubt"].iloc[0][["input", "basis"]].tolist() == ["Litter size", "assumed"]
    inputs = report.tables["inputs"].set_index("quantity")["value"]
    tables = {"longevity": {"max_age": 40}, "maturity": inputs[["a50", "a95"]].to_dict()}
    tables |= {"litter": {"mean": 8}, "breeding": {"cycle": 2}, "mortality": {"m": 0.1}}
    assert report.value("r") == pytest.approx(from_parameters(tables).value("r"), abs=1e-4)


def test_every_step_adds_its_doubt(stock):
    shares = stock(fish(ageing_cv=0.15)).analyse("demography").summary.dropna(subset="item")
    steps = {"ageing", "growth", "maternity", "litter", "longevity", "mortality"}
    assert set(shares["item"]) == steps and shares["value"].sum() == pytest.approx(1)


def test_suspect_rows_are_named_as_in_the_file_and_kept(stock):
    sheet = fish()
    male, young = (sheet["Sex"] == "M").idxmax(), sheet.index[sheet["Read 1"] == 0][-1]
    before = set(stock(sheet).data.tables["suspects"]["row"])
    sheet.loc[100, "Weight (kg)"] *= 10
    sheet.loc[male, "Litter"], sheet.loc[young, "Mature"] = 5, 1
    found = stock(sheet)
    suspects = found.data.tables["suspects"].groupby("row")["why"].sum()
    assert len(before) < 3 and set(suspects.index) - before == {102, male + 2, young + 2}
    assert "male is pregnant" in suspects[male + 2] and "newborn" in suspects[young + 2]
    assert len(found.fish) == 300
    assert "curve: row 102." in " ".join(found.analyse("weight").notes)


def test_a_tally_with_a_scale_for_each_sex_is_its_fish(stock, save):
    sheet = fish()[["Sex", "Length (cm)", "Mature"]].round(-1).assign(Mature=fish()["Mature"])
    expected = stock(sheet).analyse("maturity").value("l50", group="male")
    sheet["Mature"] += np.where(sheet["Sex"] == "M", 1, 3)
    sheet.loc[len(sheet)] = None, 100, 2
    tally = save(sheet.value_counts(dropna=False).reset_index())
    found = dogfish.read_stock(tally, mature_from={"female": 4, "male": 2}, bootstrap=0)
    assert found.analyse("maturity").value("l50", group="male") == pytest.approx(expected)
    assert found.data.tables["sample"]["Fish"].sum() == 301


def test_priors_stand_in_for_missing_old_fish(stock):
    sheet = fish().query("`Read 1` < 16").rename(columns={"Read 1": "Age"}).drop(columns="Read 2")
    found = stock(sheet, "[growth]\nprior = {linf = [150, 5]}\n[assumed.longevity]\nmax_age = 40")
    inputs = found.analyse("demography").tables["inputs"].set_index("quantity")
    linf = found.analyse("growth").value("linf", group="female")
    assert inputs.at["linf", "lower"] < inputs.at["linf", "value"] == linf
    assert inputs.at["max_age", "basis"] == "assumed" != inputs.at["linf", "basis"]


def test_a_failed_step_says_why_and_the_others_run(stock):
    found = stock(fish().assign(Mature="Q"), '[diet]\nfile = "lost.csv"')
    missing = found.missing()
    assert "--mature-codes" in missing["maturity"] and "lost.csv" in missing["diet"]
    assert not {"growth", "weight"} & set(missing)


@pytest.mark.parametrize(
    ("name", "shown"), [("Gummy shark", False), ("Smooth dogfish", False), ("S. suckleyi", True)]
)
def test_the_studies_are_shown_for_their_own_species_alone(save, name, shown):
    found = dogfish.read_stock(save(fish(100)), name=name, bootstrap=0)
    assert ("published" in found.analyse("maturity").tables) == shown


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "format = 1"),
        ("format = 2", "newer"),
        ("format = ", "not valid TOML"),
        ("format = 1", "[specimens] needs a file"),
        ("format = 1\nspecimens = 3", "must be a table"),
        ("nmae = 1\n" + SHEET, "'nmae' is unknown"),
        (SHEET + "[growth]\nbirth_length = 'long'", "[growth] birth-length"),
        (SHEET + "[assumed.litter]\nmean = {value = 3, se = -1}", "negative se"),
        (SHEET + "[assumed.litter]\nmaen = 3", "'maen'"),
        (SHEET + "[assumed.pups]\nmean = 3", "not 'pups'"),
        (SHEET + "[states]\nmature = 3", "[states] takes"),
        (SHEET + "[[corrections]]\ndrop = true", "correction 1 needs"),
        (SHEET + "[[corrections]]\nwhere = {Tag = 999}\ndrop = true", "finds no 'Tag' of 999"),
    ],
)
def test_bad_settings_are_refused(refuse, save, tmp_path, text, said):
    save(fish(20), "fish.csv")
    assert said in refuse("stock", save(text, "stock.toml"), "--out", tmp_path / "book")
    assert not (tmp_path / "book").exists()


def test_a_sheet_that_supports_nothing_writes_nothing(refuse, save, tmp_path):
    for sheet in (pd.DataFrame({"Vessel": ["A", "B"]}), fish(2)[["Length (cm)", "Mature"]]):
        assert "supports no analysis" in refuse("stock", save(sheet), "--out", tmp_path / "a/b")
    assert [path.name for path in tmp_path.iterdir()] == ["data.csv"]


def test_the_blacktip_settings_give_the_papers_fish(public, blacktips):
    workbook = public("limbatus/Data-dummy-lats-long.xlsx")
    found = dogfish.read_stock(ROOT / "chapters/examples/blacktip.toml", file=workbook).fish
    for ours, theirs in {"length": "STL", "age": "age", "mature": "mature"}.items():
        np.testing.assert_allclose(found[ours], blacktips[theirs].astype(float))
