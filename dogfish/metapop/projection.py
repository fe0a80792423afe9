"""A model run forward from given parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from dogfish.errors import InputError
from dogfish.metapop.arrays import arrays
from dogfish.metapop.backend import jax
from dogfish.metapop.biology import class_edges
from dogfish.metapop.model import SAMPLE, Model
from dogfish.metapop.objective import evaluate
from dogfish.stats import style
from dogfish.stats.arrays import require_choice
from dogfish.stats.display import listing
from dogfish.stats.result import Result
from dogfish.stats.style import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Projection(Result):
    """A stock's history under the parameter `values`.

    `summary` holds the parameters, and the `depletion` in the last year, each index's catchability
    `q`, and the yearly share `moving` each way. The area, gear, tag, link or index is the `item`.
    Depletion is all biomass as a share of the first year's, so it can pass 1: see `unfished`.
    """

    model: Model
    values: pd.Series
    _found: Mapping[str, Any]

    @property
    def biomass(self) -> pd.DataFrame:
        """Tonnes at the start of each year, by area."""
        return self._by_area("biomass")

    @property
    def depletion(self) -> pd.DataFrame:
        """The `biomass` as a share of the first year's, by area and for "all"."""
        biomass = self.biomass.assign(all=self.biomass.sum(axis="columns"))
        return biomass / biomass.iloc[0]

    @property
    def unfished(self) -> pd.DataFrame:
        """The `biomass` had nothing been caught. It moves if growth, maturity or litters do."""
        return pd.DataFrame(self._idle()["biomass"], self.biomass.index, self.biomass.columns)

    @property
    def uncaught(self) -> pd.DataFrame:
        """Tonnes of each year's catch that the stock could not supply."""
        return self._by_area("uncaught")

    @property
    def misfit(self) -> pd.Series:
        """The parts of the negative log-likelihood, and the penalty."""
        return pd.Series(self._found["misfit"], dtype=float)

    @property
    def survival(self) -> float:
        """The yearly survival that holds the unfished stock level."""
        return float(arrays(self.model).stock.survival)

    def series(self, area: str | None = None) -> pd.DataFrame:
        """One `area`, or all together, by year, up to the census after the last catch.

        The columns are `biomass` and `catch` (t), their ratio `harvest_rate`, and `spawning` output
        and `recruits` (thousands). `spawning_depletion` is against the first year's output, and
        `dynamic_depletion` against the same year's, had nothing been caught.
        """
        found, years, areas = self._found, self.model.years, tuple(self.model.settings.areas)
        if area is not None:
            require_choice("area", area, areas)
        here = np.array([area in (None, name) for name in areas])
        last = (found["final"][here] * np.asarray(arrays(self.model).stock.weight)[-1]).sum()
        biomass = np.append(found["biomass"] @ here, last)
        catch = np.append(found["caught"].sum(axis=2) @ here, np.nan)
        spawning = found["spawning"] @ here
        columns = {
            "biomass": biomass,
            "catch": catch,
            "harvest_rate": catch / biomass,
            "spawning": spawning,
            "recruits": found["recruits"] @ here,
            "spawning_depletion": spawning / spawning[0],
            "dynamic_depletion": spawning / (self._idle()["spawning"] @ here),
        }
        return pd.DataFrame(columns, pd.Index([*years, years[-1] + 1], name="year"))

    def selected(self, gear: str) -> pd.DataFrame:
        """The tonnes that a gear can catch."""
        tonnes = self._found["selected"][..., list(self.model.settings.gears).index(gear)]
        return pd.DataFrame(tonnes, self.biomass.index, self.biomass.columns)

    def indices(self) -> pd.DataFrame:
        """The model's indices, with the `biomass` behind each value and the value `expected`.

        For an index that is `counted`, the biomass is thousands of fish.
        """
        biomass, member = self._found["abundance"], np.asarray(arrays(self.model).indices.member)
        expected = self._found["q"] @ member * biomass
        return self.model.indices.assign(biomass=biomass, expected=expected)

    def compositions(self) -> pd.DataFrame:
        """The `observed` and `expected` share of each class, whose lower edge is its `value`."""
        data, settings, rows = (
            jax.device_get(arrays(self.model).compositions),
            self.model.settings,
            [],
        )
        for i, sample in enumerate(self.model.compositions[SAMPLE].drop_duplicates().to_numpy()):
            edges, cells = class_edges(settings, sample[0]), int(data.used[i].sum())
            sexes = np.repeat(settings.sexes, len(edges)) if cells > len(edges) else [None] * cells
            shares = zip(
                sexes,
                np.resize(edges, cells),
                data.observed[i],
                self._found["shares"][i],
                strict=False,
            )
            rows += [(*sample, data.size[i], *row) for row in shares]
        return pd.DataFrame(rows, columns=[*SAMPLE, "size", "sex", "value", "observed", "expected"])

    def recaptures(self) -> pd.DataFrame:
        """The tags `observed` and `expected` by `group`, `year` and `area`."""
        tags, groups = jax.device_get(arrays(self.model).tags), self.model.groups
        step, group, area = np.nonzero(np.broadcast_to(tags.fitted[..., None], tags.observed.shape))
        year = np.where(step < len(tags.year), groups["first"].to_numpy()[group] + step, np.nan)
        counts = {
            "observed": tags.observed[step, group, area],
            "expected": self._found["recaptures"][step, group, area],
        }
        return pd.DataFrame(
            {
                "group": groups.index[group],
                "year": year,
                "area": np.array(self.model.settings.areas)[area],
                **counts,
            }
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """The biomass of each area."""
        ax = style.axes_or_new(ax)
        for area, colour in style.colours(self.biomass).items():
            ax.plot(self.biomass[area] / 1000, color=colour, label=area)
        ax.set(xlabel="Year", ylabel="Biomass (1,000 t)", ylim=(0, None))
        style.label_lines(ax)
        return ax

    def _idle(self) -> Mapping[str, Any]:
        data = arrays(self.model)
        idle = data._replace(stock=data.stock._replace(removals=0 * np.array(data.stock.removals)))
        return jax.device_get(evaluate(self.values.to_numpy(), idle))

    def _by_area(self, name: str) -> pd.DataFrame:
        return pd.DataFrame(
            self._found[name], pd.Index(self.model.years, name="year"), self.model.settings.areas
        )


def quantities(model: Model, values: np.ndarray, found: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters and what follows from them, by name. Leading axes may hold draws."""
    areas, (first, last) = (
        list(model.settings.areas),
        np.moveaxis(found["biomass"][..., [0, -1], :], -2, 0),
    )
    ways = [pair for a, b in model.settings.links for pair in ((a, b), (b, a))]
    return {
        **dict(zip(model.bounds.index, values.T, strict=True)),
        "b0": first.sum(axis=-1),
        **{f"depletion {area}": x for area, x in zip(areas, (last / first).T, strict=True)},
        "depletion": last.sum(axis=-1) / first.sum(axis=-1),
        **{
            f"moving {a} to {b}": found["movement"][..., areas.index(b), areas.index(a)]
            for a, b in ways
        },
        **{
            f"q {name}": q
            for name, q in zip(model.indices["index"].unique(), found["q"].T, strict=True)
        },
    }


def project(model: Model, values: Mapping[str, float] | pd.Series) -> Projection:
    """Run a model from `values`, named as in `model.bounds`. Those that it fixes stay fixed."""
    given = pd.Series({**values, **model.settings.fixed}, dtype=float).reindex(model.bounds.index)
    if given.hasnans:
        raise InputError(f"A projection also needs: {listing(given.index[given.isna()], 30)}.")
    found = jax.device_get(evaluate(given.to_numpy(), arrays(model)))
    named = quantities(model, given.to_numpy(), found)
    rows = [
        (name.partition(" ")[2] or None, name.partition(" ")[0], float(x), np.nan, np.nan)
        for name, x in named.items()
    ]
    notes = [
        f"{area} cannot supply {short.sum():,.0f} t of its catch, from "
        f"{model.years[(short >= 0.5).argmax()]} on. That is penalised."
        for area, short in zip(model.settings.areas, found["uncaught"].T, strict=True)
        if short.max() >= 0.5
    ]
    summary = pd.DataFrame(rows, columns=["item", "quantity", "value", "lower", "upper"])
    return Projection(summary=summary, notes=tuple(notes), model=model, values=given, _found=found)
