"""`metapop`. It reads a folder, and cli/metapop.py holds its options."""

from dogfish.commands.declaration import Command

METAPOP = Command(
    name="metapop",
    subject="a metapopulation model with tags",
    gives="Biomass, movement and depletion",
    example="--example",
    takes="a folder: see below",
    headline={"b0": "Unfished biomass (t)", "depletion": "Depletion", "msy": "MSY (t)"},
)
