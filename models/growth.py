"""Exponential growth: the factor that a linear recurrence settles to, and its time scale."""

import math

import numpy as np

from models.arrays import Floats, divide


def leading_root(coefficients: Floats) -> float:
    """The positive r with Σ c_k / r^k = 1 over k = 1, 2, …, for c ≥ 0; 0 if all of c are."""
    lags = np.flatnonzero(coefficients) + 1
    if len(lags) == 0:
        return 0.0
    logs = np.log(coefficients[lags - 1])
    # In log r the log of the sum is convex and falling. Newton's method climbs to its root from
    # the point at which the largest term alone is 1, and no term can overflow on the way.
    log_root = float((logs / lags).max())
    for _ in range(100):
        terms = np.exp(logs - lags * log_root)
        step = math.log(terms.sum()) * terms.sum() / (lags @ terms)
        log_root += step
        if abs(step) < 1e-14:
            break
    return math.exp(log_root)


def doubling_time(growth_rate: float | Floats) -> Floats:
    """ln 2 / λ in days; negative for a halving time, and unknown where nothing changes."""
    speed = np.abs(growth_rate)
    return divide(math.log(2) * np.sign(growth_rate), np.where(speed > 1e-12, speed, 0))
