"""Each analysis command, declared once: its columns, its options and the head of its report.

The command line, the reader, the terminal's summary and the manual all follow from these. Nothing
here loads a heavy library.
"""

from dogfish.commands import age_and_growth, demography, ecology, life_history, metapop, papers
from dogfish.commands.declaration import Command

# The order of the help and the manual. Any other command follows these.
_ORDER = (
    "growth",
    "tag-growth",
    "weight",
    "ageing",
    "spines",
    "maturity",
    "maternity",
    "fecundity",
    "mortality",
    "demography",
    "diet",
    "depletion",
    "selectivity",
    "metapop",
)
# A name with a space is a mode of another command.
_DECLARED = {
    command.name: command
    for module in (age_and_growth, demography, ecology, life_history, metapop, papers)
    for command in vars(module).values()
    if isinstance(command, Command) and " " not in command.name
}
COMMANDS: dict[str, Command] = {name: _DECLARED[name] for name in (*_ORDER, *_DECLARED)}
