"""A model's folder gives the clean folder's model, or a refusal that names the cause."""

import shlex

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dogfish import InputError
from dogfish.analyses.metapop_folder import read_folder
from dogfish.metapop.model import COLUMNS

SETTINGS = """format = 1
areas = ["Bay"]
gears = ["net"]
growth = [{ sex = "female", year = 2000, linf = 100, k = 0.2, t0 = -1, winf = 5 }]
maturity = [{ year = 2000, a50 = 6, delta = 2 }]
litter = [{ year = 2000, at_100 = 6, slope = 0.1 }]
"""
PLACE = {"year": [2000, 2001, 2002], "area": "Bay", "gear": "net"}
CLEAN = {
    "catch": PLACE | {"catch": [1200.5, 40, 30], "discards": [4, 2.5, 0]},
    "indices": {"index": "trawl survey"} | PLACE | {"value": [9.5, 8, 7], "cv": [0.2, 0.25, 0.3]},
    "compositions": {"measure": "length"}
    | PLACE
    | {"sex": ["female", "male", "male"], "value": [60.5, 70, 80], "count": [5, 9, 2]},
    "releases": {"group": "First", "tag": "dart"} | PLACE | {"released": [100, 200, 50]},
    "recaptures": {"group": "First", "year": PLACE["year"], "area": "Bay", "recaptured": [3, 9, 4]},
}
# The other headers of a column, with the factor that their unit puts on its values.
GUISES = {
    "catch": {
        "year": {"YEAR": 1, "Fishing year": 1, "yr": 1},
        "area": {"Region": 1, "Management area": 1},
        "gear": {"Fleet": 1, "gear_type": 1},
        "catch": {"Landings (t)": 1, "catch_kg": 1000, "LANDED_KG": 1000, "Catch (mt)": 1},
        "discards": {"Discarded (t)": 1, "discard_kg": 1000, "Bycatch (tonnes)": 1},
    },
    "indices": {
        "index": {"Survey": 1, "Index name": 1},
        "value": {"Biomass (t)": 1, "CPUE": 1, "Estimate": 1},
        "cv": {"CV (%)": 100, "log_se": 1, "cv_percent": 100},
    },
    "compositions": {
        "value": {"Value (mm)": 10, "bin": 1},
        "count": {"Frequency": 1, "n": 1, "Number of fish": 1},
        "sex": {"Gender": 1, "Sex (M/F)": 1},
    },
    "releases": {
        "group": {"Tag group": 1},
        "tag": {"Tag type": 1},
        "year": {"Release year": 1},
        "area": {"release_area": 1},
        "released": {"Number tagged": 1, "n_released": 1},
    },
    "recaptures": {
        "year": {"Recapture year": 1, "Year of recapture": 1},
        "area": {"Recovery area": 1},
        "recaptured": {"Returns": 1, "N": 1},
    },
}


def read(folder, options=None, saving=None, **changes):
    (folder / "model.toml").write_text(SETTINGS)
    for name, columns in CLEAN.items():
        frame = changes.get(name, lambda x: x)(pd.DataFrame(columns))
        frame.to_csv(folder / f"{name}.csv", index=False, **saving or {})
    return read_folder(folder, options or {})


def assert_clean(folder, model):
    clean = read(folder)[0]
    for name in COLUMNS:
        tables = (getattr(x, name).reset_index(drop=True) for x in (model, clean))
        pd.testing.assert_frame_equal(*tables)


def renamed(old, new, factor=1):
    def change(frame):
        scaled = frame if factor == 1 else frame.assign(**{old: factor * frame[old]})
        return scaled.rename(columns={old: new})

    return change


def adding(header, cells):
    return lambda frame: frame.assign(**{header: cells})


@given(st.data())
def test_any_guise_gives_the_clean_model(tmp_path_factory, data):
    def disguise(guises):
        def change(frame):
            for old, headers in guises.items():
                new = data.draw(st.sampled_from(list(headers)))
                frame = renamed(old, new, headers[new])(frame)
            case = data.draw(st.sampled_from([str.upper, str.lower]))
            frame = frame.replace({x: case(x) for x in ("Bay", "net", "length", "male")})
            frame = frame.assign(Comments="checked")
            return frame[data.draw(st.permutations(list(frame)))]

        return change

    saving = data.draw(
        st.sampled_from([{}, {"sep": ";", "decimal": ","}, {"sep": "\t", "encoding": "utf-16"}])
    )
    folder = tmp_path_factory.mktemp("model")
    changes = {name: disguise(guises) for name, guises in GUISES.items()}
    model, tables, *_ = read(folder, saving=saving, **changes)
    assert all(records.unused == ("Comments",) for records in tables.values())
    assert_clean(folder, model)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("compositions", lambda x: renamed("value", "TL (mm)", 10)(x.drop(columns="measure"))),
        ("compositions", lambda x: x.assign(value=[605, 70, 0.8], unit=["mm", "cm", "m"])),
        ("compositions", lambda x: x.assign(sex=[2, 1, 1])),
        ("recaptures", lambda x: x.assign(group="FIRST", **{"Release year": 2000})),
        ("catch", lambda x: x.assign(catch_cv=0.1, total=5, Vessels=3, Species="dogfish")),
        ("releases", adding("Sex", ["F", "M", "F"])),
    ],
)
def test_an_ordinary_layout_needs_no_option(tmp_path, name, change):
    assert_clean(tmp_path, read(tmp_path, **{name: change})[0])


def in_kg_with_a_unit_column(frame):
    return frame.assign(catch=1000 * frame["catch"], discards=1000 * frame["discards"], Units="kg")


def test_a_column_of_units_serves_catch_and_discards(tmp_path):
    assert_clean(tmp_path, read(tmp_path, catch=in_kg_with_a_unit_column)[0])


def two_species(frame):
    return pd.concat([frame.assign(Species=x) for x in ("dogfish", "hake")])


@pytest.mark.parametrize(
    ("name", "change", "advice", "options"),
    [
        ("catch", adding("Sport (t)", 3), "--ignore 'Sport (t)'", {"ignore": ["Sport (t)"]}),
        ("catch", adding("Longline_kg", 3), "--ignore Longline_kg", {"ignore": ["Longline_kg"]}),
        ("catch", two_species, "--where Species=dogfish", {"where": {"Species": "dogfish"}}),
        (
            "catch",
            renamed("discards", "Estimated trawl discards"),
            "--column 'discards=Estimated trawl discards'",
            {"columns": {"discards": "Estimated trawl discards"}},
        ),
        ("indices", renamed("cv", "cv", 100), "--unit cv=percent", {"units": {"cv": "percent"}}),
        ("indices", adding("Use", ["yes", "no", "yes"]), "--ignore Use", {"ignore": ["Use"]}),
        ("indices", adding("Sex", "F"), "--ignore Sex", {"ignore": ["Sex"]}),
        ("compositions", adding("Neff", 4), "--ignore Neff", {"ignore": ["Neff"]}),
        (
            "compositions",
            renamed("value", "value", 10),
            "--unit length=mm",
            {"units": {"length": "mm"}},
        ),
        (
            "recaptures",
            adding("Reporting rate", 0.4),
            "--ignore 'Reporting rate'",
            {"ignore": ["Reporting rate"]},
        ),
    ],
)
def test_a_doubt_is_refused_and_the_advice_settles_it(tmp_path, name, change, advice, options):
    with pytest.raises(InputError, match=f"{name}.csv") as refusal:
        read(tmp_path, **{name: change})
    assert " ".join(shlex.split(advice)) in str(refusal.value).replace('"', "")
    assert_clean(tmp_path, read(tmp_path, options, **{name: change})[0])


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("catch", renamed("catch", "Catch (1000 t)"), "must be in tonnes"),
        ("catch", renamed("catch", "Catch ('000 t)"), "must be in tonnes"),
        ("catch", renamed("catch", "catch_numbers"), "must be in tonnes"),
        ("catch", renamed("catch", "catch (kt)"), "no unit that is known"),
        ("catch", renamed("discards", "Discards dead"), "dead already"),
        ("releases", renamed("released", "Released (thousands)"), "must be in fish"),
        ("compositions", renamed("count", "Frequency (%)"), "must be in fish"),
        ("compositions", adding("unit", "hands"), "'hands' is no unit of length"),
        ("indices", renamed("cv", "SE"), "no column for cv"),
        ("indices", adding("index", ["survey", "survey total", "survey"]), "reads as a total"),
        ("recaptures", lambda x: x.drop(columns="year").assign(Date="2001-05-03"), "may date"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused(tmp_path, name, change, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **{name: change})


@pytest.mark.parametrize(
    ("options", "message"),
    [({"ignore": ["Boat"]}, "--ignore Boat suits no table"), ({"by": "sex"}, "takes no option")],
)
def test_an_option_is_never_passed_over(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, options)
