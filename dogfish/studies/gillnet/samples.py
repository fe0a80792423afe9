"""Simulated hauls and sets. They test our methods, and say nothing about the study's fish."""

import numpy as np
import pandas as pd

from dogfish.io.published import published_table
from dogfish.studies.gillnet.printed import SOURCE, values
from dogfish.studies.life_history.samples import stream

PANELS = ["0-7", "7-17", "17-33"]
# Ours, since none is printed: fish in a set, and the selection curve of the three meshes (cm).
SET_SIZE, MESHES, MESH_K, MESH_SPREAD = 20, (7.62, 11.43, 13.97), 6.5, 0.2


def simulated_corral(escapes: bool = True, seed: int = 0) -> pd.DataFrame:
    """`trial`, `catch`, and the fish `released` and `stayed`, for the two trials analysed.

    With `escapes`, only as many stay as the study recaptured, and each haul takes the maximum
    efficiency of them. Without, all stay, and each haul takes the minimum.
    """
    given, generator = values(), stream("corral", escapes, seed)
    trials = published_table(SOURCE, "table-1").set_index("trial")["n"][1:]
    staying = (given["tagged_caught"] + given["untagged_caught"]) / trials.sum() if escapes else 1
    chance, hauls, parts = given["maximum" if escapes else "minimum"] / 100, int(given["hauls"]), []
    for trial, released in trials.items():
        stayed = generator.binomial(released, staying)
        catch = np.bincount(generator.geometric(chance, stayed) - 1, minlength=hauls)[:hauls]
        parts.append(
            pd.DataFrame({"trial": trial, "catch": catch, "released": released, "stayed": stayed})
        )
    return pd.concat(parts, ignore_index=True)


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
        generator.multinomial(SET_SIZE, generator.dirichlet(likeness * mean)) for mean in means
    ]
    return sets


def simulated_meshes() -> pd.DataFrame:
    """Catches by length (cm) in the three meshes of the tall net, under a curve of our own."""
    length = np.arange(42.5, 105, 5)
    held = np.exp(-0.5 * (np.log(length[:, None] / MESH_K / np.array(MESHES)) / MESH_SPREAD) ** 2)
    return pd.DataFrame(stream("meshes").poisson(50 * held), length, MESHES)
