"""Our side of the printed results of the metapopulation model."""

import numpy as np

from dogfish.io.public import is_downloaded
from dogfish.io.published import printed_rows, printed_values
from dogfish.studies.areas import AREAS
from dogfish.studies.claims import Recovery, rounded, rounded_sum
from dogfish.studies.metapopulation import appendix_c, fits, printed, public
from dogfish.studies.metapopulation.printed import CASES, SOURCE, estimates
from dogfish.studies.rows import Claims, Found, Quoting, Unavailable

TEXT = "taylor2008-text-5"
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

claims = Claims("metapopulation")


def _lacking() -> Unavailable | None:
    """Why the model cannot run here, if it cannot."""
    from dogfish.metapop.backend import INSTALLED, MISSING

    return None if INSTALLED else Unavailable(MISSING)


def _recoveries(case: str, truths: dict[str, float]) -> Found:
    fit = fits.recovered(case)
    size = len(fit.model.indices) + len(fit.model.recaptures) + len(fit.model.compositions)
    errors = fit.standard_errors
    for name, truth in truths.items():
        if name in ("q", "q_mode"):
            # The first index is the US survey. It is simulated with a q of 1, and q only scales it.
            survey = fit.model.indices["index"].iloc[0]
            estimate = truth * fit.value("q", item=survey)
            error = estimate * np.log(fit.draws[f"q {survey}"]).std()
        else:
            unit = 1000 if name.startswith("b0") else 1
            estimate, error = fit.values[name] / unit, errors[name] / unit
        yield name, Recovery(truth, estimate, error, size)


@claims.under("taylor2008-table-5.7")
def _parameters() -> Found:
    for case in CASES:
        rows, lacking = estimates(case), _lacking()
        yield f"{case} b0", rounded_sum(*(rows[f"b0 {area}"]["value"] for area in AREAS))
        fitted = {x: r["value"] for x, r in rows.items() if x != "b0" and r["lower"] is not None}
        found = dict.fromkeys(fitted, lacking).items() if lacking else _recoveries(case, fitted)
        yield from ((f"{case} {name}", value) for name, value in found)


@claims.under("taylor2008-table-5.8")
def _movement() -> Found:
    for case in CASES:
        given = {name: row["value"] for name, row in estimates(case).items()}
        for name in (name for name in estimates(case, "5.8") if name.startswith("moving")):
            _, *areas = name.replace(" to ", " ").split()
            links = (f"movement {a}-{b}" for a, b in (areas, areas[::-1]))
            neutral = next(given[link] for link in links if link in given)
            sizes = (given[f"b0 {area}"] for area in areas)
            share = rounded(lambda start, end, p: p * 2 * end / (start + end), *sizes, neutral)
            yield f"{case} {name}", share


@claims.under("taylor2008-table-5.8")
def _depletion() -> Found:
    for case in CASES:
        rows = {x: row for x, row in estimates(case, "5.8").items() if x.startswith("depletion")}
        if lacking := _lacking():
            yield from ((f"{case} {name}", lacking) for name in rows)
        elif is_downloaded(*appendix_c.FILES):
            projected = public.projected(case)
            for name, row in rows.items():
                area = name.partition(" ")[2]
                value = projected.value("depletion", **({"item": area} if area else {}))
                limit = row["upper"] if value > row["value"] else row["lower"]
                yield f"{case} {name}", Quoting(value, band=abs(limit - row["value"]))


@claims.under("taylor2008-table-5.8")
def _survival() -> Found:
    from dogfish.metapop import biology

    pups = biology.births(printed.settings(), printed.dead_tonnes().index.to_numpy()[:1])[0]
    # To give birth before a year's deaths is to give birth after those of the year before.
    before, after = biology.equilibrium(pups[1:])[0], biology.equilibrium(pups)[0]
    yield "A survival", Quoting(before, after=after)


@claims.under("taylor2008-table-c.1")
def _hake_bycatch() -> Found:
    if not is_downloaded(appendix_c.HAKE):
        return
    given, landed = printed_values(SOURCE, "inputs-5"), appendix_c.hake()["USC"]
    for year in (int(row["year"]) for row in printed_rows(SOURCE, "table-c.1") if row["USC BTH"]):
        dying = float(given["discard_mortality"]) * landed[year]
        yield f"hake {year}", rounded(np.multiply, given["hake_rate"], dying)


@claims.under(TEXT)
def _bookkeeping() -> Found:
    given, cases = printed_values(SOURCE, "inputs-5"), [estimates(case) for case in CASES]
    model, series = printed.design(), len(printed_rows(SOURCE, "table-5.1"))
    yield "indices", series
    yield "parameters", len(model.bounds) - len(model.settings.fixed) + series
    yield "pessimistic", estimates("A", "5.8")["depletion"]["value"]
    yield "mortality", rounded(lambda s: -np.log(s), estimates("A", "5.8")["survival"]["value"])
    yield "log_q", rounded(np.log, printed_values(SOURCE, "results-5")["q_mode"])
    yield "discard_ratio", given["observed_discards"] / given["observed_landings"]
    overlap = any(
        max(x[f"b0 {a}"]["lower"] for x in cases) <= min(x[f"b0 {a}"]["upper"] for x in cases)
        for a in AREAS
    )
    yield "overlap", overlap
    for case, rows in zip(CASES, cases, strict=True):
        b0, left = (
            [table[f"{name} {area}"]["value"] for area in AREAS]
            for name, table in (("b0", rows), ("depletion", estimates(case, "5.8")))
        )
        yield f"b0_{case}", rounded(lambda *x: 1000 * sum(x), *b0)
        depletion = rounded(lambda *x: 100 * np.average(x[:5], weights=x[5:]), *left, *b0)
        yield f"depletion_{case}", depletion


@claims.under(TEXT)
def _largest_cv() -> Found:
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
    yield "largest_cv", Quoting(max(spreads.values(), key=lambda cv: cv.value), loose=len(loose))


@claims.under(TEXT)
def _by_the_model() -> Found:
    if lacking := _lacking():
        yield from ((name, lacking) for name in ("gillnet_fall", "q_mode", *CORRELATIONS))
        return
    selected = fits.truth().selected("non-trawl")["NBC"]
    yield "gillnet_fall", 100 * (1 - selected[1946] / selected[1943])
    yield from _recoveries("A", {"q_mode": printed_values(SOURCE, "results-5")["q_mode"]})
    for name, (case, *pair) in CORRELATIONS.items():
        yield name, Quoting(None, ours=fits.recovered(case).correlation.at[*pair])
