"""The joint fit against the published fits of other packages and papers."""

import pytest
import rdata
from pytest import approx

from dogfish.growth import fit_joint_growth

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
AGEING_CV = 0.0811604


@pytest.fixture(scope="module")
def blacktip(public):
    fish = rdata.read_rds(public("limbatus/age_dat.rds"))
    newborns = rdata.read_rds(public("limbatus/len0.rds"))["STL"]

    def fit(columns, **options):
        return fit_joint_growth(
            fish[columns].to_numpy(float),
            fish["STL"],
            groups=fish["Sex"],
            error="cv",
            newborns=newborns,
            ages="flat",
            newborn_scale="own",
            **options,
        )

    return fit


def by_sex(fit, quantity, column="value"):
    return fit.summary.query("quantity == @quantity")[column].tolist()


def test_the_published_blacktip_fit_with_its_errors_and_prediction(blacktip):
    fit = blacktip("Reader2", ageing_cv=AGEING_CV, laplace=True)
    assert by_sex(fit, "linf") == approx([263.3121, 241.9005], abs=5e-4)
    assert by_sex(fit, "k") == approx([0.1417766, 0.1564711], abs=5e-7)
    assert by_sex(fit, "l0") == approx([72.77421] * 2, abs=5e-5)
    assert by_sex(fit, "cv") == approx([0.0487015] * 2, abs=5e-7)
    errors = [x for name in ("linf", "k", "l0", "cv") for x in by_sex(fit, name, "se")]
    stated = [6.411, 3.622, 0.01217, 0.00883, 0.2979, 0.2979, 0.00239, 0.00239]
    assert errors == approx(stated, rel=2e-3)
    correlations = [curve.correlation.at["linf", "k"] for curve in fit.curves.values()]
    assert correlations == approx([-0.8976, -0.8816], abs=5e-4)
    female = fit.curves["Female"]
    assert [*female.predict(10), *female.curve_error(10)] == approx([217.153, 2.480], abs=1e-3)
    assert female.prediction_band(10).ravel() == approx([195.86, 238.44], abs=5e-3)


def test_blacktips_by_quadrature(blacktip):
    fit = blacktip("Reader2", ageing_cv=AGEING_CV)
    assert by_sex(fit, "linf") == approx([263.238, 241.845], abs=1e-3)
    assert by_sex(fit, "k") == approx([0.141913, 0.156604], abs=1e-6)


def test_blacktips_by_both_readers(blacktip):
    fit = blacktip(["Reader1", "Reader2"], laplace=True)
    assert fit.value("ageing_cv") == approx(AGEING_CV, abs=5e-8)
    assert by_sex(fit, "linf") == approx([264.254, 242.209], abs=1e-3)
    assert by_sex(fit, "k") == approx([0.141972, 0.158856], abs=1e-6)
    assert by_sex(fit, "l0")[0] == approx(72.7717, abs=1e-4)
    assert by_sex(fit, "cv")[0] == approx(0.047542, abs=1e-6)


def test_blacktips_with_no_ageing_error(blacktip):
    fit = blacktip("AgeAgree")
    assert by_sex(fit, "linf") == approx([264.8487, 241.8691], abs=5e-4)
    assert by_sex(fit, "k") == approx([0.1441613, 0.1632206], abs=5e-7)
    assert by_sex(fit, "l0")[0] == approx(72.76498, abs=5e-5)
    assert by_sex(fit, "cv")[0] == approx(0.0472947, abs=5e-7)
    assert [fit.value("lrt_chi2"), fit.value("lrt_df")] == approx([26.866, 2], abs=5e-4)


def test_the_example_of_bayesgrowth(public):
    fish = rdata.read_rda(public("BayesGrowth/example_data.rda"))["example_data"]
    priors = {"linf": (440, 5), "l0": (0, 0.001)}
    fit = fit_joint_growth(fish["Age"], fish["Length"], priors=priors, draws=2**14)
    rows = fit.summary.set_index("quantity")[["value", "se", "lower", "upper"]]
    assert rows.loc["linf"].tolist()[:2] == approx([317.98, 4.16], abs=0.015)
    assert rows.loc["linf"].tolist()[2:] == approx([310.69, 327.01], abs=0.1)
    assert rows.loc["k"].tolist()[:2] == approx([0.6606, 0.0349], abs=1.5e-4)
    assert rows.loc["sigma"].tolist()[:2] == approx([24.315, 0.880], abs=3e-3)
    mode = fit.curves["all"].mode
    assert [mode["linf"], mode["k"], mode["sigma"]] == approx([317.359, 0.66341, 24.155], rel=3e-5)
    assert all(x in " ".join(fit.notes) for x in ("disagree", "prior on l0 overwhelms"))

    free = fit_joint_growth(fish["Age"], fish["Length"], birth_length=0)
    assert [*map(free.value, ("linf", "k", "sigma"))] == approx(
        [292.640, 0.98852, 21.722], rel=3e-5
    )


@pytest.mark.parametrize(
    ("name", "stated", "digits", "chi2"),
    [("linf", 59.40, 2, 9.4865), ("k", 0.330, 3, 3.7319), ("t0", 0.057, 3, 1.2291)],
)
def test_the_parameters_that_kimuras_hake_share(public, name, stated, digits, chi2):
    hake = rdata.read_rda(public("fishmethods/Kimura.rda"))["Kimura"]
    apart, fit = (
        fit_joint_growth(hake["age"], hake["length"], groups=hake["sex"], shared=shared)
        for shared in (["sigma"], ["sigma", name])
    )
    assert round(fit.value(name, group="F"), digits) == stated
    assert 2 * (apart.value("log_likelihood") - fit.value("log_likelihood")) == approx(
        chi2, abs=5e-5
    )
