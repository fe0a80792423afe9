import shutil

import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish import metapop
from dogfish.metapop.arrays import arrays
from dogfish.metapop.objective import bounded, value_and_gradient
from dogfish.studies.metapopulation import fits

pytestmark = pytest.mark.slow
ONE_AREA = """format = 1
areas = ["bay"]
gears = ["net"]
max_age = 20
growth = [{ sex = "female", year = 2000, linf = 100, k = 0.2, t0 = -1, winf = 5 }]
maturity = [{ year = 2000, a50 = 6, delta = 2 }]
litter = [{ year = 2000, at_100 = 6, slope = 0.1 }]
fixed = { "a50 net" = 4, "delta net" = 2, reporting = 1 }
"""


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return dogfish.write_metapop(tmp_path_factory.mktemp("example"))[0].parent


def test_the_example_is_written_once_and_gives_the_books_fit(run, refuse, analyse, tmp_path):
    assert run("metapop", tmp_path, "--example").status == 0
    assert "already exist" in refuse("metapop", tmp_path, "--example")
    report = analyse("metapop", tmp_path, "--starts", 2, "--out", tmp_path)
    assert report.value("b0", item=None) == pytest.approx(fits.mode("A").value("b0"), rel=1e-4)
    assert "SIMULATED" in report.notes and report.rows_read == report.rows_used > 1000
    assert (tmp_path / "biomass.png").exists()
    assert report.columns["releases.group"] == "group" and report.unused_columns == []


def posterior_by_quadrature(model):
    """Sizes of the stock, and the posterior probability below each."""
    data, place = arrays(model), model.bounds.index.get_loc("b0 bay")
    free = np.zeros((2000, len(model.bounds)))
    free[:, place] = np.linspace(-8, 2, len(free))
    heights = np.array([value_and_gradient(row, data)[0] for row in free])
    density = np.exp(np.nanmin(heights) - np.nan_to_num(heights, nan=np.inf))
    assert density[[0, -1]].max() < 1e-6
    sizes = np.asarray(bounded(free, data.prior))[:, place]
    return sizes, (density.cumsum() - density / 2) / density.sum()


def test_one_area_and_one_sex_with_an_index_alone_by_mcmc(analyse, tmp_path):
    import tomllib

    given = {k: v for k, v in tomllib.loads(ONE_AREA).items() if k != "format"}
    years = pd.DataFrame({"year": range(1990, 2020), "area": "bay", "gear": "net"})
    design = metapop.Model(
        metapop.Settings(**given),
        years.assign(catch=400),
        years.assign(index="survey", value=1, cv=0.05),
    )
    model = metapop.simulate(design, {"b0 bay": 10_000})
    dogfish.write_metapop(tmp_path, model)
    (tmp_path / "model.toml").write_text(ONE_AREA + 'initial = [{ "b0 bay" = 5e4 }]')
    catch = pd.read_csv(tmp_path / "catch.csv").assign(catch=400_000, Species="dogfish", Boat="A")
    catch.loc[len(catch)] = catch.iloc[0].replace({"dogfish": "hake"})
    catch.to_csv(tmp_path / "catch.csv", index=False)
    (tmp_path / "tags.csv").write_text("group,released")
    options = ("--unit", "catch=kg", "--where", "species=dogfish")
    advice = ("--retrospective", 2, "--forecast", 2, "--catch", "0,100")
    found = analyse("metapop", tmp_path, *options, *advice)
    assert found.value("forecast_mean_catch") == pytest.approx(50)
    assert 0 < abs(found.value("mohn_rho", item="spawning")) < 0.2
    assert found.unused_columns == ["catch: Boat"] and "by its name: tags.csv" in found.notes
    mode = found.row("b0", item="bay")
    assert "one mode, from 9 start" in found.notes
    report = analyse("metapop", tmp_path, *options, "--sample", "--chains", 2, "--draws", 1000)
    drawn = report.row("b0", item="bay")
    assert drawn["lower"] < 10_000 < drawn["upper"] and "posterior medians" in report.notes
    assert mode["lower"] < drawn["value"] < mode["upper"]
    # With one free parameter, the posterior is known by quadrature. 400 effective draws put a
    # quantile within four errors of its share.
    sizes, below = posterior_by_quadrature(model)
    for name, share in {"lower": 0.025, "value": 0.5, "upper": 0.975}.items():
        error = np.sqrt(share * (1 - share) / 400)
        assert np.interp(drawn[name], sizes, below) == pytest.approx(share, abs=4 * error)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "catch.csv",
            "1936,PS,trawl",
            "1936,Alaska,trawl",
            "catch.csv, row 16: the area 'Alaska' is unknown",
        ),
        (
            "catch.csv",
            "1935,PS,non-trawl,126",
            "1935,PS,non-trawl,-126",
            "catch.csv, row 5: a row where 'catch' is negative",
        ),
        (
            "catch.csv",
            "\n1950,",
            "\n1934,",
            "catch.csv, near row 149: the area 'USC' has no row for 1950",
        ),
        (
            "catch.csv",
            "1936,PS,trawl",
            "1936,PS,non-trawl",
            "catch.csv, row 16: this year, area and gear came before",
        ),
        ("indices.csv", ",1980,USC", ",1880,USC", "indices.csv, row 3: the catch has no year 1880"),
        ("releases.csv", ",6759", ",5", "'WCVI 1970' now has more recaptures than releases"),
        (
            "recaptures.csv",
            "USC 1942,1942",
            "USC 1942,1941",
            "recaptures.csv, row 3: 1941 is before",
        ),
        ("model.toml", "format = 1", "format = 2", "Upgrade dogfish"),
        ("model.toml", "max_age", "maxage", "'maxage' is no setting"),
        ("model.toml", "cycle = 2.0", 'cycle = "two"', "model.toml: cycle must be a number"),
        (
            "model.toml",
            '["USC", "PS"], ["PS"',
            '["USC", "AK"], ["PS"',
            "must join two of the areas",
        ),
        ("model.toml", "retention SD", "retention XX", "cannot fix 'retention XX'"),
        ("model.toml", "max_age", "initial = [{ r = 1 }]\nmax_age", "model.toml: 'r' is unknown"),
        ("model.toml", "max_age", "initial = [{ reporting = 2 }]\nmax_age", "from 0 to 1, not 2"),
        ("model.toml", "max_age", "initial = 3\nmax_age", "initial must be a list of tables"),
    ],
)
def test_a_fault_is_named_by_file_and_row(refuse, example, tmp_path, file, old, new, message):
    folder = shutil.copytree(example, tmp_path / "model")
    text = (folder / file).read_text("utf-8")
    assert old in text
    (folder / file).write_text(text.replace(old, new), "utf-8")
    assert message in refuse("metapop", folder)
