import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dogfish
from dogfish import demography
from dogfish.demography import Leslie, Stages, selected_ages
from dogfish.studies.reproductive_value import species


def random_model(seed, plus_group=False):
    generator = np.random.default_rng(seed)
    ages = generator.integers(4, 40)
    fecundity = generator.uniform(0.5, 4, ages) * (np.arange(ages) >= generator.integers(ages - 1))
    return Leslie(generator.uniform(0.6, 0.99, ages), fecundity, plus_group)


@given(st.integers(0, 10_000), st.floats(0, 2), st.booleans())
def test_growth_falls_by_the_share_of_reproductive_value_removed(seed, f, plus_group):
    model = random_model(seed, plus_group)
    selected = np.random.default_rng(seed).random(len(model.ages))
    fished = demography.harvest(model, f, selected, 1.0)
    assert fished["lambda"] == pytest.approx(np.exp(model.r) * (1 - fished["phi"]))


@pytest.mark.parametrize(("name", "growth"), [("whale", 1.025441), ("teasel", 2.334006)])
def test_the_popbio_matrices(public, name, growth):
    import rdata

    matrix = np.array(rdata.read_rda(public(f"popbio/{name}.rda"))[name])
    transitions = matrix.copy()
    transitions[0] = 0
    model = Stages(transitions, matrix[0])
    assert np.exp(model.r) == pytest.approx(growth, abs=5e-7)
    assert matrix @ model.stable == pytest.approx(growth * model.stable, rel=1e-6)
    assert model.reproductive_value @ matrix == pytest.approx(
        growth * model.reproductive_value, rel=1e-6
    )


@given(st.integers(0, 10_000))
def test_stages_of_one_year_are_ages(seed):
    ages = random_model(seed)
    stages = Stages(np.diag(ages.survival[:-1], -1), ages.fertility)
    assert [*map(float, stages.rates().values())] == pytest.approx(
        [*map(float, ages.rates().values())]
    )


def test_a_stage_that_never_dies_is_named():
    with pytest.raises(dogfish.InputError, match="stage 2"):
        Stages([[0, 0], [0.5, 1]], [0, 1])


def test_without_noise_the_risk_steps_where_the_theorem_says():
    shark = species("sharpnose")
    model, step = shark.model, 1 - 0.2 ** (1 / 50) / np.exp(shark.model.r)
    shares = [step - 1e-4, step + 1e-4]
    risk, _ = demography.depletion_risk(
        model,
        shares,
        selected_ages(model),
        model.reproductive_value,
        shark.weight,
        cv=0,
        projections=2,
    )
    assert risk.tolist() == [0, 1]


def test_removing_no_reproductive_value_yields_exactly_nothing():
    grid = species("sharpnose").isopleths(np.array([0.0])).dropna()
    assert len(grid) > 8 and not grid["yield"].any()
