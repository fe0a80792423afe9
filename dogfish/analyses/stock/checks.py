"""What to know of a sheet before its results: sample sizes, gaps, and rows that look wrong."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from dogfish.analyses.report import length_label
from dogfish.analyses.stock.sheet import READS
from dogfish.commands.stock import COUNTED
from dogfish.io.records import Records, name_rows
from dogfish.stats import style
from dogfish.stats.display import listing

FEW = 5
# Robust standard deviations, and the least error that is worth a look.
FAR, SLIGHT = 4, 0.05


def _sexes(fish: pd.DataFrame) -> pd.Series:
    return fish["group"].astype(object).fillna("unknown").rename("sex")


def _known(fish: pd.DataFrame) -> pd.DataFrame:
    known = fish[[x for x in COUNTED if x in fish]].notna()
    return known.assign(litter=fish["litter"] > 0) if "litter" in fish else known


def sample_sizes(fish: pd.DataFrame) -> pd.DataFrame:
    """How many fish of each sex have each measure."""
    known = _known(fish).rename(columns=COUNTED)
    known.insert(0, "Fish", True)
    return known.groupby(_sexes(fish).to_numpy()).sum().rename_axis("Sex").reset_index()


def size_classes(fish: pd.DataFrame) -> pd.DataFrame:
    """The same by sex and class of length, which runs `from` one length `to` below another."""
    if "length" not in fish or fish["length"].isna().all():
        return pd.DataFrame(columns=["sex", "from", "to", "length"])
    fish = fish.dropna(subset="length").reset_index(drop=True)
    edges = MaxNLocator(12).tick_values(fish["length"].min(), 1.0001 * fish["length"].max())
    classes = pd.cut(fish["length"], edges, right=False, labels=edges[:-1]).rename("from")
    table = _known(fish).groupby([_sexes(fish), classes], observed=False).sum().reset_index()
    table["from"] = table["from"].astype(float)
    table.insert(2, "to", table["from"] + edges[1] - edges[0])
    return table


def gaps(classes: pd.DataFrame) -> list[str]:
    """The classes, within each sex's range, that hold too few fish to shape a curve."""
    notes = []
    for sex, rows in classes[classes["sex"] != "unknown"].groupby("sex"):
        held = rows["from"][rows["length"] > 0]
        rows = rows[rows["from"].between(held.min(), held.max())]
        thinly: dict[str, list[str]] = {}
        for name, what in {"length": "measured", "age": "aged", "mature": "staged"}.items():
            if name in rows and rows[name].any() and (thin := rows[name] < FEW).any():
                runs = rows[thin].groupby((~thin).cumsum()).agg({"from": "min", "to": "max"})
                spans = listing(f"{low:g} to {high:g}" for low, high in runs.to_numpy())
                thinly.setdefault(spans, []).append(what)
        notes += [
            f"{sex}: fewer than {FEW} fish a class were {' or '.join(what)} at lengths {spans}."
            for spans, what in thinly.items()
        ]
    return notes


def suspects(fish: pd.DataFrame) -> pd.DataFrame:
    """Each `row` that looks wrong, and `why`. They all stay in the analysis."""
    rows, fish = fish.index, fish.reset_index(drop=True)
    fish = fish.reindex(columns=[*dict.fromkeys([*fish, *COUNTED, "newborn"])])
    length, mature = fish["length"], fish["mature"] == 1
    bearing = (fish["litter"] > 0) | (fish["maternal"] == 1)
    young = (fish["newborn"] == 1) | (fish["age"] == 0)
    reads = fish.filter(regex=READS).astype(float)
    apart = reads.max(axis="columns") - reads.min(axis="columns")
    small = length < 0.5 * length[mature].median() if length[mature].count() else False
    large = length > 1.6 * length[young].median() if length[young].count() else False
    found = {
        "The weight is far from that of its length": _far(length, fish["weight"]),
        "A newborn is scored as mature": young & mature,
        "A newborn is far longer than the others": young & large,
        "Mature, at under half the usual adult length": mature & small & ~young,
        "A male is pregnant": bearing & (fish["group"] == "male"),
        "Pregnant, but scored as immature": bearing & (fish["mature"] == 0),
        "The reads of age are far apart": apart > 3 + 0.5 * reads.mean(axis="columns"),
    }
    for name in fish.filter(regex="_length$"):
        found[f"The {name.replace('_', ' ')} does not fit the length"] = _far(length, fish[name])
    table = pd.DataFrame(
        [(row, why) for why, wrong in found.items() for row in rows[wrong.to_numpy(bool)]],
        columns=["row", "why"],
    )
    return table.drop_duplicates().sort_values("row", kind="stable", ignore_index=True)


def in_words(suspects: pd.DataFrame) -> list[str]:
    return [
        f"{why}: {name_rows(rows['row'])}. Check them; they are kept."
        for why, rows in suspects.groupby("why")
    ]


def plot(classes: pd.DataFrame, records: Records, ax: Axes) -> None:
    """The fish of each sex by class of length, side by side. The aged ones are darker."""
    colours = style.colours(classes["sex"].unique()) | {"unknown": style.GREY}
    for place, (sex, rows) in enumerate(sexes := classes.groupby("sex")):
        width = 0.9 * (rows["to"] - rows["from"]) / len(sexes)
        bars = {"x": rows["from"] + place * width, "width": width, "align": "edge"}
        ax.bar(height=rows["length"], color=colours[sex], alpha=0.4, label=sex, **bars)
        if "age" in rows:
            ax.bar(height=rows["age"], color=colours[sex], label=f"{sex}, aged", **bars)
    ax.set(xlabel=length_label(records), ylabel="Fish")
    ax.legend(frameon=False, fontsize=9)


def _far(x: pd.Series, y: pd.Series) -> pd.Series:
    """From a power curve, which is refitted without them so that they cannot hide each other."""
    both = pd.DataFrame({"x": x, "y": y}).dropna().astype(float)
    far = np.zeros(0, int)
    if both["x"].nunique() >= 2 * FEW:
        for _ in range(2):
            log_x, log_y = np.log(both.drop(both.index[far])).to_numpy().T
            slope, intercept = np.polyfit(log_x, log_y, 1)
            miss = np.abs(np.log(both["y"]) - intercept - slope * np.log(both["x"]))
            far = np.flatnonzero(miss > max(FAR * 1.4826 * miss.median(), SLIGHT))
    return pd.Series(x.index.isin(both.index[far]), x.index)
