"""A stock's demography as a report: its rates, what they rest on, and where their doubt lies."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from dogfish.analyses.report import Report
from dogfish.demography.chain import UNTIL_BIRTH, Chain, is_given, run_chain
from dogfish.demography.life_cycle import ESTIMATORS_CV
from dogfish.errors import FitError
from dogfish.io.records import Records
from dogfish.stats import style
from dogfish.stats.display import listing
from dogfish.stats.result import estimates
from dogfish.stats.style import Axes

# Each input in words, and the sampling that would tell more of it.
INPUTS = {
    "ageing": ("Ageing error", "Read more of the fish twice"),
    "growth": ("Growth", "Age more females, above all the smallest and the largest"),
    "maturity": ("Maturity", "Stage and age more females near the size at maturity"),
    "maternity": ("Maternity", "Score more adult females as maternal or not, in all seasons"),
    "breeding": ("Breeding cycle", "Score adult females as maternal or not, in all seasons"),
    "litter": ("Litter size", "Count more litters, from mothers of every size"),
    "longevity": ("Greatest age", "Age more of the largest females"),
    "mortality": (
        "Natural mortality",
        "Measure it by tagging or telemetry; more specimens cannot narrow it",
    ),
}
ASSUMED = "Assumed, and not estimated from these fish:"
_CURVE = ("linf", "k", "l0")


def demography(
    records: Records,
    fish: pd.DataFrame,
    growth: Report,
    assumed: Mapping[str, Any],
    **options: Any,
) -> Report:
    """`options` are those of `run_chain`."""
    curve = _females_curve(growth)
    estimators = str(assumed.get("mortality", {}).get("estimators", ""))
    if "then_growth" in estimators and not (records.length_unit or is_given(assumed, "growth")):
        raise FitError("Then's rule needs the unit of length. Give length_unit in stock.toml.")
    columns = ["length", "age", "mature", "maternal", "litter", "newborn"]
    fish = fish.reindex(columns=[*dict.fromkeys([*fish, *columns])])
    fish = fish.astype(dict.fromkeys(columns, float))
    fish["female"] = fish["group"].isin(["female", "all"])
    found = run_chain(fish, assumed, growth=curve, **options)

    names = {item: words for item, (words, _) in INPUTS.items()}
    inputs = found.inputs.assign(
        basis=[f"{n:,} fish" if n else "assumed" for n in found.inputs["fish"]],
        item=found.inputs["item"].map(names),
    )
    shares = [estimates({"share_of_variance": x}, item=i) for i, x in found.shares.items()]
    tables = {
        "inputs": inputs.drop(columns="fish"),
        "assumed": pd.DataFrame({"assumption": _assumptions(found, fish, assumed, options)}),
        "doubt": _doubt(found),
        "draws": found.draws,
    }
    figures: dict[str, Any] = {"r": found.plot} if len(found.draws) else {}
    figures |= {"schedule": found.plot_schedule}
    figures |= {"spread": partial(_plot_shares, tables["doubt"])} if shares else {}
    given = [INPUTS[x][0].lower() for x in assumed if is_given(assumed, x)]
    given += ["natural mortality (by a rule)"] * (not is_given(assumed, "mortality"))
    notes = [f"{ASSUMED} {listing(given)}."]
    parts = [part.assign(group="female") for part in (found.summary, *shares)]
    return Report.of(records, parts, [*notes, *found.notes], tables, figures)


def _females_curve(growth: Report) -> dict[str, Any] | None:
    """The von Bertalanffy curve of the growth chapter, as a table of estimates."""
    rows = growth.summary
    rows = rows[(rows["model"] == "vb") & rows["quantity"].isin(_CURVE)].dropna(subset="value")
    group = "female" if "female" in set(rows["group"]) else "all"
    rows = rows[rows["group"] == group].set_index("quantity")
    if len(rows) < len(_CURVE):
        return None
    table = {x: rows.loc[x, ["value", "se"]].dropna().astype(float).to_dict() for x in _CURVE}
    free = [x for x in _CURVE if "se" in table[x]]
    matrix = pd.DataFrame(np.eye(len(free)), free, free)
    pairs = growth.tables["correlations"]
    for row in pairs[(pairs["group"] == group) & (pairs["model"] == "vb")].dropna().itertuples():
        if {row.first, row.second} <= set(free):
            matrix.loc[row.first, row.second] = matrix.loc[row.second, row.first] = row.correlation
    return table | {"correlations": matrix.to_numpy()}


def _doubt(found: Chain) -> pd.DataFrame:
    """`narrowing` is of the interval of r, were the input's error halved."""
    counts = found.inputs.groupby("item")["fish"].first()
    return pd.DataFrame(
        {
            "input": [INPUTS[x][0] for x in found.shares.index],
            "basis": [
                f"{n:,} fish" if (n := counts.get(x)) else "assumed" for x in found.shares.index
            ],
            "share": 100 * found.shares.to_numpy(),
            "narrowing": 100 * (1 - np.sqrt(1 - 0.75 * found.shares.to_numpy())),
            "sampling": [INPUTS[x][1] for x in found.shares.index],
        }
    )


def _assumptions(
    found: Chain, fish: pd.DataFrame, assumed: Mapping[str, Any], options: Mapping[str, Any]
) -> list[str]:
    used = set(zip(found.inputs["item"], found.inputs["quantity"], strict=True))
    items, mortality = set(found.inputs["item"]), assumed.get("mortality", {})
    given = [
        f"{INPUTS[name][0]} is as given in stock.toml: {_in_words(table)}."
        for name, table in assumed.items()
        if is_given(assumed, name)
    ]
    rules = listing(np.atleast_1d(mortality.get("estimators", "longevity (5.4 / greatest age)")))
    gestation = assumed.get("breeding", {}).get("gestation")
    said = {
        f"Natural mortality is not measured. It comes from the rule {rules}, with a lognormal "
        f"error whose CV is {_in_words(mortality.get('cv', ESTIMATORS_CV))}.": "m" not in mortality,
        "The oldest female stands for the greatest age. A small or a fished sample understates "
        "it, and so overstates M.": not is_given(assumed, "longevity"),
        "No fish outlives the greatest age.": assumed.get("longevity", {}).get("truncate"),
        f"A maternal female gives birth {UNTIL_BIRTH} years later.": "maternity" in items,
        "The first litter comes one cycle after maturity.": "maternity" not in items
        and gestation is None,
        "Males mature as females do.": options.get("pooled") and not is_given(assumed, "maturity"),
        "No sex is given, so every fish counts as female.": fish["group"].eq("all").all(),
        "An ogive by length is turned into ages along the mean growth curve.": any(
            quantity == "l50" for _, quantity in used
        ),
        "Litters do not grow with the mother.": ("litter", "mean") in used,
        "Ages are read without error.": "ageing" not in items and not options.get("ageing_cv"),
        "Half of the pups are female, and M is the same at every age, from birth.": True,
        "The fish are independent, and typical of their sex, size and age.": True,
        "The rates do not change with the density of the stock.": True,
        f"Fishing takes every age from {options.get('first_capture', 0):g} alike.": True,
    }
    return given + [text for text, holds in said.items() if holds]


def _in_words(entry: Any) -> str:
    if isinstance(entry, list):
        return f"one of {listing(entry)}"
    if not isinstance(entry, Mapping):
        return str(entry)
    if "min" in entry:
        return f"{entry['min']} to {entry['max']}"
    if "value" in entry:
        return f"{entry['value']} (SE {entry.get('se', 0)})"
    return ", ".join(f"{key} {_in_words(x)}" for key, x in entry.items() if key != "correlations")


def _plot_shares(doubt: pd.DataFrame, ax: Axes) -> None:
    rows = doubt.iloc[::-1]
    assumed = rows["basis"] == "assumed"
    bars = ax.barh(
        rows["input"] + np.where(assumed, " (assumed)", ""),
        rows["share"],
        color=np.where(assumed, style.ORANGE, style.BLUE),
    )
    ax.bar_label(bars, fmt="%.0f%%", padding=3)
    ax.set(xlabel="Share of the variance in r (%)", xlim=(0, 108))
