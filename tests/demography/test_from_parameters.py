import numpy as np
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import lambertw

from dogfish import InputError
from dogfish.demography import Leslie, from_parameters, rmax
from dogfish.demography.parameters import Section
from dogfish.life_history import natural_mortality

# The females of Harry et al. (2019).
BLACKTIP = {
    "longevity": {"max_age": 22},
    "growth": {"linf": 263.3121, "k": 0.1417766},
    "maturity": {"a50": 8.334286, "a95": 9.737578},
    "litter": {"mean": 6.6},
    "breeding": {"cycle": 2},
    "mortality": {"estimators": ["then_growth"]},
}
KNIFE_EDGE = {
    "longevity": {"max_age": 30},
    "maturity": {"a50": 9},
    "litter": {"mean": 8},
    "breeding": {"cycle": 2, "gestation": 1},
    "mortality": {"m": 0.1},
}


def test_thens_rules_agree_with_fsa():
    assert natural_mortality("then_age", max_age=20) == approx(0.3150387, abs=5e-8)
    assert natural_mortality("then_growth", k=0.78, linf=17.71) == approx(1.3304645, abs=5e-8)


@pytest.mark.parametrize(
    ("cycle", "z", "stated"), [(2, 0.203855, 0.2038668), (3, 0.167156, 0.1671564)]
)
def test_blacktips_bear_the_published_mortality(cycle, z, stated):
    found = from_parameters(BLACKTIP | {"breeding": {"cycle": cycle}}).value("z_limit")
    assert found == approx(z, abs=5e-7) and found == approx(stated, abs=2e-5)


@pytest.mark.parametrize(("unit", "m", "r"), [("cm", 0.15725, 0.047), ("mm", 0.07355, 0.130)])
def test_the_unit_of_thens_rule_is_stated(unit, m, r):
    fit = from_parameters(
        BLACKTIP | {"mortality": {"estimators": "then_growth", "linf_unit": unit}}
    )
    assert fit.value("m") == approx(m, abs=5e-6) and fit.value("r") == approx(r, abs=5e-4)
    assert f"linf in {unit}" in fit.notes[0]


def test_blacktips_have_the_published_monte_carlo_means(blacktips):
    from statsmodels.formula.api import logit

    ogive = logit("mature ~ age", blacktips).fit(disp=0)
    pair = zip(("intercept", "slope"), ogive.params, ogive.bse, strict=True)
    tables = BLACKTIP | {
        "growth": {
            "linf": {"value": 263.3121, "se": 6.411},
            "k": {"value": 0.1417766, "se": 0.01217},
            "correlations": [[1, -0.8976], [-0.8976, 1]],
        },
        "maturity": {name: {"value": value, "se": se} for name, value, se in pair}
        | {"correlations": ogive.cov_params() / np.outer(ogive.bse, ogive.bse)},
        "litter": {"mean": [6.6, 6.6, 6.7, 6, 6.8]},
        "breeding": {"pmax": {"min": 1 / 3, "max": 1 / 2}},
        "mortality": {"estimators": ["then_growth"], "linf_unit": "mm", "cv": 0.2},
    }
    means = from_parameters(tables, draws=4000).draws.mean()
    assert means[["z_limit", "r"]].tolist() == approx([0.19, 0.11], abs=0.005)
    assert means["m"] == approx(0.074, abs=0.001)
    # Three Monte Carlo errors of the paper's SD of 4.1, and its rounding.
    assert means["r0"] == approx(9.2, abs=0.25)


@pytest.mark.filterwarnings("ignore:Missing constructor")
def test_silky_sharks_run_from_what_the_paper_gives(public):
    silky = rdata.read_rda(public("SharkDemography/Silky_data.rda"))["Silky_data"]

    def table(part):
        pairs = zip(part["pars"].items(), part["se"].values(), strict=True)
        entries = {name.lower(): {"value": x.item(), "se": se.item()} for (name, x), se in pairs}
        return entries | {"correlations": part["corr.matrix"].to_numpy()}

    tables = {
        "longevity": {"max_age": 28},
        "growth": table(silky["growth"]) | {"model": "logistic"},
        "maturity": table(silky["maturity"]),
        "litter": {"mean": {"value": 10, "se": 3}},
        "breeding": {"cycle": 2, "gestation": 1},
    }
    row = from_parameters(tables, draws=200).summary.set_index("quantity").loc["rmax"]
    assert row["lower"] < row["value"] == approx(rmax(15.9 / 1.14, 28, 2.5))
    with pytest.raises(InputError, match="von Bertalanffy"):
        from_parameters(tables | {"mortality": {"estimators": ["then_growth"]}})


def test_rmax_of_two_sharks():
    assert rmax([14, 8.334], [28, 22], [2.5, 1.65]) == approx([0.142941, 0.177849], abs=5e-7)


@given(st.integers(1, 30), st.floats(0.1, 20))
def test_rmax_is_the_growth_of_its_leslie_matrix(age, daughters):
    survival = np.full(age, np.exp(-2 / (age + 50)))
    model = Leslie(survival, daughters * (np.arange(age) == age - 1), plus_group=True)
    assert rmax(age, 50, daughters) == approx(model.r, abs=1e-9)


def test_knife_edge_maturity_has_a_closed_form():
    # Two daughters a year from age 10: 2 exp(−10 Z) / Z = 1.
    fit = from_parameters(KNIFE_EDGE)
    assert fit.value("z_limit") == approx(lambertw(20).real / 10, rel=1e-4)
    assert fit.value("r0") == approx(20 / np.e, rel=1e-4)
    f = from_parameters(KNIFE_EDGE, first_capture=5).value("f_limit")
    assert 2 * np.exp(-1 - 5 * f) / (0.1 + f) == approx(1, rel=1e-3)
    cut = from_parameters(KNIFE_EDGE | {"longevity": {"max_age": 30, "truncate": True}})
    assert cut.value("r0") == approx(20 * (np.exp(-1) - np.exp(-3)), rel=1e-4)


def test_maturity_at_length_is_maturity_at_its_age():
    l50 = 100 - 80 * np.exp(-0.9)
    tables = {
        "growth": {"linf": 100, "k": 0.1, "l0": 20},
        "maturity": {"l50": l50, "l95": l50 + 0.5},
    }
    fit, peer = from_parameters(KNIFE_EDGE | tables), from_parameters(KNIFE_EDGE)
    assert fit.summary["value"].tolist() == approx(peer.summary["value"].tolist(), rel=1e-3)


def test_a_harvest_without_a_limit_is_null_with_a_note():
    spared = from_parameters(KNIFE_EDGE, first_capture=20)
    assert np.isnan(spared.value("f_limit")) and "no limit" in spared.notes[-1]
    falling = from_parameters(KNIFE_EDGE | {"mortality": {"m": 0.5}})
    assert falling.value("r") < 0 and "no harvest" in falling.notes[-1]


def test_draws_have_their_errors_and_correlation():
    table = {"a": {"value": 1, "se": 2}, "b": {"value": 5, "se": 3}}
    section = Section.of("growth", table | {"correlations": [[1, -0.8], [-0.8, 1]]})
    drawn = np.hstack(list(section.draw(np.random.default_rng(0), 20000).values()))
    assert np.cov(drawn.T) == approx(np.array([[4, -4.8], [-4.8, 9]]), rel=0.04)


@pytest.mark.parametrize(
    ("matrix", "fault"),
    [
        ([[1, 0.5], [0.5, 1]], "3 × 3"),
        ([[1, 0.5, 0], [0.4, 1, 0], [0, 0, 1]], "not symmetric"),
        (4 * np.eye(3), "diagonal"),
        ([[1, 2, 0], [2, 1, 0], [0, 0, 1]], "outside"),
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "positive definite"),
    ],
)
def test_invalid_correlations_are_refused_by_name(matrix, fault):
    growth = {name: {"value": 1, "se": 0.1} for name in ("linf", "k", "l0")}
    with pytest.raises(InputError, match=rf"\[growth\] correlations.*{fault}"):
        from_parameters(KNIFE_EDGE | {"growth": growth | {"correlations": matrix}})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"liter": {}}, "Unknown table"),
        ({"litter": 5}, "must be a table"),
        ({"litter": {"mean": "five"}}, "must be a number"),
        ({"litter": {"mean": -1}}, "above 0"),
        ({"maturity": {"a50": 9, "a59": 12}}, "a59"),
        ({"maturity": {"a50": 9, "a95": 8}}, "must rise"),
        ({"maturity": {"l50": 90, "l95": 99}}, "need .growth"),
        ({"mortality": {"m": 0.1, "estimators": ["hoenig"]}}, "not both"),
    ],
)
def test_mistakes_are_named(change, words):
    with pytest.raises(InputError, match=words):
        from_parameters(KNIFE_EDGE | change)
