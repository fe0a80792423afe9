"""The maximum or the posterior of a joint growth model, and whether the fish support it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dogfish import scipy_stats as stats
from dogfish.errors import FitError
from dogfish.growth.joint_model import Form, Group, fish_terms
from dogfish.growth.likelihood import Sample, maximise
from dogfish.growth.models import DEFAULT_SLOPE
from dogfish.growth.search import starts_for
from dogfish.stats.arrays import Floats
from dogfish.stats.likelihood import Likelihood, Model, maximum_likelihood
from dogfish.stats.posterior import Posterior, sample_posterior

Priors = Mapping[str, tuple[float, float]]
ADVICE = "Add younger or older fish, or give a prior on linf and l0 (--prior)."
# Up to this CV of the asymptote the likelihood is near enough normal to need no profile.
NEARLY_NORMAL = 0.02


@dataclass(frozen=True)
class Solution:
    """The `mode`, the `posterior` if there are priors, and profile `limits` where they matter."""

    groups: Mapping[str, Group]
    mode: Likelihood
    posterior: Posterior | None
    limits: Mapping[str, Floats]
    notes: tuple[str, ...]


def solve(
    form: Form, groups: Mapping[str, Group], priors: Priors, seed: int, draws: int
) -> Solution:
    names = {key: name for group in groups for name, key in form.keys(group).items()}
    own = {key: prior for key, x in names.items() if (prior := priors.get(key, priors.get(x)))}
    fish = sum(len(group.age) for group in groups.values())
    if fish <= len(names) - len(own) + 1:
        raise FitError(f"{fish} fish are too few for {len(names)} parameters. {ADVICE}")
    mode = find_mode(form, groups, own)
    if _coarse(form, groups, mode):
        groups = {name: group.refined() for name, group in groups.items()}
        mode = find_mode(form, groups, own)
        if _coarse(form, groups, mode):
            raise FitError(
                "The ageing error alone explains the scatter of length, and leaves none to the "
                f"fish. Check the ageing CV, or give a prior on {form.scatter}."
            )
    limits = _require_support(mode, names)
    if not own:
        return Solution(groups, mode, None, limits, ())

    positive = [key for key, (low, _) in _bounds(form, groups, own).items() if low >= 0]
    start = {
        key: max(x, own[key][1] / 10) if key in own and key in mode.on_bound else x
        for key, x in mode.values.items()
    }
    terms = _terms(form, groups, own)
    posterior = sample_posterior(terms, start, positive, seed=seed, draws=draws, advice=ADVICE)
    notes = _rests_on_priors(form, posterior, names, own) + _conflict(form, groups, mode, own)
    return Solution(groups, mode, posterior, {}, tuple(notes))


def find_mode(
    form: Form,
    groups: Mapping[str, Group],
    priors: Priors,
    start: Mapping[str, float] | None = None,
) -> Likelihood:
    return maximum_likelihood(
        _terms(form, groups, priors),
        start or _start(form, groups, priors),
        bounds=_bounds(form, groups, priors),
        advice=f"Most likely the asymptote is not identified. {ADVICE}",
    )


def _columns(mode: Likelihood) -> dict[str, Floats]:
    return {key: np.array([[x]]) for key, x in mode.values.items()}


def _coarse(form: Form, groups: Mapping[str, Group], mode: Likelihood) -> bool:
    return any(x.coarse(form, form.of_group(name, _columns(mode))) for name, x in groups.items())


def _terms(form: Form, groups: Mapping[str, Group], priors: Priors) -> Model:
    def terms(**values: Floats) -> Floats:
        beliefs = [((values[key] - mean) / sd) ** 2 / 2 for key, (mean, sd) in priors.items()]
        return np.hstack([*fish_terms(form, groups, values), *beliefs])

    return terms


def _bounds(
    form: Form, groups: Mapping[str, Group], priors: Priors
) -> dict[str, tuple[float, float]]:
    bounds = {}
    for group, fish in groups.items():
        for name, key in form.keys(group).items():
            largest = max(fish.length.max(), priors.get(key, (0, 0))[0])
            bounds[key] = {
                "linf": (0, 10 * largest),
                "k": (0, np.inf),
                # Without a prior, the curve may be negative at birth, as in least squares.
                "l0": (0 if key in priors else -np.inf, np.inf),
                "h": (-np.inf, 1),
                "th": (fish.age.min(), fish.age.max()),
                form.scatter: (0, np.inf),
            }.get(name, (-np.inf, np.inf))
    return bounds


@np.errstate(all="ignore")
def _start(form: Form, groups: Mapping[str, Group], priors: Priors) -> dict[str, float]:
    """Least squares on each group's mean reads, with a prior's parameter held at its mean."""
    family, found = form.family, dict[str, list[float]]()
    for group, fish in groups.items():
        keys, means = form.keys(group), Sample.of(fish.age, fish.length, False).means
        held = {name: priors[key][0] for name, key in keys.items() if key in priors} | {
            **form.fixed
        }
        if "l0" in held and "l0" not in form.fixed:
            held["l0"] = max(held["l0"], priors[keys["l0"]][1] / 10)
        starts = starts_for(family, means, held.get("l0"), held.get("slope", DEFAULT_SLOPE))
        for column, name in enumerate(family.parameters):
            starts[:, column] = held.get(name, starts[:, column])
        free = [i for i, name in enumerate(family.parameters) if name not in held]
        if free:
            fits = maximise(family, means, starts, free)
            linf, k = fits.parameters.T[:2]
            rising = (k > 0) & (linf > 0) & (linf < 10 * max(fish.length.max(), starts[0, 0]))
            scores = np.where(rising, fits.log_likelihood, -np.inf)
            starts = fits.parameters[[scores.argmax()]] if np.isfinite(scores.max()) else starts
        best = starts[[len(starts) // 2]]
        if (
            form.error != "normal"
            and "l0" not in form.fixed
            and family.predict(means.ages, best).min() <= 0
        ):
            best[0, 2] = fish.length.min() / 2
        expected = family.predict(fish.age, best)[0]
        scale = 1 if form.error == "normal" else fish.length
        values = {name: float(x[0]) for name, x in family.named(best).items()}
        values[form.scatter] = np.sqrt(np.mean(((fish.length - expected) / scale) ** 2))
        if values[form.scatter] < 1e-7 * np.mean(fish.length / scale) and not form.shared:
            raise FitError(
                "The fish lie exactly on a curve, so there is no scatter to weigh them by."
            )
        for name, key in keys.items():
            found.setdefault(key, []).append(values[name])
    return {key: float(np.mean(values)) for key, values in found.items()}


def _require_support(mode: Likelihood, names: Mapping[str, str]) -> dict[str, Floats]:
    """Refuse an asymptote or a k that the fish leave open. Returns any profile limits."""
    open_ended = FitError(
        f"The asymptote is not identified: these fish do not show where growth levels off. {ADVICE}"
    )
    cv = {key: error / abs(mode.values[key] or 1) for key, error in mode.errors.items()}
    linfs = [key for key, name in names.items() if name == "linf"]
    if not mode.identified or not all(cv[key] < 0.5 for key in linfs):
        raise open_ended
    if not all(cv[key] < 1 for key, name in names.items() if name == "k"):
        raise FitError(f"The growth coefficient k is not identified. {ADVICE}")
    if stuck := [key for key in mode.on_bound if names[key] != "l0"]:
        raise FitError(f"The estimate of {names[stuck[0]]} lies on its bound. Try a simpler model.")
    if max(cv[key] for key in linfs) < NEARLY_NORMAL:
        return {}
    limits = mode.profile([key for key, name in names.items() if name not in ("cv", "sigma")])
    if not all(limits[key][1] < 4 * mode.values[key] for key in linfs):
        raise open_ended
    return limits


def _rests_on_priors(
    form: Form, posterior: Posterior, names: Mapping[str, str], priors: Priors
) -> list[str]:
    unmoved, notes = [], []
    for key, (mean, sd) in priors.items():
        low = -np.inf if names[key] in (form.family.location, "h") else -mean / sd
        before, variance = stats.truncnorm.stats(low, np.inf, mean, sd)
        after, error = posterior.delta(lambda key=key, **values: values[key])
        if error**2 > 0.8 * variance and (after - before) ** 2 < variance:
            unmoved.append(key)
        elif (share := float(error[0] ** 2 / variance)) > 0.2:
            notes.append(
                f"The prior gives about {min(share, 1):.0%} of what is known of {names[key]}, so "
                "the limits hold only if the prior does."
            )
    if all(key in unmoved for key, name in names.items() if name in form.curve_names):
        raise FitError(
            "The priors overwhelm the data: these fish move no parameter of the curve. Widen the "
            "priors, or add fish."
        )
    return notes + [
        f"The prior on {names[key]} overwhelms the data, so that estimate is little more than the "
        "prior itself. Try other values, to see what else moves with it."
        for key in unmoved
    ]


def _conflict(
    form: Form, groups: Mapping[str, Group], mode: Likelihood, priors: Priors
) -> list[str]:
    """What the priors cost in likelihood is χ², if they and the curve are right."""
    try:
        free = find_mode(form, groups, {}, mode.values).log_likelihood
    except FitError:
        free = -_terms(form, groups, {})(**_columns(mode)).sum()
    chi2 = 2 * (free - mode.log_likelihood)
    if stats.chi2.sf(chi2, len(priors)) > 0.01:
        return []
    return [
        f"The priors and the fish disagree (χ² {chi2:.3g} on {len(priors)} df), so the estimates "
        "are a compromise and their limits too narrow. Check the priors and their unit, the "
        "shape of the curve, and whether the gear takes every size at each age."
    ]
