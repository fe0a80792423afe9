"""The printed results of the metapopulation model."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.areas import AREAS
from dogfish.studies.claims import Claim, Place, Recovery, Results, rounded
from dogfish.studies.metapopulation import appendix_c, fits, printed, public
from dogfish.studies.metapopulation.printed import CASES, SOURCE, estimates

DATA = "The indices, compositions and yearly recaptures are not printed."
BIOLOGY = "one curve of weight at length serves all years, and no litter is below 0."
PROJECTED = (
    f"Table 5.7 is projected over the catch of Appendix C, with our stand-ins; {BIOLOGY} It must "
    "fall inside the printed 95% interval."
)
KNIFE_EDGE = (
    "This case turns on a few percent of biomass or of catch, and the study's own catch after 1968 "
    "is lost from our scan."
)
CONFLICT = "It comes of a conflict among the real data, so no simulated sample has a true value."
# The text's correlations: the case, and the two parameters.
CORRELATIONS = {
    "correlation_b0": ("A", "b0 NBC", "b0 WCVI"),
    "correlation_trawl": ("A", "a50 trawl", "delta trawl"),
    "correlation_other": ("A", "a50 non-trawl", "delta non-trawl"),
    "correlation_movement": ("B", "movement USC-WCVI", "movement WCVI-NBC"),
    "correlation_trawl_B": ("B", "a50 trawl", "delta trawl"),
    "correlation_other_B": ("B", "a50 non-trawl", "delta non-trawl"),
    "correlation_puget": ("B", "b0 PS", "movement USC-PS"),
}


class _Unrun(Claim):
    """A claim that runs the model, on a machine without JAX. It waits, and that is no change."""

    @property
    def awaits_download(self) -> bool:
        return True

    @property
    def explanation(self) -> str:
        return _lacking()


def claims() -> Iterator[Claim]:
    text = Results(SOURCE, "results-5")
    for case in CASES:
        yield from _parameters(case)
        yield from _derived(case)
    yield from _hake_bycatch()
    yield from _bookkeeping(text)
    yield from _results(text)
    yield from _from_the_data(text)


def _lacking() -> str:
    """Why the model cannot run here, if it cannot."""
    from dogfish.metapop.backend import INSTALLED, MISSING

    return "" if INSTALLED else MISSING


def _by_the_model(claim: Claim) -> Claim:
    return _Unrun(**vars(claim)) if _lacking() else claim


def _recovery(case: str, name: str, truth: float) -> Recovery | None:
    if _lacking():
        return None
    fit = fits.recovered(case)
    size = len(fit.model.indices) + len(fit.model.recaptures) + len(fit.model.compositions)
    if name == "q":
        # The first index is the US survey. It is simulated with a q of 1, and q only scales it.
        survey = fit.model.indices["index"].iloc[0]
        estimate = truth * fit.value("q", item=survey)
        return Recovery(truth, estimate, estimate * np.log(fit.draws[f"q {survey}"]).std(), size)
    unit = 1000 if name.startswith("b0") else 1
    return Recovery(truth, fit.values[name] / unit, fit.standard_errors[name] / unit, size)


def _parameters(case: str) -> Iterator[Claim]:
    table, rows = Place(SOURCE, "Table 5.7"), estimates(case)
    for name, row in rows.items():
        claim = (f"{case} {name}", f"{name}, Case {case}", row["value"])
        if name == "b0":
            parts = (rows[f"b0 {area}"]["value"] for area in AREAS)
            yield table.check(*claim, rounded(lambda *x: sum(x), *parts), kind="bookkeeping")
        elif row["lower"] is not None:
            note = f"{DATA} Its interval is printed as {row['lower']:g} to {row['upper']:g}."
            recovery = _recovery(case, name, row["value"])
            yield _by_the_model(table.needs_data(*claim, note, recovery))


def _derived(case: str) -> Iterator[Claim]:
    table = Place(SOURCE, "Table 5.8")
    given = {name: row["value"] for name, row in estimates(case).items()}
    runs = is_downloaded(*appendix_c.FILES) and not _lacking()
    projected = public.projected(case) if runs else None
    for name, row in estimates(case, "5.8").items():
        check = partial(table.check, f"{case} {name}", f"{name}, Case {case}", row["value"])
        kind, *areas = name.replace(" to ", " ").split()
        if kind == "moving":
            links = (f"movement {a}-{b}" for a, b in (areas, areas[::-1]))
            neutral = next(given[link] for link in links if link in given)
            sizes = (given[f"b0 {area}"] for area in areas)
            yield check(
                rounded(lambda start, end, p: p * 2 * end / (start + end), *sizes, neutral),
                "approximate",
                reading="Eq. 5.9 has the destination's biomass above the line, as Eq. 5.7 "
                "requires. It must agree within the printed rounding.",
                within=0,
            )
        elif kind == "depletion":
            item = {"item": areas[0]} if areas else {}
            value = projected.value(kind, **item) if projected else None
            limit = row["upper"] if (value or 0) > row["value"] else row["lower"]
            apart: dict[str, Any] = {"expected": "differs", "cause": "unknown", "note": KNIFE_EDGE}
            yield _by_the_model(
                check(
                    value,
                    **(apart if case == "A" else {"expected": "approximate"}),
                    reading=PROJECTED,
                    within=abs(limit - row["value"]),
                    public=True,
                )
            )
        elif case == "A":
            yield check(**_survival())


def _survival() -> dict[str, Any]:
    from dogfish.metapop import biology

    pups = biology.births(printed.settings(), printed.dead_tonnes().index.to_numpy()[:1])[0]
    return {
        # To give birth before a year's deaths is to give birth after those of the year before.
        "computed": biology.equilibrium(pups[1:])[0],
        "expected": "approximate",
        "reading": "mothers give birth before the year's natural deaths, and no litter is below 0. "
        "It must agree within the printed rounding.",
        "within": 0,
        "note": "We came to this reading by comparison with the printed value. The text's order of "
        f"events, which our model follows, gives {biology.equilibrium(pups)[0]:.4f}.",
    }


def _hake_bycatch() -> Iterator[Claim]:
    given = printed_values(SOURCE, "inputs-5")
    landed = appendix_c.hake()["USC"] if is_downloaded(appendix_c.HAKE) else None
    for row in printed_rows(SOURCE, "table-c.1"):
        if row["USC BTH"]:
            year, dying = int(row["year"]), float(given["discard_mortality"])
            yield Place(SOURCE, "Table C.1").check(
                f"hake {year}",
                f"Bycatch of the US hake fishery in {year} (t)",
                row["USC BTH"],
                None
                if landed is None
                else rounded(np.multiply, given["hake_rate"], dying * landed[year]),
                note="The rate, times the hake landed, times the half that dies. So the table's "
                "bycatch is dead already.",
                public=True,
            )


def _bookkeeping(text: Results) -> Iterator[Claim]:
    given, cases = printed_values(SOURCE, "inputs-5"), [estimates(case) for case in CASES]
    model, series = printed.design(), len(printed_rows(SOURCE, "table-5.1"))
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
    for name, value in found.items():
        yield text.check(name, value, note="From the printed tables.", kind="bookkeeping")


def _results(text: Results) -> Iterator[Claim]:
    selected = None if _lacking() else fits.truth().selected("non-trawl")["NBC"]
    yield _by_the_model(
        text.check(
            "gillnet_fall",
            None if selected is None else 100 * (1 - selected[1946] / selected[1943]),
            "approximate",
            reading=BIOLOGY,
            note="The model's non-trawl biomass, over the printed catch.",
        )
    )
    # A 95% interval is 3.92 standard deviations wide.
    spreads = {
        f"{name} of Case {case}": rounded(
            lambda value, lower, upper: 100 * (upper - lower) / 3.92 / value,
            *(row[x] for x in ("value", "lower", "upper")),
        )
        for case in CASES
        for name, row in estimates(case).items()
        if row["lower"] is not None
    }
    loose = [name for name, cv in spreads.items() if name.startswith("movement") and cv.low > 10]
    yield text.check(
        "largest_cv",
        max(spreads.values(), key=lambda cv: cv.value),
        "differs",
        cause="text_against_table",
        note=f"From the intervals of Table 5.7. {len(loose)} rates of movement pass 10% whatever "
        "the rounding, so the text may mean the other parameters.",
    )


def _from_the_data(text: Results) -> Iterator[Claim]:
    recovery = _recovery("A", "q", text["q_mode"])
    yield from map(_by_the_model, text.needs_data("q_mode", note=DATA, recovery=recovery))
    switches = ("q_full_reporting", "depletion_range", "reporting_switch", "overdispersion_switch")
    yield from text.needs_data(*switches, note=f"{DATA} {CONFLICT}")
    for name, (case, *pair) in CORRELATIONS.items():
        note = DATA
        if not _lacking():
            ours = fits.recovered(case).correlation.at[*pair]
            note += (
                f" Data simulated from Case {case} give {ours:z.1f}, which is no test: "
                "a correlation depends on sample sizes that we had to assume."
            )
        yield from text.needs_data(name, note=note)
