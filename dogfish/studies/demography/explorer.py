"""The harvest explorer: a table of results, and sliders that `explorer.js` reads."""

import json
from dataclasses import replace
from html import escape

import numpy as np

from dogfish.studies.demography.models import AgeDraws, breeding, inputs, thresholds

SLIDERS = {
    "f": ("Fishing mortality F", np.arange(0, 0.151, 0.01), 0.04),
    "first": ("Age at first capture", np.arange(0, 51, 5), 5),
    "m": ("Natural mortality M", np.arange(0.024, 0.115, 0.01), 0.054),
}


def outcomes(life: AgeDraws) -> np.ndarray:
    """Mean r, its 95% range and the three risks, by F, age at first capture and M.

    One M for all ages lowers r by just that much, and scales the projection, so the draws are
    solved once, without it.
    """
    draws = replace(life, mortality=0.0, count=int(inputs()["risk_draws"]))
    rates, ages, mortality = (values for _, values, _ in SLIDERS.values())
    found = np.empty((len(rates), len(ages), len(mortality), 6))
    for i, j in np.ndindex(found.shape[:2]):
        fishing = rates[i] * draws.selectivity(ages[j])
        r = breeding(draws.unfished, draws.model(fishing).r)
        found[i, j, :, :3] = (
            np.array([r.mean(), *np.percentile(r, [2.5, 97.5])]) - mortality[:, None]
        )
        left = np.outer(np.exp(-inputs()["risk_years"] * mortality), draws.remaining(fishing))
        found[i, j, :, 3:] = (left[..., None] < list(thresholds().values())).mean(axis=1)
    return found


def explorer(life: AgeDraws | None = None) -> str:
    """HTML that works in the static book, with no network. The sliders set M and fishing."""
    sliders = "".join(
        f'<label>{label} <output name="{name}"></output><input type="range" name="{name}" min="0" '
        f'max="{len(values) - 1}" value="{np.abs(values - start).argmin()}" '
        f'data-values="{" ".join(f"{x:g}" for x in values)}"></label>'
        for name, (label, values, start) in SLIDERS.items()
    )
    risks = "".join(
        f"<label>Risk of falling below {share:.0%} of today's stock ({name.replace('_', ' ')}) "
        '<output name="risk"></output><meter></meter></label>'
        for name, share in thresholds().items()
    )
    table = json.dumps(
        np.rint(1000 * outcomes(life or AgeDraws())).astype(int).tolist(), separators=(",", ":")
    )
    return (
        f'<div class="dogfish-explorer" data-thousandths="{escape(table)}">{sliders}'
        f'<p aria-live="polite">Rate of increase <output name="r"></output></p>{risks}</div>'
    )
