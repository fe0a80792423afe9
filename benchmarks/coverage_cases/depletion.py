"""`depletion`: passes through a closed stock of 300."""

import numpy as np

from coverage_cases import case, covers, rejects, says
from dogfish import gillnet

STOCK = 300


def catches(generator, q, passes, cv):
    shares = np.clip(q * generator.normal(1, cv, passes), 0.01, 0.99)
    return generator.multinomial(STOCK, -np.diff(np.r_[1, np.cumprod(1 - shares), 0]))[:-1]


def regressions(generator, q, passes, cv=0):
    caught, found = catches(generator, q, passes, cv), {}
    methods = {"Leslie": gillnet.leslie, "corrected": gillnet.delury_corrected}
    for name, method in methods.items():
        fit = method(caught)
        found |= {f"{name} N₀": covers(fit, "n0", STOCK), f"{name} q": covers(fit, "q", q)}
    # The command prints the removal's test of constant catchability beside these.
    warned = says(gillnet.removal(caught), "stray")
    return found | {"DeLury N₀": covers(gillnet.delury(caught), "n0", STOCK), "warned": warned}


def removal(generator, q, passes, cv=0, **options):
    fit = gillnet.removal(catches(generator, q, passes, cv), **options)
    found = {"N₀": covers(fit, "n0", STOCK), "q": covers(fit, "q", q)}
    if not cv:
        found["test of fit"] = rejects(fit.value("fit_p"))
    return found | {"warned": says(fit, "catchability")}


def efficiency(generator, cv=0):
    fit = gillnet.catch_efficiency(catches(generator, 0.2, 6, cv), STOCK)
    return {
        "mean": covers(fit, "efficiency", 20),
        "pooled": covers(fit, "pooled_efficiency", 20),
        "warned": says(fit, "chance"),
    }


CASES = [
    case("depletion", "5 passes, q 0.3", regressions, 600, q=0.3, passes=5),
    case("depletion", "3 passes, q 0.5", regressions, 600, q=0.5, passes=3),
    case(
        "depletion",
        "5 passes, q 0.3 with a CV of 25%",
        regressions,
        600,
        True,
        q=0.3,
        passes=5,
        cv=0.25,
    ),
    case("depletion-removal", "5 passes, q 0.3", removal, 800, q=0.3, passes=5),
    case("depletion-removal", "q with a CV of 25%", removal, 400, True, q=0.3, passes=5, cv=0.25),
    case(
        "depletion-removal",
        "the same, 3 passes, q 0.5",
        removal,
        300,
        True,
        q=0.5,
        passes=3,
        cv=0.25,
    ),
    case(
        "depletion-removal",
        "5 passes, CV 25%, `--limits classical`",
        removal,
        200,
        True,
        q=0.3,
        passes=5,
        cv=0.25,
        limits="classical",
    ),
    case("depletion-efficiency", "6 passes, 20% each", efficiency, 600),
    case("depletion-efficiency", "with a CV of 25%", efficiency, 600, True, cv=0.25),
]
