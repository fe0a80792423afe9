"""`dogfish demography --specimens`: from one table of fish to a sustainable harvest."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dogfish.analyses.report import BOOTSTRAP, Report, about, lengths_in_cm
from dogfish.commands.demography import SPECIMENS
from dogfish.demography import Productivity, VitalRates, productivity
from dogfish.demography.specimens import Ingredient, growth_of, joint_draws, litter_of, maturity_of
from dogfish.demography.vital_rates import INGREDIENTS
from dogfish.errors import FitError, InputError
from dogfish.io.fields import SEX, optional
from dogfish.io.records import Records, open_table, select
from dogfish.io.states import Threshold, with_states
from dogfish.io.table import Source
from dogfish.life_history import natural_mortality
from dogfish.life_history.mortality import MORTALITY_ERROR
from dogfish.stats import style
from dogfish.stats.arrays import Floats
from dogfish.stats.bootstrap import check_replicates, interval, spread
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes
from dogfish.studies.demography.stocks import STOCKS, reference_rates, stock

COLUMNS = SPECIMENS.columns
OLDEST = 500
GIVEN = "given as"


@dataclass(frozen=True)
class Options:
    """What the user gives besides the fish. `analyse_demography` describes each."""

    growth: Sequence[float] | None = None
    maturity: Sequence[float] | None = None
    litter: Sequence[float] | None = None
    max_age: int | None = None
    stock: str | None = None
    mortality: float | str | Sequence[float | str] = (
        "hoenig",
        "jensen_maturity",
        "jensen_empirical",
        "longevity",
    )
    mortality_error: float | None = None
    cycle: float = 2.0
    birth_length: float | None = None
    temperature: float | None = None
    gsi: float | None = None
    mature_from: Threshold = None
    mature_codes: Iterable[str] = ()
    unstaged: Iterable[str] = ()

    def given(self) -> dict[str, dict[str, float]]:
        """The ingredients that stand in for estimates."""
        for name in ("cycle", "temperature", "gsi", "max_age"):
            if (value := getattr(self, name)) is not None and not 0 < value <= OLDEST:
                raise InputError(
                    f"--{name.replace('_', '-')} must be above 0 and at most {OLDEST}."
                )
        if not 0 <= (self.mortality_error or 0) <= 2:
            raise InputError("--mortality-error is the SD of log M, from 0 to 2.")
        found = {}
        if self.growth is not None:
            linf, k, t0 = _numbers(
                "growth",
                self.growth,
                "LINF,K,T0, with LINF and K above 0",
                3,
                lambda a, b, c: a > 0 < b and b * c < 100,
            )
            found["growth"] = {"linf": linf, "k": k, "l0": -linf * np.expm1(k * t0)}
        if self.maturity is not None:
            a50, a95 = _numbers(
                "maturity", self.maturity, "A50,A95, rising", 2, lambda a, b: 0 < a < b
            )
            found["maturity"] = {"x50": a50, "delta": a95 - a50}
        if self.litter is not None:
            line = _numbers("litter", self.litter, "INTERCEPT,SLOPE", 2, lambda a, b: True)
            found["litter"] = dict(zip(INGREDIENTS["litter"], line, strict=True))
        return found


OPTIONS = [field.name for field in fields(Options)]


def _numbers(
    name: str, values: Sequence[float], form: str, count: int, valid: Callable[..., bool]
) -> Sequence[float]:
    if len(values) != count or not np.isfinite(values).all() or not valid(*values):
        raise InputError(f"--{name} takes {form}.")
    return values


def analyse_specimens(
    source: Source,
    plus_group: bool,
    first_capture: float,
    bootstrap: int = BOOTSTRAP,
    seed: int = 0,
    **reading: Any,
) -> Report:
    check_replicates(bootstrap, seed)
    options = Options(**{name: reading.pop(name) for name in OPTIONS if name in reading})
    records = _females(source, options, reading)
    _check_lengths(records, options)
    groups, parts, notes, found = dict(records.groups()), [], [], {}
    for name, fish in groups.items():
        try:
            rates, draws, remarks = _vital_rates(
                fish.reset_index(drop=True), options, records.length_kind, bootstrap, seed
            )
            found[name] = productivity(replace(rates, plus_group=plus_group), draws, first_capture)
        except FitError as error:
            if len(groups) == 1:
                raise InputError(f"{records.name}: {error}") from error
            parts.append(estimates(dict.fromkeys(["lambda", "r", "f_limit"], np.nan), group=name))
            notes += about(name, [error])
        else:
            parts += [
                part.assign(group=name) for part in (found[name].summary, *_inputs(rates, draws))
            ]
            notes += about(name, [*remarks, *found[name].notes])
    tables = {"published": reference_rates({f"These fish, {name}": x for name, x in found.items()})}
    figures = {"r": partial(_plot, found)} if found else {}
    if any("share_of_variance" in set(x.summary["quantity"]) for x in found.values()):
        figures["spread"] = partial(_plot_spread, found)
    return Report.of(records, parts, notes, tables, figures)


def _check_lengths(records: Records, options: Options) -> None:
    """A published stock and Pauly's rule take lengths in cm."""
    if records.frame["length"].isna().all():
        return
    pauly = "pauly_length" in np.atleast_1d(np.array(options.mortality, dtype=object))
    if pauly and records.length_kind not in (None, "total") and options.growth is None:
        raise InputError(
            f"Pauly's M takes total length, and these are {records.length_kind} lengths. Convert "
            "them, or choose another --mortality."
        )
    if options.stock and not lengths_in_cm(replace(records, length_kind=None))[0]:
        raise InputError(
            "A published stock is in cm, and these lengths are not. Use --length-unit."
        )
    if pauly and not lengths_in_cm(replace(records, length_kind=None))[0]:
        raise InputError(
            "Pauly's M takes lengths in cm, and these may not be. Name their unit with "
            "--length-unit."
        )


def _females(source: Source, options: Options, reading: Any) -> Records:
    table = open_table(source, COLUMNS, reading)
    by_sex = "by" not in reading or SEX.matches(reading["by"])
    records = select(table, COLUMNS if by_sex else [*COLUMNS, optional(SEX)], reading)
    if records.frame.columns.intersection([field.name for field in COLUMNS]).empty:
        raise InputError(f"{records.name} has no age, length, maturity or litter. See --column.")
    sex = records.frame.get("group" if by_sex else "sex", pd.Series("all", records.frame.index))
    if sex.isin(["all", np.nan]).all():
        remark = "No sex is given, so every fish counts as female."
        records = replace(records, remarks=(*records.remarks, remark))
    else:
        records = records.without(sex != "female", "not of females")
    if "mature" in records.frame:
        records = with_states(
            records, "mature", options.mature_from, options.unstaged, options.mature_codes
        )
    frame = records.frame.reindex(
        columns=["group", *(field.name for field in COLUMNS if not field.repeats)]
    )
    known = frame.notna()
    useful = known["age"] | (known["length"] & (known["mature"] | (frame["litter"] > 0)))
    return replace(records, frame=frame).without(~useful, "with no age, maturity or litter to use")


def _vital_rates(
    fish: pd.DataFrame, options: Options, length_kind: str | None, count: int, seed: int
) -> tuple[VitalRates, dict[str, Floats], list[str]]:
    """Each ingredient from an option, else from the fish, else from the named stock."""
    given, lender = options.given(), stock(options.stock) if options.stock else None
    by_length = "maturity" not in given and fish.dropna(subset=["age", "mature"]).empty
    estimators: dict[str, Callable[[], Ingredient]] = {
        "growth": partial(growth_of, fish, options.birth_length),
        "maturity": partial(maturity_of, fish, "length" if by_length else "age"),
        "litter": partial(litter_of, fish),
    }
    values: dict[str, Any] = {"cycle": options.cycle}
    fitted, notes, borrowed = [], [], []
    for name, estimate in estimators.items():
        if name in given:
            values |= given[name]
            notes.append(f"{name.title()} is as given, with no uncertainty.")
            continue
        needs = {"growth": ["age", "length"], "maturity": ["mature"], "litter": ["litter"]}[name]
        try:
            if fish.dropna(subset=needs).empty:
                raise FitError(f"No fish has {' and '.join(needs)}.")
            fitted.append(ingredient := estimate())
        except FitError as error:
            if lender is None:
                raise FitError(
                    f"The fish cannot give {name}. {error} Give --{name}, or borrow it with "
                    f"--stock {'|'.join(STOCKS)}."
                ) from error
            values |= {x: getattr(lender, x) for x in INGREDIENTS[name]}
            borrowed += [name] * (name != "maturity")
            notes.append(
                f"{name.title()} is from the stock {options.stock}, with no uncertainty. {error}"
            )
        else:
            values |= ingredient.values | ({"by_length": by_length} if name == "maturity" else {})
            measure = " by length" * (name == "maturity" and by_length)
            notes += [
                f"{name.title()}{measure} is from {len(ingredient.rows):,} of these fish.",
                *ingredient.notes,
            ]

    # Growth, litters and an ogive by length must all rest on one kind of length.
    own = len(borrowed) == 1 or (borrowed and values.get("by_length"))
    if own and length_kind not in (None, "total"):
        raise InputError(
            f"These are {length_kind} lengths, and the {borrowed[0]} of the stock {options.stock} "
            f"is on total length. Convert the lengths, or give --{borrowed[0]} on {length_kind} "
            "length."
        )
    values["max_age"], note = _max_age(fish, options, lender)
    draws, failures = joint_draws(fish.index, fitted, count, seed) if fitted else ({}, [])
    size = len(next(iter(draws.values()))) if draws else count
    values["mortality"], draws["mortality"], about_m = _mortality(
        values, draws, options, size, seed
    )
    timing = (
        f"A mature female has a litter every {options.cycle:g} years, and half the pups are "
        "female. The census follows the births, so a female that is mature at one age first bears "
        "a year later, if she survives. A longer gestation lowers r; add it to the ages in "
        "--maturity to see by how much."
    )
    return VitalRates(**values), draws, [*notes, note, *about_m, *failures, timing]


def _mortality(
    values: dict[str, Any], draws: dict[str, Floats], options: Options, size: int, seed: int
) -> tuple[float, Floats, list[str]]:
    """M, its draws and notes. A draw takes one of the choices, and that choice's own error."""
    choices = _mortalities(values, options)
    drawn = [np.broadcast_to(x, size) for x in _mortalities(values | draws, options).values()]
    errors = np.array([0 if name.startswith(GIVEN) else MORTALITY_ERROR for name in choices])
    if options.mortality_error is not None:
        errors = np.full(len(choices), options.mortality_error)
    generator = np.random.default_rng([seed, 1])
    picked = generator.integers(len(drawn), size=size)
    rates = np.array(drawn)[picked, np.arange(size)] * generator.lognormal(0, errors[picked])

    listed = ", ".join(f"{value:.3f} ({name})" for name, value in choices.items())
    notes = [f"M is the mean of {listed}; each draw takes one of them."]
    if errors.any():
        source = (
            "as given"
            if options.mortality_error
            else "which Hamel and Cope (2022) give for 5.4 / maximum age; see --mortality-error"
        )
        notes.append(
            f"M is drawn with lognormal error: an SD of {errors.max():g} in log M, {source}."
        )
    if not errors.all():
        notes.append(
            f"The limits and p_decline leave out the error of {'a given ' * bool(errors.any())}M, "
            f"so they are too sure. --mortality-error {MORTALITY_ERROR} adds that of an estimate."
        )
    return float(np.mean(list(choices.values()))), rates, notes


def _max_age(fish: pd.DataFrame, options: Options, lender: VitalRates | None) -> tuple[int, str]:
    if options.max_age is not None:
        return int(options.max_age), f"The last age is {options.max_age}, as given."
    if 0 < (oldest := fish["age"].max()) <= OLDEST:
        return int(np.ceil(oldest)), (
            f"The last age is that of the oldest fish, {oldest:g}. A small or a fished sample "
            "understates it, and so overstates M; --max-age sets it."
        )
    if lender is None or oldest > OLDEST:
        raise FitError(f"The fish give no last age from 1 to {OLDEST}. Give --max-age.")
    return lender.max_age, f"The last age is {lender.max_age}, from the stock {options.stock}."


@np.errstate(all="ignore")
def _mortalities(values: dict[str, Any], options: Options) -> dict[str, Any]:
    linf, k, x50 = values["linf"], values["k"], values["x50"]
    t0 = np.log(1 - values["l0"] / linf) / k
    a50 = t0 - np.log(1 - x50 / linf) / k if values.get("by_length") else x50
    # A curve that never reaches the length at maturity leaves that age at the last one.
    a50 = np.clip(np.nan_to_num(a50, nan=values["max_age"]), 0.5, values["max_age"])
    inputs = vars(options) | {
        "linf": linf,
        "k": k,
        "t0": t0,
        "a50": a50,
        "max_age": values["max_age"],
    }
    found = {}
    for choice in np.atleast_1d(np.array(options.mortality, dtype=object)):
        try:
            rate = float(choice)
        except ValueError:
            found[choice] = natural_mortality(choice, **inputs)
        else:
            if not 0 < rate < 10:
                raise InputError(f"--mortality must be above 0 and below 10 a year, not {choice}.")
            found[f"{GIVEN} {choice}"] = rate
    if not found:
        raise InputError("--mortality needs a value or the name of an estimator.")
    return found


def _inputs(rates: VitalRates, draws: dict[str, Floats]) -> Iterable[pd.DataFrame]:
    shown = {"x50": "l50" if rates.by_length else "a50"}
    for ingredient, names in INGREDIENTS.items():
        values = {shown.get(name, name): getattr(rates, name) for name in names}
        limits = {shown.get(name, name): interval(draws[name]) for name in names if name in draws}
        errors = {shown.get(name, name): spread(draws[name]) for name in names if name in draws}
        yield estimates(values, limits, errors, item=ingredient)


def _plot(found: dict[str, Productivity], ax: Axes) -> None:
    if len(found) == 1:
        next(iter(found.values())).plot(ax)
        return
    for place, result in enumerate(found.values()):
        r = result.summary.set_index("quantity").loc["r"]
        ax.plot([r["lower"], r["upper"]], [place, place], r["value"], place, "o", color=style.BLUE)
    ax.axvline(0, color=style.GREY, linestyle="--", linewidth=1)
    ax.set_yticks(range(len(found)), map(style.plain, found))
    ax.set(xlabel="Rate of increase r (per year), with 95% limits")


def _plot_spread(found: dict[str, Productivity], ax: Axes) -> None:
    rows = {name: x.summary.query("quantity == 'share_of_variance'") for name, x in found.items()}
    shares = pd.DataFrame(
        {style.plain(name): 100 * x.set_index("item")["value"] for name, x in rows.items()}
    )
    shares.plot.barh(ax=ax, color=list(style.colours(found).values()), legend=len(found) > 1)
    ax.set(xlabel="Share of the variance in r (%)", ylabel="")
