"""The quantile levels of a forecast, and how a forecast is judged."""

import numpy as np
from scipy.special import ndtri

from models.arrays import Bools, Floats

# The 23 levels of the European COVID-19 Forecast Hub: a median and 11 central intervals.
LEVELS: Floats = np.array([0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99])
MEDIAN = len(LEVELS) // 2
# An error in the newest count is also one in the growth that is carried on.
CARRIED_ERROR = 1.3


def interval(quantiles: Floats, percent: int) -> tuple[Floats, Floats]:
    """The ends of a central interval, from quantiles with the levels on their last axis."""
    lower = LEVELS.tolist().index((100 - percent) / 200)
    return quantiles[..., lower], quantiles[..., -1 - lower]


def widened(offsets: Floats, error: Floats) -> Floats:
    """Quantiles' `offsets` from their median, with an independent normal `error` on top."""
    return np.asarray(np.sign(LEVELS - 0.5) * np.hypot(offsets, error[..., None] * ndtri(LEVELS)))


def covers(quantiles: Floats, observed: Floats, percent: int) -> Bools:
    lower, upper = interval(quantiles, percent)
    return (lower <= observed) & (observed <= upper)


def weighted_interval_score(quantiles: Floats, observed: Floats, levels: Floats = LEVELS) -> Floats:
    """Twice the mean pinball loss over the levels: the absolute error, for a point forecast."""
    error = observed[..., None] - quantiles
    return 2 * np.maximum(levels * error, (levels - 1) * error).mean(axis=-1)
