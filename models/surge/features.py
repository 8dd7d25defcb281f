"""The shape of a series on a report day, in terms that any disease and place share."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from models.arrays import Bools, Floats, trailing_sum
from models.calendar import WEEK

Singles = NDArray[np.float32]

# No feature looks further back than this.
PAST_DAYS = 55 * WEEK
# Added to a week's count before its logarithm is taken, so that small counts show little growth.
OFFSET = 3.0
# A rate has no size, and is described as a count of this many a week would be.
RATE_AS_COUNT = 1000.0
# These keep a rate that has all but vanished from overflowing the arithmetic.
_LEAST_RATE, _LARGEST_COUNT = 1e-15, 1e12


@dataclass(frozen=True)
class Past:
    """A column for each chosen day and a row for each step back from it; NaN where unknown.

    `weeks` has seven-day totals a week apart, `days` single days, and `reports` 1 for a report.
    """

    weeks: Singles
    days: Singles
    reports: Singles


def past_of(new: Floats, is_report: Bools, chosen: Bools, *, is_rate: bool = False) -> Past:
    """The past of the `chosen` days, in the order of `new[chosen]`."""
    padding = [(0, 0)] * (new.ndim - 1) + [(PAST_DAYS, 0)]
    places = np.flatnonzero(np.pad(chosen, padding)) - PAST_DAYS

    def earlier(values: Floats | Bools, lags: Iterable[int]) -> Singles:
        flat = np.pad(values.astype(np.float32), padding, constant_values=np.nan).ravel()
        return np.stack([flat[PAST_DAYS - lag :].take(places) for lag in lags])

    weeks = earlier(trailing_sum(new, WEEK), range(0, 54 * WEEK, WEEK))
    days = earlier(new, range(3 * WEEK))
    if is_rate:
        scale = RATE_AS_COUNT / np.maximum(weeks[0], _LEAST_RATE)
        weeks, days = (np.minimum(part * scale, _LARGEST_COUNT) for part in (weeks, days))
    return Past(weeks, days, earlier(is_report, range(2 * WEEK)))


def describe(past: Past) -> Floats:
    """A row for each feature, of about unit size. What a short series cannot tell counts as 0.

    Growth is a change of log counts over whole weeks, so that the weekday pattern cancels.
    """
    weeks = np.log(past.weeks + OFFSET)
    level, growth = weeks[0], weeks[:17] - weeks[1:18]

    def log_week(first: int, width: int) -> Singles:
        return np.log(_total(past.days[first : first + width]) * (WEEK / width) + OFFSET)

    def last_days(width: int) -> Singles:
        return log_week(0, width) - log_week(WEEK, width) - growth[0]

    def above_trough(width: int) -> Singles:
        return np.log1p(level - np.fmin.reduce(weeks[:width]))

    def below_peak(width: int) -> Singles:
        return np.log1p(np.fmax.reduce(weeks[:width]) - level)

    def roughness(values: Singles) -> Singles:
        return np.log(_mean(np.minimum(np.abs(np.diff(values, axis=0)), 2)) + 0.05) + 1.5

    days = np.log(past.days + OFFSET / WEEK)
    steps = np.clip(growth, -0.7, 0.7)
    features = {
        "size": np.clip(level, 3, 11) / 2 - 3,
        "growth": 3 * growth[0],
        "growth a week ago": 3 * growth[1],
        "growth two weeks ago": 3 * growth[2],
        "growth before that": weeks[3] - weeks[6],
        "growth three days ago": 3 * (log_week(3, WEEK) - log_week(10, WEEK) - growth[0]),
        "last day": 3 * last_days(1),
        "last two days": 3 * last_days(2),
        "last four days": 3 * last_days(4),
        "last three days on two weeks ago": 3 * (log_week(0, 3) - log_week(2 * WEEK, 3)),
        "largest day": 3 * (np.fmax.reduce(days[:WEEK]) - level + 1.5),
        "above the month's trough": 2 * above_trough(5),
        "above the quarter's trough": 2 * above_trough(13),
        "below the month's peak": 2 * below_peak(5),
        "below the quarter's peak": below_peak(13),
        "below the year's peak": below_peak(52),
        "height": level - _mean(weeks[:20]),
        "daily noise": roughness(days[: 2 * WEEK] - days[WEEK:]),
        "weekly noise": roughness(growth[:9]),
        "persistence": 3 * _mean(steps[1:] * steps[:-1]) / (_mean(steps * steps) + 1e-4),
        "days without a report": 2 - 2 * _mean(past.reports),
        "age of the outbreak": _total((past.weeks[:13] >= 10).astype(np.float32)) / 6 - 1,
        "growth a year ago": weeks[49] - weeks[53],
    }
    values = np.stack(list(features.values()))
    values[np.isnan(values)] = 0
    # Squashed, so that a value beyond all that was learned from acts like a large one.
    return (values / (1 + np.abs(values) / 4)).astype(float)


def beyond_chance(past: Past) -> Bools:
    """Whether a constant level with Poisson noise fails to explain the last eight weeks.

    Either the last week is 2.75 standard deviations above the others, or all of them scatter more
    than they would once in 200 times.
    """
    weeks = past.weeks[:8]
    known, mean = _total((~np.isnan(weeks)).astype(np.float32)), _mean(weeks)
    rise = 2 * (np.sqrt(weeks[0]) - np.sqrt(mean)) * np.sqrt(known / np.maximum(known - 1, 1))
    return np.asarray((rise > 2.75) | (_mean((weeks - mean) ** 2) * known > 20.3 * mean))


def _total(rows: Singles) -> Singles:
    # Added in order, since numpy's own sum rounds differently for a single column.
    return sum(rows[1:], rows[0])


def _mean(rows: Singles) -> Singles:
    """The mean of each column's known values; 0 without any."""
    unknown = np.isnan(rows)
    known = len(rows) - unknown.sum(axis=0, dtype=np.float32)
    return _total(np.where(unknown, 0, rows)) / np.maximum(known, 1)
