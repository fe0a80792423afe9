"""Our methods on fish simulated from the printed estimates."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit

from dogfish.growth import compare_groups, fit_growth, length_at_age
from dogfish.io.published import printed_rows
from dogfish.life_history import ancova, fit_line, maturity_ogive
from dogfish.studies.claims import Recovery
from dogfish.studies.life_history.printed import period
from dogfish.studies.life_history.samples import stream
from dogfish.studies.sixty_years import periods

# At the printed sample sizes, an estimate of 0 would pass for t₀ and for the small sums of squares.
MORE_FEMALES, MORE_LITTERS = 25, 500


def parameters(name: str) -> dict[str, Recovery]:
    aged = periods.simulated_females(name, multiple=MORE_FEMALES)
    litters = periods.simulated_litters(name)
    growth = fit_growth(aged["age"], aged["length"])
    line = fit_line(litters["length"], litters["litter"])
    fits: dict[str, tuple[Any, str]] = {x: (growth, x) for x in ("linf", "k", "t0")}
    fits |= {x: (line, x) for x in ("slope", "intercept")}
    for measure in ("age", "length"):
        fish = periods.simulated_females(name, measure)
        ogive = maturity_ogive(fish[measure], fish["mature"])
        fits |= {f"{measure[0]}50": (ogive, "x50"), f"{measure}_delta": (ogive, "delta")}
    return {
        key: Recovery.of(period(name)[key], fit, x, int(fit.value("n")))
        for key, (fit, x) in fits.items()
    }


def one_curve() -> Recovery:
    """The likelihood-ratio χ² of two periods, whose true value the printed curves give."""
    fish = {x: periods.simulated_females(x, multiple=MORE_FEMALES) for x in ("1940s", "2000s")}
    fits = {name: fit_growth(rows["age"], rows["length"]) for name, rows in fish.items()}
    found = compare_groups(fits).value("lrt_chi2", item="curve")

    def curve(age: np.ndarray, linf: float, k: float, t0: float) -> np.ndarray:
        return length_at_age(age, linf=linf, k=k, t0=t0)

    age = np.concatenate([rows["age"] for rows in fish.values()])
    means = np.concatenate([periods.growth_curve(name, rows["age"]) for name, rows in fish.items()])
    misfit = means - curve(age, *curve_fit(curve, age, means, (120, 0.03, -3))[0])
    truth = len(age) * np.log1p(np.mean(misfit**2) / periods.LENGTH_SCATTER**2)
    return Recovery(truth, found, 2 * np.sqrt(truth), len(age))


def sums_of_squares() -> dict[str, Recovery]:
    """Litters with each effect as large as its printed sum of squares, scaled to 274 litters."""
    rows = [row for row in printed_rows(periods.SOURCE, "table-4.2") if row["model"] == "full"]
    *terms, rest = rows
    generator = stream("sums of squares")
    size = MORE_LITTERS * int(sum(row["df"] for row in rows) + 1)
    length, (late, coast) = generator.uniform(90, 120, size), generator.integers(2, size=(2, size))
    design = np.column_stack([np.ones(size), length, late, coast, length * late, length * coast])
    effects = np.sqrt([MORE_LITTERS * row["sum_sq"] for row in terms])
    variance = rest["sum_sq"] / rest["df"]
    # The mean changes no sum of squares, and 20 keeps every litter above 0.
    litter = generator.normal(20 + np.linalg.qr(design).Q[:, 1:] @ effects, np.sqrt(variance))
    table: pd.DataFrame = ancova(length, litter, {"period": late, "location": coast})
    sums, df = (table.set_index("term")[column] for column in ("sum_sq", "df"))
    found = {
        row["term"]: Recovery(
            row["sum_sq"],
            sums[row["term"]] / MORE_LITTERS,
            2 * np.sqrt(variance * row["sum_sq"] / MORE_LITTERS),
            size,
        )
        for row in terms
    }
    scaled = sums["residuals"] * rest["df"] / df["residuals"]
    error = rest["sum_sq"] * np.sqrt(2 / size)
    return found | {"residuals": Recovery(rest["sum_sq"], scaled, error, size)}
