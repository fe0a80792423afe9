"""The commands of a life-history paper, on the peers' files and on awkward ones."""

import jupytext
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import dogfish
from dogfish.io import ROOT

EXAMPLES = ROOT / "chapters/examples"
# What each example was simulated from.
TRUTHS = [
    ("maternity", "mothers.csv", {}, {"l50": 92, "l95": 102, "pmax": 0.5}),
    ("weight", "weights.csv", {"group": "all"}, {"a": 3e-6, "b": 3.08}),
    ("tag-growth", "tags.csv", {"model": "francis"}, {"linf": 120, "k": 0.07, "nu": 0.3}),
    ("mortality", "catch_at_age.csv", {"model": "chapman_robson"}, {"z": 0.15}),
    ("selectivity", "meshes.csv", {"model": "lognormal"}, {"k": 5.2, "spread": 0.12}),
]


def example(name):
    return pd.read_csv(EXAMPLES / name, comment="#")


def values(report):
    return [np.nan if row["value"] is None else row["value"] for row in report.estimates]


@pytest.mark.parametrize(("command", "file", "labels", "truths"), TRUTHS)
def test_an_example_gives_back_what_it_was_simulated_from(analyse, command, file, labels, truths):
    report = analyse(command, EXAMPLES / file, "--bootstrap", 0)
    for quantity, truth in truths.items():
        row = report.row(quantity, **labels)
        assert abs(row["value"] - truth) < 3 * row["se"]
        assert row["lower"] < row["value"] < row["upper"]
    assert "simulated" in report.notes and report.rows_used == report.rows_read


@pytest.mark.parametrize(
    "arguments",
    [
        *((command, file) for command, file, *_ in TRUTHS),
        ("demography", "--parameters", "parameters.toml"),
        ("demography", "--matrix", "matrix.csv"),
    ],
)
def test_out_writes_tables_and_figures(run, tmp_path, arguments):
    *command, file = arguments
    assert run(*command, EXAMPLES / file, "--bootstrap", 30, "--out", tmp_path).status == 0
    assert list(tmp_path.glob("*.png")) and len(list(tmp_path.glob("*.csv"))) > 1
    assert all(len(pd.read_csv(table)) for table in tmp_path.glob("*.csv"))
    assert "simulated" in (tmp_path / "notes.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        ("tag-growth", "tags.csv", "--lengths", "60,100"),
        ("mortality", "catch_at_age.csv", "--ages", "7-30"),
        ("demography", "parameters.toml", "--parameters"),
    ],
)
def test_a_chapter_reruns_its_command(analyse, tmp_path, monkeypatch, arguments):
    command, file, *options = arguments
    given = [*options, EXAMPLES / file, "--bootstrap", 0]
    dogfish.init(tmp_path / "book")
    monkeypatch.chdir(tmp_path / "book")
    report = analyse(command, *given, "--chapter", "mine")
    names = {}
    for cell in jupytext.read("chapters/updates/mine.md").cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    assert names["report"].to_dict()["estimates"] == report.estimates


def test_sandbar_maternity(analyse, public):
    file = public("maternity-function/empirical-plumbeus.csv")
    columns = ("--column", "length=x", "--column", "maternal=z", "--bootstrap", 0)
    report = analyse("maternity", file, *columns)
    assert [report.value("l50"), report.value("pmax")] == approx([160.1333, 0.48006], abs=1e-4)
    assert report.value("aic", item="cycle 3") == approx(848.06, abs=0.005)
    assert analyse("maternity", file, *columns, "--pmax", 0.5).value("l95") == approx(175.5175)


def test_males_are_no_barren_females_whatever_the_groups(analyse, save):
    females = example("mothers.csv").assign(sex="F", area="north")
    file = save(pd.concat([females, females.assign(sex="M", maternal=0)]))
    alone = analyse("maternity", EXAMPLES / "mothers.csv", "--bootstrap", 0).value("pmax")
    for groups in ((), ("--by", "area"), ("--by", "none")):
        report = analyse("maternity", file, "--bootstrap", 0, *groups)
        assert (report.value("pmax"), report.rows_used) == (approx(alone), 300)


def test_equal_groups_share_their_ogives(analyse, save):
    fish = example("mothers.csv").assign(mature=lambda x: x["maternal"], age=lambda x: x.iloc[:, 0])
    file = save(pd.concat([fish.assign(area=name) for name in "AB"]))
    for command, df in (("maternity", 3), ("maturity", 2)):
        report = analyse(command, file, "--by", "area", "--bootstrap", 0)
        test = [report.value(f"lrt_{x}", item="length") for x in ("chi2", "df")]
        assert test == approx([0, df], abs=1e-6)


def test_blacktip_weights_and_conversions(analyse, refuse, save, blacktips):
    file = save(blacktips[["Sex", "STL", "FL", "PCL", "Wgt"]])
    assert "--column length=" in refuse("weight", file)
    report = analyse("weight", file, "--column", "length=STL", "--bootstrap", 0)
    assert report.value("b", group="female") == approx(2.996, abs=5e-4)
    assert report.value("test_p", model=None) == approx(0.2378, abs=5e-5)
    slopes = [report.value("slope", group="all", item=f"{x}_length") for x in ("fork", "precaudal")]
    assert slopes == approx([1.224, 1.340], abs=5e-4)


def test_a_weight_in_grams_among_kilograms_is_listed(analyse, save):
    fish = example("weights.csv")
    fish.loc[10, "weight (kg)"] *= 1000
    assert "far from the curve: row 12" in analyse("weight", save(fish), "--bootstrap", 0).notes


def test_rig_growth(analyse, public):
    file = public("fishmethods/rig.rda")
    report = analyse("tag-growth", file, "--lengths", "70,100", "--bootstrap", 0)
    assert report.value("ga", group="female", model="francis") == approx(5.896, abs=5e-4)
    assert report.value("nu") == approx(0.579, abs=5e-4) and "19 fish shrank" in report.notes
    pooled = analyse("tag-growth", file, "--by", "none", "--bootstrap", 0)
    assert pooled.value("linf", model="fabens") == approx(112.309, abs=5e-4)


def test_days_at_liberty_are_the_dates(analyse, refuse, save):
    fish = example("tags.csv")
    days = (
        pd.to_datetime(fish.pop("recapture_date")) - pd.to_datetime(fish.pop("release_date"))
    ).dt.days
    dated = analyse("tag-growth", EXAMPLES / "tags.csv", "--bootstrap", 0)
    timed = analyse("tag-growth", save(fish.assign(days_at_liberty=days)), "--bootstrap", 0)
    assert values(timed) == approx(values(dated), rel=1e-5)
    assert "--unit years=days" in refuse("tag-growth", save(fish.assign(dt=days)))


def test_brook_trout_and_the_key(analyse, public):
    report = analyse("mortality", public("FSA/BrookTroutTH.csv"), "--ages", "2-6")
    found = [report.value("z", model=x) for x in ("catch_curve", "chapman_robson")]
    assert found == approx([0.659987, 0.7018264], abs=5e-7) and "steady recruitment" in report.notes
    keyed = analyse("mortality", public("FSA/WR79.csv"))
    assert (keyed.rows_used, keyed.value("proportion", item="4")) == (2369, approx(0.416378))


def test_a_row_for_each_fish_is_the_catch_at_age(analyse, save):
    catch = example("catch_at_age.csv")
    fish = pd.DataFrame({"age": catch["age"].repeat(catch["count"])})
    numbered = analyse("mortality", save(fish.assign(No=range(len(fish)))))
    assert values(numbered) == approx(values(analyse("mortality", save(catch))))


def test_catches_that_all_differ_are_no_serial_numbers(analyse, save):
    catch = pd.DataFrame({"age": range(20), "number": 2 ** np.arange(22, 2, -1)})
    assert analyse("mortality", save(catch)).value("z", model="catch_curve") == approx(np.log(2))


def test_a_plus_group_is_not_an_age(analyse, save):
    report = analyse("mortality", save("age,n\n1,800\n2,400\n3,200\n4,100\n5+,100\n"))
    assert report.value("z", model="catch_curve") == approx(np.log(2))


def test_holts_salmon_from_the_r_file(analyse, public):
    report = analyse("selectivity", public("TropFishR/gillnet.rda"))
    assert report.value("mode", model="gamma", item="13.5") == approx(55.0334, abs=5e-5)
    assert "overdispersed" in report.notes


def test_meshes_wide_long_and_by_fish_are_one_table(analyse, save):
    wide = example("meshes.csv")
    long = wide.melt("length (cm)", var_name="mesh", value_name="catch")
    long["mesh"] = long["mesh"].str.removeprefix("mesh_")
    fish = long.loc[long.index.repeat(long["catch"])].drop(columns="catch")
    bare = wide.rename(columns=lambda x: x.removeprefix("mesh_"))
    doubled = long.assign(effort=2)
    first, *others = (
        values(analyse("selectivity", save(x))) for x in (wide, long, fish, bare, doubled)
    )
    assert all(other == approx(first, rel=1e-5) for other in others)


def test_a_blank_mesh_did_not_fish(analyse, save):
    wide = example("meshes.csv")
    report = analyse("selectivity", save(wide.assign(mesh_20=None)))
    assert values(report) == approx(values(analyse("selectivity", save(wide))))
    assert "mesh 20 is blank" in report.notes


def test_matrices_from_r_files(analyse, public):
    plant = analyse("demography", "--matrix", public("Rage/mpm1.rda"))
    assert [plant.value("r0"), plant.value("life_expectancy", item="seed")] == approx(
        [1.852091, 1.250506]
    )
    whale = analyse("demography", "--matrix", public("popbio/whale.rda"))
    assert whale.value("reproductive_value", item="mature") == approx(1.571320)


def test_parameters_give_limits_that_a_seed_fixes(analyse):
    arguments = ("demography", "--parameters", EXAMPLES / "parameters.toml", "--bootstrap", 100)
    report = analyse(*arguments, "--first-capture", 5)
    r = report.row("r")
    assert r["lower"] < r["value"] < min(r["upper"], report.value("f_limit"))
    assert r == analyse(*arguments).row("r") != analyse(*arguments, "--seed", 1).row("r")


@pytest.mark.parametrize(
    ("command", "text", "quantity", "words"),
    [
        ("maternity", "length,maternal\n80,0\n90,0\n100,0\n", "l50", "None of the 3"),
        ("weight", "length,weight\n80,2\n80,3\n80,2.5\n", "b", "different values"),
        ("tag-growth", "L1,L2,years\n" + "80,78,1\n90,87,2\n" * 5, "linf", "shrank"),
        ("tag-growth", "L1,L2,days\n" + "80,81,3\n90,90,9\n" * 5, "k", "60 days"),
        ("mortality", "age,count\n1,5\n2,10\n3,20\n4,40\n", "z", "rise"),
        ("mortality", "length,age\n20,1\n30,2\n40,3\n60,\n", "z", "No fish was aged"),
        ("selectivity", "length,mesh,catch\n60,12,5\n70,12,9\n80,12,4\n", "mode", "single mesh"),
        ("selectivity", "length,mesh_12\n60,5\n70,9\n80,4\n", "mode", "single mesh"),
        ("demography --matrix", "0,2,0\n0.1,0,0\n0,0.5,0.9\n", "stable", "reducible"),
    ],
)
def test_data_that_support_no_estimate_give_null_and_a_note(
    analyse, save, command, text, quantity, words
):
    report = analyse(*command.split(), save(text))
    assert {row["value"] for row in report.estimates if row["quantity"] == quantity} == {None}
    assert words in report.notes


def test_bad_matrices_and_parameters_are_refused_by_name(refuse, save):
    assert "square" in refuse("demography", "--matrix", save("0,1,2\n0.5,0,0\n"))
    assert "--plus-group" in refuse(
        "demography", "--matrix", EXAMPLES / "matrix.csv", "--plus-group"
    )
    text = (EXAMPLES / "parameters.toml").read_text("utf-8").replace("0.5], [0.5", "1.5], [1.5")
    message = refuse("demography", "--parameters", save(text, "shark.toml"))
    assert "shark.toml: [maturity] correlations" in message


def test_a_square_life_table_is_no_matrix(analyse, refuse, save):
    table = "age,survival,fecundity\n0,0.5,0\n1,0.5,16\n"
    assert analyse("demography", save(table)).value("lambda") == approx(2)
    assert "above 1" in refuse("demography", save(table + "2,50,1\n"))


def test_the_library_takes_a_data_frame():
    report = dogfish.analyse_demography(pd.DataFrame([[0, 8], [0.5, 0]]), matrix=True)
    assert report.value("lambda") == approx(2)
