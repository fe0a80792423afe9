"""Checks on the arrays that methods are given."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dogfish.errors import InputError

Floats = NDArray[np.float64]


def vectors(named: Mapping[str, ArrayLike], *, allow_missing: bool = False) -> list[Floats]:
    """The named arrays as equally long vectors of finite, non-negative numbers."""
    checked = []
    for name, values in named.items():
        try:
            vector = np.asarray(values, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} must hold numbers only.") from error
        if vector.ndim != 1:
            raise InputError(f"{name} must be one column of numbers.")
        if np.isinf(vector).any() or (np.isnan(vector).any() and not allow_missing):
            raise InputError(f"{name} has missing or infinite values. Leave those rows out.")
        if (vector < 0).any():
            raise InputError(f"{name} has negative values. Leave those rows out.")
        checked.append(vector)
    if len({len(vector) for vector in checked}) > 1:
        raise InputError(f"{' and '.join(named)} must be equally long.")
    return checked


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from: {', '.join(choices)}.")
