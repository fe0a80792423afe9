"""`metapop`. It reads a folder, and cli/metapop.py holds its options."""

from dogfish.commands.declaration import Command

METAPOP = Command(
    name="metapop",
    subject="a metapopulation model with tags",
    gives="Biomass, movement, depletion, reference points and forecasts",
    example="--example",
    takes="a folder: see below",
    headline={
        "b0": "Unfished biomass (t)",
        "depletion": "Depletion of biomass",
        "spawning_depletion": "Depletion of spawning output",
        "dynamic_depletion": "The same, against no fishing",
        "harvest_rate": "Last harvest rate",
        "msy": "MSY (t)",
        "msy_harvest_rate": "Harvest rate at MSY",
        "target_yield": "Yield at the target (t)",
        "mohn_rho": "Mohn's ρ",
        "forecast_depletion": "Forecast depletion of spawning output",
    },
)
