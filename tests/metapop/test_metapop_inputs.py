"""The model's biology and catch, which need no JAX."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from dogfish import InputError
from dogfish.metapop import biology
from dogfish.studies.metapopulation import appendix_c, printed, public

YEARS = np.arange(1935, 2007)


@pytest.fixture
def downloaded(request):
    for name in (*appendix_c.FILES, "dfo-dogfish-inside/catch-commercial.rds"):
        request.getfixturevalue("public")(name)


def dead(catch):
    return (catch["catch"] + 0.5 * catch["discards"]).groupby([catch["area"], catch["year"]]).sum()


@pytest.mark.parametrize("floor", [0, 1, -1e4])
def test_births_average_the_litter_over_the_lengths_at_an_age(floor):
    length = 140.2 * (1 - np.exp(-0.023 * (30 + 5.04)))
    litter = stats.norm(length, 0.13 * length).expect(lambda x: max(5.9 + 0.214 * (x - 100), floor))
    mature = 1 / (1 + 19 ** ((44.8 - 30) / 16))
    births = biology.births(replace(printed.settings(), least_litter=floor), np.array([1940]))
    assert births[0, 30] == pytest.approx(mature * litter / 4, rel=1e-4)


def test_one_curve_of_weight_holds_in_every_year():
    length, weight = biology.size_at_age(printed.settings(), YEARS)
    assert weight[0] / length[0] ** 3 == pytest.approx(7.15 / 114.9**3, rel=1e-12)


def test_by_default_winf_itself_changes_linearly():
    length, weight = biology.size_at_age(printed.settings(one_weight_curve=False), np.array([1949]))
    assert weight[0] == pytest.approx(7.15 * (length[0] / np.mean([140.2, 114.9])) ** 3)


def test_the_printed_bycatch_is_dead_already():
    assert dead(printed.catch())["USC", 1967] == 2446 + 425 + 85
    total = printed.dead_tonnes().loc[:1961].to_numpy().sum()
    assert dead(printed.catch()).loc[:, :1961].sum() == pytest.approx(total)


def test_appendix_c_keeps_every_printed_value_and_fills_the_rest(downloaded):
    table, scan = appendix_c.dead_tonnes(), printed.dead_tonnes()
    assert table.loc[scan.index].where(scan.notna()).equals(scan)
    assert list(table.index) == list(YEARS) and (table >= 0).all(axis=None)


def test_appendix_c_follows_its_rules(downloaded):
    table = appendix_c.dead_tonnes()
    # Taylor gives 1,067 t of trawl discards and 150 t from fixed gear in 2005, of which half die.
    assert table.at[2005, "USC BTG"] == pytest.approx(1067 / 2, rel=0.05)
    assert table.at[2005, "USC BNT"] == pytest.approx(150 / 2, rel=0.25)
    assert table.at[1980, "PS R"] == 230 and table.at[1996, "WCVI BTG"] == 609 / 2
    # From a separate calculation by the same rules.
    totals = {"USC": 222_629, "PS": 89_233, "SG": 164_024, "WCVI": 114_540, "NBC": 104_724}
    assert dead(public.catch()).groupby("area").sum().to_dict() == pytest.approx(totals, abs=1)


def test_the_strait_is_mended_by_its_longline_catch_in_seven_years(downloaded):
    excess = dead(public.catch()) - dead(public.catch(mend_georgia=True))
    assert list(excess[excess != 0].index) == [("SG", year) for year in range(1979, 1986)]
    assert excess["SG", 1979] == pytest.approx(appendix_c.gallucci("NT").at[1979, "SG"], abs=2)


def test_a_level_catch_replaces_puget_sounds_after_the_scan(downloaded):
    puget = dead(public.catch(puget=250))["PS"]
    assert set(puget.loc[1969:]) == {250} and puget[1968] == 102 + 209 + 151


def test_the_public_catch_does_not_run_past_its_records():
    with pytest.raises(InputError, match="1968 to 2023"):
        public.catch(2030)
