import pandas as pd
import pytest

from dogfish import analyse_growth
from dogfish.studies.growth import simulated_fish

NAMES = ["=1+1", "<script>alert(1)</script>", r"$\frac{$", "Québec"]


@pytest.fixture(scope="module")
def fish():
    rows = simulated_fish("male")
    return rows.assign(area=(NAMES * len(rows))[: len(rows)])


def test_out_writes_tables_and_figures_and_never_overwrites_unasked(
    run, refuse, save, fish, tmp_path
):
    command = ("growth", save(fish), "--model", "vb", "--bootstrap", 0, "--out", tmp_path / "out")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/growth.png").write_text("mine")
    assert "--force" in refuse(*command)
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["mine"]
    assert run(*command, "--force").status == 0
    assert (tmp_path / "out/growth.png").read_bytes().startswith(b"\x89PNG")
    assert "linf" in pd.read_csv(tmp_path / "out/estimates.csv")["quantity"].tolist()


def test_not_even_force_overwrites_the_input(refuse, save, fish, tmp_path):
    file = save(fish, "curves.csv")
    assert "itself" in refuse("growth", file, "--bootstrap", 0, "--out", tmp_path, "--force")


def test_users_text_stays_text_in_cells_pages_and_figures(fish, tmp_path):
    report = analyse_growth(fish, by="area", models="vb", bootstrap=0)
    report.save(tmp_path)
    groups = set(pd.read_csv(tmp_path / "estimates.csv")["group"])
    assert groups == {"'=1+1", *NAMES[1:], "all"}
    assert "<script>" not in report._repr_html_()
    assert r"\$\frac{\$" in [text.get_text() for text in report.plot().texts]


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_figure_is_written_in_each_format_and_once(run, refuse, tmp_path, suffix, start):
    command = ("figure", "taylor2008-B.1", "-o", tmp_path / f"figure.{suffix}")
    assert run(*command).status == 0
    assert command[-1].read_bytes().startswith(start)
    assert "--force" in refuse(*command)


def test_figure_refuses_what_it_cannot_draw(refuse, tmp_path):
    assert "--list" in refuse("figure", "nobody-1", "-o", tmp_path / "a.png")
    assert "photograph" in refuse("figure", "tribuzio2010-3.2", "-o", tmp_path / "a.png")
    assert ".svg" in refuse("figure", "taylor2008-B.1", "-o", tmp_path / "a.doc")
    assert not list(tmp_path.iterdir())
