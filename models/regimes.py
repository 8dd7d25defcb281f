"""A piecewise-constant daily rate γ, updated online as in section 6 of Nesterov's Belgian study."""

import math
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, carry_forward, trailing_sum
from models.dynamics import Mode, mode_of
from models.errors import ModelError
from models.hit import project, reconstruct
from models.limits import MOST_CASES, require_between

TOLERANCE = 0.01
PATIENCE = 3
# A new rate is fitted on a whole week, so that no weekday weighs more than another.
_SETTLING_DAYS = 7
# A projection this far from the totals, as a share of H, could only catch up by distorting γ.
_LOST = 0.2
_HIGHEST_RATE = 10.0


@dataclass(frozen=True)
class Regime:
    """γ from day `start` to day `end`, which are infection days: Δ before their reports.

    `restarted` says that the projection was put back on the reported totals first.
    """

    start: int
    end: int
    daily_rate: float
    mode: Mode
    restarted: bool


@dataclass(frozen=True)
class Regimes:
    """The regimes, their rate on each infection day and their total T_p on each report day.

    Each rate is fitted to days that it then describes, so the errors |T_p − T| / T are those of a
    fit with hindsight. `forecast_errors` gives those of true forecasts.
    """

    regimes: tuple[Regime, ...]
    daily_rate: Floats
    projected: Floats
    median_error: float
    largest_error: float


@dataclass(frozen=True)
class ForecastError:
    """Median misses of `count` forecasts made `horizon` days ahead.

    `total` is relative to T, which flatters a long epidemic; `new` is relative to the cases that
    those days added.
    """

    horizon: int
    total: float
    new: float
    count: int


def fit_regimes(
    totals: Floats, delay: int, *, start: int = 0, tolerance: float = TOLERANCE
) -> Regimes:
    """Keep γ while the projection (6.3) tracks the totals, and refit after three misses in a row.

    A miss is a gap of more than `tolerance` times the cases of the last Δ days, plus their counting
    noise. Later reports change only the newest regime. `start` is the first infection day.
    """
    require_between("The tolerance", tolerance, 0.001, 1)
    totals = _bridged(totals)
    projected = np.full(len(totals), np.nan)
    daily_rate = np.full(len(totals), np.nan)
    # One Δ of zeros in front stands for the days before the series.
    reported = [0.0] * delay + totals.tolist()
    path = reported[: 2 * delay + max(start, 0)]
    regimes: list[Regime] = []
    while (first := len(path)) < len(reported):
        holders = reported[first - 1] - reported[first - 1 - delay]
        if not holders > 0:
            path.append(reported[first])
            continue
        own, true = path[-delay - 1 :], reported[first - 1 - delay : first]
        restarted = not all(abs(a - b) <= _LOST * holders for a, b in zip(own, true, strict=True))
        if restarted:
            path[-delay - 1 :] = true
        rate = _rate_to_reach(path[-delay - 1 :], reported[first : first + _SETTLING_DAYS], delay)
        _follow(path, reported, rate, delay, tolerance)
        begin, end = first - 2 * delay, len(path) - 2 * delay
        regimes.append(Regime(begin, end - 1, rate, mode_of(rate, delay), restarted))
        daily_rate[begin:end] = rate
        projected[begin + delay : end + delay] = path[first:]
    scored = ~np.isnan(projected) & (totals > 0)
    if not scored.any():
        raise ModelError(f"Regimes need more than {delay} days of reports, with cases in them.")
    errors = np.abs(projected[scored] / totals[scored] - 1)
    return Regimes(
        tuple(regimes), daily_rate, projected, float(np.median(errors)), float(errors.max())
    )


def _rate_to_reach(history: list[float], week: list[float], delay: int) -> float:
    """The γ whose projection ends on the week's last total, by bisection."""
    low, high = 0.0, _HIGHEST_RATE
    for _ in range(32):
        rate = (low + high) / 2
        path = history.copy()
        for _ in week:
            path.append(path[-1] + rate * (path[-1] - path[-1 - delay]))
        low, high = (rate, high) if path[-1] < week[-1] else (low, rate)
    return low


def _follow(
    path: list[float], reported: list[float], rate: float, delay: int, tolerance: float
) -> None:
    """Extend `path` at this rate, up to the day before a run of misses."""
    settled, misses = len(path) + _SETTLING_DAYS, 0
    for day in range(len(path), len(reported)):
        path.append(min(path[-1] + rate * (path[-1] - path[-1 - delay]), MOST_CASES))
        recent = max(reported[day] - reported[day - delay], 0)
        allowed = tolerance * recent + 2 * math.sqrt(recent + 1)
        misses = misses + 1 if day >= settled and abs(path[day] - reported[day]) > allowed else 0
        if misses == PATIENCE:
            del path[-PATIENCE:]
            return


def forecast_errors(
    totals: Floats, delay: int, *, start: int = 0, horizons: tuple[int, ...] = (1, 7, 10)
) -> tuple[ForecastError, ...]:
    """Errors of the projections from the latest 7-day mean of γ, made on each day in turn.

    `start` is the first infection day that ends such a mean. A horizon that could not be scored
    on any day is left out.
    """
    totals = _bridged(totals)
    rates = reconstruct(np.diff(totals, prepend=0), delay).daily_rate
    means = np.clip(trailing_sum(rates, 7) / 7, 0, _HIGHEST_RATE)
    origins = np.flatnonzero(~np.isnan(means)) + delay
    origins = origins[origins >= start + delay]
    paths = np.array(
        [project(totals[: day + 1], [means[day - delay]] * max(horizons), delay) for day in origins]
    )
    errors = []
    for horizon in horizons:
        days = origins[origins + horizon < len(totals)]
        actual = totals[days + horizon]
        added = actual - totals[days]
        scored = (added > 0) & (actual > 0)
        if scored.any():
            miss = np.abs(paths[: len(days), horizon - 1] - actual)[scored]
            medians = (float(np.median(miss / scale[scored])) for scale in (actual, added))
            errors.append(ForecastError(horizon, next(medians), next(medians), len(miss)))
    return tuple(errors)


def _bridged(totals: Floats) -> Floats:
    """The totals with the last report standing over missing ones, cut after the very last."""
    known = np.flatnonzero(~np.isnan(totals))
    if len(known) == 0:
        raise ModelError("There are no reports to fit.")
    return carry_forward(totals[: known[-1] + 1])
