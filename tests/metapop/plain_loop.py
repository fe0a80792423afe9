"""The model again, as a plain NumPy loop that carries every area, sex, age and tag group."""

import numpy as np
from scipy import stats

from dogfish.demography import Leslie
from dogfish.metapop import biology


def held_back(share, start, limit):
    return (
        share
        if share <= start
        else start + (limit - start) * np.tanh((share - start) / (limit - start))
    )


class PlainLoop:
    """The tables are unpacked once, so that a run is the loop alone."""

    def __init__(self, model):
        self.model, self.settings = model, (s := model.settings)
        self.areas, self.gears, self.groups = (
            list(s.areas),
            list(s.gears),
            list(model.groups.itertuples()),
        )
        self.weight, self.births = (
            biology.size_at_age(s, model.years)[1],
            biology.births(s, model.years),
        )
        self.ages = np.arange(s.max_age + 1)
        # With one survival for all ages, it is 1 / λ of a stock in which no fish dies.
        halved = Leslie(np.full(len(self.ages), 0.5), self.births[0], plus_group=True)
        self.survival = 0.5 * np.exp(-halved.r)
        dead = model.catch["catch"] + s.discard_mortality * model.catch["discards"].fillna(0)
        self.dead = dict(
            zip(model.catch[["year", "area", "gear"]].itertuples(False, None), dead, strict=True)
        )
        self.releases = {
            year: list(rows.itertuples()) for year, rows in model.releases.groupby("year")
        }
        self.indices = [list(rows.itertuples()) for _, rows in model.indices.groupby("index")]
        self.samples = []
        for (measure, year, area, gear), rows in model.compositions.groupby(
            ["measure", "year", "area", "gear"]
        ):
            edges = [*biology.class_edges(s, measure), np.inf]
            by_sex = (rows[rows["sex"] == sex] for sex in s.sexes)
            counts = np.array(
                [np.histogram(x["value"], edges, weights=x["count"])[0] for x in by_sex]
            )
            self.samples.append((year, area, gear, biology.class_key(s, measure, year), counts))
        self.observed = {
            key: rows.groupby("area")["recaptured"]
            .sum()
            .reindex(self.areas, fill_value=0)
            .to_numpy()
            for key, rows in model.recaptures.groupby(["group", "year"])
        }

    def unfished(self, survival):
        numbers = survival**self.ages
        numbers[-1] /= 1 - survival
        return numbers

    def run(self, p):
        """Numbers by year as (areas, sexes, ages), selectivity, tags returned, and their fates."""
        s, areas, sexes = self.settings, self.areas, len(self.weight)
        b0 = np.array([p[f"b0 {a}"] for a in areas])
        select = {
            g: 1 / (1 + 19 ** ((p[f"a50 {g}"] - self.ages) / p[f"delta {g}"])) for g in self.gears
        }
        move = np.eye(len(areas))
        for a, b in s.links:
            for i, j in ((areas.index(a), areas.index(b)), (areas.index(b), areas.index(a))):
                move[j, i] = p[f"movement {a}-{b}"] * 2 * b0[j] / (b0[i] + b0[j])
                move[i, i] -= move[j, i]
        start = np.tile(self.unfished(self.survival), (sexes, 1))
        fish = np.zeros((1 + len(self.groups), len(areas), sexes, len(self.ages)))
        fish[0] = b0[:, None, None] * start / (start * self.weight[:, 0]).sum()
        census, returned, lost, names = (
            {},
            {},
            np.zeros(len(self.groups)),
            [g.Index for g in self.groups],
        )
        for y, year in enumerate(self.model.years):
            weight, census[year] = self.weight[:, y], fish.sum(axis=0)
            left = (census[year] * weight).sum(axis=(1, 2)) / b0
            half = np.zeros_like(fish)
            for row in self.releases.get(year, ()):
                a = areas.index(row.area)
                mix = (
                    census[year][a] * select[row.gear]
                    if np.isnan(row.age)
                    else np.tile(self.ages == row.age, (sexes, 1))
                )
                half[1 + names.index(row.group), a] += row.released / 2000 * mix / mix.sum()
            half[0] = -half.sum(axis=0)
            fish = np.einsum("ji,gisx->gjsx", move, fish + half)
            caught = np.zeros((len(fish), len(areas)))
            for a, area in enumerate(areas):
                wanted = {
                    g: self.dead.get((year, area, g), 0) / (fish[:, a] * select[g] * weight).sum()
                    for g in self.gears
                }
                total = sum(wanted.values())
                rate = sum(wanted[g] * select[g] for g in self.gears) * (
                    held_back(total, 0.7, 0.95) / total if total else 1
                )
                caught[:, a] = (fish[:, a] * rate).sum(axis=(1, 2))
                survival = self.survival + s.compensation * (1 - self.survival) * (1 - left[a])
                lost += (fish[1:, a] * (1 - rate) * (1 - survival)).sum(axis=(1, 2))
                fish[:, a] *= (1 - rate) * survival
            for g, group in enumerate(self.groups, 1):
                shed = fish[g] * (1 - p[f"retention {group.tag}"])
                fish[g] += half[g] - shed
                if year == group.last:
                    shed, fish[g] = shed + fish[g], 0
                fish[0] += shed - half[g]
                lost[g - 1] += shed.sum()
                if group.first <= year <= group.last:
                    returned[group.Index, year] = 1000 * p["reporting"] * caught[g]
            pups = (
                2 * fish[:, :, 0].sum(axis=0) @ self.births[y]
                if sexes == 2
                else fish[:, :, 0].sum(axis=0) @ self.births[y]
            )
            fish[..., -2] += fish[..., -1]
            fish = np.roll(fish, 1, axis=-1)
            fish[..., 0] = 0
            fish[0, :, :, 0] = pups[:, None] / sexes
        return census, select, returned, 1000 * lost

    def misfit(self, p):
        """Each negative log-likelihood from scipy.stats, up to a constant."""
        census, select, returned, _ = self.run(p)
        s, found = (
            self.settings,
            dict.fromkeys(["indices", "compositions", "tag areas", "tag totals"], 0.0),
        )

        def selected(year, area, gear):
            return census[year][self.areas.index(area)] * select[gear]

        for rows in self.indices:
            biomass = np.array(
                [
                    (
                        selected(x.year, x.area, x.gear)
                        * self.weight[:, int(x.year) - self.model.years[0]]
                    ).sum()
                    for x in rows
                ]
            )
            value, cv = np.array([(x.value, x.cv) for x in rows]).T
            q = np.exp(np.average(np.log(value / biomass), weights=cv**-2))
            found["indices"] -= stats.lognorm.logpdf(value, cv, scale=q * biomass).sum()
        for *place, key, counts in self.samples:
            seen = np.einsum("scx,sx->sc", key, selected(*place))
            shares = ((x / x.sum()).ravel() + 0.001 for x in (counts, seen))
            found["compositions"] += counts.sum() / s.sample_divisor * stats.entropy(*shares)
        for (group, year), expected in returned.items():
            observed, mean = (
                self.observed.get((group, year), 0 * expected),
                (expected := expected + 1e-6).sum(),
            )
            found["tag areas"] -= (
                stats.multinomial.logpmf(observed, observed.sum(), expected / mean)
                if observed.any()
                else 0
            )
            if year not in s.ignored_years:
                tau = s.overdispersion
                law = (
                    (stats.nbinom, mean / (tau - 1), 1 / tau) if tau > 1 else (stats.poisson, mean)
                )
                found["tag totals"] -= law[0].logpmf(observed.sum(), *law[1:])
        return found
