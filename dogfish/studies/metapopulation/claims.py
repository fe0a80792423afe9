"""The printed results of the metapopulation model."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_values
from dogfish.studies.areas import AREAS
from dogfish.studies.claims import Claim, Place, Recovery, Results, rounded
from dogfish.studies.metapopulation import fits, printed, public
from dogfish.studies.metapopulation.printed import CASES, SOURCE, estimates

DATA = "The indices, compositions and yearly recaptures are not printed."
PROJECTED = "Table 5.7 is projected over the public catches, with one curve of weight at length."
WEIGHT = "one curve of weight at length serves all years."
# The depletions that our projection misses by more than 10%.
DIFFERENT = {"A", "B depletion USC", "B depletion WCVI", "B depletion"}


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-5")
    for case in CASES:
        yield from _parameters(case)
        yield from _derived(case)
    yield from _text(text)


def _parameters(case: str) -> Iterator[Claim]:
    table, rows, fit = Place(SOURCE, "Table 5.7"), estimates(case), fits.mode("A")
    size = len(fit.model.indices) + len(fit.model.recaptures) + len(fit.model.compositions)
    for name, row in rows.items():
        claim = (f"{case} {name}", f"{name}, Case {case}", row["value"])
        if name == "b0":
            yield table.check(
                *claim, rounded(lambda *x: sum(x), *(rows[f"b0 {area}"]["value"] for area in AREAS))
            )
        elif row["lower"] is not None:
            recovery, unit = None, 1000 if name.startswith("b0") else 1
            if case == "A" and name in fit.values:
                recovery = Recovery(
                    row["value"], fit.values[name] / unit, fit.standard_errors[name] / unit, size
                )
            yield table.needs_data(
                *claim, f"{DATA} Its interval is {row['lower']:g} to {row['upper']:g}.", recovery
            )


def _moving(start: float, end: float, neutral: float) -> float:
    from dogfish.metapop.dynamics import movement_matrix

    return movement_matrix(np.array([start, end]), np.array([neutral]), 1 - np.eye(2)[None])[0][
        1, 0
    ]


def _derived(case: str) -> Iterator[Claim]:
    table, given = (
        Place(SOURCE, "Table 5.8"),
        {name: row["value"] for name, row in estimates(case).items()},
    )
    projected = public.projected(case) if is_downloaded(*public.CATCH_FILES) else None
    for name, row in estimates(case, "5.8").items():
        check = partial(table.check, f"{case} {name}", f"{name}, Case {case}", row["value"])
        kind, *areas = name.replace(" to ", " ").split()
        if kind == "moving":
            links = (f"movement {a}-{b}" for a, b in (areas, areas[::-1]))
            neutral = next(given[link] for link in links if link in given)
            share = rounded(_moving, *(given[f"b0 {area}"] for area in areas), neutral)
            yield check(
                share,
                "approximate",
                reading="Eq. 5.9 has the destination's biomass above the line, as Eq. "
                "5.7 requires.",
            )
        elif kind == "depletion":
            value = (
                projected.value(kind, **({"item": areas[0]} if areas else {}))
                if projected
                else None
            )
            expected: Any = "differs" if {case, f"{case} {name}"} & DIFFERENT else "approximate"
            yield check(
                value,
                expected,
                reading=PROJECTED,
                public=True,
                note="The study's own catches after 1968 are lost from our scan.",
            )
        elif case == "A":
            note = (
                "With births after the year's deaths, as the text orders them, and the mean "
                "litter over the lengths at each age."
            )
            yield check(fits.truth().survival, "differs", note=note)


def _text(text: Results) -> Iterator[Claim]:
    model, given = printed.design(), printed_values(SOURCE, "inputs-5")
    series = model.indices["index"].nunique()
    selected = fits.truth().selected("non-trawl")["NBC"]
    cases = [estimates(case) for case in CASES]
    found: dict[str, Any] = {
        "indices": series,
        "parameters": len(model.bounds) - len(model.settings.fixed) + series,
        "pessimistic": estimates("A", "5.8")["depletion"]["value"],
        "mortality": rounded(lambda s: -np.log(s), estimates("A", "5.8")["survival"]["value"]),
        "log_q": rounded(np.log, text["q_mode"]),
        "discard_ratio": given["observed_discards"] / given["observed_landings"],
        "overlap": any(
            max(x[f"b0 {a}"]["lower"] for x in cases) <= min(x[f"b0 {a}"]["upper"] for x in cases)
            for a in AREAS
        ),
    }
    for case, rows in zip(CASES, cases, strict=True):
        b0, left = (
            [table[f"{name} {area}"]["value"] for area in AREAS]
            for name, table in (("b0", rows), ("depletion", estimates(case, "5.8")))
        )
        found[f"b0_{case}"] = rounded(lambda *x: 1000 * sum(x), *b0)
        found[f"depletion_{case}"] = rounded(
            lambda *x: 100 * np.average(x[:5], weights=x[5:]), *left, *b0
        )
    yield from (
        text.check(name, value, note="From the printed tables.") for name, value in found.items()
    )
    yield text.check(
        "gillnet_fall",
        100 * (1 - selected[1946] / selected[1943]),
        "approximate",
        reading=WEIGHT,
        note="The model's non-trawl biomass, over the printed catch.",
    )
    widest = max(
        100 * (row["upper"] - row["lower"]) / 3.92 / row["value"]
        for rows in cases
        for row in rows.values()
        if row["lower"] is not None
    )
    note = (
        "From the intervals of Table 5.7. Many rates of movement pass 10%, so the text may "
        "mean the other parameters."
    )
    yield text.check("largest_cv", widest, "differs", note=note)
    yield from text.needs_data(
        *(x for x in text.rows if x not in (*found, "gillnet_fall", "largest_cv")), note=DATA
    )
