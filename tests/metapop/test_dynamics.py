from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plain_loop import PlainLoop

from dogfish import metapop
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.dynamics import movement_matrix
from dogfish.metapop.objective import value_and_gradient
from dogfish.studies.metapopulation import fits, printed

pytestmark = pytest.mark.slow
TRUTH = printed.parameters("A")
# So small that the catches of the 1940s cannot be taken.
SMALL = TRUTH | {"b0 USC": 40_000, "b0 NBC": 40_000}


@pytest.fixture(scope="module")
def model():
    """The simulated study, with the ages of one group's fish known."""
    found = fits.simulated_model()
    return replace(
        found,
        releases=found.releases.assign(
            age=np.where(found.releases["group"] == "PS 1969", 25, np.nan)
        ),
    )


def test_an_unfished_stock_stays_at_equilibrium(model):
    steady = fits.variants(model)["1940sDemog"]
    run = metapop.project(
        replace(steady, catch=model.catch.assign(catch=0, discards=0)), printed.parameters("B")
    )
    assert run.biomass.to_numpy() == pytest.approx(np.tile(run.values[:5], (72, 1)), rel=1e-10)


@given(st.integers(0, 10_000), st.floats(0, 1))
def test_movement_conserves_fish_and_balances_the_unfished_stock(model, seed, most):
    generator = np.random.default_rng(seed)
    b0 = generator.lognormal(10, 1, 5)
    matrix, possible = map(
        np.asarray, movement_matrix(b0, generator.uniform(0, most, 8), arrays(model).stock.links)
    )
    assert matrix.sum(axis=0) == pytest.approx(1) and matrix.min() >= -1e-12
    assert (possible < 1).any() or matrix @ b0 == pytest.approx(b0)


@pytest.mark.parametrize("values", [TRUTH, SMALL], ids=["case A", "catch not met"])
def test_a_plain_loop_gives_the_same_history_and_returns(model, values):
    plain, run = PlainLoop(model), metapop.project(model, values)
    census, _, returned, _ = plain.run(values)
    biomass = np.einsum("yasx,syx->ya", np.array(list(census.values())), plain.weight)
    assert run.biomass.to_numpy() == pytest.approx(biomass, rel=1e-9)
    for key, rows in run.recaptures().groupby(["group", "year"]):
        assert rows["expected"].to_numpy() == pytest.approx(returned[key] + 1e-6, rel=1e-8)


def test_every_tag_is_caught_or_lost(model):
    everything = TRUTH | {"reporting": 1}
    caught = (
        metapop.project(model, everything)
        .recaptures()
        .groupby("group", sort=False)["expected"]
        .sum()
    )
    *_, lost = PlainLoop(model).run(everything)
    assert (caught[model.groups.index] + lost).tolist() == pytest.approx(
        printed.tag_groups()["released"].tolist()
    )


def test_a_catch_that_cannot_be_taken_is_penalised_and_reported(model):
    met, short = metapop.project(model, TRUTH | {"b0 SG": 2e5}), metapop.project(model, SMALL)
    assert (met.misfit["penalty"], met.notes) == (0, ())
    assert (
        short.misfit["penalty"] > 1
        and "USC cannot supply" in short.notes[0]
        and short.biomass.min(axis=None) > 0
    )


@pytest.mark.parametrize("overdispersion", [1, 2, 5.5])
def test_each_likelihood_is_that_of_scipy(model, overdispersion):
    model = model.changed(overdispersion=overdispersion)
    other = TRUTH | {"b0 PS": 1e5, "movement PS-SG": 0.05, "a50 trawl": 20, "reporting": 0.3}
    first, second = (PlainLoop(model).misfit(x) for x in (TRUTH, other))
    ours = metapop.project(model, TRUTH).misfit
    change = metapop.project(model, other).misfit - ours
    assert [change[x] for x in first] == pytest.approx(
        [second[x] - first[x] for x in first], rel=1e-7
    )
    assert ours["tag totals"] == pytest.approx(first["tag totals"])


def test_returns_summed_over_years_expect_the_sum(model):
    summed = replace(model, recaptures=printed.recaptures())
    expected = [
        metapop.project(x, TRUTH).recaptures().groupby(["group", "area"])["expected"].sum()
        for x in (model, summed)
    ]
    assert expected[1].to_numpy() == pytest.approx(expected[0].to_numpy(), abs=1e-4)


def test_a_total_without_years_is_not_fitted_across_an_ignored_year(model):
    found = printed.recaptures()

    def totals(doubled, ignored):
        counts = found["recaptured"] * (1 + found["group"].isin(doubled))
        changed = replace(model, recaptures=found.assign(recaptured=counts))
        return metapop.project(changed.changed(ignored_years=ignored), TRUTH).misfit["tag totals"]

    assert totals(["PS 1969", "WCVI 1970"], [1970]) == totals([], [1970])
    assert totals(["SG 1978"], [1970]) != totals([], [1970])
    assert totals(["PS 1969"], []) != totals([], [])


def test_the_unfished_stock_is_a_run_without_catch(model):
    idle = metapop.project(replace(model, catch=model.catch.assign(catch=0, discards=0)), TRUTH)
    assert metapop.project(model, TRUTH).unfished.to_numpy() == pytest.approx(idle.biomass)
    assert idle.value("depletion") > 1.3


@pytest.mark.parametrize("case", printed.CASES)
def test_the_model_moves_fish_at_the_printed_rates(model, case):
    run = metapop.project(model, printed.parameters(case))
    for name, row in printed.estimates(case, "5.8").items():
        if name.startswith("moving"):
            ours = run.value("moving", item=name.removeprefix("moving "))
            assert ours == pytest.approx(row["value"], rel=0.02, abs=0.001)


@pytest.mark.parametrize("centre", [-0.3, 0.5])
def test_the_gradient_agrees_with_finite_differences(model, centre):
    point = np.r_[np.full(5, centre), np.random.default_rng(0).normal(-2, 0.5, 16)]

    def objective(free):
        return jax.device_get(value_and_gradient(free, arrays(model)))

    steps = 1e-6 * np.eye(len(point))
    numeric = [(objective(point + h)[0] - objective(point - h)[0]) / 2e-6 for h in steps]
    assert objective(point)[1] == pytest.approx(numeric, rel=1e-5, abs=1e-2)
