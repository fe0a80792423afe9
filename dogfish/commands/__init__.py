"""Each analysis command, declared once: its columns, its options and the head of its report.

The command line, the reader, the terminal's summary and the manual all follow from these. Nothing
here loads a heavy library.
"""

from dogfish.commands.age_and_growth import AGEING, GROWTH, SPINES
from dogfish.commands.declaration import Command
from dogfish.commands.demography import DEMOGRAPHY
from dogfish.commands.ecology import DEPLETION, DIET
from dogfish.commands.life_history import FECUNDITY, MATURITY
from dogfish.commands.metapop import METAPOP
from dogfish.commands.papers import MATERNITY, MORTALITY, SELECTIVITY, TAG_GROWTH, WEIGHT

COMMANDS: dict[str, Command] = {
    command.name: command
    for command in (
        GROWTH,
        TAG_GROWTH,
        WEIGHT,
        AGEING,
        SPINES,
        MATURITY,
        MATERNITY,
        FECUNDITY,
        MORTALITY,
        DEMOGRAPHY,
        DIET,
        DEPLETION,
        SELECTIVITY,
        METAPOP,
    )
}
