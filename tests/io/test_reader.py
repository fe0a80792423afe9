"""A file as people save it reads as the clean one does, or is refused with the cause."""

import numpy as np
import pandas as pd
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st

from dogfish import InputError
from dogfish.io import formats
from dogfish.io.fields import AGE, LENGTH, column
from dogfish.io.records import read_records
from dogfish.io.table import read_table

CLEAN = "age,length,sex\n3,41.5,F\n12,70,M\n30,101.2,F\n"
FRAME = pd.DataFrame({"age": [3, 12, 30], "length": [41.5, 70, 101.2], "sex": ["F", "M", "F"]})
EXPECTED = [[3, 41.5, "female"], [12, 70, "male"], [30, 101.2, "female"]]


def read(source, **reading):
    return read_records(source, [AGE, LENGTH], reading)


def rows(source, **reading):
    return read(source, **reading).frame[["age", "length", "group"]].to_numpy().tolist()


FORMS = {
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without BOM": CLEAN.encode("utf-16-be"),
    "Windows-1252": f"Aiguillat pêché\n{CLEAN}".encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'age,length,sex\n3,"41,5",F\n12,70,M\n30,"101,2",F\n',
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "title and comments": f'Length, by age\n# the 5" mesh\n\n{CLEAN}',
    "blank rows and columns": CLEAN.replace("\n", ",,\n,,,,\n"),
    "headers": CLEAN.replace("age,length,sex", " AGE (yr) ,Total Length (cm),Sex"),
    "units": "age,TL (mm),sex\n3,415,female\n12,700,Male\n30,1012,f\n",
    "thousands": 'age,TL (mm),sex\n3,415.0,F\n12,700,M\n30,"1,012.0",F\n',
    "survey codes": CLEAN.replace("F", "2").replace("M", "1"),
    "fenced": f"```csv\n{CLEAN}```\n",
    "spaces": CLEAN.replace(",", "   "),
    "write.table": '"age" "length" "sex"\n"1" 3 41.5 "F"\n"2" 12 70 "M"\n"3" 30 101.2 "F"\n',
    "pasted together": CLEAN.replace("30,", "age,length,sex\n30,"),
    "row names": '"","age","length","sex"\n"1",3,41.5,"F"\n"2",12,70,"M"\n"3",30,101.2,"F"\n',
    "missing": CLEAN + "NA,50,F\n5,-,M\n-999,60,F\n7,-999.0,M\n",
    "a total": "id," + CLEAN.replace("\n", "\nx,", 3) + "Total,45,212.7,F\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(save, form):
    assert rows(save(FORMS[form])) == EXPECTED


def test_workbooks_and_r_files(tmp_path):
    with pd.ExcelWriter(tmp_path / "fish.xlsx") as book:
        pd.DataFrame({"notes": ["x"]}).to_excel(book, sheet_name="About")
        FRAME.to_excel(book, sheet_name="Fish", index=False, startrow=2, startcol=1)
    rdata.write_rds(tmp_path / "fish.rds", FRAME.astype({"sex": "category"}))
    rdata.write_rda(tmp_path / "fish.rda", {"fish": FRAME.astype({"sex": "category"}), "n": 3})
    for name in ("fish.xlsx", "fish.rds", "fish.rda"):
        assert rows(tmp_path / name) == EXPECTED
    assert read(tmp_path / "fish.xlsx").frame.index.tolist() == [4, 5, 6]


def test_a_hidden_sheet_is_read_only_by_name(tmp_path):
    with pd.ExcelWriter(tmp_path / "fish.xlsx") as book:
        FRAME.to_excel(book, sheet_name="fish", index=False)
        FRAME.head(1).to_excel(book, sheet_name="old", index=False)
        book.sheets["old"].sheet_state = "veryHidden"
    assert rows(tmp_path / "fish.xlsx") == EXPECTED
    assert rows(tmp_path / "fish.xlsx", sheet="old") == EXPECTED[:1]


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    with pd.ExcelWriter(tmp_path / "fish.xlsx") as book:
        FRAME.iloc[[0, 2, 1]].to_excel(book, sheet_name="fish", index=False)
        book.sheets["fish"].merge_cells("C2:C3")
    assert sorted(rows(tmp_path / "fish.xlsx")) == EXPECTED
    assert "1 merged cell" in read(tmp_path / "fish.xlsx").notes[0]


@pytest.mark.parametrize(
    "dates",
    [
        ("2019-03-02", "2021-03-14"),
        ("02/03/2019", "14/03/2021"),
        ("3/2/19", "3/14/21"),
        ("2-Mar-19", "March 14, 2021"),
        ("20190302", "2021-03-14T08:00:00"),
        ("43526", "44269"),
    ],
)
def test_dates_give_the_time_between_them(dates):
    tags = pd.DataFrame([dates], columns=["Date released", "recapture_date"])
    frame = read_records(tags, [column("release_date"), column("recapture_date")], {}).frame
    assert (frame["recapture_date"] - frame["release_date"]).item() == pytest.approx(743 / 365.25)


def test_dates_in_either_order_are_a_question():
    tags, field = pd.DataFrame({"release date": ["02/03/2019"]}), [column("release_date")]
    with pytest.raises(InputError, match="--dates dmy"):
        read_records(tags, field, {})
    first, second = (
        read_records(tags, field, {"dates": x}).frame.iat[0, 0] for x in ("dmy", "mdy")
    )
    assert first - second == pytest.approx(27 / 365.25)


def test_a_tally_of_a_billion_fish_is_refused_unexpanded(refuse, save):
    tally = "age,length,n\n1,30,400000000\n9,60,500000000\n20,80,100000000\n"
    assert "1,000,000,000 fish, and the limit is 1,000,000" in refuse("growth", save(tally))


def test_numbers_under_a_strange_header_are_pointed_out(analyse, save):
    tally = save("age,length,Stückzahl\n1,30,4\n5,52,7\n9,66,4\n20,80,1\n30,84,2\n")
    assert "If 'Stückzahl' is the count" in analyse("growth", tally, "--bootstrap", 0).notes
    passes = save("catch,Aufwand\n50,1\n40,2\n9,1\n")
    assert "--column effort=Aufwand" in analyse("depletion", passes).notes


def test_two_fitting_sheets_are_a_question(tmp_path):
    with pd.ExcelWriter(tmp_path / "fish.xlsx") as book:
        FRAME.to_excel(book, sheet_name="2023", index=False)
        FRAME.head(1).to_excel(book, sheet_name="2024", index=False)
    with pytest.raises(InputError, match="2023, 2024. Choose with --sheet"):
        read(tmp_path / "fish.xlsx")
    assert rows(tmp_path / "fish.xlsx", sheet="2024") == EXPECTED[:1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no table"),
        ("age,length\n", "no data"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", "not a table"),
        (b"PK\x03\x04 broken", "workbook"),
        ("3,41.5\n12,70\n", "no column for age"),
        ("age,TL,FL\n3,41,38\n", "'TL', 'FL' could each be the length"),
        ("age,length,length\n3,41,38\n", "Rename or remove"),
        ("age;length\n3;1.012\n", "--decimal"),
        ('age,length\n3,"1,012"\n', "--decimal"),
        ("age,length\n3,41,5\n12,70,2\n", "decimal"),
        ('age,length\n3,"41\n12,70\n', "row 2: a quotation mark"),
        ("age,length,sex\n3,41,0\n4,45,1\n", "--sex-codes"),
        ("age,length\n1,33\n9,60\n20,85\n2,380\n8,590\n25,910\n", "mm and cm were mixed"),
        ("age,length\nx,41\n", "no usable row"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused(refuse, save, content, message):
    error = refuse("growth", save(content))
    assert "data.csv" in error
    assert message in error


def test_a_missing_file_a_folder_and_a_broken_r_file(refuse, save, tmp_path):
    assert "Cannot read" in refuse("growth", tmp_path / "absent.csv")
    assert "Cannot read" in refuse("growth", tmp_path)
    assert "R file" in refuse("growth", save(b"not R", "fish.rds"))


def test_options_settle_what_is_ambiguous(save):
    file = save("age;TL;FL;sex\n3;1.012;900;0\n4;950;880;1\n")
    options = {"columns": {"length": "TL"}, "decimal": ",", "sex_codes": {"0": "f", "1": "m"}}
    assert rows(file, length_unit="mm", **options) == [[3, 101.2, "female"], [4, 95, "male"]]


def test_a_unit_that_contradicts_the_header_is_refused(save):
    with pytest.raises(InputError, match="is in mm, but"):
        read(save(FORMS["units"]), length_unit="cm")


def test_limits_are_refused(monkeypatch, refuse, save):
    monkeypatch.setattr(formats, "MAX_ROWS", 2)
    assert "limit of 2 rows" in refuse("growth", save(CLEAN))
    monkeypatch.setattr(formats, "MAX_BYTES", 10)
    assert "MB" in refuse("growth", save(CLEAN))


cell = st.sampled_from(
    ["7", "7.5", " 8 ", "", "NA", "-999", "-3", "0", "lost", "inf", "1e999", "#N/A"]
)


@given(st.lists(st.tuples(cell, cell, st.sampled_from(["F", "M", "", "U"])), max_size=20))
def test_every_row_is_used_or_counted_once(cells):
    frame = pd.DataFrame([("1", "30", "F"), *cells], columns=["age", "length", "sex"])
    records = read(frame.assign(id="x")[["id", *frame]])
    accounted = np.concatenate([records.frame.index, *records.left_out.values()])
    assert sorted(accounted) == list(range(1, len(frame) + 1))
    assert records.rows_read == len(frame)
    assert np.isfinite(records.frame[["age", "length"]]).all(axis=None)
    assert (records.frame["length"] > 0).all()


def test_spellings_of_one_group_are_joined_and_noted(analyse, save):
    rows = "".join(
        f"{i},{site},krill,1\n"
        for i, site in enumerate(["Baé", "Baé", "BAÉ", "Bae\u0301", "Baé.", "Cove"])
    )
    report = analyse("diet", save("stomach,site,prey,count\n" + rows), "--by", "site")
    assert report.value("n_stomachs", group="Baé") == 5 and "'BAÉ' as 'Baé'" in report.notes


def test_a_columns_codes_follow_the_rows_that_a_table_keeps():
    table = read_table(FRAME, lambda header: header == "sex")
    both = table.codes(2)
    assert len(both) == 2 and table.binding(sex=2).codes(2) == both
    assert table.without([False, True, False], "male").codes(2) == both[:1]
    assert table.taking(np.array([1])).codes(2) == both[1:]
    assert table.codes(2) == both
