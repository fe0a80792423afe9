"""Reading Stock Synthesis files, which needs no JAX. What the engine lacks is refused."""

import re
import shutil

import pytest

import dogfish
from dogfish.errors import InputError
from dogfish.io.ss3 import read_ss3
from dogfish.studies import assessment

DATA, CONTROL = "Spiny_Dogfish.DAT", "Spiny_Dogfish.CTL"


@pytest.fixture(scope="module")
def originals(public):
    return [public(name) for name in assessment.FILES]


@pytest.fixture
def source(originals, tmp_path):
    for path in originals:
        shutil.copyfile(path, tmp_path / path.name)
    return tmp_path


def edit(path, mark, position, value):
    """Change one word of the first line that holds the `mark`, and give that line's number."""
    lines = path.read_text().splitlines()
    number = next(i for i, line in enumerate(lines) if mark in line and line.strip()[0] != "#")
    words = lines[number].split()
    words[position] = str(value)
    lines[number] = " ".join(words)
    path.write_text("\n".join(lines))
    return number + 1


@pytest.mark.parametrize(
    ("file", "mark", "position", "value", "named"),
    [
        ("starter.ss", "retrospective year", 0, -4, "retrospective"),
        ("starter.ss", "Depletion basis", 0, 2, "depletion against"),
        (DATA, "Nseas", 0, 4, "seasons"),
        (DATA, "Nareas", 0, 2, "areas"),
        (DATA, "Ngenders", 0, 1, "sexes"),
        (DATA, "TRAWL", 0, 2, "bycatch"),
        (DATA, "TRAWL", 1, -1, "whole season"),
        (DATA, "TRAWL", 3, 2, "catch in numbers"),
        (DATA, "-999 1 1 0", 3, 50, "initial equilibrium catch"),
        (DATA, "1920 1 1 0", 3, "many", "expected a number"),
        (DATA, "18273.5", 1, 3, "month"),
        (DATA, "N_fleets_with_discard", 0, 1, "discard data"),
        (DATA, "2002 7 2 0 2", 4, 1, "mean body length"),
        (DATA, "fleet:1_TRAWL", 0, 0.01, "tail compression"),
        (DATA, "fleet:1_TRAWL", 4, 1, "Dirichlet"),
        (DATA, "2003 7 1 3 2", 3, 1, "one sex"),
        (DATA, "-9999  0 0 0 0 0 0 0 0 0 0", 0, 2005, "age compositions"),
        (DATA, "do tags", 0, 1, "tags"),
        (CONTROL, "do not read wtatage", 0, 1, "wtatage.ss"),
        (CONTROL, "natM_type", 0, 2, "natural mortality by age"),
        (CONTROL, "GrowthModel", 0, 2, "growth curve"),
        (CONTROL, "VonBert_K_Fem", 6, 2, "estimating female K"),
        (CONTROL, "NatM_uniform_Fem", 2, 0.08, "is fixed at 0.08, but is 0.064"),
        (CONTROL, "NatM_uniform_Fem", 7, 101, "environmental link"),
        (CONTROL, "Spawner-Recruitment; Options", 0, 3, "spawner-recruit curve"),
        (CONTROL, "_recdev phase", 0, 2, "recruitment deviations"),
        (CONTROL, "F_Method", 0, 2, "F method"),
        (CONTROL, "LnQ_base_AFSC_triennial", 11, 5, "yearly deviations"),
        (CONTROL, "# 1 TRAWL", 0, 27, "selectivity pattern of TRAWL"),
        (CONTROL, "# 1 TRAWL", 1, 1, "retention"),
        (CONTROL, "peak_TRAWL", 12, 1, "time blocks"),
        (CONTROL, "peak_TRAWL", 5, 2, "type of prior"),
        (CONTROL, "2D_AR1", 0, 1, "two-dimensional"),
        ("forecast.ss", "Do_MSY", 0, 5, "MSY"),
        ("forecast.ss", "-9999 -1", 0, 1, "catch caps by fleet"),
    ],
)
def test_a_feature_is_refused_by_name_file_and_line(source, file, mark, position, value, named):
    line = edit(source / file, mark, position, value)
    with pytest.raises(InputError, match=rf"{file}, line {line}: .*{named}"):
        read_ss3(source)


def test_deviations_in_the_parameter_file_are_refused(source):
    line = edit(source / "ss.par", "0.00000000000 0.00000000000", 3, 0.2)
    with pytest.raises(InputError, match=f"ss.par, line {line}: not supported: recdev1"):
        read_ss3(source)


@pytest.mark.parametrize("file", [name.partition("/")[2] for name in assessment.FILES])
def test_a_file_cut_short_is_refused(source, file):
    text = (source / file).read_text()
    for share in (0, 0.3, 0.6, 0.95):
        (source / file).write_text(text[: int(share * len(text))])
        with pytest.raises(InputError, match=rf"{file}, line \d+: "):
            read_ss3(source)


def test_another_version_or_model_is_refused_and_nothing_written(source, public, refuse):
    shutil.copyfile(public("ss3-us-sablefish-2015/2015_data.ss"), source / DATA)
    message = refuse("metapop", source / "out", "--from-ss3", source)
    assert re.search(rf"{DATA}, line \d+: not supported", message)
    starter = source / "starter.ss"
    starter.write_text(starter.read_text().replace("V3.30.19", "V3.24.21"))
    assert "line 1: not supported: version 3.24" in refuse("metapop", source, "--from-ss3", source)
    assert not (source / "out").exists()


def test_a_row_that_is_not_fitted_is_left_out_and_named(source):
    line = edit(source / DATA, "18273.5", 2, -9)
    found = read_ss3(source)
    assert 18273.5 not in found.tables["indices"]["value"].tolist()
    assert f"{DATA}, line {line}: this observation is not fitted" in " ".join(found.notes)


def test_a_folder_is_not_overwritten_or_mixed_with_another_model(source):
    dogfish.import_ss3(source / "out", source)
    with pytest.raises(InputError, match="already exist"):
        dogfish.import_ss3(source / "out", source)
    (source / "out" / "releases.csv").write_text("")
    with pytest.raises(InputError, match="would be read as part of this model"):
        dogfish.import_ss3(source / "out", source, force=True)


def test_a_lambda_and_an_adjustment_reach_their_data_sets(source):
    text = (source / CONTROL).read_text()
    text = re.sub(r"(?m)^ *-9999 +1 +1 +1 +1 ", r"4 1 1 0.5 1\n1 13 1 0 1\n\g<0>", text)
    (source / CONTROL).write_text(re.sub(r"#_Factor +Fleet +Value", "1 9 0.25", text))
    found = read_ss3(source)
    assert found.settings["weights"]["length TRAWL"] == pytest.approx(0.673 * 0.5)
    assert found.settings["weights"]["index IPHC"] == 0
    assert found.tables["indices"]["cv"][0] == pytest.approx(0.151894 + 0.25)


def test_the_parameter_file_prevails_if_the_starter_says_so(source):
    edit(source / "starter.ss", "use ss.par", 0, 1)
    edit(source / "ss.par", "0.0640000", 0, 0.07)
    edit(source / "ss.par", "9.00000000000", 0, 99)
    settings = assessment.from_ss3(source).model.settings
    assert (settings.natural_mortality, settings.fixed["last TRAWL"]) == (0.07, 99)
