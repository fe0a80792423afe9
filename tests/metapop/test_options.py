"""The engine's options together, and reference points against the model run for centuries."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from dogfish import metapop
from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.dynamics import Setup, advance
from dogfish.metapop.plots import figures
from dogfish.stats import style
from dogfish.studies.metapopulation import fits, printed

pytestmark = pytest.mark.slow
GROWTH = {"year": 2000, "linf": 100, "k": 0.2, "t0": -1, "winf": 5}
SETTINGS = metapop.Settings(
    areas=["bay", "sea"],
    links=[["bay", "sea"]],
    gears=["net", "hook"],
    max_age=20,
    growth=[GROWTH | {"sex": "female"}, GROWTH | {"sex": "male", "linf": 80, "winf": 2.5}],
    maturity=[{"year": 2000, "l50": 75, "delta": 8}],
    litter=[{"year": 2000, "at_100": 8, "slope": 0.1}],
    natural_mortality=0.15,
    z_fraction=0.7,
    compensation=0,
    continuous=True,
    population_bins=[0, 140, 5],
    selectivity={"net": "length", "hook": "flat"},
    priors={"log_q survey": {"mean": 0, "sd": 0.5}},
)
VALUES = {"b0 bay": 1e4, "b0 sea": 2e4, "movement bay-sea": 0.0, "l50 net": 60, "width net": 10}
VALUES |= {"retention dart": 1, "reporting": 1, "log_q survey": 1}


@pytest.fixture(scope="module")
def model():
    years = pd.DataFrame({"year": range(1990, 2010)})
    tag = {"group": ["one"], "year": 1990, "area": "bay"}
    sample = {"measure": ["age", "length"], "year": 1990, "area": "bay", "gear": "hook"}
    return metapop.Model(
        SETTINGS,
        pd.concat(
            [
                years.assign(area="bay", gear="hook", catch=[3000] + [100] * 19),
                years.assign(area="sea", gear="net", catch=300),
            ]
        ),
        years.assign(index="survey", area="sea", gear="net", value=1e4, cv=0.2),
        pd.DataFrame(sample).assign(value=5, count=100),
        pd.DataFrame(tag).assign(tag="dart", age=5, released=1000),
        pd.DataFrame(tag).assign(recaptured=100),
    )


def test_continuous_fishing_follows_baranov_in_catch_and_tags(model):
    run = metapop.project(model, VALUES)
    stock = jax.device_get(arrays(model).stock)
    tonnes = 1e4 * (stock.per_tonne * stock.fished_weight[0]).sum()

    def share(f):
        return f / (f + 0.15) * -np.expm1(-f - 0.15)

    rate = brentq(lambda f: share(f) * tonnes - 3000, 0, 2)
    assert run._found["rates"][0, 0, 1] == pytest.approx(rate, rel=1e-6)
    assert run.series()["catch"].dropna().tolist() == pytest.approx([3300] + [400] * 19)
    # Half of the year's releases meet its fishing.
    assert run.recaptures()["expected"][0] == pytest.approx(500 * share(rate), rel=1e-5)
    assert run.misfit["priors"] == pytest.approx(0.5 * (1 / 0.5) ** 2)
    assert run.value("q", item="survey") == pytest.approx(np.e)


def test_an_unselective_gear_sees_the_ages_of_the_stock(model):
    ages = metapop.project(model.changed(ageing_cv=0, age_bin=2), VALUES).compositions()
    shares = ages.query("measure == 'age'")["expected"].to_numpy()
    assert shares[1:9] / shares[:8] == pytest.approx(np.exp(-2 * 0.15))


def test_a_weight_multiplies_its_data_set_alone(model):
    plain, heavy = (
        metapop.likelihoods(metapop.project(x, VALUES))["misfit"]
        for x in (model, model.changed(weights={"index survey": 3, "age hook": 0.5}))
    )
    assert heavy[:4].tolist() == pytest.approx((plain[:4] * [3, 0.5, 1, 1]).tolist())


def settled(run, rate):
    """The catch and the pups after 3,000 years at a rate."""
    setup = Setup.of(run.values.to_numpy(), arrays(run.model))
    year, last = jax.tree.map(lambda x: x[-1], setup.stock.years), run._found["rates"][-1]
    rates = rate * last / last.sum(axis=1).max()
    numbers = jax.jit(
        lambda start: jax.lax.fori_loop(
            0, 3000, lambda _, x: advance(x, setup, year, rates)[0], start
        )
    )(run._found["final"])
    record = jax.jit(advance)(numbers, setup, year, rates)[1]
    return np.sum(record.caught), np.sum(record.pups)


@pytest.mark.parametrize("which", ["five areas", "two areas"])
def test_msy_is_where_the_model_settles_and_is_the_top(model, which):
    run = metapop.project(
        *(fits.simulated_model(), printed.parameters("A"))
        if which == "five areas"
        else (model, VALUES | {"movement bay-sea": 0.05})
    )
    points = metapop.reference_points(run)
    expected = points.value("msy"), points.value("msy_spawning")
    assert settled(run, points.value("msy_rate")) == pytest.approx(expected, rel=1e-6)
    assert points.curve["yield"].max() == points.value("msy")
    assert points.value("target_depletion") == pytest.approx(0.4)
    for draw in figures(run).values():
        draw(style.subplots()[1])


def test_an_area_may_die_out_while_the_stock_lasts(model):
    points = metapop.reference_points(metapop.project(model, VALUES), target=0.05)
    assert points.value("target_depletion") == pytest.approx(0.05)
    assert (points.curve >= 0).all(axis=None) and points.curve["depletion"].is_monotonic_decreasing


def test_a_stock_without_density_dependence_has_no_reference_points(model):
    with pytest.raises(FitError, match="no catch is sustainable"):
        metapop.reference_points(metapop.project(model.changed(z_fraction=0), VALUES))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"population_bins": None}, "needs population_bins"),
        ({"population_bins": [0, 140, 3]}, "must be an edge of population_bins"),
        ({"natural_mortality": None}, "z_fraction needs natural_mortality"),
        ({"natural_mortality": 1.5}, "cannot replace itself"),
        ({"selectivity": {"net": "bell"}}, "must be one of"),
        ({"mirrors": {"trap": "net"}}, "mirrors must pair"),
        ({"weights": {"index other": 2}}, "weights names 'index other'"),
        ({"counted": ["other"]}, "counted names 'other'"),
        ({"priors": {"q survey": {}}}, "priors names 'q survey'"),
        ({"priors": {"reporting": {"mean": 0.3}}}, "mean with sd"),
        ({"priors": {"reporting": {"high": 2}}}, "low < high"),
    ],
)
def test_options_that_make_no_sense_are_refused(model, change, message):
    with pytest.raises(InputError, match=message):
        metapop.project(replace(model, settings=replace(SETTINGS, **change)), VALUES)
