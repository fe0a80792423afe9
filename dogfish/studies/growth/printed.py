"""The printed growth curves, ready to compute with."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dogfish.growth import MODELS, length_at_age
from dogfish.growth.models import DEFAULT_SLOPE, specification
from dogfish.io.published import printed_rows, printed_values
from dogfish.stats.arrays import Floats, require_choice

TABLES = {"male": "3.4", "female": "3.5"}
DATA = ("observed", "back_calculated", "mean_back_calculated")
NUMBERED = dict(zip(("1", "2", "3a", "3b", "3c", "4", "5a", "5b", "5c", "6"), MODELS, strict=True))


@dataclass(frozen=True)
class Curve:
    """A printed curve: call it with ages for lengths in cm."""

    model: str
    parameters: Mapping[str, float]

    def __call__(self, age: ArrayLike, **changed: float) -> Floats:
        return length_at_age(age, self.model, **{**self.parameters, **changed})


@cache
def alaska_fits(sex: str, data: str) -> dict[str, dict[str, dict]]:
    """The rows of Table 3.4 or 3.5, by the number of the model and then by parameter."""
    require_choice("sex", sex, tuple(TABLES))
    require_choice("data", data, DATA)
    fits: dict[str, dict[str, dict]] = {}
    for row in printed_rows("tribuzio2010", f"table-{TABLES[sex]}"):
        if row["data"] == data:
            fits.setdefault(getattr(row["model"], "text", row["model"]), {})[row["parameter"]] = row
    return fits


def alaska_curve(sex: str, number: str = "1", data: str = "observed") -> Curve:
    """A Gulf of Alaska curve, by the number that Tribuzio gives its model."""
    require_choice("model number", number, tuple(NUMBERED))
    fits, model = alaska_fits(sex, data), NUMBERED[number]
    values = {name: row["value"] for name, row in fits[number].items() if name != "aic"}
    if "t0" in values:
        values.pop("l0", None)  # It is derived, and t0 is the estimate.
    births = {
        "fixed": printed_values("tribuzio2010", "inputs-3")["birth_length"],
        "from_vb": fits["1"]["l0"]["value"],
    }
    if birth := births.get(specification(model).birth):
        values["l0"] = birth
    return Curve(model, values)


def best_model(sex: str, data: str, among: tuple[str, ...] = tuple(NUMBERED)) -> list[str]:
    """The models that share the lowest printed AIC."""
    aic = {number: alaska_fits(sex, data)[number]["aic"]["value"] for number in among}
    return [number for number in aic if aic[number] == min(aic.values())]


def alaska_lengths(ages: ArrayLike, slope: float = DEFAULT_SLOPE) -> pd.DataFrame:
    """`length` at each `age` along every Gulf of Alaska curve, by `sex`, `data` and `model`.

    `best` marks the lowest printed AIC; of two that tie, it is the one that the text names.
    """
    return pd.concat(
        (
            pd.DataFrame(
                {"sex": sex, "data": data, "model": number, "age": np.asarray(ages)}
            ).assign(
                best=number == best_model(sex, data)[-1],
                length=alaska_curve(sex, number, data)(ages, slope=slope),
            )
            for sex, data, number in product(TABLES, DATA, NUMBERED)
        ),
        ignore_index=True,
    )


def regional_curves() -> list[tuple[dict, Curve]]:
    """Each row of Tribuzio's Table 3.6, with its curve."""
    return [
        (row, Curve("vb", {name: row[name] for name in ("linf", "k", "t0")}))
        for row in printed_rows("tribuzio2010", "table-3.6")
    ]


def atlantic_curve(row: Mapping) -> Curve:
    return Curve(row["model"], {name: row[name] for name in ("linf", "k", "l0")})


def atlantic_curves(sex: str) -> dict[str, Curve]:
    """The preferred curve of each Atlantic study in Passerotti's Table 3."""
    rows = printed_rows("passerotti2022", "table-3")
    return {row["study"]: atlantic_curve(row) for row in rows if row["sex"] == sex}


def reference_curves(sex: str) -> dict[str, Curve]:
    """The von Bertalanffy curves that new fish are set beside."""
    puget = [row for row in printed_rows("taylor2008", "table-5.4") if row["sex"] == sex][-1]
    return {
        "Gulf of Alaska, Tribuzio (2010)": alaska_curve(sex),
        "Puget Sound, Taylor (2008)": Curve("vb", {x: puget[x] for x in ("linf", "k", "t0")}),
        "Atlantic, Passerotti and McCandless (2022)": list(atlantic_curves(sex).values())[-1],
    }
