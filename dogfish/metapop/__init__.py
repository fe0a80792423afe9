"""A metapopulation by area, sex, age and tag group, fitted with JAX (chapter 5 of Taylor 2008)."""

from dogfish.metapop.misfits import likelihoods, residuals
from dogfish.metapop.mode import Fit, fit, fit_at, fit_each
from dogfish.metapop.model import Model
from dogfish.metapop.projection import Projection, project
from dogfish.metapop.reference import ReferencePoints, reference_points
from dogfish.metapop.sampling import sample
from dogfish.metapop.settings import Settings
from dogfish.metapop.simulation import simulate

__all__ = [
    "Fit",
    "Model",
    "Projection",
    "ReferencePoints",
    "Settings",
    "fit",
    "fit_at",
    "fit_each",
    "likelihoods",
    "project",
    "reference_points",
    "residuals",
    "sample",
    "simulate",
]
