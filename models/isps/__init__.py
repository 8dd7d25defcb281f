"""Meilijson's implied susceptible population size (ISPS).

Equation numbers are those of "Covid19, 2020 - a tutorial of sorts on reading data". Days are
indices into the input, so the paper's day t is day t − 1 here. Start from `fit_isps`.
"""

from models.isps.fit import Isps, fit_isps, fit_isps_as_published
from models.isps.regression import Regression
from models.isps.removal import DEFAULT_REMOVAL_RATE, REMOVAL_RATES, Removal
from models.isps.scenario import Scenario, Trend

__all__ = [
    "DEFAULT_REMOVAL_RATE",
    "REMOVAL_RATES",
    "Isps",
    "Regression",
    "Removal",
    "Scenario",
    "Trend",
    "fit_isps",
    "fit_isps_as_published",
]
