"""The recent trend of the implied size, and the epidemic if it went on (sections 5 and 7)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import stdtr

from models.arrays import Floats
from models.isps.regression import Regression

TREND_DAYS = 30
_SIGNIFICANCE = 0.05
_DAILY_DISCOUNT = 0.975


@dataclass(frozen=True)
class Trend:
    """DLK(t) = log(K(t+1) / K(t)) as fitted over the days from `start`.

    `kind` is the form that passed its test at 5%, `level` the last fitted value d, and `slope`
    the slope m of the line through the first and the last.
    """

    kind: Literal["line", "constant", "zero"]
    start: int
    fitted: Floats
    level: float
    slope: float
    slope_p: float
    mean_p: float


@dataclass(frozen=True)
class Scenario:
    """New cases, X, Y, K and DLK from day `start` on. A what-if, not a forecast.

    `peak` is the day of the highest local maximum of Y, None if it has none in these days.
    """

    start: int
    new: Floats
    total: Floats
    infected: Floats
    size: Floats
    size_growth: Floats
    peak: int | None


def fit_trend(size_growth: Floats, smoothed: Floats) -> Trend:
    """Test a line, then a constant, on the last 30 days of S·DLK, whose variance is steadier."""
    start = max(0, len(size_growth) - TREND_DAYS)
    scale = np.maximum(smoothed[start : len(size_growth)], 1)
    scaled = scale * size_growth[start:]
    days = np.arange(len(scaled), dtype=float)
    known = ~np.isnan(scaled)
    count = int(known.sum())
    if count < TREND_DAYS // 3:
        return Trend("zero", start, np.zeros(len(days)), 0.0, 0.0, 1.0, 1.0)
    days -= days[known].mean()
    values, across = scaled[known], days[known]
    mean, slope = float(values.mean()), float(values @ across / (across @ across))
    slope_p = _p_value(slope, (values - slope * across).var() / across.var(), count - 2)
    mean_p = _p_value(mean, values.var(), count - 1)
    kind: Literal["line", "constant", "zero"]
    if slope_p < _SIGNIFICANCE:
        kind, fitted = "line", (mean + slope * days) / scale
    elif mean_p < _SIGNIFICANCE:
        kind, fitted = "constant", mean / scale
    else:
        kind, fitted = "zero", np.zeros(len(days))
    chord = float(fitted[-1] - fitted[0]) / (len(fitted) - 1)
    return Trend(kind, start, fitted, float(fitted[-1]), chord, slope_p, mean_p)


def _p_value(estimate: float, variance: float, freedom: int) -> float:
    """Student's two-sided test, with the squared error `variance` / `freedom`."""
    if variance == 0:
        return float(estimate == 0)
    return float(2 * stdtr(freedom, -abs(estimate) / math.sqrt(variance / freedom)))


def run_scenario(
    regression: Regression,
    trend: Trend,
    removal_rate: float,
    *,
    day: int,
    total: float,
    infected: float,
    size: float,
    largest_size: float,
    horizon: int,
) -> Scenario:
    """Solve (1) and (2) on from the state of `day`, while the trend of K fades by 2.5% a day."""
    size = max(total, min(size, largest_size))
    levels = [infected]
    rows = []
    for ahead in range(1, horizon + 1):
        new = min(1, regression.contact_rate * infected**regression.exponent) * max(0, size - total)
        total += new
        infected = (infected + new) / (1 + removal_rate)
        wanted = (trend.level + trend.slope * ahead) * _DAILY_DISCOUNT**ahead
        growth = max(0, min(wanted, math.log(largest_size / max(size, 1))))
        size *= math.exp(growth)
        levels.append(infected)
        rows.append((new, total, infected, size, growth))
    path = np.array(levels)
    peaks = np.flatnonzero((path[1:-1] > path[:-2]) & (path[1:-1] >= path[2:])) + 1
    peak = day + int(peaks[np.argmax(path[peaks])]) if len(peaks) else None
    news, totals, infecteds, sizes, growths = np.array(rows, float).T
    return Scenario(day + 1, news, totals, infecteds, sizes, growths, peak)
