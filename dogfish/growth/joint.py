"""Growth beyond least squares: priors, ageing error, shared parameters and newborns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import FitError, InputError
from dogfish.growth import models, residuals, true_age
from dogfish.growth.fit import check_curve
from dogfish.growth.joint_model import Form, Group, KnownAges, OwnScaleNewborns, ReadAges
from dogfish.growth.joint_result import GroupCurve, JointGrowth
from dogfish.growth.joint_search import Solution, find_mode, solve
from dogfish.stats import information
from dogfish.stats.arrays import Floats, require_choice, vectors
from dogfish.stats.bootstrap import check_replicates
from dogfish.stats.display import listing
from dogfish.stats.posterior import DRAWS
from dogfish.stats.result import estimates

ERRORS = ("normal", "lognormal", "cv")
MOST_JOINED = 6


def fit_joint_growth(
    age: ArrayLike,
    length: ArrayLike,
    model: str = "vb",
    *,
    groups: ArrayLike | None = None,
    error: str = "normal",
    priors: Mapping[str, Sequence[float]] | None = None,
    shared: Iterable[str] = (),
    newborns: ArrayLike = (),
    ageing_cv: float | None = None,
    ages: str = "estimated",
    birth_length: float | None = None,
    slope: float = models.DEFAULT_SLOPE,
    laplace: bool = False,
    newborn_scale: str = "curve",
    draws: int = DRAWS,
    seed: int = 0,
) -> JointGrowth:
    """Fit a curve to each of the `groups`. One that the fish cannot support gets NaN and a note.

    Checked against the blacktip sharks of Harry et al. (2019), the example of BayesGrowth, and
    Kimura's hake.

    Parameters
    ----------
    age
        One age for each fish, or a column for each read, in which NaN is a read not made. Several
        reads, or an `ageing_cv`, carry the ageing error into the curve (Cope and Punt 2007, as
        cited in Harry et al. 2019).
    error
        The scatter of length: "normal", "lognormal", or "cv": normal, with a constant CV.
    priors
        The mean and SD of a normal prior for any parameter, as in ``{"l0": (26, 2)}``. A name such
        as "linf:female" is for one group. Lengths, k and the scatter stay above 0; the parameters
        that are not named have flat priors.
    shared
        The parameters that all groups have in common.
    newborns
        Lengths at birth, of no group. The groups then share `l0` and the scatter.
    ageing_cv, ages
        A read's SD over the true age, by default estimated from the reads; and the distribution of
        the true ages, "estimated" from the reads. The "flat" one of Harry et al. (2019) leaves most
        of the bias in `linf`.
    laplace, newborn_scale
        With flat ages, True and "own" give their fit exactly: Laplace's method in place of
        quadrature, and a newborn's SD from its own length, which lowers `l0` by 2 CV².
    draws, seed
        Of the posterior. A power of 2 is best.

    Examples
    --------
    >>> age, length = [1, 2, 3, 5, 6, 8, 9, 9], [33, 36, 43, 50, 53, 62, 63, 65]
    >>> fit = fit_joint_growth(age, length, priors={"linf": (100, 5)})
    >>> round(fit.value("k"), 2)
    0.08
    """
    check_replicates(0, seed)
    require_choice("distribution of ages", ages, true_age.AGE_DISTRIBUTIONS)
    require_choice("scale of newborns", newborn_scale, ("curve", "own"))
    reads, lengths, labels = _fish(age, length, groups)
    (births,) = vectors({"newborns": newborns})
    check_curve(model, np.append(lengths, births), birth_length, slope)
    beliefs, common = dict(priors or {}), [shared] if isinstance(shared, str) else list(shared)
    names = sorted(set(labels))
    form = _form(model, error, beliefs, common, birth_length, slope, len(births) > 0)
    checked = _priors(beliefs, form, names)
    if laplace and (ages != "flat" or form.family is models.TWO_PHASE):
        raise InputError("Laplace's method needs flat ages and a curve of one phase.")
    if newborn_scale == "own" and error != "cv":
        raise InputError('A newborn\'s own scale needs the error "cv".')
    cv, notes = _ageing_cv(reads, ageing_cv)

    scaled = np.log if error == "lognormal" else np.asarray
    mean_read, fish = np.nanmean(reads, axis=1), dict[str, Group]()
    exact = (reads == 0).any(axis=1) | (not cv)
    for name in names:
        known, read = (labels == name) & exact, (labels == name) & ~exact
        parts: list = [KnownAges.of(mean_read[known], scaled(lengths[known]))]
        if read.any():
            parts.append(ReadAges.of(reads[read], scaled(lengths[read]), cv, ages, laplace))
        if len(births) and not fish:
            plain = KnownAges.of(0 * births, scaled(births))
            parts.append(OwnScaleNewborns(births) if newborn_scale == "own" else plain)
        fish[name] = Group(mean_read[known | read], lengths[known | read], tuple(parts))
    if ages == "flat" and cv:
        notes.append("A flat distribution of true ages leaves some of the bias of ageing error.")
    if len(births):
        sharing = f", which the groups share, with {form.scatter}" * (len(names) > 1)
        notes.append(f"{len(births):,} newborns inform the length at birth{sharing}.")
    if form.shared and len(names) > MOST_JOINED:
        raise InputError(f"At most {MOST_JOINED} groups can share parameters, not {len(names)}.")

    rows, curves, solutions = [], {}, []
    for block in [fish] if form.shared else [{name: group} for name, group in fish.items()]:
        prefix = "" if list(block) == ["all"] else f"{listing(block)}: "
        try:
            solutions.append(solution := solve(form, block, checked, seed, draws))
        except FitError as failure:
            unknown = [*form.family.parameters, form.family.location, form.scatter]
            rows += [estimates({x: np.nan for x in unknown if x}, group=name) for name in block]
            notes.append(f"{prefix}{failure}")
            continue
        notes += [prefix + note for note in solution.notes]
        for name, group in block.items():
            curves[name] = GroupCurve(group.age, group.length, name, form, solution)
            rows.append(curves[name].estimates())
            notes += _cautions(name, curves[name], error if not cv else None)

    whole = {"ageing_cv": cv} if reads.shape[1] > 1 or cv else {}
    if not checked and len(curves) == len(fish):
        everyone = np.append(lengths, births)
        whole |= _information(solutions, everyone, error)
        whole |= _test(form, solutions, notes)
    rows += [estimates(whole, group="all")] * bool(whole)
    summary = pd.concat(rows, ignore_index=True)
    return JointGrowth(summary=summary, notes=tuple(dict.fromkeys(notes)), curves=curves)


def _fish(
    age: ArrayLike, length: ArrayLike, groups: ArrayLike | None
) -> tuple[Floats, Floats, np.ndarray]:
    (lengths,) = vectors({"length": length})
    columns = np.atleast_2d(np.asarray(age).T)
    reads = np.column_stack(
        [vectors({"age": x, "length": lengths}, allow_missing=True)[0] for x in columns]
    )
    if np.isnan(reads).all(axis=1).any():
        raise InputError("Some fish have no age. Leave those rows out.")
    labels = np.full(len(lengths), "all") if groups is None else np.asarray(groups)
    if labels.shape != lengths.shape or pd.isna(labels).any():
        raise InputError("Every fish needs one group.")
    return reads, lengths, labels.astype(str).astype(object)


def _form(
    model: str,
    error: str,
    priors: Iterable[str],
    shared: list[str],
    birth_length: float | None,
    slope: float,
    newborns: bool,
) -> Form:
    require_choice("error", error, ERRORS)
    spec = models.specification(model)
    if spec.birth == "from_vb":
        raise InputError(
            f"{model} borrows its birth length. Give a prior on l0, or --birth-length."
        )
    fixed = {"slope": slope} if spec.family is models.TWO_PHASE else {}
    fixed |= {} if birth_length is None else {"l0": birth_length}
    named = {key.partition(":")[0] for key in (*priors, *shared)}
    by_location = spec.family.location in named
    if by_location and ("l0" in named or "l0" in fixed or newborns):
        raise InputError(f"{spec.family.location} and l0 say the same thing. Use one of them.")
    form = Form(spec.family, error, frozenset(), fixed, by_location)
    for name in shared:
        require_choice("parameter to share", name, (*form.curve_names, form.scatter))
    return replace(form, shared=frozenset([*shared, *["l0", form.scatter] * newborns]))


def _priors(
    priors: Mapping[str, Sequence[float]], form: Form, groups: list[str]
) -> dict[str, tuple[float, float]]:
    known = [*form.keys(groups[0]), *(key for x in groups for key in form.keys(x).values())]
    checked = {}
    for key, prior in priors.items():
        require_choice("parameter for a prior", key, tuple(dict.fromkeys(known)))
        name = key.partition(":")[0]
        if np.shape(prior) != (2,) or not np.isfinite(prior).all() or prior[1] <= 0:
            raise InputError(f"The prior on {key} takes MEAN,SD, with an SD above 0.")
        if name not in (form.family.location, "h") and (
            prior[0] < 0 or (prior[0] == 0 and name in ("linf", "k"))
        ):
            raise InputError(f"The prior on {key} needs a mean above 0, not {prior[0]:g}.")
        checked[key] = (float(prior[0]), float(prior[1]))
    return checked


def _ageing_cv(reads: Floats, given: float | None) -> tuple[float, list[str]]:
    estimated = given is None and reads.shape[1] > 1
    cv, notes = true_age.estimate_ageing_cv(reads) if estimated else (given or 0.0, [])
    if not 0 <= cv <= true_age.LARGEST_CV:
        remedy = "Check the columns of the reads." if estimated else "It is a share, as in 0.1."
        raise InputError(
            f"The ageing CV must be from 0 to {true_age.LARGEST_CV}, not {cv:.3g}. {remedy}"
        )
    if cv and (zeros := int((reads == 0).any(axis=1).sum())):
        notes.append(
            f"{zeros:,} fish have a read of 0, which an error in step with age cannot explain, so "
            "the mean of their reads counts as exact. --part-year adds the time since birth."
        )
    return cv, notes


def _cautions(group: str, curve: GroupCurve, error: str | None) -> list[str]:
    """The `error` cannot be checked if the residuals hold ageing error too."""
    notes, expected = [], curve.at_mode(curve.age)
    if error and (trend := residuals.scatter_trend(curve.length, expected, error)):
        fault, remedy = residuals.scatter_fault(trend, error)
        notes.append(f"{fault}, so the limits may not hold. {remedy}")
    if curve.at_mode(0)[0] < 0:
        notes.append("The curve is negative at age 0. A prior on l0, or newborns, prevent this.")
    if curve.mode["linf"] > 1.25 * curve.length.max():
        notes.append("The asymptote lies far beyond the largest fish: it is an extrapolation.")
    return notes if group == "all" else [f"{group}: {note}" for note in notes]


def _information(solutions: list[Solution], lengths: Floats, error: str) -> dict[str, float]:
    """Of the lengths, given the reads, so that they compare with those of `fit_growth`."""
    total = sum(x.mode.log_likelihood for x in solutions)
    total -= np.log(lengths).sum() if error == "lognormal" else 0
    count = sum(len(x.mode.names) for x in solutions)
    return {
        "log_likelihood": total,
        "aic": information.aic(total, count),
        "aicc": information.aicc(total, count, len(lengths)),
    }


def _test(
    form: Form,
    solutions: list[Solution],
    notes: list[str],
) -> dict[str, float]:
    """The likelihood ratio against one curve for all groups."""
    fish = {name: group for solution in solutions for name, group in solution.groups.items()}
    df = len(set(form.curve_names) - form.shared) * (len(fish) - 1)
    if not df:
        return {}
    if len(fish) > MOST_JOINED:
        notes.append(f"No test between groups: it needs at most {MOST_JOINED} of them.")
        return {}
    one = replace(form, shared=form.shared | set(form.curve_names))
    try:
        together = find_mode(one, fish, {}).log_likelihood
    except FitError:
        notes.append("The fit with a shared curve did not converge, so it is not tested.")
        return {}
    chi2 = max(2 * (sum(x.mode.log_likelihood for x in solutions) - together), 0)
    return {"lrt_chi2": chi2, "lrt_df": df, "lrt_p": stats.chi2.sf(chi2, df)}
