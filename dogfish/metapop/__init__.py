"""A metapopulation by area, sex, age and tag group, fitted with JAX (chapter 5 of Taylor 2008)."""

from dogfish.metapop.forecast import Forecast, forecast
from dogfish.metapop.misfits import likelihoods, residuals
from dogfish.metapop.mode import Fit, fit, fit_at, fit_each
from dogfish.metapop.model import Model
from dogfish.metapop.projection import Projection, project
from dogfish.metapop.reference import ReferencePoints, reference_points
from dogfish.metapop.retrospective import Retrospective, retrospective
from dogfish.metapop.sampling import sample
from dogfish.metapop.settings import Settings
from dogfish.metapop.simulation import simulate

__all__ = [
    "Fit",
    "Forecast",
    "Model",
    "Projection",
    "ReferencePoints",
    "Retrospective",
    "Settings",
    "fit",
    "fit_at",
    "fit_each",
    "forecast",
    "likelihoods",
    "project",
    "reference_points",
    "residuals",
    "retrospective",
    "sample",
    "simulate",
]
