"""The result type that every fit returns."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.errors import InputError
from dogfish.stats.display import html_notes, html_table, text_table
from dogfish.stats.style import Axes


def estimates(
    values: Mapping[str, float],
    intervals: Mapping[str, ArrayLike] | None = None,
    errors: Mapping[str, float] | None = None,
    **labels: str | None,
) -> pd.DataFrame:
    """Tidy rows of `labels`, quantity, value, lower and upper; and se, if `errors` are given."""
    rows = []
    for quantity, value in values.items():
        lower, upper = np.asarray((intervals or {}).get(quantity, (np.nan, np.nan)), dtype=float)
        row = {"quantity": quantity, "value": float(value), "lower": lower, "upper": upper}
        error = {} if errors is None else {"se": float(errors.get(quantity, np.nan))}
        rows.append({**labels, **row, **error})
    return pd.DataFrame(rows)


@np.errstate(all="ignore")
def correlations(covariance: ArrayLike, names: Sequence[str]) -> pd.DataFrame:
    """The correlation matrix of the estimates in `names`, without those that were held fixed."""
    matrix = np.asarray(covariance, dtype=float)
    errors = np.sqrt(np.diag(matrix))
    table = pd.DataFrame(matrix / np.outer(errors, errors), list(names), list(names))
    return table.loc[errors != 0, errors != 0]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(ABC):
    """A finished analysis, which shows itself in a notebook and draws itself.

    Attributes
    ----------
    summary
        One row per estimate: `quantity`, `value`, and the 95% limits `lower` and `upper`. A fit
        adds the standard error, `se`. Columns `group`, `model` and `item` come first where a
        quantity occurs more than once.
    notes
        What a reader must know before using the estimates.
    """

    summary: pd.DataFrame
    notes: tuple[str, ...] = ()

    def value(self, quantity: str, **labels: str) -> float:
        """One estimate, as in ``result.value("linf", group="female", model="vb")``."""
        rows = self.summary
        chosen = np.ones(len(rows), bool)
        for column, label in {"quantity": quantity, **labels}.items():
            chosen &= column in rows and rows[column].to_numpy(object, na_value=np.nan) == label
        if chosen.sum() > 1 and "item" in rows and "item" not in labels:
            chosen &= rows["item"].isna().to_numpy()
        if chosen.sum() != 1:
            raise InputError(f"No single estimate is {quantity!r} {labels or ''}. See `summary`.")
        return float(rows["value"].iloc[chosen.argmax()])

    @abstractmethod
    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the result on `ax`, or on a new figure, and return the axes."""

    def __repr__(self) -> str:
        return "\n".join([text_table(self.summary, digits=4), *self.notes])

    def _repr_html_(self) -> str:
        return html_table(self.summary) + html_notes(self.notes)
