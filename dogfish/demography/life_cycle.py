"""The life history that a table of published parameters describes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from dogfish.demography.parameters import Section
from dogfish.errors import InputError
from dogfish.growth.models import GOMPERTZ, LOGISTIC, VON_BERTALANFFY
from dogfish.life_history import MORTALITY_ESTIMATORS, fraction_mature, natural_mortality
from dogfish.life_history.maturity import LOG_19
from dogfish.life_history.mortality import MORTALITY_ERROR
from dogfish.stats.arrays import Floats, require_choice

CURVES = {"vb": VON_BERTALANFFY, "gompertz": GOMPERTZ, "logistic": LOGISTIC}
CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0}
# For each table, the sets of estimates that are enough, and then those that may be added.
ESTIMATES = {
    "longevity": (["max_age"], ""),
    "growth": (["", "linf k l0", "linf k t0", "linf k"], ""),
    "maturity": (["a50 a95", "a50", "l50 l95", "intercept slope"], ""),
    "litter": (["mean", "intercept slope"], ""),
    "breeding": (["cycle", "pmax"], "gestation"),
    "mortality": (["", "m"], "cv"),
}
SETTINGS: dict[str, dict[str, Any]] = {
    "longevity": {"truncate": False},
    "growth": {"model": "vb", "unit": "cm"},
    "mortality": {"estimators": ["then_age"], "linf_unit": "cm"},
}
SIGNED = ("intercept", "slope", "t0")
MAY_BE_ZERO = ("cv", "l0", "gestation")
ESTIMATORS_CV = round(float(np.sqrt(np.expm1(MORTALITY_ERROR**2))), 2)
STEPS = 600


class Schedule(NamedTuple):
    """Columns (draws, 1), but for the daughters a year at each `age`, (draws, steps)."""

    age: Floats
    daughters: Floats
    adult_daughters: Floats
    m: Floats
    maturity: Floats
    max_age: Floats
    possible: np.ndarray


class LifeCycle:
    """Checks the tables of a parameter file, and turns them into schedules of births."""

    def __init__(self, tables: Mapping[str, Any]) -> None:
        self.settings: dict[str, Any] = {}
        self.sections: dict[str, Section] = {}
        if unknown := [name for name in tables if name not in ESTIMATES]:
            raise InputError(
                f"Unknown table {unknown[0]!r}. The tables are: {', '.join(ESTIMATES)}."
            )
        for name in ESTIMATES:
            self._read(name, tables.get(name, {}))
        self.centres = {name: section.centres for name, section in self.sections.items()}
        require_choice("[growth] model", self.settings["model"], tuple(CURVES))
        require_choice("[growth] unit", self.settings["unit"], tuple(CENTIMETRES))
        require_choice("[mortality] linf_unit", self.settings["linf_unit"], ("cm", "mm"))
        self.estimators = [] if "m" in self.centres["mortality"] else self.settings["estimators"]
        if "estimators" in tables.get("mortality", {}) and not self.estimators:
            raise InputError("[mortality] needs either m or estimators, and not both.")
        for estimator in self.estimators:
            require_choice("mortality estimator", estimator, MORTALITY_ESTIMATORS)
        self.cv = self.centres["mortality"].get("cv", ESTIMATORS_CV if self.estimators else 0)
        self.by_length = "l50" in self.centres["maturity"] or "slope" in self.centres["litter"]
        if self.by_length and len(self.centres["growth"]) < 3:
            raise InputError("Maturity or litters at length need [growth]: linf, k, and l0 or t0.")
        if "t0" in self.centres["growth"] and self.settings["model"] != "vb":
            raise InputError("[growth] takes t0 only for the model vb. Give l0.")
        if not self.schedule().possible.all():
            raise InputError(
                "These parameters describe no life cycle. [maturity] must rise, and reach 50% "
                "between birth and max_age, and adults must have litters."
            )

    def schedule(self, generator: np.random.Generator | None = None, size: int = 1) -> Schedule:
        """At the estimates, or for `size` draws of them. Half of the pups are female."""
        drawn = {name: section.draw(generator, size) for name, section in self.sections.items()}
        return self.schedule_of(drawn, generator)

    @np.errstate(all="ignore")
    def schedule_of(
        self, drawn: dict[str, dict[str, Floats]], generator: np.random.Generator | None = None
    ) -> Schedule:
        """From columns (draws, 1) of each table's estimates. A `generator` adds the error of M."""
        growth, ogive, litter, breeding = (
            drawn[x] for x in ("growth", "maturity", "litter", "breeding")
        )
        max_age = drawn["longevity"]["max_age"]
        step = max_age * (1 if self.settings["truncate"] else 2) / STEPS
        age = step * (np.arange(STEPS) + 0.5)
        cycle = breeding["cycle"] if "cycle" in breeding else 1 / breeding["pmax"]
        at_mating = age - breeding.get("gestation", cycle)
        if "l50" in ogive:
            delta = ogive["l95"] - ogive["l50"]
            mature = fraction_mature(self._length(growth, at_mating), ogive["l50"], delta)
            a50 = step * (self._length(growth, age) < ogive["l50"]).sum(axis=1, keepdims=True)
        else:
            a50 = ogive["a50"] if "a50" in ogive else -ogive["intercept"] / ogive["slope"]
            delta = (
                LOG_19 / ogive["slope"] if "slope" in ogive else ogive.get("a95", a50 + step) - a50
            )
            # No steeper than the steps of age can follow.
            mature = fraction_mature(at_mating, a50, np.maximum(delta, 1.5 * step))
        pups = litter.get("mean", 0.0)
        if "slope" in litter:
            pups = np.maximum(litter["intercept"] + litter["slope"] * self._length(growth, age), 0)
        daughters = pups * mature * (at_mating > 0) / (2 * cycle)
        m = self._mortality(drawn, a50, generator)
        positive = [
            x > 0
            for table in drawn.values()
            for key, x in table.items()
            if key not in SIGNED + MAY_BE_ZERO
        ]
        rules = [*positive, delta > 0, a50 > 0, a50 < max_age, m > 0, daughters[:, -1:] > 0]
        adult = (age > a50) & (age < max_age + step)
        litters = (pups * adult).sum(axis=1, keepdims=True) / adult.sum(axis=1, keepdims=True)
        return Schedule(
            age,
            daughters,
            litters / (2 * cycle),
            m,
            a50,
            max_age,
            np.asarray(np.hstack(rules).all(axis=1)),
        )

    def _read(self, name: str, table: Any) -> None:
        if not isinstance(table, Mapping):
            raise InputError(f"{name} must be a table: write [{name}] above its entries.")
        defaults = SETTINGS.get(name, {})
        for key, default in defaults.items():
            value = table.get(key, default)
            value = [value] if key == "estimators" and isinstance(value, str) else value
            if type(value) is not type(default):
                raise InputError(f"[{name}] {key} must be like {str(default).lower()}.")
            self.settings[key] = value
        given = {key: value for key, value in table.items() if key not in defaults}
        enough, optional = ESTIMATES[name]
        keys = set(given) - {"correlations", optional}
        if keys not in [set(names.split()) for names in enough]:
            choices = "; or ".join(names.replace(" ", ", ") for names in enough if names)
            others = ", ".join(filter(None, [optional, *defaults, "correlations"]))
            raise InputError(
                f"[{name}] has {', '.join(sorted(keys)) or 'no estimates'}, but takes {choices}. "
                f"It may also have {others}."
            )
        self.sections[name] = Section.of(name, given)
        for key, centre in self.sections[name].centres.items():
            if key not in SIGNED and (centre < 0 or (not centre and key not in MAY_BE_ZERO)):
                raise InputError(f"[{name}] {key} must be above 0, not {centre:g}.")
        if self.sections[name].centres.get("pmax", 1) > 1:
            raise InputError("[breeding] pmax is a share, at most 1. For years, give cycle.")

    def _length(self, growth: dict[str, Floats], age: Floats) -> Floats:
        linf, k = growth["linf"], growth["k"]
        l0 = growth["l0"] if "l0" in growth else -linf * np.expm1(k * growth["t0"])
        return CURVES[self.settings["model"]].curve(np.maximum(age, 0), linf, k, l0)

    def _mortality(
        self,
        drawn: dict[str, dict[str, Floats]],
        a50: Floats,
        generator: np.random.Generator | None,
    ) -> Floats:
        """Each draw takes one of the estimators; the estimate is their mean."""
        # The rules were fitted to von Bertalanffy's parameters, and no other curve's.
        growth = dict(drawn["growth"]) if self.settings["model"] == "vb" else {}
        if growth:
            units = (CENTIMETRES[self.settings[x]] for x in ("unit", "linf_unit"))
            growth["linf"] = growth["linf"] * next(units) / next(units)
        inputs = {**growth, **drawn["longevity"], "a50": a50}
        try:
            rates = [natural_mortality(name, **inputs) for name in self.estimators]
        except InputError as error:
            raise InputError(
                f"[mortality] {error} Its growth must be von Bertalanffy's. Or give m."
            ) from error
        choices = np.array(rates or [drawn["mortality"]["m"]])
        if generator is None:
            return choices.mean(axis=0)
        m = choices[generator.integers(len(choices), size=len(a50)), np.arange(len(a50))]
        spread = np.sqrt(np.log1p(self.cv**2))
        return m * generator.lognormal(-(spread**2) / 2, spread, m.shape)
