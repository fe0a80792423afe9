"""The search on Taylor's model and public data, and when chains count as converged."""

import numpy as np
import pytest

import dogfish
from dogfish import metapop
from dogfish.io.public import register
from dogfish.metapop.sampling import _judged
from dogfish.studies.metapopulation import appendix_c, fits, printed, public

pytestmark = pytest.mark.slow
SURVEYS = ("survey-samples.rds", "design-based-indices.rds", "triennial.rds", "samp_combo.rds")


@pytest.fixture(scope="module")
def refit(request):
    surveys = (name for name in register() if name.endswith(SURVEYS) and "_sets_" not in name)
    for name in (*appendix_c.FILES, *surveys):
        request.getfixturevalue("public")(name)
    return metapop.fit(public.model(), starts=2, draws=0)


def test_two_starts_find_both_modes_of_the_public_refit(refit):
    table = refit.mode_table()
    # From a separate calculation, with a weight curve that differs by up to 3%.
    assert list(table["depletion"]) == pytest.approx([0.200, 1.155], abs=0.01)
    assert np.diff(table["objective"]) == pytest.approx(86, abs=1)
    assert "found 2 modes" in refit.notes[0] and "worse by 86" in refit.notes[0]
    assert "PS 1969, WCVI 1970 have no years" in " ".join(refit.notes)


def test_the_printed_cases_as_starts_lead_to_the_same_two_modes(refit):
    cases = [{x: printed.parameters(case)[x] for x in refit.values.index} for case in "AB"]
    again = metapop.fit(refit.model, starts=1, near=refit, initial=cases, draws=0).mode_table()
    assert list(again["starts"]) == [2, 2]
    assert again["objective"].to_numpy() == pytest.approx(refit.mode_table()["objective"])


def test_the_command_reports_every_mode(refit, analyse, tmp_path):
    dogfish.write_metapop(tmp_path, refit.model)
    report = analyse("metapop", tmp_path, "--starts", 2, "--out", tmp_path / "out")
    other = refit.rivals[0].value("depletion")
    assert report.value("mode_depletion", item="2") == pytest.approx(other, rel=1e-3)
    assert {"modes.csv", "modes.png", "other_modes.csv"} <= {
        path.name for path in (tmp_path / "out").iterdir()
    }


@pytest.mark.parametrize(
    ("draws", "apart", "divergences", "sound"),
    [(500, 0, 0, True), (500, 0, 1, False), (500, 0.5, 0, False), (80, 0, 0, False)],
    ids=["converged", "a divergence", "one chain apart", "too few"],
)
def test_only_chains_that_converged_replace_the_normal_approximation(
    draws, apart, divergences, sound
):
    mode = fits.mode("A")
    free = np.random.default_rng(0).normal(size=(4, draws, len(mode.values)))
    free[0, :, 0] += apart
    found = _judged(mode, mode._mode + 0.01 * free, divergences)
    assert found.sampled == sound != found.summary.equals(mode.summary)
    assert ("normal approximation" in found.notes[-1]) != sound


def test_the_last_years_band_is_that_of_the_draws():
    mode = fits.mode("A")
    last = mode.bands().query("year == 2006").set_index("area")
    for area, suffix in (("SG", " SG"), ("all", "")):
        left = mode.draws[f"b0{suffix}"] * mode.draws[f"depletion{suffix}"]
        limits = last.loc[area, ["lower", "upper"]].to_numpy(float)
        assert limits == pytest.approx(left.quantile([0.025, 0.975]), rel=0.01)
        assert limits[0] < last.at[area, "biomass"] < limits[1]
