"""A stock's book and `--chapter`: what is written, what is kept, and that every page runs."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import dogfish
from dogfish import page
from dogfish.analyses import stock as analysis
from dogfish.analyses.stock.example import Shark
from dogfish.book import sources
from dogfish.commands import COMMANDS
from dogfish.io import ROOT

EXAMPLES = ROOT / "chapters/examples"
QUICK = ("--no-build", "--bootstrap", 0)


def fish(count=150):
    return Shark().sheet(count, np.random.default_rng(0))


@pytest.fixture
def run_pages(monkeypatch):
    """Runs pages here, on one reading of the stock, and fills in their prose."""
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))

    def run(book, pages=None):
        monkeypatch.chdir(book)
        read = []

        def once(*arguments, **options):
            read[:] = read or [analysis.read_stock(*arguments, **options)]
            return read[0]

        monkeypatch.setattr(dogfish, "read_stock", once, raising=False)
        quoted = {}
        for one in pages or sources.core_pages(book):
            names = {}
            vars(page.say).clear()
            for cell in one.code:
                exec(cell.source, names)
            roles = re.findall(r"\{eval\}`(say\.\w+)`", one.path.read_text("utf-8"))
            quoted[one.short_name] = " ".join(eval(role, names) for role in roles)
        assert not re.search(r"\bnan\b", " ".join(quoted.values()))
        return quoted

    return run


def test_writing_again_adds_chapters_and_keeps_what_was_edited(run, save, tmp_path):
    book = tmp_path / "book"
    sheet = save(fish()[["Sex", "Length (cm)", "Weight (kg)"]])
    assert run("stock", sheet, "--out", book, "--name", "Mine", *QUICK).status == 0
    assert not (book / "chapters/maturity.md").exists()
    edited = [book / "chapters/weight.md", book / "stock.toml"]
    for path in edited:
        path.write_text(path.read_text("utf-8") + "\n# Mine\n", "utf-8")
    save(fish()[["Sex", "Length (cm)", "Weight (kg)", "Mature"]])
    for _ in range(2):
        again = run("stock", sheet, "--out", book, "--no-build")
        assert again.status == 0 and "Kept your own" in again.err
        assert all(path.read_text("utf-8").endswith("# Mine\n") for path in edited)
    assert "chapters/maturity" in [x.name for x in sources.core_pages(book)]
    assert sources.settings(book)["title"] == "Mine"
    assert not [x for x in book.rglob("*.*") if str(tmp_path).encode() in x.read_bytes()]


def test_no_other_book_or_sheet_is_written_over(run, refuse, save, tmp_path):
    sheet = save(fish()[["Length (cm)", "Weight (kg)"]])
    run("init", tmp_path / "book")
    assert "another book" in refuse("stock", sheet, "--out", tmp_path / "book", *QUICK)
    assert "already exists" in refuse("stock", sheet, "--example")
    assert "Cannot write" in refuse("stock", sheet, "--out", sheet, *QUICK)


def test_an_interrupted_run_leaves_no_book(run, save, tmp_path, monkeypatch):
    sheet, write = save(fish()[["Length (cm)", "Weight (kg)"]]), Path.write_bytes

    def interrupted(path, content):
        if path.name == "_toc.yml":
            raise KeyboardInterrupt
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", interrupted)
    assert run("stock", sheet, "--out", tmp_path / "book", *QUICK).status == 130
    assert list(tmp_path.iterdir()) == [sheet]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_every_page_of_a_ragged_stock_runs(seed, run, save, tmp_path, run_pages):
    generator = np.random.default_rng(seed)
    sheet = Shark.at_random(generator).sheet((12, 40, 120, 300)[seed % 4], generator)
    for name in sheet.columns.drop(["Tag", "Length (cm)", "Weight (kg)"]):
        if generator.random() < 0.2:
            del sheet[name]
        else:
            kept = generator.random(len(sheet)) < generator.choice([1, 0.9, 0.4])
            sheet[name] = sheet[name].where(kept)
    sheet = sheet.rename(columns={} if "Read 2" in sheet else {"Read 1": "Age"})
    save(sheet, "fish.csv")
    assumed = "[assumed]\nbreeding = {cycle = {min = 1, max = 3}}\nlitter = {mean = [4, 6]}"
    settings = 'format = 1\nbootstrap = 25\n[specimens]\nfile = "fish.csv"\n'
    save(settings + assumed * (seed % 3 == 0), "stock.toml")
    result = run("stock", tmp_path, "--out", tmp_path / "book", "--no-build")
    assert result.status == 0, result.err
    assert run_pages(tmp_path / "book")["index"].startswith(f"{len(sheet)} fish")


@pytest.mark.slow
def test_the_pacific_dogfish_make_a_book(public, run, tmp_path, run_pages):
    sheet = public("dfo-dogfish-assess/length-age.csv")
    name = ("--name", "Pacific spiny dogfish")
    assert run("stock", sheet, "--out", tmp_path, *name, *QUICK).status == 0
    assert "curve for females" in run_pages(tmp_path)["growth"]


@pytest.mark.slow
def test_further_files_become_chapters(run, save, tmp_path, run_pages):
    save(fish()[["Length (cm)", "Weight (kg)"]], "fish.csv")
    further = ("diet", "tag-growth", "depletion", "selectivity")
    tables = [f"[{x}]\nfile = '{EXAMPLES / COMMANDS[x].example}'" for x in further]
    settings = save("\n".join(["format = 1\n[specimens]\nfile = 'fish.csv'", *tables]), "a.toml")
    assert run("stock", settings, "--out", tmp_path / "book", *QUICK).status == 0
    quoted = run_pages(tmp_path / "book")
    assert all(re.search(r"\d", quoted[x.replace("-", "_")]) for x in further)


@pytest.mark.slow
@pytest.mark.parametrize(
    "form",
    [x for command in COMMANDS.values() if command.columns for x in (command, *command.modes)],
    ids=lambda form: form.name,
)
def test_each_command_writes_a_whole_chapter(form, run, tmp_path, monkeypatch, run_pages):
    (tmp_path / "_config.yml").touch()
    (tmp_path / "_toc.yml").touch()
    monkeypatch.chdir(tmp_path)
    options = ("--bootstrap", 0, "--chapter", "mine")
    assert run(*form.name.split(), EXAMPLES / form.example, *options).status == 0
    mine = sources.Page(tmp_path, "chapters/updates/mine")
    assert re.search(r"\d", run_pages(tmp_path, [mine])["updates/mine"])
    assert "## Method" in mine.path.read_text("utf-8")
