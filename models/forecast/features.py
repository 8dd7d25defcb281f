"""What the forecast knows of a series on a report day. Arrays have a row per region."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints, divide, shift, take, trailing_max, trailing_sum
from models.artefacts import Adjusted

USUAL_LEVEL_DAYS = 140
RECORD_DAYS = 182
# No feature looks further back than this.
MEMORY_DAYS = RECORD_DAYS + 35
NOISE_DAYS = 14
ROUGHNESS_DAYS = 42
YOUTH_DAYS = 42
# An epidemic is under way in a week with this many cases.
ESTABLISHED_CASES = 10
# Growth is half believed when its noise variance reaches this.
HALF_TRUST_VARIANCE = 0.1


@dataclass(frozen=True)
class Features:
    """Descriptions of the chosen days; `weekly` alone is of every day.

    `weekly` is log(1 + cases in the seven days up to a day), `level` its value on the chosen days,
    and `momentum` the growth of their last four days over the same days a week before.
    """

    weekly: Floats
    level: Floats
    momentum: Floats
    trend: dict[str, Floats]
    spread: dict[str, Floats]


def describe(adjusted: Adjusted, days: Ints) -> Features:
    """Predictors of growth (`trend`) and of the size of its error (`spread`) on report days.

    Growth is a change of log cases over one week, so that the weekday pattern cancels. What a
    short series cannot tell counts as 0.
    """
    new = adjusted.new
    weekly = np.log1p(trailing_sum(new, 7))
    level = take(weekly, days)
    growth = level - take(weekly, days - 7)
    before = take(weekly, days - 7) - take(weekly, days - 14)
    turn = growth - before

    def growth_of_last(width: int) -> Floats:
        now, then = (sum(take(new, days - lag - day) for day in range(width)) for lag in (0, 7))
        return np.log((now + width / 7) / (then + width / 7))

    daily = np.log(new + 1 / 7)
    daily_growth = daily - shift(daily, 7)
    jitter = np.minimum(np.abs(daily_growth - shift(daily_growth, 1)), 2)
    noise = _recent_mean(jitter, days, NOISE_DAYS)
    weekly_growth = weekly - shift(weekly, 7)
    wobble = weekly_growth - 2 * shift(weekly_growth, 7) + shift(weekly_growth, 14)
    roughness = _recent_mean(np.minimum(np.abs(wobble), 2), days, ROUGHNESS_DAYS)
    counting_noise = np.exp(-np.nan_to_num(level) / 2)
    variance = noise**2 + (roughness / 2) ** 2 + (2 * counting_noise) ** 2
    trust = 1 / (1 + variance / HALF_TRUST_VARIANCE)

    is_silent = adjusted.last_report != np.arange(new.shape[-1])
    silence = _recent_mean(is_silent.astype(float), days, 14)
    height = _bounded(level - _recent_mean(weekly, days, USUAL_LEVEL_DAYS), 3)
    momentum = growth_of_last(4)
    week = _bounded(growth, 1)
    record = take(trailing_max(np.nan_to_num(weekly), RECORD_DAYS), days - 28)
    established = np.cumsum(weekly >= np.log1p(ESTABLISHED_CASES), axis=-1, dtype=float)
    age = take(established, days, fill=0) - take(established, days - YOUTH_DAYS, fill=0)
    return Features(
        weekly=weekly,
        level=level,
        momentum=momentum,
        trend={
            "growth": week,
            "trusted growth": trust * week,
            "growth between gaps": silence * week,
            "previous growth": _bounded(before, 1),
            "last four days": _bounded(momentum - growth, 0.5),
            "last two days": trust * _bounded(growth_of_last(2) - growth, 0.5),
            "height": height,
            "above the record": np.maximum(_bounded(level - record, 2), 0),
        },
        spread={
            "constant": np.ones(days.shape),
            "noise": np.log(variance + 0.01) / 2 + 1,
            # Smaller counts are not learned from, so their errors cannot be extrapolated.
            "few cases": 5 * np.minimum(counting_noise, ESTABLISHED_CASES**-0.5),
            "speed": np.abs(week),
            "turn": np.abs(_bounded(turn, 1)),
            "silence": silence,
            "youth": 1 - age / YOUTH_DAYS,
        },
    )


def _bounded(values: Floats, limit: float) -> Floats:
    return np.clip(np.nan_to_num(values), -limit, limit)


def _recent_mean(values: Floats, days: Ints, width: int) -> Floats:
    """The mean of the known values in the `width` days up to each of `days`; 0 without any."""
    known = ~np.isnan(values)
    total, count = (
        take(running, days, fill=0) - take(running, days - width, fill=0)
        for running in (np.cumsum(np.where(known, values, 0), axis=-1), np.cumsum(known, axis=-1))
    )
    return divide(total, count, otherwise=0)
