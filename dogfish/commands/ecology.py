"""`diet` and `depletion`."""

from dogfish.commands.declaration import Command, Option, by_group
from dogfish.io.fields import column, optional

DIET = Command(
    name="diet",
    subject="diet from stomach contents",
    gives="%N, %W, %FO, IRI, and tests between groups",
    example="stomachs.csv",
    columns=(
        column("stomach"),
        column("prey", may_be_blank=True),
        optional(column("prey_count", name="count", amount=True)),
        optional(column("prey_weight", name="weight", amount=True)),
    ),
    takes="stomach, prey, [count], [weight], [haul]; or a column for each prey",
    options=(
        Option(
            "--amounts",
            "count|weight|presence",
            "what the columns of prey hold, if they do not say",
        ),
        Option(
            "--resample",
            "hauls|stomachs",
            "what limits and tests take as independent; default hauls",
        ),
    ),
    headline={
        "percent_empty": "Empty stomachs (%)",
        "percent_iri": "Relative importance (%)",
        "percent_w": "By weight (%)",
        "percent_fo": "Occurrence (%)",
    },
)

DEPLETION = Command(
    name="depletion",
    subject="stock size and efficiency from repeated passes",
    gives="The starting stock; with `--start` or `--left`, the efficiency",
    example="passes.csv",
    columns=(column("catch"), column("effort", required=False), column("pass", required=False)),
    takes="catch, [effort], [pass]; or a column for each pass",
    options=(
        Option(
            "--start",
            "N|GROUP=N,...",
            "the known starting number, for the minimum efficiency",
            type=by_group,
        ),
        Option(
            "--left",
            "N|GROUP=N,...",
            "the fish found after the last pass, for the maximum efficiency",
            type=by_group,
        ),
        Option(
            "--limits",
            "checked|classical",
            "classical keeps DeLury's though biased, and does not widen the removal's",
        ),
    ),
    headline={
        "n0": "Starting stock",
        "q": "Catchability (per unit of effort)",
        "efficiency": "Efficiency (%)",
    },
)
