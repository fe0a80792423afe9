"""The posterior mode from several starts, with intervals from the Hessian."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import jax
import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.optimize import minimize
from scipy.special import logit
from tqdm import tqdm

from dogfish.errors import FitError, InputError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.model import Model
from dogfish.metapop.objective import bounded, evaluate, value_and_gradient
from dogfish.metapop.projection import Projection, project, quantities
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import check_replicates, interval

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_STARTS = 200
GUESSES = {"movement": 0.02, "a50": 0.3, "delta": 0.4, "retention": 0.8, "reporting": 0.3}
# The logit of a uniform prior has an SD of 1.8. Above this, the data add little to it.
VAGUE = 1.0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Fit(Projection):
    """A projection from the posterior mode, with 95% intervals from `draws`.

    Attributes
    ----------
    objective
        The negative log posterior at the mode, with the parameters on the logit scale.
    modes
        The objective that each start reached.
    draws, histories
        Every quantity by name, and the biomass with shape (draws, years, areas). They are from the
        normal approximation at the mode, or from `sample`.
    diagnostics
        After `sample`: each parameter's `r_hat` and effective sample size, `ess`.
    """

    objective: float
    modes: Floats
    draws: pd.DataFrame
    histories: Floats
    diagnostics: pd.DataFrame | None = None
    divergences: int | None = None
    _mode: Floats
    _root: Floats

    @property
    def standard_errors(self) -> pd.Series:
        """Of the parameters, from the Hessian by the delta method."""
        slopes = jax.jacfwd(bounded)(self._mode, arrays(self.model).prior)
        return pd.Series(np.linalg.norm(slopes @ self._root, axis=1), self.values.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The biomass of each area, with its 95% band."""
        ax = style.axes_or_new(ax)
        for (lower, upper), colour in zip(
            np.moveaxis(interval(self.histories), -1, 0) / 1000,
            style.colours(self.biomass).values(),
            strict=True,
        ):
            ax.fill_between(self.model.years, lower, upper, color=colour, alpha=0.2, linewidth=0)
        return super().plot(ax)


def in_parallel(work: Callable[[Any], Any], items: Iterable, name: str) -> list:
    """Threads share the compiled model, and JAX releases the interpreter while it runs."""
    jobs = [delayed(work)(item) for item in items]
    done = Parallel(n_jobs=-1, prefer="threads", return_as="generator")(jobs)
    return list(tqdm(done, name, len(jobs), disable=None, delay=1, leave=False))


def fit(
    model: Model, *, starts: int = 8, near: Fit | None = None, draws: int = 1000, seed: int = 0
) -> Fit:
    """Find the posterior mode, from `starts` that range from a small stock to a large one.

    The first start may be `near` the fit of a variant of the model, which is much faster. The mode
    is that of the parameters' logits, so it never lies on a bound.

    Checked against the coverage of its intervals on simulated data.
    """
    check_replicates(draws, seed)
    if not 1 <= starts <= MOST_STARTS:
        raise InputError(f"--starts must be from 1 to {MOST_STARTS}, not {starts}.")
    data = arrays(model)
    if not (len(model.indices) or len(model.compositions) or len(model.recaptures)):
        raise InputError("A fit needs indices, compositions or recaptures.")

    def objective(free: Floats) -> tuple[float, Floats]:
        value, gradient = jax.device_get(value_and_gradient(free, data))
        usable = np.isfinite(value) and np.isfinite(gradient).all()
        return (float(value), gradient) if usable else (1e300, np.zeros(len(free)))

    def descend(start: Floats, inverse_hessian: Floats) -> Any:
        with np.errstate(all="ignore"):
            return minimize(
                objective,
                start,
                jac=True,
                method="BFGS",
                options={"gtol": 1e-4, "hess_inv0": (inverse_hessian + inverse_hessian.T) / 2},
            )

    generator = np.random.default_rng(seed)
    points = [(point, 1e-3 * np.eye(len(point))) for point in _starts(model, starts, generator)]
    if near is not None:
        points[0] = (near._mode, near._root @ near._root.T)
    objective(points[0][0])  # Compiles once, before the threads all need it.
    ends = in_parallel(lambda point: descend(*point), points, "starts")
    best, modes = min(ends, key=lambda end: end.fun), np.sort([end.fun for end in ends])
    steps = 1e-5 * np.eye(len(best.x))
    hessian = np.array([objective(best.x + h)[1] - objective(best.x - h)[1] for h in steps]) / 2e-5
    curvature, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    if curvature[0] <= 0 or ((best.jac @ axes) ** 2 / curvature).sum() > 1e-2:
        raise FitError(
            "The fit did not converge. Try more --starts, or fix the parameters that the "
            "data cannot tell."
        )
    root = axes / np.sqrt(curvature)

    found = project(
        model, dict(zip(model.bounds.index, np.asarray(bounded(best.x, data.prior)), strict=True))
    )
    drawn = described(found, best.x + generator.standard_normal((draws, len(root))) @ root.T)
    notes = [*found.notes, *_cautions(found, modes, np.sqrt((root**2).sum(axis=1)))]
    drawn["notes"] = tuple(notes)
    return Fit(
        **vars(found) | drawn,
        objective=float(best.fun),
        modes=modes,
        _mode=best.x,
        _root=root,
    )


def fit_each(models: Mapping[Any, Model], **options: Any) -> dict[Any, Fit]:
    """Fit several models in parallel, with the options of `fit`."""
    fits = in_parallel(lambda model: fit(model, **options), models.values(), "fits")
    return dict(zip(models, fits, strict=True))


def described(found: Projection, free: Floats) -> dict[str, Any]:
    """The `draws`, `histories` and `summary` that follow from draws on the logit scale."""
    data, kept = arrays(found.model), ("biomass", "movement", "q")
    values = np.asarray(bounded(free, data.prior))
    stacks = {name: np.empty((len(values), *found._found[name].shape)) for name in kept}
    for i, row in enumerate(values):
        run = evaluate(row, data)
        for name in kept:
            stacks[name][i] = run[name]
    draws = pd.DataFrame(quantities(found.model, values, stacks))
    lower, upper = np.where(
        draws.columns.isin(found.model.settings.fixed), np.nan, interval(draws.to_numpy())
    )
    return {
        "draws": draws,
        "histories": stacks["biomass"],
        "summary": found.summary.assign(lower=lower, upper=upper),
    }


def _starts(model: Model, count: int, generator: np.random.Generator) -> Floats:
    data, kinds = jax.device_get(arrays(model)), model.bounds.index.str.split().str[0]
    shares = np.tile([GUESSES.get(kind, 0.5) for kind in kinds], (count, 1))
    caught = data.stock.removals.sum(axis=(0, 2))
    b0 = np.outer(np.geomspace(1, 10, count + 1)[:-1], caught + caught.mean() / 10 + 1000)
    logged = data.prior.logged
    shares[:, logged] = (np.log(b0) - data.prior.low[logged]) / (data.prior.high - data.prior.low)[
        logged
    ]
    return logit(np.clip(shares, 0.01, 0.95)) + generator.normal(
        0, np.where(logged, 0.15, 0.5), shares.shape
    )


def _cautions(found: Projection, modes: Floats, spread: Floats) -> list[str]:
    model, notes = found.model, []
    if (reached := int((modes < modes[0] + 0.01).sum())) < len(modes):
        notes.append(
            f"{reached} of {len(modes)} starts reached the best mode. The next is worse "
            f"by {modes[reached] - modes[0]:.1f}."
        )
    # The prior of a biomass spans five orders of magnitude, so its logit must be known more
    # closely.
    limits = np.where(model.bounds.index.str.startswith("b0 "), VAGUE / 4, VAGUE)
    if vague := [x for x in model.bounds.index[spread > limits] if x not in model.settings.fixed]:
        notes.append(
            f"The data say little about: {', '.join(vague)}. These rest largely on their priors."
        )
    if len(tags := found.recaptures().query("observed > 0 and expected < 1e-5")):
        notes.append(
            f"{tags['observed'].sum():,.0f} tags came back from where the model has no "
            "catch or no such fish. Check the catch and the links."
        )
    return notes
