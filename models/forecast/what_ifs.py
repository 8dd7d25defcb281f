"""The papers' projections of one series, if nothing changes: single paths, without bands."""

import numpy as np

from models import hit, recurrence
from models.arrays import Floats
from models.errors import ModelError
from models.forecast.learning import LEADS
from models.forecast.outlook import OUTLOOK_DAYS, Outlook
from models.forecast.scores import LEVELS
from models.limits import MOST_CASES

DELAY = 10


def hit_path(new: Floats, days: int = OUTLOOK_DAYS) -> Floats:
    """(6.3) at the last week's γ: its infections over its holders. `new` ends with a report."""
    recent = new[-DELAY - 7 :]
    if len(recent) < DELAY + 7 or np.isnan(recent).any():
        raise ModelError(f"The HIT projection needs {DELAY + 7} days of counts.")
    holders = np.convolve(recent[:-1], np.ones(DELAY), "valid").sum()
    if holders == 0:
        raise ModelError("The HIT projection needs holders, and the last week had none.")
    totals = np.cumsum(recent)
    # At γ = 1 cases already double daily; a higher rate is an artefact and could overflow.
    rate = min(recent[-7:].sum() / holders, 1)
    return np.diff(hit.project(totals, np.full(days, rate), DELAY), prepend=totals[-1])


def recurrence_path(new: Floats, days: int = OUTLOOK_DAYS) -> Floats:
    """The basic recurrence, fitted to the current phase. `new` ends with a report."""
    fit = recurrence.fit_basic(recurrence.select_window(new), horizon=days)
    return fit.curve.daily[-days:]


def path_outlook(path: Floats) -> Outlook:
    daily = np.clip(path, 0, MOST_CASES)[None]
    return Outlook(daily, np.zeros((1, len(LEADS), len(LEVELS))), np.zeros(1))
