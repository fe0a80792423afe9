"""Peels against fresh fits, and the limits of a forecast, on a small simulated stock."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from dogfish import InputError, metapop
from dogfish.metapop.model import COLUMNS

pytest.importorskip("jax")
pytestmark = pytest.mark.slow
YEARS = np.arange(1990, 2010)
TRUTH = {"b0 bay": 2e4, "a50 net": 5, "delta net": 2, "retention dart": 0.8, "reporting": 0.5}


@pytest.fixture(scope="module")
def found():
    settings = metapop.Settings(
        areas=["bay"],
        gears=["net"],
        growth=[{"sex": "female", "year": 2000, "linf": 110, "k": 0.2, "t0": -1, "winf": 6}],
        maturity=[{"year": 2000, "a50": 8, "delta": 3}],
        litter=[{"year": 2000, "at_100": 4, "slope": 0.05}],
        max_age=20,
        years_followed=4,
        fixed={"reporting": 0.5},
    )
    place = {"area": "bay", "gear": "net"}
    rows = pd.DataFrame({"year": YEARS, **place})
    tags = pd.DataFrame({"group": ["dated", "summed"], "tag": "dart", "year": 2005, **place})
    design = metapop.Model(
        settings,
        rows.assign(catch=900),
        rows.assign(index="survey", value=1, cv=0.2),
        rows[1::3].assign(measure="length", value=50, count=500),
        tags.assign(released=1000),
        tags.assign(year=[2005, np.nan], recaptured=0),
        rows[1::2].assign(value=1, cv=0.1),
    )
    return metapop.fit(metapop.simulate(design, TRUTH), starts=2, draws=200)


def test_a_peel_is_the_fit_to_tables_that_end_there(found):
    peeled = metapop.retrospective(found, 2)
    # The returns without years go too, since their group is followed to 2009.
    tables = {name: getattr(found.model, name).query("year <= 2007") for name in COLUMNS}
    fresh = metapop.fit(replace(found.model, **tables), starts=2, draws=0).series().loc[:2007]
    ours = peeled.table.query("peel == 2").set_index("year")
    for name in ("spawning", "biomass", "recruits"):
        assert list(ours[name]) == pytest.approx(list(fresh[name]), rel=1e-4)
    full, one = found.series()["biomass"], peeled.table.query("peel == 1")["biomass"].iloc[-1]
    rho = (one / full[2008] + fresh.at[2007, "biomass"] / full[2007]) / 2 - 1
    assert abs(rho) > 0.01
    assert peeled.value("mohn_rho", item="biomass") == pytest.approx(rho, abs=1e-4)
    assert "1 of the tag groups have no years" in peeled.notes[0]
    assert len(peeled.plot().lines) == 3


@pytest.mark.parametrize("peels", [0, 19, 1.5])
def test_an_impossible_number_of_peels_is_refused(found, peels):
    with pytest.raises(InputError, match="from 1 to 18 peels"):
        metapop.retrospective(found, peels)


def test_a_peel_without_data_is_refused(found):
    late = {name: getattr(found.model, name) for name in ("indices", "compositions")}
    model = replace(found.model, **{name: x.query("year > 2004") for name, x in late.items()})
    with pytest.raises(InputError, match="No data are left up to 2004"):
        metapop.retrospective(replace(found, model=model), 6)


def test_the_limits_of_a_forecast_are_those_of_each_draw_run_forward(found):
    ahead = metapop.forecast(found, 1, catch=0).table.set_index(["quantity", "year"])
    draws = found.draws[found.values.index].iterrows()
    each = [metapop.project(found.model, x).series().at[2010, "biomass"] for _, x in draws]
    limits = ahead.loc[("biomass", 2010), ["lower", "upper"]]
    assert list(limits) == pytest.approx(np.percentile(each, [2.5, 97.5]))
