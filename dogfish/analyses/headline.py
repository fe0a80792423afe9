"""The few estimates of a report that a paper would quote."""

import pandas as pd

from dogfish.analyses.report import Report
from dogfish.commands.declaration import Command


class Units(dict[str, str]):
    def __missing__(self, field: str) -> str:
        return "file's unit"


def headline(report: Report, command: Command) -> pd.DataFrame:
    """The rows of the summary to quote, each with its `label`."""
    rows = report.summary.reset_index(drop=True)
    rows = rows.assign(model=["" if pd.isna(x) else x for x in rows["model"]])
    ranks = rows[rows["quantity"] == command.ranked_by].dropna(subset="value")
    best = ranks.sort_values("value", kind="stable").groupby("group")["model"].first()
    rows = rows[rows["group"].map(best).isna() | (rows["model"] == rows["group"].map(best))]
    # "linear.slope" names a quantity of one model.
    keys = rows["model"] + "." + rows["quantity"]
    rows = rows.assign(key=keys.where(keys.isin(command.headline), rows["quantity"]))
    quoted = rows[rows["key"].isin(command.headline)]
    if quoted.empty:
        return rows.assign(label=rows["quantity"])
    whole = quoted["item"].isna().groupby([quoted["group"], quoted["key"]]).transform("any")
    quoted = quoted[quoted["item"].isna() | ~whole]
    # Of a long list, such as the prey, the three largest.
    each = quoted.groupby(["group", "model", "key"])["value"]
    place = each.rank(ascending=False, method="first")
    quoted = quoted.assign(place=place)[(place <= 3) | (each.transform("size") == 1)]
    order = {key: i for i, key in enumerate(command.headline)}
    labels = {key: text.format_map(Units(report.units)) for key, text in command.headline.items()}
    quoted = quoted.assign(
        label=quoted["key"].map(labels),
        order=quoted["key"].map(order),
        first=pd.factorize(quoted["group"])[0],
    )
    return quoted.sort_values(["first", "order", "place"], kind="stable")
