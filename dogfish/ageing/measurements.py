"""Agreement between repeated measurements, after Bland and Altman."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from dogfish import scipy_stats as stats
from dogfish.errors import InputError
from dogfish.stats import style
from dogfish.stats.arrays import Floats, vectors
from dogfish.stats.result import Result, estimates
from dogfish.stats.style import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MeasurementAgreement(Result):
    """Each pair's `mean` and `difference` (second minus first).

    `summary` holds `n`, the mean difference `bias` with its 95% interval, the `sd` of the
    differences, and `lower_limit` and `upper_limit`, between which 95% of them should fall.
    """

    mean: Floats
    difference: Floats

    def plot(self, ax: Axes | None = None) -> Axes:
        """The Bland–Altman plot."""
        ax = style.axes_or_new(ax)
        style.scatter(ax, self.mean, self.difference, style.BLUE)
        ends = {}
        for quantity in ("lower_limit", "bias", "upper_limit"):
            colour, line = (style.INK, "-") if quantity == "bias" else (style.VERMILION, "--")
            ax.axhline(self.value(quantity), color=colour, linestyle=line, linewidth=1)
            ends[quantity.replace("_", " ")] = (self.value(quantity), colour)
        style.label_ends(ax, ends)
        ax.set(xlabel="Mean of the two measurements", ylabel="Second − first")
        return ax


def bland_altman(first: ArrayLike, second: ArrayLike) -> MeasurementAgreement:
    """Bias and limits of agreement of two measurements of the same things.

    Checked against `scipy.stats.ttest_rel`.
    """
    a, b = vectors({"first": first, "second": second})
    if len(a) < 2:
        raise InputError("Limits of agreement need at least two pairs of measurements.")
    difference = b - a
    n, bias, sd = len(a), difference.mean(), difference.std(ddof=1)
    error = sd / n**0.5
    reach, spread = stats.t.ppf(0.975, n - 1) * error, stats.norm.ppf(0.975) * sd
    values = {"bias": bias, "sd": sd, "lower_limit": bias - spread, "upper_limit": bias + spread}
    return MeasurementAgreement(
        summary=estimates(
            {"n": n, **values}, {"bias": (bias - reach, bias + reach)}, {"bias": error}
        ),
        mean=(a + b) / 2,
        difference=difference,
    )
