"""A page reruns when anything that it read has changed, and only then."""

import os
import sqlite3
from contextlib import closing

import pytest

from dogfish.book import reads

pytestmark = pytest.mark.slow
TOKEN = "import uuid; print(uuid.uuid4())"
READER = """\
import glob, os, pathlib, sqlite3, helper
print(open("../latest.csv").read(), helper.VALUE, len(glob.glob("hauls/*.csv")))
print(pathlib.Path("extra.csv").exists(), os.environ.get("SURVEY"))
print(*sqlite3.connect("fish.db").execute("pragma user_version").fetchone())"""


def test_a_page_follows_whatever_it_read_with_nothing_declared(small, monkeypatch):
    def edit_keeping_size_and_date():
        before = (path := small.folder / "a.csv").stat()
        path.write_text("two")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def repoint():
        link.unlink()
        link.symlink_to(small.write("b.csv", "three"))

    def database(version):
        with closing(sqlite3.connect(small.folder / "chapters/fish.db")) as connection:
            connection.execute(f"pragma user_version = {version}")

    (link := small.folder / "latest.csv").symlink_to(small.write("a.csv", "one"))
    small.write("chapters/helper.py", "VALUE = 'old'")
    small.write("chapters/hauls/1.csv", "")
    database(7)
    small.page(READER)
    expected = ["one", "old", "1", "False", "None", "7"]
    assert small.printed().split() == expected
    for place, value, change in [
        (0, "two", edit_keeping_size_and_date),
        (0, "three", repoint),
        (1, "newer", lambda: small.write("chapters/helper.py", "VALUE = 'newer'")),
        (2, "2", lambda: small.write("chapters/hauls/2.csv", "")),
        (3, "True", lambda: small.write("chapters/extra.csv", "")),
        (4, "spring", lambda: monkeypatch.setenv("SURVEY", "spring")),
        (5, "8", lambda: database(8)),
    ]:
        change()
        expected[place] = value
        assert small.printed().split() == expected


def test_a_page_reruns_for_its_code_but_not_for_prose_or_other_files(small):
    code = f"import jupytext\nfrom dogfish import page\n{TOKEN}"
    small.page("> One.", code)
    first = small.printed()
    small.page("> Two.", code)
    small.write("chapters/unread.csv", "")
    assert small.printed() == first
    stored = (small.folder / "_build/executed/chapters/one.json").read_text()
    assert reads.state("read", reads.__file__.replace("book/reads", "stats/style")) in stored
    small.page("> Two.", TOKEN)
    assert small.printed() != first


@pytest.mark.parametrize(
    ("code", "reason"),
    [("!cat ../_toc.yml", "another program"), ("import python_calamine", "python_calamine")],
)
def test_a_page_whose_reads_cannot_be_seen_is_not_kept(small, capsys, code, reason):
    small.page(code, TOKEN)
    assert small.printed() != small.printed()
    assert f"one runs every time, as it may read through {reason}" in capsys.readouterr().err


def test_a_page_follows_a_file_that_another_page_writes(small):
    small.contents("[{file: chapters/one}, {file: chapters/two}]")
    small.page("print(open('made.txt').read())", name="two")
    for word in ("first", "second"):
        small.page(
            f"import pathlib, time; time.sleep(1); pathlib.Path('made.txt').write_text({word!r})"
        )
        assert small.printed("two") == word


def test_record_always_reruns(small, run):
    small.page(TOKEN)
    first = small.printed()
    assert run("record").status == 0
    assert first not in (small.folder / "tests/snapshots/one.ipynb").read_text()
