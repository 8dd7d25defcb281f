"""Grigor'yan's recurrence for daily cases with a latent period.

Equation numbers are those of "Mathematical riddles of COVID-19" (2020). Choose days with
`select_window`, then `solve` a given `Recurrence` on them or fit one: `fit_basic`,
`fit_periodic` or `fit_two_phase`.
"""

from models.recurrence.band import Band, random_band
from models.recurrence.basic import BasicFit, fit_basic, solve
from models.recurrence.equation import INFECTION_RATES, ISOLATION_RATES, LATENT_DAYS, Recurrence
from models.recurrence.periodic import Cycle, PeriodicFit, Switch, fit_periodic, fit_two_phase
from models.recurrence.window import Curve, Window, moving_average, select_window

__all__ = [
    "INFECTION_RATES",
    "ISOLATION_RATES",
    "LATENT_DAYS",
    "Band",
    "BasicFit",
    "Curve",
    "Cycle",
    "PeriodicFit",
    "Recurrence",
    "Switch",
    "Window",
    "fit_basic",
    "fit_periodic",
    "fit_two_phase",
    "moving_average",
    "random_band",
    "select_window",
    "solve",
]
