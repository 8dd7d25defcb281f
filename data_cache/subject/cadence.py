"""How often a table of counts reports."""

from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from data_cache.subject.record import Cadence, Subject

_STEP_DAYS: dict[Cadence, tuple[int, int]] = {
    "weekly": (7, 7),
    "monthly": (28, 31),
    "yearly": (365, 366),
}
_LEAST_SHARE_OF_STEPS = 0.6
_REGIONS_LOOKED_AT = 200


def with_cadence(subject: Subject, totals: NDArray[np.float64], start: date) -> Subject:
    """`subject` with the step that most reports keep to. Irregular reports count as daily."""
    row, day = np.nonzero(~np.isnan(totals[:_REGIONS_LOOKED_AT]))
    steps = np.diff(day)[row[1:] == row[:-1]]
    for cadence, (shortest, longest) in _STEP_DAYS.items():
        fitting = (steps >= shortest) & (steps <= longest)
        if len(steps) and fitting.mean() >= _LEAST_SHARE_OF_STEPS:
            weekday = int(np.bincount((day + start.weekday()) % 7).argmax())
            ends_on = weekday if cadence == "weekly" else None
            return replace(subject, cadence=cadence, week_ends_on=ends_on)
    return replace(subject, cadence="daily", week_ends_on=None)
