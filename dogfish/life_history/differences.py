"""Whether groups, such as the sexes, need a line or an ogive each, or can share one."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc, fdtrc, log_expit

from dogfish.errors import FitError, InputError
from dogfish.life_history.maturity import Ogive, maturity_ogive
from dogfish.stats.regression import Line, fit_line


def compare_lines(lines: Sequence[Line]) -> dict[str, float]:
    """The F test of separate straight lines against one: `f`, `df`, `residual_df` and `p`.

    It takes the scatter about the line to be alike in the groups.

    Checked against the blacktip's sexes (Harry et al. 2019), and statsmodels' `anova_lm`.
    """
    _require_two(lines)
    pooled = fit_line(np.hstack([line.x for line in lines]), np.hstack([line.y for line in lines]))
    shared, *separate = (((x.y - x.predict(x.x)) ** 2).sum() for x in (pooled, *lines))
    df, residual_df = 2 * (len(lines) - 1), len(pooled.x) - 2 * len(lines)
    if sum(separate) <= 1e-20 * (pooled.y**2).sum():
        raise FitError(
            "The fish lie exactly on their lines, so there is no test. One column may have been "
            "computed from the other."
        )
    f = max(shared / sum(separate) - 1, 0) * residual_df / df
    return {"f": f, "df": df, "residual_df": residual_df, "p": fdtrc(df, residual_df, f)}


def compare_ogives(ogives: Sequence[Ogive]) -> dict[str, float]:
    """The fall in deviance from one maturity ogive to separate ones: `chi2`, `df` and `p`.

    Checked against the blacktip's sexes (Harry et al. 2019), and statsmodels' `Logit`.
    """
    _require_two(ogives)
    x, mature = np.hstack([(ogive.x, ogive.mature) for ogive in ogives])
    chi2 = max(_deviance(maturity_ogive(x, mature)) - sum(map(_deviance, ogives)), 0)
    df = 2 * (len(ogives) - 1)
    return {"chi2": chi2, "df": df, "p": chdtrc(df, chi2)}


def _deviance(ogive: Ogive) -> float:
    if ogive.penalised:
        # The unpenalised curve is a step, which misfits only the fish that lie on it.
        tied = ogive.mature[ogive.x == ogive.x[ogive.mature == 1].min()]
        return -2 * float(np.log(np.where(tied, tied.mean(), 1 - tied.mean())).sum())
    logit = ogive.value("intercept") + ogive.value("slope") * ogive.x
    return -2 * float(log_expit((2 * ogive.mature - 1) * logit).sum())


def _require_two(fits: Sequence[object]) -> None:
    if len(fits) < 2:
        raise InputError("A comparison needs the fits of two or more groups.")
