"""A data set in a random guise gives the clean estimates or a refusal, and never another number."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import CLEAN, clean, estimates

from dogfish import InputError

# Each field's words: first the ordinary ones, which must be read, and then strange ones.
WORDS = {
    "age": (["age", "final age", "est age", "otolith age"], ["spine derived age", "old"]),
    "length": (["length", "TL", "total length", "fish length", "size"], ["board length", "long"]),
    "sex": (["sex", "gender", "sex code", "fish sex"], ["external sex", "kind"]),
    "mature": (["mature", "maturity", "maturity status"], ["visual maturity", "ripeness"]),
    "litter": (["litter", "pups", "n embryos", "litter size"], ["live pups", "babies"]),
    "tally": (["n", "count", "frequency", "number of fish", "freq"], []),
    "pass": (["pass", "run", "pass no", "sweep"], ["netting pass"]),
    "catch": (["catch", "total catch", "number caught"], ["kept catch", "bag"]),
    "effort": (["effort", "fishing effort", "soak time"], ["relative effort", "gear hours"]),
    "stomach": (["stomach", "fish id", "stomach no", "specimen"], ["jar"]),
    "prey": (["prey", "prey item", "taxon", "food"], ["meal"]),
    "count": (["count", "prey count", "n", "number of prey"], ["minimum count"]),
    "weight": (["weight", "prey wt", "mass", "wet weight"], []),
}
UNITS = {
    "age": {"": 1, "yr": 1, "years": 1, "months": 12, "mos": 12, "days": 365.25},
    "length": {"": 1, "cm": 1, "mm": 10, "millimetres": 10, "inches": 1 / 2.54},
    "weight": {"": 1, "g": 1, "kg": 0.001},
}
STYLES = [
    lambda words: " ".join(words).capitalize(),
    lambda words: "_".join(words).upper(),
    lambda words: ".".join(words),
    lambda words: "".join(word.title() for word in words),
]
BRACKETS = ["{} ({})", "{} [{}]", "{}_{}", "{}, {}", "{} in {}"]
SPARE = {"Vessel": "Kittiwake", "Year": 2021, "Depth (m)": 120, "Species": "dogfish", "Notes": ""}
TALLIED = ("growth", "maturity", "fecundity", "ageing")


def laid_out(draw, command):
    """The table in one of its layouts, and the headers that are no longer those of a field."""
    table, other = CLEAN[command], draw(st.booleans())
    if command == "ageing" and other:
        return (
            table.rename_axis("fish")
            .reset_index()
            .melt("fish", var_name="reader", value_name="age")
        )
    if command in TALLIED and draw(st.booleans()):
        return table.value_counts().rename("tally").reset_index()
    if command == "maturity" and other:
        return table.groupby("length")["mature"].agg(tally="size", n_mature="sum").reset_index()
    if command == "diet" and other:
        wide = table.pivot(index="stomach", columns="prey", values=["weight", "count"])
        units = {"weight": "g", "count": "n"}
        return wide.set_axis(
            [f"{x} ({units[kind]})" for kind, x in wide], axis="columns"
        ).reset_index()
    if command == "depletion" and other:
        return pd.DataFrame(
            [
                {
                    f"{x}_{row['pass']}": row[x]
                    for _, row in table.iterrows()
                    for x in ("catch", "effort")
                }
            ]
        )
    return table


@st.composite
def guises(draw, command):
    table, style = laid_out(draw, command), draw(st.sampled_from(STYLES))
    strange, place = (
        draw(st.sampled_from([None, None, *table])),
        draw(st.sampled_from(["header", "column", "row"])),
    )
    columns, below = {}, {}
    for name in draw(st.permutations(list(table))):
        ordinary, odd = WORDS.get(name, ([name], []))
        words = draw(st.sampled_from(odd if name == strange and odd else ordinary)).split()
        unit, factor = draw(st.sampled_from(list(UNITS.get(name, {"": 1}).items())))
        header = style(words) if name in WORDS else name
        header = (
            draw(st.sampled_from(BRACKETS)).format(header, unit)
            if unit and place == "header"
            else header
        )
        columns[header], below[header] = table[name] * factor if unit else table[name], unit
        if unit and place == "column":
            columns[style([*words, "unit"])] = unit
    spare = {x: SPARE[x] for x in draw(st.lists(st.sampled_from(list(SPARE)), unique=True))}
    guise = pd.DataFrame(columns | spare).sample(frac=1, random_state=draw(st.integers(0, 9)))
    if place == "row" and any(below.values()):
        guise = pd.concat([pd.DataFrame([below]), guise.astype(object)])[list(guise)]
    return guise, bool(WORDS.get(strange, ([], []))[1])


@pytest.mark.parametrize("command", [*TALLIED, "depletion", "diet"])
@given(data=st.data())
def test_a_random_guise(command, data):
    table, strange = data.draw(guises(command))
    try:
        found = estimates(command, table)
    except InputError as error:
        assert strange, error
        assert "--" in str(error)
        return
    # A strange header may cost an index, which is then null.
    wanted = {
        x: y for x, y in clean(command).items() if not (strange and np.isnan(found.get(x, 0)))
    }
    assert {x: found.get(x) for x in wanted} == pytest.approx(wanted, rel=1e-4, nan_ok=True)
