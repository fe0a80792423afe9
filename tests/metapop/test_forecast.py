"""Forecasts against Stock Synthesis, and against the model run over a longer catch."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from dogfish import InputError, metapop
from dogfish.studies import assessment
from dogfish.studies.metapopulation import printed

pytest.importorskip("jax")
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def stock():
    """Five areas with no data, and one year's biology."""
    settings = printed.settings()
    females = [row for row in settings.growth if row["sex"] == "female"]
    level = {
        "growth": females[:1],
        "maturity": settings.maturity[:1],
        "litter": settings.litter[:1],
    }
    model = metapop.Model(replace(settings, fixed={}, **level), printed.catch())
    return metapop.project(model, printed.parameters("B"))


def by_year(found):
    return found.table.pivot(index="year", columns="quantity", values="value")


def test_the_2011_assessments_own_forecast_is_met(public):
    for name in assessment.FILES:
        public(name)
    lines = public("ss3-us-dogfish-2011/ss_summary.sso").read_text().splitlines()
    theirs = {words[0]: words[1] for words in map(str.split, lines) if len(words) > 1}
    found = assessment.projection()
    rate = metapop.reference_points(found).value("spr_rate")
    labels = {"spawning": "SSB", "catch": "ForeCatch", "depletion": "Bratio", "recruits": "Recr"}
    for rule in (None, "40-10"):
        ours = by_year(metapop.forecast(found, 12, rate=rate, rule=rule, recent=11))
        for name, label in labels.items():
            expected = [float(theirs[f"{label}_{year}"]) for year in range(2011, 2023)]
            assert list(ours.loc[:2022, name]) == pytest.approx(expected, rel=2e-4)


def test_given_catches_lead_where_the_same_catches_in_the_model_do(stock):
    catch, factors = stock.model.catch, [0, 2, 0.5]
    last = catch[catch["year"] == 2006]
    later = [
        last.assign(year=year, catch=x * last["catch"], discards=x * last["discards"])
        for year, x in enumerate(factors, 2007)
    ]
    longer = replace(stock.model, catch=pd.concat([catch, *later]))
    expected = metapop.project(longer, stock.values).series().loc[2007:]
    found = metapop.forecast(stock, 3, catch=expected["catch"].dropna())
    expected = expected.rename(columns={"spawning_depletion": "depletion"})
    for name, ours in by_year(found).items():
        assert list(ours) == pytest.approx(list(expected[name]), rel=1e-9, nan_ok=True)
    assert found.value("mean_catch") == pytest.approx(expected["catch"].mean())
    assert found.value("biomass") == pytest.approx(expected.at[2010, "biomass"])
    assert by_year(metapop.forecast(stock, 3)).at[2009, "catch"] == pytest.approx(
        stock.series().at[2006, "catch"]
    )


@pytest.mark.parametrize("size", [1.5, 0.9, 0.7])
def test_the_40_10_rule_cuts_the_catch_along_its_line(stock, size):
    values = stock.values.mask(stock.values.index.str.startswith("b0"), size * stock.values)
    smaller = metapop.project(stock.model, values)
    full, cut = (
        by_year(metapop.forecast(smaller, 3, rate=0.05, rule=x)).loc[2007] for x in (None, "40-10")
    )
    left = cut["depletion"]
    assert np.digitize(left, [0.1, 0.4]) == {1.5: 2, 0.9: 1, 0.7: 0}[size]
    # Catch at the rate is in proportion to the stock; the rule's line meets it at 0.4.
    line = np.interp(left, [0.1, 0.4, 2], [0, 0.4, 2])
    assert cut["catch"] == pytest.approx(full["catch"] * line / left)


def test_a_catch_that_the_stock_cannot_supply_is_said_to_be_so(stock):
    found = metapop.forecast(stock, 3, catch=1e6)
    short = 3e6 - by_year(found)["catch"].sum()
    assert f"cannot supply {short:,.0f} t of that catch, from 2007" in found.notes[-1]
    assert (found.table["value"] > 0).all() and found.plot().lines


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"years": 0}, "years must be"),
        ({"years": 2.5}, "years must be"),
        ({"recent": 500}, "recent must be"),
        ({"catch": [1, 2]}, "one for each"),
        ({"catch": -1}, "from 0"),
        ({"catch": float("nan")}, "from 0"),
        ({"catch": 1, "rate": 0.1}, "not both"),
        ({"rate": 1.5}, "from 0 to 0.95"),
        ({"rule": "40-10"}, "needs the rate"),
        ({"rule": "25-5", "rate": 0.1}, "40-10"),
    ],
)
def test_a_bad_request_is_refused(stock, options, message):
    with pytest.raises(InputError, match=message):
        metapop.forecast(stock, **options)


def test_the_series_of_the_areas_add_up_to_that_of_the_stock(stock):
    each = {area: stock.series(area) for area in stock.model.settings.areas}
    summed = ["biomass", "catch", "spawning", "recruits"]
    pd.testing.assert_frame_equal(sum(each.values())[summed], stock.series()[summed])
    assert list(each["SG"]["biomass"][:-1]) == pytest.approx(list(stock.biomass["SG"]))
    # With one year's biology the unfished stock is level, so the two baselines are one.
    assert list(each["SG"]["dynamic_depletion"]) == pytest.approx(
        list(each["SG"]["spawning_depletion"])
    )
    with pytest.raises(InputError, match="USC"):
        stock.series("Alaska")
