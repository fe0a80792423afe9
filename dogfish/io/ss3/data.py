"""The data file of a Stock Synthesis model."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dogfish.io.ss3.reader import Reader

MID_YEAR, UNFISHED_YEAR = 7, -999
FISHERY, SURVEY = 1, 3


@dataclass
class Data:
    """Each row of `catch`, `indices`, `mean_weights` and `samples` names its `year` and `gear`."""

    years: range
    max_age: int
    fleets: list[str] = field(default_factory=list)
    fisheries: list[str] = field(default_factory=list)
    season_long: dict[str, int] = field(default_factory=dict)
    catch: dict[tuple[int, str], float] = field(default_factory=dict)
    indices: list[dict[str, Any]] = field(default_factory=list)
    mean_weights: list[dict[str, Any]] = field(default_factory=list)
    samples: list[dict[str, Any]] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)

    def fleet(self, file: Reader, number: float) -> str:
        if number not in range(1, len(self.fleets) + 1):
            file.fail(f"there is no fleet {number:g}.")
        return self.fleets[int(number) - 1]


def read_data(file: Reader) -> Data:
    first = file.whole("the first year", 0, 3000)
    years = range(first, file.whole("the last year", first + 1, first + 299) + 1)
    file.only("seasons", 1)
    file.only("months in the season", 12)
    file.only("subseasons", 2)
    file.only("spawning month", 1)
    file.only("number of sexes", 2)
    data = Data(years, file.whole("the oldest age", 2, 150))
    file.only("areas", 1)
    _fleets(file, data)
    _catch(file, data)
    _indices(file, data)
    file.only("discard data", 0)
    _mean_weights(file, data)
    _lengths(file, data)
    _ages(file, data)
    others = ("mean size at age", "environmental data", "size frequencies", "tags")
    for feature in (*others, "morph compositions", "selectivity priors"):
        file.only(feature, 0)
    file.end()
    return data


def _fleets(file: Reader, data: Data) -> None:
    for _ in range(file.whole("the number of fleets", 1, 24)):
        kind = file.only("bycatch or predator fleets", FISHERY, SURVEY)
        timing = file.only("a fleet's timing", 1, -1)
        file.only("a fleet's area", 1)
        file.only("catch in numbers", *([1] if kind == FISHERY else [1, 2]))
        file.only("catch multipliers", 0)
        if (name := file.word("a fleet's name")) in data.fleets:
            file.fail(f"two fleets are named {name!r}.")
        data.fleets.append(name)
        data.fisheries += [name] * (kind == FISHERY)
        if timing == -1:
            data.season_long[name] = file.line


def _catch(file: Reader, data: Data) -> None:
    data.catch = {(year, gear): 0.0 for gear in data.fisheries for year in data.years}
    for year, season, fleet, tonnes, _ in file.rows(5, "a catch"):
        file.require(season, "a catch's season", 1)
        gear = data.fleet(file, fleet)
        if year == UNFISHED_YEAR:
            file.require(tonnes, "an initial equilibrium catch", 0)
        elif tonnes < 0:
            file.fail("a catch cannot be negative.")
        elif (year, gear) in data.catch:
            data.catch[int(year), gear] += tonnes
        elif tonnes:
            file.refuse("a catch by a survey, or outside the model's years")


def _observation(file: Reader, data: Data, row: list[float], before: list) -> dict | None:
    """The year and gear of a row; None if the file leaves it out of the likelihood."""
    year, month, fleet = row[:3]
    if fleet < 0 or year not in data.years:
        file.note("this observation is not fitted (a negative fleet, or another year): left out.")
        return None
    file.require(month, "an observation's month", MID_YEAR)
    if (gear := data.fleet(file, fleet)) in data.season_long:
        file.refuse("observations over a whole season (timing -1)", data.season_long[gear])
    if any((x["year"], x["gear"]) == (year, gear) for x in before):
        file.refuse("two observations of one kind in a fleet's year")
    return {"year": int(year), "gear": gear}


def _positive(file: Reader, value: float, error: float) -> dict[str, float]:
    if min(value, error) <= 0:
        file.refuse("an observation or a standard error that is not above 0")
    return {"value": value, "cv": error}


def _indices(file: Reader, data: Data) -> None:
    units = {}
    for gear in data.fleets:
        file.number("an index's fleet")
        units[gear] = file.only("an index that is not of numbers or biomass", 0, 1)
        file.only("an index's error distribution", 0)
        file.number("an index's reporting")
    for row in file.rows(5, "an index"):
        if where := _observation(file, data, row, data.indices):
            data.indices.append(where | {"index": where["gear"]} | _positive(file, *row[3:]))
    seen = dict.fromkeys(x["gear"] for x in data.indices)
    data.settings["counted"] = [gear for gear in seen if units[gear] == 0]


def _mean_weights(file: Reader, data: Data) -> None:
    if not file.only("mean body size", 0, 1):
        return
    data.settings["mean_weight_df"] = file.number("the degrees of freedom")
    for row in file.rows(7, "a mean body size"):
        if where := _observation(file, data, row, data.mean_weights):
            file.require(row[3], "a partition of discards", 0, 2)
            file.require(row[4], "mean body length", 2)
            data.mean_weights.append(where | _positive(file, *row[5:]))


def _lengths(file: Reader, data: Data) -> None:
    file.only("the method of population length bins", 2)
    width, least, most = file.numbers(3, "the population length bins")
    data.settings["population_bins"] = [least, most, width]
    file.only("a model without length data", 1)
    least_size: dict[str, float] = {}
    for gear in data.fleets:
        if file.number("tail compression") >= 0:
            file.refuse("tail compression")
        added = file.number("the added share")
        if data.settings.setdefault("added_share", added) != added:
            file.refuse("an added share that differs among fleets")
        for feature in ("sexes combined in small bins", "compressed bins", "Dirichlet errors"):
            file.only(feature, 0)
        _, least_size[gear] = file.numbers(2, "the least sample size")
    edges = np.array(file.numbers(file.whole("the number of length bins", 2, 100), "a length bin"))
    if not np.allclose(np.diff(edges), edges[1] - edges[0]):
        file.refuse("length bins of unequal width")
    data.settings["length_bins"] = [float(x) for x in (edges[0], edges[-1], edges[1] - edges[0])]
    for row in file.rows(6 + 2 * len(edges), "a length sample"):
        if where := _observation(file, data, row, data.samples):
            (sexes, partition, size), counts = row[3:6], np.reshape(row[6:], (2, -1))
            file.require(sexes, "a length sample of one sex", 0, 3)
            file.require(partition, "a partition of discards", 0, 2)
            if size <= 0 or counts.min() < 0 or not counts.any():
                file.refuse("super-periods, or a sample that is empty or negative")
            if sexes == 0:  # Such a sample is in the females' columns, and often repeated.
                if not counts[0].any():
                    file.fail("a sample of combined sexes belongs in the females' columns.")
                if counts[1].any() and (counts[0] != counts[1]).any():
                    file.note("the sexes are combined, so the males' other counts are not used.")
                counts = counts[:1]
            shares = [
                (
                    ("female", "male")[sex] if sexes else None,
                    edges[i],
                    counts[sex, i] / counts.sum(),
                )
                for sex, i in np.argwhere(counts)
            ]
            sizes = {"size": size, "least": least_size[where["gear"]]}
            data.samples.append(where | sizes | {"shares": shares})


def _ages(file: Reader, data: Data) -> None:
    if not (bins := file.whole("the number of age bins", 0, 200)):
        return
    file.numbers(bins, "an age bin")
    errors = file.whole("the number of ageing errors", 0, 100)
    file.numbers(2 * errors * (data.max_age + 1), "an ageing error")
    file.numbers(7 * len(data.fleets) + 1, "the settings of age samples")
    for _ in file.rows(9 + 2 * bins, "an age sample"):
        file.refuse("age compositions")
