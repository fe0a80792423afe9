"""Simulated hauls and sets. They test our methods, and say nothing about the study's fish."""

import numpy as np
import pandas as pd

from dogfish.io.published import published_table
from dogfish.stats.counts import binomial, multinomial
from dogfish.studies.gillnet.printed import SOURCE, recaptured_sd, released_sd, values
from dogfish.studies.life_history.samples import stream

PANELS = ["0-7", "7-17", "17-33"]
# Ours, since none is printed: fish in a set, and the selection curve of the three meshes (cm).
SET_SIZE, MESHES, MESH_K, MESH_SPREAD = 20, (7.62, 11.43, 13.97), 6.5, 0.2


def simulated_corral(
    escapes: bool = True, seed: int = 0, efficiency: float | None = None
) -> pd.DataFrame:
    """`trial`, `catch`, and the fish `released` and `stayed`, for the two trials analysed.

    With `escapes`, only as many stay as the study recaptured, and each haul takes the maximum
    efficiency of them. Without, all stay, and each haul takes the minimum. An `efficiency`, in
    percent, replaces either.
    """
    given, generator = values(), stream("corral", escapes, seed)
    trials = published_table(SOURCE, "table-1").set_index("trial")["n"][1:]
    staying = (given["length_df"] + 1) / trials.sum() if escapes else 1
    chance = (efficiency or given["maximum" if escapes else "minimum"]) / 100
    hauls, parts = int(given["hauls"]), []
    for trial, released in trials.items():
        stayed = binomial(generator, released, staying)
        catch = np.bincount(generator.geometric(chance, stayed) - 1, minlength=hauls)[:hauls]
        parts.append(
            pd.DataFrame({"trial": trial, "catch": catch, "released": released, "stayed": stayed})
        )
    return pd.concat(parts, ignore_index=True)


def simulated_tags() -> pd.DataFrame:
    """The percentages of `tagged` and `untagged` fish in each haul, at the printed means."""
    fish = published_table(SOURCE, "table-3").astype({"trial": str}).set_index(["tagged", "trial"])
    given, generator = values(), stream("tags")
    shares: dict[str, list[float]] = {}
    for kind, tagged in (("tagged", "yes"), ("untagged", "no")):
        shares[kind] = []
        for left in fish.loc[tagged, "n"][["2", "3"]]:
            for _ in range(int(given["hauls"])):
                catch = binomial(generator, left, given[f"{kind}_percent"] / 100)
                shares[kind].append(100 * catch / left)
                left -= catch
    return pd.DataFrame(shares)


def simulated_lengths() -> pd.DataFrame:
    """Normal `length` (mm) of the `fish` "released" and "recaptured", at the printed means."""
    given, generator = values(), stream("corral lengths")
    released = published_table(SOURCE, "table-1")["n"][1:].sum()
    designs = {
        "released": (released_sd(), released),
        "recaptured": (recaptured_sd(), int(given["length_df"]) + 1),
    }
    return pd.concat(
        [
            pd.DataFrame({"fish": fish, "length": generator.normal(given[f"{fish}_mean"], sd, n)})
            for fish, (sd, n) in designs.items()
        ],
        ignore_index=True,
    )


def simulated_sets() -> pd.DataFrame:
    """`location`, `period` and catch by panel of 80 sets, with the printed mean and scatter."""
    given, generator = values(), stream("sets")
    design = published_table(SOURCE, "table-5")[:-1].melt(
        "period", ["inshore", "offshore"], "location"
    )
    sets = design.loc[design.index.repeat(design.pop("value"))].reset_index(drop=True)
    top = given["total 17-33"]
    likeness = top * (100 - top) / given["top_sd"] ** 2 - 1
    means = (
        np.array([[given[f"{place} {panel}"] for panel in PANELS] for place in sets["location"]])
        / 100
    )
    sets[PANELS] = [
        multinomial(generator, SET_SIZE, generator.dirichlet(likeness * mean)) for mean in means
    ]
    return sets


def simulated_meshes(k: float = MESH_K, spread: float = MESH_SPREAD) -> pd.DataFrame:
    """Catches by length (cm) in the three meshes of the tall net, under a curve of our own."""
    length = np.arange(42.5, 105, 5)
    held = np.exp(-0.5 * (np.log(length[:, None] / k / np.array(MESHES)) / spread) ** 2)
    return pd.DataFrame(stream("meshes").poisson(50 * held), length, MESHES)
