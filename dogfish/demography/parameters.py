"""A paper's estimates, with their errors and correlations: checked, and drawn at random."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from dogfish.errors import InputError
from dogfish.stats.arrays import Floats

FORMS = "a number, {value = 10, se = 3}, {min = 2, max = 3}, or a list of values"
# Printed correlations are rounded.
ROUNDING = 1e-4


@dataclass(frozen=True)
class Section:
    """The estimates of one table. Each is fixed, normal, uniform, or one of a list.

    The `correlations` are among those with an `se`, in the order in which they are written.
    """

    centres: dict[str, float]
    entries: dict[str, Any]
    normal: list[str]
    root: Floats

    @classmethod
    def of(cls, name: str, table: Mapping[str, Any]) -> Self:
        entries = {key: entry for key, entry in table.items() if key != "correlations"}
        centres = {key: _centre(f"[{name}] {key}", entry) for key, entry in entries.items()}
        normal = [key for key, x in entries.items() if isinstance(x, Mapping) and "se" in x]
        matrix = table.get("correlations", np.eye(len(normal)))
        return cls(centres, entries, normal, _root(f"[{name}] correlations", matrix, normal))

    @property
    def correlated(self) -> bool:
        return not np.allclose(self.root, np.eye(len(self.root)))

    @property
    def uncertain(self) -> bool:
        return any(not _is_number(entry) for entry in self.entries.values())

    def draw(self, generator: np.random.Generator | None, size: int = 1) -> dict[str, Floats]:
        """Columns (size, 1) of each estimate: at its centre, if there is no `generator`."""
        values = {key: np.full((size, 1), centre) for key, centre in self.centres.items()}
        if generator is None:
            return values
        errors = generator.standard_normal((size, len(self.normal))) @ self.root.T
        for key, entry in self.entries.items():
            if key in self.normal:
                values[key] += entry["se"] * errors[:, [self.normal.index(key)]]
            elif isinstance(entry, list):
                values[key] = generator.choice(np.array(entry, dtype=float), (size, 1))
            elif isinstance(entry, Mapping) and "min" in entry:
                values[key] = generator.uniform(entry["min"], entry["max"], (size, 1))
        return values


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def _centre(where: str, entry: Any) -> float:
    if _is_number(entry):
        return float(entry)
    if isinstance(entry, list) and entry and all(map(_is_number, entry)):
        return float(np.mean(entry))
    if isinstance(entry, Mapping) and all(map(_is_number, entry.values())):
        if set(entry) - {"se"} == {"value"}:
            if entry.get("se", 0) < 0:
                raise InputError(f"{where} has a negative se.")
            return float(entry["value"])
        if set(entry) == {"min", "max"} and entry["min"] <= entry["max"]:
            return (entry["min"] + entry["max"]) / 2
    raise InputError(f"{where} must be {FORMS}.")


def _root(where: str, values: Any, names: list[str]) -> Floats:
    """A square root of a correlation matrix."""
    try:
        matrix = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    size = len(names)
    if matrix.shape != (size, size) or not np.isfinite(matrix).all():
        raise InputError(
            f"{where} must be a square matrix of numbers, {size} × {size}: a row and a column for "
            f"each estimate that has an se ({', '.join(names) or 'none has'})."
        )
    variances, axes = np.linalg.eigh((matrix + matrix.T) / 2)
    faults = {
        "it is not symmetric": np.abs(matrix - matrix.T) > ROUNDING,
        "its diagonal is not 1, as in a matrix of covariances": abs(np.diag(matrix) - 1) > ROUNDING,
        "an entry lies outside -1 to 1": np.abs(matrix) > 1 + ROUNDING,
        "it is not positive definite, so no estimates could have them all": variances < -ROUNDING,
    }
    for fault, found in faults.items():
        if found.any():
            raise InputError(
                f"{where} is not a valid correlation matrix: {fault}. Check each entry."
            )
    # The symmetric root, as the signs of eigenvectors differ between machines.
    return axes * np.sqrt(variances.clip(0)) @ axes.T
